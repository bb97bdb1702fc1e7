#include "encode.h"

#include <stdio.h>

static unsigned hex_digits(const ff_field *f) {
    return (f->m + 3) / 4;
}

static unsigned decimal_digits(const ff_field *f) {
    return f->bytes == 2 ? 5 : f->bytes == 4 ? 10 : 20;
}

/* The longest text of a compact word: its keys and brackets, and "0x...", for each entry. */
enum { COMPACT_FRAME_BYTES = 64, COMPACT_ENTRY_BYTES = 21 };

/* An entry of mtx is "ROW COLUMN 1". This is room for the row and its space, which are copied as
 * one piece of fixed size. */
enum { ROW_LABEL_BYTES = 24 };

static size_t most_bytes_of(const encoder *e) {
    const bchmin_code *code = e->code;
    const ff_field *f = &code->field;
    const size_t columns = columns_of(code, e->as.values);
    switch (e->as.format) {
    case FORMAT_COMPACT:
        return COMPACT_FRAME_BYTES + e->ending_size +
               description_size(&code->word) * COMPACT_ENTRY_BYTES;
    case FORMAT_HEX:
        return columns * (hex_digits(f) + 1);
    case FORMAT_BITS:
        return columns + 1;
    case FORMAT_MTX:
        return code->word.weight * (ROW_LABEL_BYTES + decimal_digits(f) + sizeof " 1");
    case FORMAT_RAW:
    case FORMAT_NPY:
        return columns * (e->as.values == VALUES_BITS ? 1 : f->bytes);
    default:
        return columns * (e->as.values == VALUES_BITS ? 2 : decimal_digits(f) + 1);
    }
}

/* Every compact word names its code, so that any part of a file does. */
static void write_ending(encoder *e) {
    const bchmin_code *code = e->code;
    char heavier[32] = "";
    if (code->word.weight != code->d)
        snprintf(heavier, sizeof heavier, ",\"weight\":%" PRIu64, code->word.weight);
    if (e->as.unlabelled)
        snprintf(e->ending, sizeof e->ending, "]}\n");
    else
        snprintf(e->ending, sizeof e->ending, "],\"m\":%u,\"poly\":\"%s\",\"d\":%" PRIu64 "%s}\n",
                 code->field.m, code->polynomial, code->d, heavier);
    e->ending_size = strlen(e->ending);
}

bchmin_status encoder_init(encoder *e, const bchmin_code *code, layout as, bchmin_error *error) {
    TRY(settle_layout(code, &as, error));
    e->code = code;
    e->as = as;
    if (as.format == FORMAT_COMPACT)
        write_ending(e);
    else if (code->word.weight <= FF_NETWORK_WIDTH)
        ff_network_init(&e->network, code->word.weight);
    e->most_bytes = most_bytes_of(e);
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

static char *put_decimal(char *out, uint64_t value) {
    char digits[20], *first = digits + sizeof digits;
    do
        *--first = (char)('0' + value % 10);
    while (value /= 10);
    while (first < digits + sizeof digits)
        *out++ = *first++;
    return out;
}

/* The kernels spell no lanes of 64 bits. */
static size_t wide_decimal(char *out, const uint64_t *numbers, size_t width, size_t count) {
    char *end = out;
    for (size_t word = 0; word < count; word++, end[-1] = '\n')
        for (size_t k = 0; k < width; k++, *end++ = ' ')
            end = put_decimal(end, *numbers++);
    return (size_t)(end - out);
}

static size_t encode_decimal(const encoder *e, void *rows, size_t count, void *scratch, char *out) {
    const ff_field *f = &e->code->field;
    const size_t width = e->code->word.weight;
    const void *sorted = sort_rows(e, rows, count, scratch);
    const size_t size = f->bytes == 8 ? wide_decimal(out, sorted, width, count)
                                      : f->ops->decimal(out, sorted, width, count);
    if (e->as.format == FORMAT_CSV)
        for (size_t k = 0; k < size; k++)
            out[k] = (char)(out[k] == ' ' ? ',' : out[k]);
    return size;
}

/* Replaces each position by its place in a row of bits. The extension bit comes last. */
static void replace_by_places(const encoder *e, void *rows, size_t count) {
    const bchmin_code *code = e->code;
    for (size_t k = 0; k < count * code->word.weight; k++) {
        const uint64_t j = ff_get(&code->field, rows, k);
        ff_put(&code->field, rows, k,
               j >= code->length ? code->length
               : e->as.low_first ? j
                                 : code->length - 1 - j);
    }
}

/* Adding 1 turns both the byte 0 and the digit 0 into a one. */
static size_t encode_bits(const encoder *e, const void *places, size_t count, char *out) {
    const size_t width = e->code->word.weight, line = e->most_bytes;
    const size_t cell = e->as.format == FORMAT_CSV ? 2 : 1;
    const bool text = !is_binary(e->as.format);
    if (cell == 1)
        memset(out, text ? '0' : 0, count * line);
    else
        for (size_t k = 0; k < count * line; k += 2)
            memcpy(out + k, (char[]){'0', ','}, 2);
    for (size_t word = 0; word < count; word++, out += line) {
        for (size_t k = 0; k < width; k++)
            out[cell * ff_get(&e->code->field, places, word * width + k)]++;
        if (text)
            out[line - 1] = '\n';
    }
    return count * line;
}

/* Matrix Market counts its rows and columns from 1. */
static size_t encode_entries(const encoder *e, const void *places, size_t count, uint64_t before,
                             char *out) {
    const size_t width = e->code->word.weight;
    char *end = out, label[ROW_LABEL_BYTES];
    for (size_t word = 0; word < count; word++) {
        memset(label, ' ', sizeof label);
        const size_t size = (size_t)(put_decimal(label, before + word + 1) - label) + 1;
        for (size_t k = 0; k < width; k++) {
            memcpy(end, label, sizeof label);
            end = put_decimal(end + size, ff_get(&e->code->field, places, word * width + k) + 1);
            end = stpcpy(end, " 1\n");
        }
    }
    return (size_t)(end - out);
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
        end = (char *)memcpy(end, e->ending, e->ending_size) + e->ending_size;
    }
    return (size_t)(end - out);
}

size_t encode(const encoder *e, void *rows, size_t count, uint64_t before, void *scratch,
              char *out) {
    if (e->as.values != VALUES_ELEMENTS)
        replace_by_positions(e->code->logs, rows, count * e->code->word.weight);
    if (e->as.values == VALUES_BITS) {
        replace_by_places(e, rows, count);
        return e->as.format == FORMAT_MTX
                   ? encode_entries(e, sort_rows(e, rows, count, scratch), count, before, out)
                   : encode_bits(e, rows, count, out);
    }
    switch (e->as.format) {
    case FORMAT_HEX:
        return encode_hex(e, rows, count, scratch, out);
    case FORMAT_COMPACT:
        return encode_compact(e, rows, count, out);
    case FORMAT_RAW:
    case FORMAT_NPY:
        if (out != rows)
            memcpy(out, rows, count * e->most_bytes);
        return count * e->most_bytes;
    default:
        return encode_decimal(e, rows, count, scratch, out);
    }
}
