/* Counts that may be too large to hold, parts of a range, and sorting. */
#ifndef BCHMIN_UTIL_INTEGERS_H
#define BCHMIN_UTIL_INTEGERS_H

#include "kernels/bits.h"

typedef unsigned __int128 uint128;

/* The most words in a run. Counts that are larger are held at this value. */
#define COUNT_LIMIT ((uint64_t)1 << 63)

#define LENGTH_OF(array) (sizeof(array) / sizeof *(array))

static inline uint64_t capped_product(uint64_t a, uint64_t b) {
    const uint128 product = (uint128)a * b;
    return product > COUNT_LIMIT ? COUNT_LIMIT : (uint64_t)product;
}

static inline uint64_t capped_sum(uint64_t a, uint64_t b) {
    const uint128 sum = (uint128)a + b;
    return sum > COUNT_LIMIT ? COUNT_LIMIT : (uint64_t)sum;
}

/* Part `index` of a job that is split `count` ways. */
typedef struct {
    uint64_t index, count;
} shard;

enum { MAX_SHARDS = 1 << 20 };

#define UNSHARDED ((shard){0, 1})

/* Which shard a number belongs to, where the numbers cannot be cut into ranges. Splitting every
 * shard R ways, into K R + r of N R, keeps each number within its old shard. */
static inline bool shard_holds(shard part, uint64_t number) {
    return (uint64_t)((uint128)mix(number) * part.count >> 64) == part.index;
}

/* Where part `k` of `parts` nearly equal ones begins. */
static inline uint64_t share_start(uint64_t total, uint64_t k, uint64_t parts) {
    return (uint64_t)((uint128)total * k / parts);
}

static inline uint64_t share_size(uint64_t total, shard part) {
    return share_start(total, part.index + 1, part.count) -
           share_start(total, part.index, part.count);
}

/* A random number below n, with a bias of at most n / 2^64. */
static inline uint64_t random_below(uint64_t *state, uint64_t n) {
    return (uint64_t)((uint128)next_random(state) * n >> 64);
}

uint64_t gcd_u64(uint64_t a, uint64_t b);
void sort_u64(uint64_t *values, size_t count);

#endif
