/* The zeros of a code: the exponents e for which every word's power sum S_e vanishes.
 *
 * Designed distance d makes them 1 .. d - 2, and with each e also 2e modulo 2^m - 1, since
 * S_2e = S_e^2. Those doublings of e are its cyclotomic coset, and the least one is its leader. */
#ifndef BCHMIN_CODE_ZEROS_H
#define BCHMIN_CODE_ZEROS_H

#include "kernels/bits.h"

/* The size of the coset of `exponent` if that is its leader, and else 0. */
unsigned coset_size_if_leader(unsigned m, uint64_t exponent);

/* How many cosets the zeros fall into. It takes d steps. */
uint64_t count_leaders(unsigned m, uint64_t d);

/* The number of zeros, which is the degree of the generator polynomial. It is 0 for a d past
 * BCHMIN_MAX_EXPANDED, which would take too long to count. */
uint64_t check_bits(unsigned m, uint64_t d);

/* The largest t whose code has at most so many check bits. *used gets how many it has. It takes
 * about checks / m steps. */
uint64_t most_corrected(unsigned m, uint64_t checks, uint64_t *used);

#endif
