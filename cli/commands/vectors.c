#include "commands.h"

#include "../write/output.h"

typedef struct {
    output out;
    const char *format;
    uint64_t length, check_bits, ecc_bytes, extension_position;
    bool extended, swap_bits;
    unsigned char *bytes;
} vector_file;

static void print_positions(output *out, const char *name, const uint64_t *positions,
                            size_t count) {
    output_printf(out, ",\"%s\":[", name);
    for (size_t k = 0; k < count; k++)
        output_printf(out, "%s%" PRIu64, k ? "," : "", positions[k]);
    output_printf(out, "]");
}

static void print_hex(output *out, const unsigned char *bytes, size_t first_digit,
                      size_t end_digit) {
    for (size_t k = first_digit; k < end_digit; k++)
        output_write(out, &"0123456789abcdef"[bytes[k / 2] >> (k % 2 ? 0 : 4) & 15], 1);
}

/* Sets bit `pad` + N - 1 - j for each position j, counting from the top bit of the first byte.
 * An extension bit comes after them all. */
static void lay_out(const vector_file *v, const uint64_t *positions, size_t count, size_t pad,
                    bool swap) {
    memset(v->bytes, 0, v->length / 8 + v->ecc_bytes + 2);
    for (size_t k = 0; k < count; k++) {
        const uint64_t p =
            pad +
            (positions[k] == v->extension_position ? v->length : v->length - 1 - positions[k]);
        v->bytes[p / 8] |= (unsigned char)(swap ? 1U << p % 8 : 0x80U >> p % 8);
    }
}

static void print_json(vector_file *v, const bchmin_vector *vector) {
    output *out = &v->out;
    output_printf(out, "{\"kind\":\"%s\"", vector->kind);
    print_positions(out, "errors", vector->errors, vector->error_count);
    output_printf(out, ",\"expect\":\"%s\"", vector->expect);
    print_positions(out, "flips", vector->flips, vector->flip_count);
    output_printf(out, ",\"weight\":%" PRIu64, vector->weight);
    if (vector->zeros)
        output_printf(out, ",\"zeros\":%" PRIu64, vector->zeros);
    if (same(v->format, "masks")) {
        const size_t data_digits = (v->length - v->check_bits) / 4;
        lay_out(v, vector->errors, vector->error_count, 0, v->swap_bits);
        output_printf(out, ",\"data_mask\":\"");
        print_hex(out, v->bytes, 0, data_digits);
        output_printf(out, "\",\"ecc_mask\":\"");
        print_hex(out, v->bytes, data_digits, data_digits + 2 * v->ecc_bytes);
        output_printf(out, "\"");
    }
    output_printf(out, "}\n");
}

