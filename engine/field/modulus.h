/* From a polynomial to a field. */
#ifndef BCHMIN_FIELD_MODULUS_H
#define BCHMIN_FIELD_MODULUS_H

#include "engine/util/error.h"
#include "engine/util/parse.h"
#include "kernels/batch.h"

/* Whether it is irreducible, and of degree m unless m is 0. */
bool is_modulus(uint128 poly, uint64_t m);

/* `poly` must be irreducible. A NULL kernel means the fastest. */
bchmin_status field_init(ff_field *field, uint128 poly, const ff_backend *kernel,
                         bchmin_error *error);

/* Sets up the field, with the fastest kernel, if `poly` is primitive and of degree m. */
bool try_primitive(ff_field *field, uint128 poly, unsigned m);

/* Writes the primes of 2^m - 1, and returns how many they are. */
enum { MAX_GROUP_PRIMES = 16 };
size_t group_primes(unsigned m, uint64_t primes[MAX_GROUP_PRIMES]);

uint64_t least_primitive_element(const ff_field *f);

#endif
