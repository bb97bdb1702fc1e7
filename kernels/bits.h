/* Linear algebra over GF(2) on vectors of up to 64 bits, and seeded bit mixing. */
#ifndef BCHMIN_KERNELS_BITS_H
#define BCHMIN_KERNELS_BITS_H

#include "contract.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint64_t bit(unsigned k) {
    return (uint64_t)1 << (k & 63);
}

/* The k lowest bits, for k from 0 to 64. */
static inline uint64_t low_bits(unsigned k) {
    return k >= 64 ? UINT64_MAX : bit(k) - 1;
}

/* These two need x != 0. */
static inline unsigned lowest_bit(uint64_t x) {
    EXPECT(x != 0);
    return (unsigned)__builtin_ctzll(x);
}

static inline unsigned highest_bit(uint64_t x) {
    EXPECT(x != 0);
    return 63 - (unsigned)__builtin_clzll(x);
}

static inline unsigned bit_count(uint64_t x) {
    return (unsigned)__builtin_popcountll(x);
}

static inline uint64_t min_u64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static inline uint64_t divide_up(uint64_t a, uint64_t b) {
    return a / b + (a % b != 0);
}

/* The sum of the vectors that the bits of `choice` pick. */
static inline uint64_t combine(const uint64_t *vectors, uint64_t choice) {
    uint64_t sum = 0;
    for (; choice; choice &= choice - 1)
        sum ^= vectors[lowest_bit(choice)];
    return sum;
}

/* SplitMix64 (Steele, Lea and Flood, OOPSLA 2014). The n-th output needs no earlier one, so
 * threads and shards draw from one stream without sharing state. */
#define MIX_STEP 0x9e3779b97f4a7c15U
#define MIX_FIRST 0xbf58476d1ce4e5b9U
#define MIX_SECOND 0x94d049bb133111ebU

static inline uint64_t mix(uint64_t x) {
    x = (x ^ x >> 30) * MIX_FIRST;
    x = (x ^ x >> 27) * MIX_SECOND;
    return x ^ x >> 31;
}

static inline uint64_t next_random(uint64_t *state) {
    return mix(*state += MIX_STEP);
}

/* The seed of the stream that `label` names within the stream `seed`. */
static inline uint64_t derive_seed(uint64_t seed, uint64_t label) {
    return mix(mix(seed + MIX_STEP) ^ label * MIX_STEP);
}

/* A seeded permutation of the numbers of `bits` bits: every step can be undone. */
static inline uint64_t permute(uint64_t x, uint64_t seed, unsigned bits) {
    const uint64_t mask = low_bits(bits);
    const unsigned half = bits / 2 + 1;
    x = (x + seed) * MIX_FIRST & mask;
    x = ((x ^ x >> half) + (seed >> 21)) * MIX_SECOND & mask;
    x = ((x ^ x >> half) + (seed >> 42)) * MIX_STEP & mask;
    return x ^ x >> half;
}

/* A subspace in echelon form: row[k] has its highest bit at k, for each k in `pivots`.
 * Each row carries a tag, which is summed whenever the row is. Start from {0}. */
typedef struct {
    uint64_t pivots;
    uint64_t row[64];
    uint64_t tag[64];
} echelon;

/* The least vector of x's coset. Adds the tags of the rows it used to *tag, if given. */
uint64_t echelon_reduce(const echelon *space, uint64_t x, uint64_t *tag);

/* Adds x, unless it is in the space already. Returns whether the space grew. */
bool echelon_add(echelon *space, uint64_t x, uint64_t tag);

/* Adds every vector, tagging the k-th with bit k. Returns whether each one made the space grow. */
bool echelon_add_all(echelon *space, const uint64_t *vectors, unsigned count);

/* Writes the reduced basis, which depends on the subspace alone, and returns the dimension. */
unsigned echelon_basis(const echelon *space, uint64_t *basis);

/* Grows the space to `dimension` by random vectors of m bits, and writes those to `added`. */
void echelon_complete(echelon *space, unsigned dimension, unsigned m, uint64_t seed,
                      uint64_t *added);

#endif
