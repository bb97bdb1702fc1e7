/* Roots of polynomials, one polynomial at a time. */
#ifndef BCHMIN_ENGINE_ROOTS_H
#define BCHMIN_ENGINE_ROOTS_H

#include "single.h"

/* For a monic polynomial, lowest coefficient first, that splits into distinct linear factors. */
void split_roots(const ff_field *f, const uint64_t *coefficients, unsigned degree, uint64_t *roots);

/* For taking e-th roots, where e divides 2^m - 1. */
typedef struct {
    uint64_t e, exponent;
    uint64_t unity;  /* of order e */
    uint64_t adjust; /* generates the part of the group whose order has only e's primes */
} radical;

void radical_init(radical *r, const ff_field *f, uint64_t generator, uint64_t e);

/* Writes all e roots of a non-zero e-th power. */
void radical_roots(const radical *r, const ff_field *f, uint64_t power, uint64_t *roots);

#endif
