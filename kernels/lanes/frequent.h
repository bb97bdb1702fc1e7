/* Counting equal elements. Scattered increments gain nothing from vectors, but going through the
 * counters does. */
#ifndef BCHMIN_LANES_FREQUENT_H
#define BCHMIN_LANES_FREQUENT_H

#include "primitives.h"

/* Going through this many counters in a row costs as much as going back to one. */
enum { COUNTERS_AT_ONCE = 32 };

/* Several words of elements are read before any of their counters is written. A CPU that lets no
 * load pass a store of unknown address would otherwise wait for each element in turn. */
INLINE void count_sums(const lane *a, const lane *b, size_t n, uint8_t *restrict counters) {
    enum { WORDS = 4, WORD_LANES = 64 / LANE_BITS, AT_ONCE = WORDS * WORD_LANES };
    size_t k = 0;
    for (; k + AT_ONCE <= n; k += AT_ONCE) {
        uint64_t sums[WORDS];
#pragma GCC unroll 4
        for (size_t w = 0; w < WORDS; w++) {
            uint64_t x, y;
            memcpy(&x, a + k + w * WORD_LANES, sizeof x);
            memcpy(&y, b + k + w * WORD_LANES, sizeof y);
            sums[w] = x ^ y;
            __asm__ volatile("" : "+r"(sums[w]));
        }
#pragma GCC unroll 16
        for (size_t j = 0; j < AT_ONCE; j++)
            counters[(lane)(sums[j / WORD_LANES] >> j % WORD_LANES * LANE_BITS)]++;
    }
    for (; k < n; k++)
        counters[a[k] ^ b[k]]++;
}

static size_t frequent(uint32_t *out, const void *a, const void *b, size_t n, unsigned times,
                       uint8_t *restrict counters, size_t values) {
    EXPECT(times >= 1 && times <= UINT8_MAX);
    size_t found = 0;
    count_sums(a, b, n, counters);
    if (values < FF_VECTOR || values > COUNTERS_AT_ONCE * n) {
        for (size_t k = 0; k < n; k++) {
            const lane value = ((const lane *)a)[k] ^ ((const lane *)b)[k];
            if (counters[value] >= times)
                out[found++] = (uint32_t)value;
            counters[value] = 0;
        }
        return found;
    }
    for (size_t first = 0; first < values; first += VEC_BYTES) {
        const byte_vec counts = (byte_vec)load(counters + first);
        const vec enough = (vec)(counts >= (uint8_t)times);
        store(counters + first, splat(0));
        for (uint64_t rest = non_zero_lanes(enough); rest; rest &= rest - 1)
            for (size_t k = lowest_bit(rest) * sizeof(lane), end = k + sizeof(lane); k < end; k++)
                if (counts[k] >= times)
                    out[found++] = (uint32_t)(first + k);
    }
    return found;
}

#endif