static void print_memh(vector_file *v, const bchmin_vector *vector, uint64_t number) {
    static const char *const outcomes[] = {"clean", "correct", "miscorrect", "fail"};
    const size_t width = v->length + v->extended, digits = (width + 3) / 4;
    if (!number)
        output_printf(
            &v->out,
            "// bchmin vectors, version 1: reg [%zu:0] memory [0:3*COUNT-1]\n"
            "// Each has three entries: errors, flips, and 0 clean, 1 correct, 2 miscorrect "
            "or 3 fail.\n// %s\n",
            width - 1,
            v->extended ? "Bit 0 is the parity bit, and bit j + 1 is position j."
                        : "Bit j is position j.");
    output_printf(&v->out, "// %" PRIu64 ": %s, expect %s\n", number, vector->kind, vector->expect);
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

static int describe_layout(vector_file *v, const arguments *a, const bchmin_code *code,
                           bchmin_error *error) {
    const uint64_t m = bchmin_code_get(code, BCHMIN_M), d = bchmin_code_get(code, BCHMIN_DISTANCE);
    v->length = bchmin_code_get(code, BCHMIN_LENGTH);
    v->check_bits = bchmin_code_get(code, BCHMIN_CHECK_BITS);
    v->extended = bchmin_code_get(code, BCHMIN_EXTENDED);
    v->extension_position = ((uint64_t)1 << m) - 1;
    v->ecc_bytes = (m * ((d - 1) / 2) + (d % 2 == 0) + 7) / 8;
    v->swap_bits = flag(a, "swap-bits") || bchmin_code_get(code, BCHMIN_SWAP_BITS);
    if (flag(a, "swap-bits") && !same(v->format, "masks"))
        return REFUSE(error, "--swap-bits concerns bytes; add --format masks");
    if (same(v->format, "json"))
        return EXIT_OK;
    if (v->length > BCHMIN_MAX_BITS)
        return REFUSE(error, "%" PRIu64 " bits is past the limit of %" PRIu64 "; use --format json",
                      v->length, BCHMIN_MAX_BITS);
    if (same(v->format, "masks") && (v->length - v->check_bits) % 8)
        return REFUSE(error, "masks need whole data bytes; use --length 8 * bytes + %" PRIu64,
                      v->check_bits);
    return (v->bytes = malloc(v->length / 8 + v->ecc_bytes + 2)) ? EXIT_OK : OUT_OF_MEMORY(error);
}

/* A layout that cannot serve is the news even if the search is out of reach, as no advice on the
 * search would mend it. */
static int open_vectors(vector_file *v, const arguments *a, bchmin_vectors **vectors,
                        bchmin_error *error) {
    bchmin_code *code;
    TRY(bchmin_options_set_number(a->options, "whole-bytes", same(v->format, "masks"), error));
    const int opened = (int)bchmin_vectors_new(a->options, vectors, error);
    if (opened != EXIT_OK && opened != EXIT_INCOMPLETE)
        return opened;
    TRY(bchmin_code_new(a->options, &code, error));
    const int laid_out = describe_layout(v, a, code, error);
    bchmin_code_free(code);
    return laid_out == EXIT_OK ? opened : laid_out;
}

static int write_vectors(vector_file *v, bchmin_vectors *vectors, progress_bar bar,
                         bchmin_error *error) {
    uint64_t count = 0;
    while (!bchmin_vectors_get(vectors, BCHMIN_FINISHED)) {
        const bchmin_vector *vector;
        if (caught_signal())
            return FAIL(error, EXIT_STOPPED, "interrupted");
        TRY(bchmin_vectors_next(vectors, &vector, error));
        if (vector && same(v->format, "memh"))
            print_memh(v, vector, count);
        else if (vector)
            print_json(v, vector);
        count += vector != NULL;
        if (!vector || v->out.failure) {
            progress_clear();
            TRY(output_flush(&v->out, error));
        }
        if (!vector && output_is_abandoned(&v->out))
            return EXIT_PIPE_CLOSED;
        if (!vector || !v->out.direct)
            progress_show(&bar, count, bchmin_vectors_get(vectors, BCHMIN_PLANNED));
    }
    TRY(output_flush(&v->out, error));
    note("%" PRIu64 " vector%s from words of weight %" PRIu64 " in %.3g s", count,
         count == 1 ? "" : "s", bchmin_code_get(bchmin_vectors_code(vectors), BCHMIN_WEIGHT),
         progress_seconds(&bar));
    return EXIT_OK;
}

int run_vectors(arguments *a, bchmin_error *error) {
    vector_file v = {.format = flag(a, "format")};
    const char *ending = extension_of(flag(a, "output"));
    if (!v.format)
        v.format = same(ending, "memh") || same(ending, "mem") ? "memh"
                   : same(ending, "masks")                     ? "masks"
                                                               : "json";
    if (!same(v.format, "json") && !same(v.format, "masks") && !same(v.format, "memh"))
        return REFUSE(error, "--format '%.40s' is unknown; choose from json, masks, memh",
                      v.format);
    bchmin_vectors *vectors = NULL;
    char suffix[32];
    TRY(output_init(&v.out, flag(a, "output"), error));
    const progress_bar bar = progress_start("vectors", 0);
    int status = open_vectors(&v, a, &vectors, error);
    if (status == EXIT_OK)
        status = output_create(&v.out, error);
    if (status == EXIT_OK)
        status = output_conclude(&v.out, write_vectors(&v, vectors, bar, error), suffix, error);
    output_close(&v.out, false);
    bchmin_vectors_free(vectors);
    free(v.bytes);
    return status;
}
