/* How a monic polynomial over GF(2^m) factors. Its degree is from 1 to MAX_ROOT_DEGREE. */
#ifndef BCHMIN_FIELD_FACTORS_H
#define BCHMIN_FIELD_FACTORS_H

#include "single.h"

bool is_irreducible(const ff_field *f, const single *p);

/* Whether it is a product of different linear factors. */
bool splits(const ff_field *f, const single *p);

/* Writes each root once, and returns how many there are. */
unsigned find_roots(const ff_field *f, const single *p, uint64_t *roots);

/* Writes the ascending degrees of its irreducible factors, and returns how many there are. */
unsigned factor_degrees(const ff_field *f, const single *p, uint64_t *degrees);

#endif
