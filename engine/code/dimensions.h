/* Which code a length N and a dimension K name. */
#ifndef BCHMIN_CODE_DIMENSIONS_H
#define BCHMIN_CODE_DIMENSIONS_H

#include "engine/util/error.h"

#include <stdbool.h>

typedef struct {
    uint64_t n, k; /* n counts an extension bit; both are 0 if they are not given */
} dimensions;

/* 255,239 or (255, 239) or BCH(255,239). */
bchmin_status parse_dimensions(const char *text, dimensions *size, bchmin_error *error);

/* Both ways, a member that is 0 is not known. */
typedef struct {
    uint64_t m, d;
    bool even;
} code_parameters;

/* Completes the parameters. If no code or several have these dimensions, the message lists the
 * nearest, with the options that name them. `warning` says if a preset has them with another
 * polynomial than the default, or if they are best known as those of another code. */
bchmin_status choose_by_dimensions(dimensions size, code_parameters *known, bchmin_error *warning,
                                   bchmin_error *error);

#endif
