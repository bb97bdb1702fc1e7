#include "binomials.h"

#include <math.h>

uint64_t binomial(uint64_t n, uint64_t k) {
    if (k > n)
        return 0;
    uint128 value = 1;
    for (uint64_t taken = 0; taken < min_u64(k, n - k) && value < COUNT_LIMIT; taken++)
        value = value * (n - taken) / (taken + 1);
    return value < COUNT_LIMIT ? (uint64_t)value : COUNT_LIMIT;
}

/* lgamma would lose every digit at n = 2^64, and sets a global variable. */
double log2_binomial(uint64_t n, uint64_t k) {
    enum { RESCALE_BITS = 512 };
    if (k > n)
        return -INFINITY;
    double value = 1, exponent = 0;
    for (uint64_t taken = 0; taken < min_u64(k, n - k); taken++) {
        value *= (double)(n - taken) / (double)(taken + 1);
        if (value > ldexp(1, RESCALE_BITS)) {
            value = ldexp(value, -RESCALE_BITS);
            exponent += RESCALE_BITS;
        }
    }
    return exponent + log2(value);
}

/* binomial(c, size) subsets come before the first whose largest member is c. */
void subset_at(uint64_t index, size_t n, size_t size, size_t *members) {
    for (; size; size--) {
        size_t low = size - 1;
        while (n - low > 1) {
            const size_t middle = low + (n - low) / 2;
            *(binomial(middle, size) <= index ? &low : &n) = middle;
        }
        index -= binomial(low, size);
        n = members[size - 1] = low;
    }
}
