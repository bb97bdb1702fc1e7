#include "bounds.h"

#include "bchmin.h"
#include "zeros.h"

static uint64_t made_even(uint64_t weight) {
    return weight + weight % 2;
}

/* The last leader before 2^m - 1 is 2^(m-1) - 1. */
static uint64_t first_leader(unsigned m, uint64_t from, uint64_t limit) {
    if (from >= bit(m - 1))
        return low_bits(m);
    while (from < limit && !coset_size_if_leader(m, from))
        from += 2;
    return from;
}

uint64_t bose_distance(unsigned m, uint64_t d) {
    return first_leader(m, made_even(d) - 1, d + BCHMIN_MAX_EXPANDED) + 1;
}

/* Of the exponents with so many ones, the one with the largest leader has them evenly spread. */
static uint64_t largest_leader(unsigned m, unsigned ones) {
    uint64_t turned = 0, least = UINT64_MAX;
    for (unsigned k = 0; k < ones; k++)
        turned |= bit(k * m / ones);
    for (unsigned k = 0; k < m; k++, turned = (turned << 1 & low_bits(m)) | turned >> (m - 1))
        least = min_u64(least, turned);
    return least;
}

/* If every exponent with fewer than u ones is a zero, the code lies in the Reed-Muller code of
 * order m - u. By McEliece's theorem, that has only multiples of 2^(ceil(m / order) - 1). */
uint64_t weight_divisor(unsigned m, uint64_t d) {
    unsigned ones = 1;
    while (ones < m - 1 && largest_leader(m, ones) < made_even(d) - 1)
        ones++;
    return bit((unsigned)divide_up(m, m - ones) - 1);
}

bool weight_is_ruled_out(unsigned m, uint64_t d, uint64_t weight) {
    const uint64_t even = made_even(weight), limit = min_u64(even, d + BCHMIN_MAX_EXPANDED);
    return first_leader(m, made_even(d) - 1, limit) >= even || even % weight_divisor(m, d);
}
