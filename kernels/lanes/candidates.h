/* Drawing candidates, and keeping those that pass a test. */
#ifndef BCHMIN_LANES_CANDIDATES_H
#define BCHMIN_LANES_CANDIDATES_H

#include "primitives.h"

static size_t select_lanes(uint16_t *index, const void *a, bool zero, size_t n) {
    EXPECT(n <= UINT16_MAX + 1);
    size_t kept = 0;
    /* 64 lanes at a time, since the end of each bit loop is a mispredicted branch. */
    for (size_t first = 0; first < n; first += 64) {
        const size_t lanes = min_u64(64, n - first);
        uint64_t bits = 0;
        EACH_VECTOR(lanes, bits |= non_zero_lanes(load_lanes(a, first + k, count)) << k);
        if (zero)
            bits = ~bits & low_bits((unsigned)lanes);
        if (bits == UINT64_MAX) { /* usual for tests that rarely fail */
            for (size_t k = 0; k < 64; k++)
                index[kept++] = (uint16_t)(first + k);
            continue;
        }
        for (; bits; bits &= bits - 1)
            index[kept++] = (uint16_t)(first + lowest_bit(bits));
    }
    return kept;
}

static void gather(void *out, const void *a, const uint16_t *index, size_t n) {
    for (size_t k = 0; k < n; k++)
        memmove((lane *)out + k, (const lane *)a + index[k], sizeof(lane));
}

/* The loops are left to the compiler, which vectorises them for the file's instruction set.
 * A sweep takes its first 64 bits from a permutation, which is what rules out repeats. */
static void draw(void *out, size_t stride, const uint8_t *bits, size_t fields, bool sweep,
                 uint64_t seed, uint64_t first, size_t n) {
    enum { CHUNK = 128 };
    unsigned total = 0;
    for (size_t field = 0; field < fields; field++)
        total += bits[field];
    const unsigned permuted = total < 64 ? total : 64;
    for (size_t done = 0; done < n; done += CHUNK) {
        const size_t count = min_u64(CHUNK, n - done);
        const uint64_t number = first + done;
        uint64_t words[2][CHUNK], stream = seed;
        uint64_t *current = words[0], *next = words[1];
        if (sweep)
            for (size_t k = 0; k < count; k++)
                current[k] = permute(number + k, seed, permuted);
        else
            for (size_t k = 0; k < count; k++)
                current[k] = mix(seed + (number + k) * MIX_STEP);
        unsigned used = 0;
        for (size_t field = 0; field < fields; field++) {
            lane *batch = (lane *)out + field * stride + done;
            const uint64_t mask = low_bits(bits[field]);
            const unsigned left = 64 - used;
            if (bits[field] <= left) {
                for (size_t k = 0; k < count; k++)
                    batch[k] = (lane)(current[k] >> (used & 63) & mask);
                used += bits[field];
                continue;
            }
            const uint64_t start = next_random(&stream);
            for (size_t k = 0; k < count; k++) {
                next[k] = mix(start + (number + k) * MIX_STEP);
                batch[k] = (lane)(((left ? current[k] >> used : 0) | next[k] << left) & mask);
            }
            uint64_t *spent = current;
            current = next;
            next = spent;
            used = bits[field] - left;
        }
    }
}

#endif
