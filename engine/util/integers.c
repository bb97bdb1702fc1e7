#include "integers.h"

#include <stdlib.h>

uint64_t gcd_u64(uint64_t a, uint64_t b) {
    return b ? gcd_u64(b, a % b) : a;
}

static int compare_u64(const void *a, const void *b) {
    const uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

/* Elements of small fields are sorted a byte at a time, which mispredicts no branch. That pays from
 * the first of these counts, and the second keeps the spare list on the stack. */
enum { FEWEST_FOR_RADIX = 32, MOST_FOR_RADIX = 4096 };

static void sort_by_byte(uint64_t *values, size_t count, unsigned shift) {
    uint16_t next[257] = {0}, sorted[MOST_FOR_RADIX];
    for (size_t k = 0; k < count; k++)
        next[(values[k] >> shift & 255) + 1]++;
    for (size_t digit = 1; digit < 256; digit++)
        next[digit] = (uint16_t)(next[digit] + next[digit - 1]);
    for (size_t k = 0; k < count; k++)
        sorted[next[values[k] >> shift & 255]++] = (uint16_t)values[k];
    for (size_t k = 0; k < count; k++)
        values[k] = sorted[k];
}

static bool sort_small_values(uint64_t *values, size_t count) {
    uint64_t bits = 0;
    for (size_t k = 0; k < count; k++)
        bits |= values[k];
    for (unsigned shift = 0; bits <= UINT16_MAX && bits >> shift; shift += 8)
        sort_by_byte(values, count, shift);
    return bits <= UINT16_MAX;
}

void sort_u64(uint64_t *values, size_t count) {
    if (count >= FEWEST_FOR_RADIX && count <= MOST_FOR_RADIX && sort_small_values(values, count))
        return;
    if (count > 64) {
        size_t sorted = 1;
        while (sorted < count && values[sorted - 1] <= values[sorted])
            sorted++;
        if (sorted < count)
            qsort(values, count, sizeof *values, compare_u64);
        return;
    }
    /* Most words are this short, and qsort's calls would cost more than the comparisons. */
    for (size_t k = 1; k < count; k++) {
        const uint64_t x = values[k];
        size_t place = k;
        for (; place && values[place - 1] > x; place--)
            values[place] = values[place - 1];
        values[place] = x;
    }
}
