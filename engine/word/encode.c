#include "encode.h"

static unsigned hex_digits(const ff_field *f) {
    return (f->m + 3) / 4;
}

static unsigned decimal_digits(const ff_field *f) {
    return f->bytes == 2 ? 5 : 10;
}

/* The longest text of a compact word: its keys and brackets, and "0x...", for each entry. */
enum { COMPACT_FRAME_BYTES = 64, COMPACT_ENTRY_BYTES = 21 };

bchmin_status require_format(const bchmin_code *code, format wanted, bchmin_error *error) {
    const shape *word = &code->word;
    if (wanted == FORMAT_COMPACT && word->in_family && has_compact_words(code))
        return BCHMIN_OK;
    if (wanted == FORMAT_COMPACT)
        return REFUSE(error, "compact holds only Kasami-Lin words of full length%s%s",
                      code->even ? ", and not those of --even" : "",
                      word->weight <= BCHMIN_MAX_EXPANDED ? "; hex holds any word of this weight"
                                                          : "");
    TRY(require_expandable(word, error));
    if (wanted == FORMAT_BITS && code->length > BCHMIN_MAX_BITS)
        return REFUSE(error,
                      "a line of %" PRIu64 " bits is past the limit of %" PRIu64
                      "; hex has no such limit",
                      code->length, BCHMIN_MAX_BITS);
    if (wanted != FORMAT_LOG && wanted != FORMAT_BITS)
        return BCHMIN_OK;
    const bchmin_status status =
        prepare_positions(code, wanted == FORMAT_LOG ? "--format log" : "--format bits", error);
    if (status == BCHMIN_BAD_REQUEST)
        append_message(error, "; hex needs no positions");
    return status;
}

bchmin_status encoder_init(encoder *e, const bchmin_code *code, layout as, bchmin_error *error) {
    const shape *word = &code->word;
    TRY(require_format(code, as.format, error));
    e->code = code;
    e->format = as.format;
    e->low_first = as.low_first;
    if (e->format == FORMAT_COMPACT) {
        e->most_bytes = COMPACT_FRAME_BYTES + description_size(word) * COMPACT_ENTRY_BYTES;
        return BCHMIN_OK;
    }
    const size_t cell = e->format == FORMAT_HEX   ? hex_digits(&code->field) + 1
                        : e->format == FORMAT_LOG ? decimal_digits(&code->field) + 1
                                                  : code->field.bytes;
    e->most_bytes = e->format == FORMAT_BITS ? code->length + 2 : word->weight * cell;
    if (word->weight <= FF_NETWORK_WIDTH)
        ff_network_init(&e->network, word->weight);
    return BCHMIN_OK;
}

/* Radix sort, which ends in `rows` because a lane has an even number of bytes. */
static void sort_long_row(const ff_field *f, void *row, void *spare, size_t width) {
    for (unsigned shift = 0; shift < 8 * f->bytes; shift += 8) {
        size_t next[257] = {0};
        for (size_t k = 0; k < width; k++)
            next[(ff_get(f, row, k) >> shift & 255) + 1]++;
        for (size_t digit = 0; digit < 256; digit++)
            next[digit + 1] += next[digit];
        for (size_t k = 0; k < width; k++)
            ff_put(f, spare, next[ff_get(f, row, k) >> shift & 255]++, ff_get(f, row, k));
        void *sorted = spare;
        spare = row;
        row = sorted;
    }
}

/* Returns where the sorted rows are. */
static const void *sort_rows(const encoder *e, void *rows, size_t count, void *scratch) {
    const ff_field *f = &e->code->field;
    const size_t width = e->code->word.weight;
    if (width <= FF_NETWORK_WIDTH) {
        f->ops->sort(&e->network, scratch, rows, count);
        return scratch;
    }
    for (size_t k = 0; k < count; k++)
        sort_long_row(f, ff_at(f, rows, k * width), scratch, width);
    return rows;
}

static size_t encode_hex(const encoder *e, void *rows, size_t count, void *scratch, char *out) {
    const ff_field *f = &e->code->field;
    const size_t line = e->most_bytes;
    f->ops->hex(out, sort_rows(e, rows, count, scratch), hex_digits(f),
                count * e->code->word.weight);
    for (size_t k = 1; k <= count; k++)
        out[k * line - 1] = '\n';
    return count * line;
}

static size_t encode_log(const encoder *e, void *rows, size_t count, void *scratch, char *out) {
    const size_t width = e->code->word.weight;
    replace_by_positions(e->code->logs, rows, count * width);
    return e->code->field.ops->decimal(out, sort_rows(e, rows, count, scratch), width, count);
}

static size_t encode_bits(const encoder *e, const void *rows, size_t count, char *out) {
    const bchmin_code *code = e->code;
    const size_t width = code->word.weight, line = code->length + is_extended(code) + 1;
    memset(out, '0', count * line);
    for (size_t word = 0; word < count; word++, out += line) {
        for (size_t k = 0; k < width; k++) {
            const uint64_t j =
                position_of(code->logs, ff_get(&code->field, rows, word * width + k));
            out[j >= code->length ? code->length : e->low_first ? j : code->length - 1 - j] = '1';
        }
        out[line - 1] = '\n';
    }
    return count * line;
}

static char *put_hex(char *out, uint64_t value) {
    for (unsigned place = highest_bit(value | 1) / 4 + 1; place--;)
        *out++ = "0123456789abcdef"[value >> 4 * place & 15];
    return out;
}

static char *put_elements(char *out, const ff_field *f, const void *row, size_t first,
                          size_t count) {
    for (size_t k = 0; k < count; k++) {
        out = put_hex(stpcpy(out, k ? ",\"0x" : "\"0x"), ff_get(f, row, first + k));
        *out++ = '"';
    }
    return out;
}

static size_t encode_compact(const encoder *e, const void *rows, size_t count, char *out) {
    const ff_field *f = &e->code->field;
    const shape *word = &e->code->word;
    const size_t entries = 2 * (size_t)word->pairs;
    char *end = out;
    for (size_t k = 0; k < count; k++, rows = ff_at(f, rows, description_size(word))) {
        end = put_elements(stpcpy(end, "{\"offset\":"), f, rows, 0, 1);
        end = put_elements(stpcpy(end, ",\"quadric\":["), f, rows, 1, entries);
        end = put_elements(stpcpy(end, "],\"span\":["), f, rows, 1 + entries, word->span);
        end = stpcpy(end, "]}\n");
    }
    return (size_t)(end - out);
}

size_t encode(const encoder *e, void *rows, size_t count, void *scratch, char *out) {
    switch (e->format) {
    case FORMAT_HEX:
        return encode_hex(e, rows, count, scratch, out);
    case FORMAT_LOG:
        return encode_log(e, rows, count, scratch, out);
    case FORMAT_BITS:
        return encode_bits(e, rows, count, out);
    case FORMAT_COMPACT:
        return encode_compact(e, rows, count, out);
    default:
        memcpy(out, rows, count * e->most_bytes);
        return count * e->most_bytes;
    }
}
