/* The generator polynomial g, whose multiples are the code's words. */
#ifndef BCHMIN_CODE_GENERATOR_H
#define BCHMIN_CODE_GENERATOR_H

#include "kernels/field.h"

/* Multiplying out a polynomial of degree r takes about r^2 / 250 steps: half a second here. */
enum { LARGEST_GENERATOR = 1 << 18 };

/* The coefficients of g for designed distance d, 64 to a limb and lowest first. With `even` it also
 * has the factor X + 1. Free the result, which is NULL without memory. */
uint64_t *generator_polynomial(const ff_field *f, uint64_t d, bool even, size_t *limbs);

#endif
