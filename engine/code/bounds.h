/* Weights that a code provably lacks. An odd weight or distance stands for the even one above it.
 */
#ifndef BCHMIN_CODE_BOUNDS_H
#define BCHMIN_CODE_BOUNDS_H

#include "kernels/bits.h"

/* The largest designed distance that names the same code, as an even number. It is the first w from
 * d on for which w - 1 is a leader. No word is lighter, by the BCH bound. If that w is more than
 * BCHMIN_MAX_EXPANDED away, this returns a smaller one. Requires d <= 2^63. */
uint64_t bose_distance(unsigned m, uint64_t d);

/* A power of 2 that divides every weight of the extended code. */
uint64_t weight_divisor(unsigned m, uint64_t d);

/* By either of those. False means only that neither proof applies. */
bool weight_is_ruled_out(unsigned m, uint64_t d, uint64_t weight);

#endif
