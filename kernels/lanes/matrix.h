/* The two inner loops of an information-set search. A lane is one limb of a vector over GF(2), so
 * they exist only for 64-bit lanes. */
#ifndef BCHMIN_LANES_MATRIX_H
#define BCHMIN_LANES_MATRIX_H

#include "primitives.h"

#if LANE_BITS == 64

/* Every back end takes a block of `a` at a time, so that all list the pairs in one order. A tile is
 * a block with a few of `b`. Light pairs are rare, so most tiles are dismissed by their least
 * count. */
enum { BLOCK = FF_VECTOR / sizeof(uint64_t), TILE = 4 };

#ifdef HAVE_ONES_IN_LANES
/* Bit k is set if a[k] + b is light. */
INLINE uint64_t light_in_block(const uint64_t *a, uint64_t b, unsigned most) {
    uint64_t light = 0;
    for (size_t k = 0; k < BLOCK; k += LANES)
        light |= counts_up_to(ones_in_sum(load(a + k), splat(b)), splat(most)) << k;
    return light;
}

INLINE bool may_be_light(const uint64_t *a, const uint64_t *b, unsigned most) {
    vec least = ones_in_sum(load(a), splat(b[0]));
#pragma GCC unroll 8
    for (size_t k = LANES; k < (size_t)TILE * BLOCK; k += LANES)
        least = lesser_counts(least, ones_in_sum(load(a + k % BLOCK), splat(b[k / BLOCK])));
    return counts_up_to(least, splat(most));
}
#else
INLINE uint64_t light_in_block(const uint64_t *a, uint64_t b, unsigned most) {
    uint64_t light = 0;
#pragma GCC unroll 8
    for (unsigned k = 0; k < BLOCK; k++)
        if (__builtin_expect(bit_count(a[k] ^ b) <= most, 0))
            light |= bit(k);
    return light;
}

INLINE bool may_be_light(const uint64_t *a, const uint64_t *b, unsigned most) {
    (void)a, (void)b, (void)most;
    return true;
}
#endif

static size_t light_pairs(ff_pair *out, const uint64_t *a, size_t a_count, const uint64_t *b,
                          size_t b_count, unsigned most) {
    size_t found = 0;
    for (size_t first = 0; first < a_count; first += BLOCK) {
        uint64_t block[BLOCK];
        memcpy(block, a + first, sizeof block);
        const uint64_t present = low_bits((unsigned)min_u64(BLOCK, a_count - first));
        for (size_t tile = 0; tile < b_count; tile += TILE) {
            if (__builtin_expect(!may_be_light(block, b + tile, most), 1))
                continue;
            uint64_t light = 0;
#pragma GCC unroll 4
            for (size_t k = 0; k < TILE; k++)
                light |= (light_in_block(block, b[tile + k], most) & present) << k * BLOCK;
            for (light &= low_bits(BLOCK * (unsigned)min_u64(TILE, b_count - tile)); light;
                 light &= light - 1)
                out[found++] = (ff_pair){(uint32_t)(first + lowest_bit(light) % BLOCK),
                                         (uint32_t)(tile + lowest_bit(light) / BLOCK)};
        }
    }
    return found;
}

/* Adds `term` to every column from `first` on that has the pivot's bit. */
INLINE void clear_pivot(const ff_matrix *matrix, size_t limbs, size_t first, size_t pivot,
                        const uint64_t *restrict term) {
    const size_t stride = matrix->stride, columns = matrix->columns;
    uint64_t *const limb = matrix->limb;
    const vec wanted = splat(bit(pivot % 64));
    for (size_t c = first; c < columns; c += LANES) {
        const condition has = overlap(load(limb + pivot / 64 * stride + c), wanted);
        for (size_t k = 0; k < limbs; k++)
            store(limb + k * stride + c,
                  add_where(load(limb + k * stride + c), has, splat(term[k])));
    }
}

/* The columns before the one at hand lack the new pivot's bit. So a step can start at a whole
 * vector, and each load then meets one earlier store and not two. */
INLINE size_t reduce_limbs(const ff_matrix *matrix, size_t limbs, ff_pivot *pivots) {
    uint64_t used[FF_MAX_LIMBS], term[FF_MAX_LIMBS];
    size_t rank = 0;
    memset(used, 0, limbs * sizeof *used);
    for (size_t c = 0; c < matrix->columns; c++) {
        size_t pivot = SIZE_MAX;
        for (size_t k = limbs; k--;) {
            term[k] = matrix->limb[k * matrix->stride + c];
            if (term[k] & ~used[k])
                pivot = 64 * k + lowest_bit(term[k] & ~used[k]);
        }
        if (pivot == SIZE_MAX)
            continue;
        used[pivot / 64] |= bit(pivot % 64);
        term[pivot / 64] ^= bit(pivot % 64);
        clear_pivot(matrix, limbs, c - c % LANES, pivot, term);
        pivots[rank++] = (ff_pivot){(uint32_t)c, (uint32_t)pivot};
    }
    return rank;
}

static size_t reduce_matrix(const ff_matrix *matrix, ff_pivot *pivots) {
    EXPECT(matrix->limbs <= FF_MAX_LIMBS && matrix->stride % (FF_VECTOR / 8) == 0);
    if (matrix->limbs == 1)
        return reduce_limbs(matrix, 1, pivots);
    if (matrix->limbs == 2)
        return reduce_limbs(matrix, 2, pivots);
    return reduce_limbs(matrix, matrix->limbs, pivots);
}

#endif
#endif
