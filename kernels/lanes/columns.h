/* Syndromes from a table of a parity-check matrix's columns. */
#ifndef BCHMIN_LANES_COLUMNS_H
#define BCHMIN_LANES_COLUMNS_H

#include "primitives.h"

#if LANE_BITS == 16
typedef uint64_t column_part __attribute__((vector_size(FF_COLUMN_PART)));

INLINE lane element_at(const char *row, size_t k) {
    lane element;
    memcpy(&element, row + k * sizeof element, sizeof element);
    return element;
}

/* Adds four elements at a time. */
INLINE lane sum_of_elements(const char *row, size_t width) {
    uint64_t sum = 0, four;
    size_t k = 0;
#pragma GCC unroll 4
    for (; k + 4 <= width; k += 4, sum ^= four)
        memcpy(&four, row + k * sizeof(lane), sizeof four);
    for (; k < width; k++)
        sum ^= element_at(row, k);
    sum ^= sum >> 32;
    return (lane)(sum ^ sum >> 16);
}

INLINE bool sum_rows(const column_part *table, size_t parts, size_t mask, uint64_t *prints,
                     const char *row, size_t width, size_t n) {
    column_part syndromes = {0};
    uint64_t fault = 0;
    for (size_t k = 0; k < n; k++, row += width * sizeof(lane)) {
        for (size_t part = 0; part < parts; part++) {
            column_part sum = {0};
#pragma GCC unroll 4
            for (size_t c = 0; c < width; c++)
                sum ^= table[(element_at(row, c) & mask) * parts + part];
            syndromes |= sum;
            if (part)
                fault |= sum[0];
            else
                fault |= !(prints[k] = sum[0]);
        }
        fault |= sum_of_elements(row, width);
    }
    return !(fault | syndromes[1] | syndromes[2] | syndromes[3]);
}

static bool sum_columns(const ff_field *f, const void *table, size_t parts, uint64_t *prints,
                        const void *rows, size_t width, size_t n) {
    vec bits = {0};
    if (f->m < LANE_BITS)
        EACH_VECTOR(n * width, bits |= load_lanes(rows, k, count));
    const bool inside = !non_zero_lanes(bits & ~splat(f->mask));
    if (inside && parts == 1)
        return sum_rows(table, 1, SIZE_MAX, prints, rows, width, n);
    return sum_rows(table, parts, f->mask, prints, rows, width, n) && inside;
}
#endif

#endif
