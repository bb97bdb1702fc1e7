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
#pragma GCC unroll 4
    for (size_t k = 0; k < n; k++)
        memmove((lane *)out + k, (const lane *)a + index[k], sizeof(lane));
}

#ifdef HAVE_COMPRESS
/* The back end's compress_lanes stores the chosen ones of 16 lanes, and may spoil the rest of the
 * 16 places. Its compress_shorts does that for lanes of 16 bits. */
static size_t keep(void *const *batches, size_t count, uint16_t *tags, const void *test, bool zero,
                   size_t n) {
    EXPECT(n <= FF_MOST_KEPT);
    uint16_t chosen[FF_MOST_KEPT / 16], before[FF_MOST_KEPT / 16];
    const size_t groups = divide_up(n, 16);
    size_t kept = 0;
    for (size_t first = 0; first < n; first += 32) {
        uint64_t bits = 0;
        for (size_t k = 0; k < 32; k += LANES)
            bits |= non_zero_lanes(load_lanes(test, first + k, LANES)) << k;
        bits = (zero ? ~bits : bits) & low_bits((unsigned)min_u64(32, n - first));
        for (size_t g = first / 16; g < first / 16 + 2; g++, bits >>= 16) {
            chosen[g] = (uint16_t)bits;
            before[g] = (uint16_t)kept;
            kept += bit_count(chosen[g]);
        }
    }
    for (size_t b = 0; b < count && kept < n; b++) {
        lane *batch = batches[b];
        for (size_t g = 0; g < groups; g++)
            compress_lanes(batch + before[g], batch + 16 * g, chosen[g]);
    }
    for (size_t g = 0; g < groups && kept < n; g++)
        compress_shorts(tags + before[g], tags + 16 * g, chosen[g]);
    return kept;
}
#else
static size_t keep(void *const *batches, size_t count, uint16_t *tags, const void *test, bool zero,
                   size_t n) {
    EXPECT(n <= FF_MOST_KEPT);
    uint16_t index[FF_MOST_KEPT];
    const size_t kept = select_lanes(index, test, zero, n);
    for (size_t b = 0; b < count && kept < n; b++)
        gather(batches[b], batches[b], index, kept);
    for (size_t k = 0; k < kept && kept < n; k++)
        tags[k] = tags[index[k]];
    return kept;
}
#endif

/* The inverse of an odd number modulo 2^64, by Newton's iteration. */
INLINE uint64_t undo_factor(uint64_t odd) {
    uint64_t inverse = odd;
    for (unsigned bits = 3; bits < 64; bits *= 2)
        inverse *= 2 - odd * inverse;
    return inverse;
}

/* permute(), and its inverse, for numbers that fit a lane. A shift by more than half undoes itself.
 */
INLINE vec permute_lanes(vec x, uint64_t seed, unsigned bits) {
    const vec mask = splat(low_bits(bits));
    const unsigned half = bits / 2 + 1;
    x = (x + splat(seed)) * splat(MIX_FIRST) & mask;
    x = ((x ^ x >> half) + splat(seed >> 21)) * splat(MIX_SECOND) & mask;
    x = ((x ^ x >> half) + splat(seed >> 42)) * splat(MIX_STEP) & mask;
    return x ^ x >> half;
}

INLINE vec place_in_sweep(vec x, uint64_t seed, unsigned bits) {
    const vec mask = splat(low_bits(bits));
    const unsigned half = bits / 2 + 1;
    x = ((x ^ x >> half) * splat(undo_factor(MIX_STEP)) - splat(seed >> 42)) & mask;
    x = ((x ^ x >> half) * splat(undo_factor(MIX_SECOND)) - splat(seed >> 21)) & mask;
    return ((x ^ x >> half) * splat(undo_factor(MIX_FIRST)) - splat(seed)) & mask;
}

static void comes_first(void *out, const void *a, size_t stride, size_t rivals, unsigned bits,
                        uint64_t seed, size_t n) {
    for (size_t k = 0; k < n; k += LANES) {
        const vec own = place_in_sweep(load_lanes(a, k, LANES), seed, bits);
        vec first = splat(1);
        for (size_t r = 1; r <= rivals; r++)
            first &= (vec)(own < place_in_sweep(load_lanes(a, r * stride + k, LANES), seed, bits));
        store_lanes(out, k, LANES, first);
    }
}

static void sweep_one_field(void *out, unsigned bits, uint64_t seed, uint64_t first, size_t n) {
    vec numbers = splat(first);
    for (unsigned k = 0; k < LANES; k++)
        numbers[k] = (lane)(numbers[k] + k);
    EACH_VECTOR(n, store_lanes(out, k, count, permute_lanes(numbers + splat(k), seed, bits)));
}

/* The loops are left to the compiler, which vectorises them for the file's instruction set.
 * A sweep takes its first 64 bits from a permutation, which is what rules out repeats. */
static void draw(void *out, size_t stride, const uint8_t *bits, size_t fields, bool sweep,
                 uint64_t seed, uint64_t first, size_t n) {
    enum { CHUNK = 128 };
    if (sweep && fields == 1) {
        sweep_one_field(out, bits[0], seed, first, n);
        return;
    }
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
