/* Alternating forms, one at a time. A form is the sum of pairs[2k] ^ pairs[2k+1] (wedge). */
#ifndef BCHMIN_ENGINE_FORM_H
#define BCHMIN_ENGINE_FORM_H

#include "engine/code/code.h"

/* Writes c_l for l = first .. first + count - 1. The paper's equations say that c_1 .. c_(i-1)
 * vanish. */
void form_coefficients(const ff_field *f, const uint64_t *pairs, unsigned pair_count,
                       unsigned first, unsigned count, uint64_t *coefficients);

/* How many of c_i, c_(i+1), ... decide a solution of i pairs. The difference of two solutions has
 * rank at most 4i, so by the BCH bound it is zero once c_1 .. c_2i are. Past m / 2 they repeat. */
static inline unsigned deciding_coefficients(unsigned m, unsigned pair_count) {
    return (2 * pair_count < m / 2 ? 2 * pair_count : m / 2) - pair_count + 1;
}

/* Adds a ^ b to the form's matrix of 64 rows. */
void form_add_wedge(uint64_t *matrix, uint64_t a, uint64_t b);

/* Splits a matrix into its normal form, which leaves it zero. Returns the number of pairs. */
unsigned form_split(uint64_t *matrix, uint64_t *pairs);

/* Applies, in place, the annihilator of the span of `basis`: the product of X + v over the span.
 * Returns false if the basis is dependent. */
bool annihilate(const ff_field *f, const uint64_t *basis, unsigned dimension, uint64_t *values,
                size_t count);

/* For independent e, the u with sum u_k e_k^(2^l) = 0 for l < count - 1, and 1 for l = count - 1.
 * If e is a solution and then a completion, u is the word's quadric and then its span. */
void moore_dual(const ff_field *f, const uint64_t *e, unsigned count, uint64_t *u);

#endif
