/* A generator polynomial as people type it. */
#ifndef BCHMIN_CODE_GENPOLY_TEXT_H
#define BCHMIN_CODE_GENPOLY_TEXT_H

#include "engine/util/error.h"

/* The longest generators in use, for flash, have a degree of about 2,000. */
enum { GENPOLY_LIMBS = 128, MAX_GENPOLY_DEGREE = 64 * GENPOLY_LIMBS - 1 };

/* Bare digits have a reading in each base that they fit. Any other text has one reading. */
typedef struct {
    unsigned count; /* 0 if no generator is given */
    struct genpoly_reading {
        unsigned base; /* 0 unless it is a guess */
        uint64_t limb[GENPOLY_LIMBS];
    } reading[4];
} genpoly_readings;

bchmin_status parse_genpoly(const char *text, genpoly_readings *readings, bchmin_error *error);

#endif
