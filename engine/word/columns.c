/* A row of d elements may hide a lighter set: an element that stands twice cancels, and in a plain
 * code 0 counts for nothing. But the code has no lighter word except the empty one, and its print
 * is 0. So nothing needs to be sorted. */
#include "columns.h"

#include "engine/util/pages.h"

/* A larger table leaves the caches of most CPUs, and takes long to make. */
enum { MAX_TABLE_BYTES = 8 << 20 };

/* The kernel adds up the elements themselves, so a column begins with the third power. */
static size_t powers_of(const bchmin_code *code) {
    return (code->d - 1) / 2 - 1;
}

static size_t parts_of(const bchmin_code *code) {
    return divide_up(sizeof(uint64_t) + powers_of(code) * sizeof(uint16_t), FF_COLUMN_PART);
}

static size_t table_bytes(const bchmin_code *code) {
    return parts_of(code) * FF_COLUMN_PART << code->field.m;
}

bool columns_apply(const bchmin_code *code) {
    return code->field.bytes == 2 && code->d > 2 && code->word.weight == code->d &&
           !is_shortened(code) && !code->even && table_bytes(code) <= MAX_TABLE_BYTES;
}

bool columns_init(column_table *c, const bchmin_code *code) {
    enum { CHUNK = 256, PRINT_LANES = sizeof(uint64_t) / sizeof(uint16_t) };
    const ff_field *f = &code->field;
    *c = (column_table){code, map_pages(table_bytes(code), true), parts_of(code)};
    const size_t n = min_u64(CHUNK, bit(f->m)),
                 width = c->parts * FF_COLUMN_PART / sizeof(uint16_t);
    for (size_t first = 0; first <= f->mask && c->table; first += n) {
        uint16_t power[CHUNK], square[CHUNK], *columns = (uint16_t *)c->table + first * width;
        for (size_t k = 0; k < n; k++) {
            power[k] = (uint16_t)(first + k);
            memcpy(columns + k * width, &(uint64_t){mix((first + k) * MIX_STEP)}, sizeof(uint64_t));
        }
        ff_square_batch(f, square, power, n);
        for (size_t e = 0; e < powers_of(code); e++) {
            ff_mul_batch(f, power, power, square, n);
            for (size_t k = 0; k < n; k++)
                columns[k * width + PRINT_LANES + e] = power[k];
        }
    }
    return c->table != NULL;
}

void columns_free(column_table *c) {
    if (c->table)
        unmap_pages(c->table, table_bytes(c->code));
}

bool columns_accept(const column_table *c, const void *words, size_t count, uint64_t *prints) {
    const ff_field *f = &c->code->field;
    return f->ops->sum_columns(f, c->table, c->parts, prints, words, c->code->d, count);
}
