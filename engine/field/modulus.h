/* From a polynomial that the user typed to a field. */
#ifndef BCHMIN_FIELD_MODULUS_H
#define BCHMIN_FIELD_MODULUS_H

#include "engine/util/error.h"
#include "engine/util/parse.h"
#include "kernels/batch.h"

/* Picks the reading that is irreducible, and of degree m unless m is 0. If there is none, the
 * message says what the user may have meant. */
bchmin_status choose_modulus(const polynomial_readings *readings, uint64_t m, uint128 *poly,
                             bchmin_error *error);

/* `poly` must be irreducible. A NULL kernel means the fastest. */
bchmin_status field_init(ff_field *field, uint128 poly, const ff_backend *kernel,
                         bchmin_error *error);

uint64_t least_primitive_element(const ff_field *f);

#endif
