/* Makes one test vector of a given kind, and works out what a right decoder does with it. */
#ifndef BCHMIN_API_VECTOR_MAKER_H
#define BCHMIN_API_VECTOR_MAKER_H

#include "kinds.h"

typedef struct {
    workshop workshop;
    pattern word; /* set by the caller; empty if there is none */

    /* The latest result, and what it points to. */
    bchmin_vector vector;
    bchmin_locator locator;
    pattern errors, flips;
    decoding decoding;
    uint64_t factors[MAX_ROOT_DEGREE], zero_steps[MAX_DECODED_T];
} vector_maker;

/* Returns false if this attempt gave no vector. A kind that is cut from a word does so by the seed
 * and by `number`, which counts its words from 1. */
bool make_vector(vector_maker *v, const kind_spec *spec, draw *d, uint64_t seed, uint64_t number);

/* Fills in v->locator for the latest vector. */
void describe_vector(vector_maker *v, const kind_spec *spec);

#endif
