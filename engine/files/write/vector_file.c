#include "vector_file.h"

#include "masks.h"

/* For the padding in front, the positions, an extension bit, and the ECC's own padding. */
static size_t room_for_pattern(const vector_file *v) {
    return v->code.positions / 8 + ecc_bytes(&v->code) + 3;
}

bchmin_status vector_file_prepare(vector_file *v, const bchmin_code *code, bchmin_error *error) {
    v->code = facts_of(code);
    v->swap_bits |= bchmin_code_get(code, BCHMIN_SWAP_BITS) != 0;
    if (same(v->format, "json"))
        return BCHMIN_OK;
    if (v->code.positions > BCHMIN_MAX_BITS)
        return REFUSE(error, "%" PRIu64 " bits is past the limit of %" PRIu64 "; use --format json",
                      v->code.positions, BCHMIN_MAX_BITS);
    return (v->bytes = malloc(room_for_pattern(v))) ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

static void print_list(output *out, const char *name, const uint64_t *values, size_t count) {
    output_printf(out, ",\"%s\":[", name);
    for (size_t k = 0; k < count; k++)
        output_printf(out, "%s%" PRIu64, k ? "," : "", values[k]);
    output_printf(out, "]");
}

static void print_hex(output *out, const unsigned char *bytes, size_t first_digit,
                      size_t end_digit) {
    for (size_t k = first_digit; k < end_digit; k++)
        output_write(out, &"0123456789abcdef"[bytes[k / 2] >> (k % 2 ? 0 : 4) & 15], 1);
}

static void lay_out(const vector_file *v, const uint64_t *positions, size_t count, size_t pad,
                    bool swap) {
    memset(v->bytes, 0, room_for_pattern(v));
    set_bits(&v->code, positions, count, pad, swap, v->bytes);
}

static void print_masks(vector_file *v, const bchmin_vector *vector) {
    const bchmin_mask_size size = mask_size(&v->code);
    const size_t data_digits = 2 * size.data_bytes, pad = size.pad_bits;
    lay_out(v, vector->errors, vector->error_count, pad, v->swap_bits);
    output_printf(&v->out, ",\"data_mask\":\"");
    print_hex(&v->out, v->bytes, 0, data_digits);
    output_printf(&v->out, "\",\"ecc_mask\":\"");
    print_hex(&v->out, v->bytes, data_digits, data_digits + 2 * size.ecc_bytes);
    output_printf(&v->out, "\"");
    if (pad)
        output_printf(&v->out, ",\"pad_bits\":%zu", pad);
}

static void print_json(vector_file *v, const bchmin_vector *vector, const bchmin_locator *locator) {
    output *out = &v->out;
    output_printf(out, "{\"kind\":\"%s\"", vector->kind);
    print_list(out, "errors", vector->errors, vector->error_count);
    output_printf(out, ",\"expect\":\"%s\"", vector->expect);
    print_list(out, "flips", vector->flips, vector->flip_count);
    output_printf(out, ",\"weight\":%" PRIu64, vector->weight);
    if (same(vector->kind, "zero-syndromes")) {
        output_printf(out, ",\"zeros\":%" PRIu64, vector->zeros);
        print_list(out, "zero_steps", locator->zero_steps, locator->zero_step_count);
    }
    if (locator->degree) {
        output_printf(out, ",\"degree\":%" PRIu64, locator->degree);
        print_list(out, "factors", locator->factors, locator->factor_count);
    }
    if (same(v->format, "masks"))
        print_masks(v, vector);
    output_printf(out, ",\"code\":{%s}}\n", v->code.json);
}

static void print_memh(vector_file *v, const bchmin_vector *vector) {
    static const char *const outcomes[] = {"clean", "correct", "miscorrect", "fail"};
    const size_t width = v->code.positions + v->code.extended, digits = (width + 3) / 4;
    if (!v->vectors)
        output_printf(
            &v->out,
            "// bchmin vectors, version 1: reg [%zu:0] memory [0:3*COUNT-1]\n"
            "// Each has three entries: errors, flips, and 0 clean, 1 correct, 2 miscorrect "
            "or 3 fail.\n// %s The code is %s.\n",
            width - 1,
            v->code.extended ? "Bit 0 is the parity bit, and bit j + 1 is position j."
                             : "Bit j is position j.",
            v->code.name);
    output_printf(&v->out, "// %" PRIu64 ": %s, expect %s\n", v->vectors, vector->kind,
                  vector->expect);
    for (size_t part = 0; part < 2; part++) {
        lay_out(v, part ? vector->flips : vector->errors,
                part ? vector->flip_count : vector->error_count, 4 * digits - width, false);
        print_hex(&v->out, v->bytes, 0, digits);
        output_printf(&v->out, "\n");
    }
    for (size_t k = 0; k < LENGTH_OF(outcomes); k++)
        if (same(outcomes[k], vector->expect))
            output_printf(&v->out, "%zu\n", k);
}

void vector_file_put(vector_file *v, const bchmin_vector *vector, const bchmin_locator *locator) {
    if (same(v->format, "memh"))
        print_memh(v, vector);
    else
        print_json(v, vector, locator);
    v->vectors++;
}
