/* The two inner loops of an information-set search. A lane is one limb of a vector over GF(2), so
 * they exist only for 64-bit lanes. */
#ifndef BCHMIN_LANES_MATRIX_H
#define BCHMIN_LANES_MATRIX_H

#include "primitives.h"

#if LANE_BITS == 64

#ifndef HAVE_LIGHT_SUMS
/* Bit k is set if lane k of a + b has at most `most` ones. */
INLINE uint64_t light_sums(vec a, vec b, vec most) {
    uint64_t light = 0;
    for (unsigned k = 0; k < LANES; k++)
        light |= (uint64_t)(bit_count(a[k] ^ b[k]) <= most[k]) << k;
    return light;
}
#endif

/* Every back end takes this many of `a` at a time, so that all list the pairs in one order. */
enum { BLOCK = FF_VECTOR / sizeof(uint64_t) };

static size_t light_pairs(ff_pair *out, const uint64_t *a, size_t a_count, const uint64_t *b,
                          size_t b_count, unsigned most) {
    const vec limit = splat(most);
    size_t found = 0;
    for (size_t first = 0; first < a_count; first += BLOCK) {
        vec block[BLOCK / LANES];
        for (size_t v = 0; v < BLOCK / LANES; v++)
            block[v] = load(a + first + v * LANES);
        const uint64_t present = low_bits((unsigned)min_u64(BLOCK, a_count - first));
        for (size_t k = 0; k < b_count; k++) {
            uint64_t light = 0;
            for (size_t v = 0; v < BLOCK / LANES; v++)
                light |= light_sums(block[v], splat(b[k]), limit) << v * LANES;
            if (__builtin_expect(!light, 1))
                continue;
            for (light &= present; light; light &= light - 1)
                out[found++] = (ff_pair){(uint32_t)(first + lowest_bit(light)), (uint32_t)k};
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
