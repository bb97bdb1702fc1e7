/* Which code a generator polynomial generates. */
#ifndef BCHMIN_CODE_IDENTIFY_H
#define BCHMIN_CODE_IDENTIFY_H

#include "engine/util/integers.h"
#include "genpoly_text.h"

typedef struct {
    uint128 poly; /* of the field */
    uint64_t t;   /* the largest that gives this generator */
    bool even;
    uint64_t checks; /* its degree, without a factor X + 1 */
    char name[96];
} identified_code;

/* A repetition code has the same generator over every field of its size. It gets the polynomial
 * `preferred`, or the default if that is 0. A refusal names the kind of code that it is instead.
 * `warning` says when bare digits were taken as octal or hex, or give only t = 1. */
bchmin_status identify_generator(const genpoly_readings *readings, uint128 preferred,
                                 identified_code *found, bchmin_error *warning,
                                 bchmin_error *error);

#endif
