/* Finds the name that a mistyped one was probably meant to be. */
#ifndef BCHMIN_CLI_SPELLING_H
#define BCHMIN_CLI_SPELLING_H

#include "cli.h"

typedef struct {
    const char *typed;
    size_t length;    /* of the part of `typed` that is the name */
    const char *best; /* NULL while nothing is close */
    size_t distance;
} spelling;

void consider(spelling *s, const char *name);

#endif
