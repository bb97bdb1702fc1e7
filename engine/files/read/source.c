#include "source.h"

#include "json.h"
#include "settle.h"
#include "title.h"

static bchmin_status next_compact(reader *r, bchmin_error *error) {
    for (char *line;;) {
        TRY(input_line(&r->in, &line, error));
        if (!(r->row_waits = line != NULL))
            return BCHMIN_OK;
        line += strspn(line, " \t\xef\xbb\xbf");
        if (!*line || *line == '#' || !strncmp(line, "//", 2))
            continue;
        if (!r->rows.rows && !strpbrk(line, "{}[]") && is_title(line, 0)) {
            r->rows.title_line = r->in.line;
            continue;
        }
        r->rows.rows++;
        r->rows.line = r->in.line;
        file_header label;
        if (parse_compact(line, &r->next_compact, &label, error) == BCHMIN_OK)
            return *label.format ? accept_header(&r->labels, &label, error) : BCHMIN_OK;
        return REFUSE(error, "%.200s: line %" PRIu64 ": %.250s", r->in.name, r->in.line,
                      error->message);
    }
}

static bchmin_status refuse_item(const reader *r, const char *what, bchmin_error *error) {
    return REFUSE(error, "%.300s: word %" PRIu64 " has %s", r->in.name, r->rows.line, what);
}

/* A word's elements differ from each other, so three or more of them are never all 0 or 1. */
static bchmin_status settle_values(reader *r, const unsigned char *items, bchmin_error *error) {
    const npy_file *npy = &r->npy;
    bool bits = npy->columns > 2 && npy->columns != r->rows.weight;
    uint64_t value;
    for (size_t k = 0; k < npy->columns && bits; k++)
        bits = npy_item(npy, items, k, &value) && value <= 1;
    if (!r->values)
        r->values = bits ? VALUES_BITS : VALUES_ELEMENTS;
    r->rows.kind = r->values == VALUES_BITS ? CELLS_BITS : CELLS_DECIMAL;
    if (r->values != VALUES_BITS && (npy->kind == 'f' || npy->kind == 'b'))
        return REFUSE(error, "%.300s holds %s, not integers; save it with astype('uint64')",
                      r->in.name, npy->kind == 'f' ? "floats" : "booleans");
    return BCHMIN_OK;
}

/* Nearly all are zero, so it steps over eight zero bytes at once. */
static bchmin_status take_bits(reader *r, const unsigned char *items, bchmin_error *error) {
    const size_t size = r->npy.item_bytes, bytes = r->npy.columns * size;
    for (size_t at = 0; at < bytes;) {
        uint64_t value = 1;
        if (at + sizeof value <= bytes)
            memcpy(&value, items + at, sizeof value);
        if (!value) {
            at += sizeof value;
            continue;
        }
        if (!npy_item(&r->npy, items + at, 0, &value) || value > 1)
            return refuse_item(r, "a number other than 0 and 1; mend it, or check --values", error);
        if (value)
            TRY(append_value(&r->rows, at / size, error));
        at += size;
    }
    return BCHMIN_OK;
}

static bchmin_status take_numbers(reader *r, const unsigned char *items, bchmin_error *error) {
    for (size_t k = 0; k < r->npy.columns; k++) {
        uint64_t value;
        if (!npy_item(&r->npy, items, k, &value))
            return refuse_item(r, "a negative number; save it with an unsigned type", error);
        TRY(append_value(&r->rows, value, error));
    }
    return BCHMIN_OK;
}

bchmin_status read_array_rows(reader *r, size_t rows, unsigned char *items, unsigned char *spare,
                              size_t *got, bchmin_error *error) {
    const bool labelled = is_labelled(&r->labels);
    TRY(npy_read(&r->npy, &r->in, rows, items, spare, got, error));
    if (*got)
        return BCHMIN_OK;
    TRY(npy_finish(&r->npy, &r->in, &r->labels, error));
    return r->code && !labelled && is_labelled(&r->labels) ? check_late_label(r, error) : BCHMIN_OK;
}

static bchmin_status next_array_row(reader *r, bchmin_error *error) {
    const size_t bytes = r->npy.columns * r->npy.item_bytes;
    if (r->item_at == r->item_rows) {
        TRY(read_array_rows(r, r->item_capacity, r->items, r->items + r->item_capacity * bytes,
                            &r->item_rows, error));
        r->item_at = 0;
    }
    if (!(r->row_waits = r->item_rows > 0))
        return BCHMIN_OK;
    const unsigned char *items = r->items + r->item_at++ * bytes;
    if (!r->rows.line++)
        TRY(settle_values(r, items, error));
    r->rows.count = 0;
    r->rows.cells = r->npy.columns;
    return (r->values == VALUES_BITS ? take_bits : take_numbers)(r, items, error);
}

bchmin_status read_ahead(reader *r, bchmin_error *error) {
    switch (r->source) {
    case FROM_COMPACT:
        return next_compact(r, error);
    case FROM_ARRAY:
        return next_array_row(r, error);
    case FROM_MTX:
        return mtx_next_row(&r->mtx, &r->rows, &r->row_waits, error);
    default:
        return next_row(&r->rows, &r->row_waits, error);
    }
}

static bchmin_status describe_raw(reader *r, bchmin_error *error) {
    layout as = {.format = FORMAT_RAW, .values = r->values};
    TRY(settle_layout(r->code, &as, error));
    r->npy = (npy_file){.columns = columns_of(r->code, r->values),
                        .item_bytes = r->values == VALUES_BITS ? 1 : r->code->field.bytes,
                        .kind = 'u',
                        .headerless = true};
    return BCHMIN_OK;
}

bchmin_status open_source(reader *r, bchmin_error *error) {
    r->rows.kind = same(r->format, "hex")       ? CELLS_HEX
                   : same(r->format, "integer") ? CELLS_INTEGER
                   : r->values == VALUES_BITS   ? CELLS_BITS
                                                : CELLS_DECIMAL;
    if (r->source != FROM_ARRAY)
        return BCHMIN_OK;
    if (same(r->format, "raw"))
        TRY(describe_raw(r, error));
    const size_t bytes = r->npy.columns * r->npy.item_bytes;
    r->item_capacity = r->npy.fortran ? rows_in_batch(bytes) : 1;
    return (r->items = malloc(2 * r->item_capacity * bytes + 1)) ? BCHMIN_OK : OUT_OF_MEMORY(error);
}
