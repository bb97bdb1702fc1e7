/* Binomial coefficients, and the subsets that they count. */
#ifndef BCHMIN_UTIL_BINOMIALS_H
#define BCHMIN_UTIL_BINOMIALS_H

#include "integers.h"

/* Held at COUNT_LIMIT. */
uint64_t binomial(uint64_t n, uint64_t k);

/* Its logarithm to base 2, at any size; -INFINITY if k > n. It takes min(k, n - k) steps. */
double log2_binomial(uint64_t n, uint64_t k);

/* Subsets of 0 .. n - 1 are ascending lists of `size` members. They are ordered by their largest
 * member, then by the next largest, and so on. */
void subset_at(uint64_t index, size_t n, size_t size, size_t *members);

/* Moves to the next subset. Returns how many of the smallest members have changed. */
static inline size_t next_subset(size_t size, size_t *members) {
    size_t k = 0;
    for (; k + 1 < size && members[k] + 1 == members[k + 1]; k++)
        members[k] = k;
    members[k]++;
    return k + 1;
}

#endif
