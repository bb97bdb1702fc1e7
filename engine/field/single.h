/* One polynomial over GF(2^m) at a time. polynomial.h has one in each lane of a batch. */
#ifndef BCHMIN_FIELD_SINGLE_H
#define BCHMIN_FIELD_SINGLE_H

#include "engine/util/integers.h"
#include "kernels/batch.h"

enum { MAX_ROOT_DEGREE = 256 };

/* `size` coefficients, lowest first, of which the last is not zero. */
typedef struct {
    unsigned size;
    uint64_t c[2 * MAX_ROOT_DEGREE];
} single;

void single_assign(single *p, const uint64_t *c, unsigned size);

/* X^degree plus the `degree` lower terms. */
void single_assign_monic(single *p, const uint64_t *low, unsigned degree);

/* p must not be 0. */
void single_make_monic(const ff_field *f, single *p);

/* Leaves the remainder by a monic divisor in p. The quotient stays in place above it. */
void single_divide(const ff_field *f, single *p, const uint64_t *divisor, unsigned degree);

/* Returns whichever of the two holds their monic gcd. `a` must be monic. */
single *single_gcd(const ff_field *f, single *a, single *b);

/* A residue modulo a polynomial, as a batch with a coefficient in each lane. */
typedef uint64_t residue[MAX_ROOT_DEGREE + 1];

/* For squaring modulo a monic polynomial, which is a weighted sum of the even powers of X. */
typedef struct {
    unsigned degree;
    residue x, even[MAX_ROOT_DEGREE];
} squarer;

/* The degree is from 2 to MAX_ROOT_DEGREE. */
void squarer_init(squarer *s, const ff_field *f, const uint64_t *low, unsigned degree);
void square_residue(const squarer *s, const ff_field *f, residue square, const residue r);

#endif
