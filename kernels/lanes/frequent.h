/* Counting equal elements. Scattered increments gain nothing from vectors, so this is scalar. */
#ifndef BCHMIN_LANES_FREQUENT_H
#define BCHMIN_LANES_FREQUENT_H

#include "primitives.h"

/* Clearing this many counters in a row costs as much as going back to one. */
enum { CLEARED_AT_ONCE = 32 };

static size_t frequent(uint32_t *out, const void *a, size_t n, unsigned times,
                       uint8_t *restrict counters, size_t values) {
    const lane *element = a;
    size_t found = 0;
#pragma GCC unroll 8
    for (size_t k = 0; k < n; k++) {
        const lane value = element[k];
        if (__builtin_expect(++counters[value] == (uint8_t)times, 0))
            out[found++] = (uint32_t)value;
    }
    if (values <= CLEARED_AT_ONCE * n)
        memset(counters, 0, values);
    else
        for (size_t k = 0; k < n; k++)
            counters[element[k]] = 0;
    return found;
}

#endif
