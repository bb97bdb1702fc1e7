/* Hamming weights of long vectors over GF(2). Each back end counts with its own instructions. */
#ifndef BCHMIN_LANES_WEIGHTS_H
#define BCHMIN_LANES_WEIGHTS_H

#include "primitives.h"

INLINE size_t scan_sums(uint16_t *index, const uint64_t *restrict base, const uint64_t *rows,
                        size_t limbs, size_t n, unsigned least, unsigned most) {
    size_t found = 0;
    for (size_t k = 0; k < n; k++, rows += limbs) {
        unsigned ones = 0;
        for (size_t limb = 0; limb < limbs; limb++)
            ones += bit_count(base[limb] ^ rows[limb]);
        if (__builtin_expect(ones - least <= most - least, 0))
            index[found++] = (uint16_t)k;
    }
    return found;
}

/* Most codes have one or two limbs of check bits, and there a constant lets the loop vanish. */
static size_t sums_of_weight(uint16_t *index, const uint64_t *base, const uint64_t *rows,
                             size_t limbs, size_t n, unsigned least, unsigned most) {
    EXPECT(n <= UINT16_MAX + 1 && least <= most);
    if (limbs == 1)
        return scan_sums(index, base, rows, 1, n, least, most);
    if (limbs == 2)
        return scan_sums(index, base, rows, 2, n, least, most);
    return scan_sums(index, base, rows, limbs, n, least, most);
}

/* Looking at the count after every limb would mispredict more than it spares. */
static unsigned ones_in_four(const uint64_t *a, const uint64_t *b, const uint64_t *c,
                             const uint64_t *d, size_t limbs, unsigned most) {
    enum { LIMBS_AT_ONCE = 8 };
    unsigned ones = 0;
    for (size_t k = 0; k < limbs && ones <= most;)
        for (const size_t end = min_u64(k + LIMBS_AT_ONCE, limbs); k < end; k++)
            ones += bit_count(a[k] ^ b[k] ^ c[k] ^ d[k]);
    return ones;
}

#endif
