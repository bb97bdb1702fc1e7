#include "integers.h"

#include <stdlib.h>

uint64_t gcd_u64(uint64_t a, uint64_t b) {
    return b ? gcd_u64(b, a % b) : a;
}

static int compare_u64(const void *a, const void *b) {
    const uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

void sort_u64(uint64_t *values, size_t count) {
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
