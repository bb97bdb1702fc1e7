/* Which field polynomial the user means. */
#ifndef BCHMIN_CODE_FIELD_CHOICE_H
#define BCHMIN_CODE_FIELD_CHOICE_H

#include "engine/util/error.h"
#include "engine/util/parse.h"

/* A polynomial of data/. */
uint128 trusted_polynomial(const char *text);

/* 0 if there is none for this m. */
uint128 default_polynomial(uint64_t m);

/* Picks the reading that is irreducible, and of degree m unless m is 0. If there is none, the
 * message says what the user may have meant. If another was as likely, `warning` says so. */
bchmin_status choose_modulus(const polynomial_readings *readings, uint64_t m, uint128 *poly,
                             bchmin_error *warning, bchmin_error *error);

#endif
