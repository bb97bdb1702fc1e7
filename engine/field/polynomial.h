/* Polynomials over GF(2^m), one in each lane of a batch.
 *
 * All the polynomials of a batch have the same number of terms, and coefficient k of them all is
 * one batch of field elements. So every operation here is a few calls of the batch kernels. */
#ifndef BCHMIN_FIELD_POLYNOMIAL_H
#define BCHMIN_FIELD_POLYNOMIAL_H

#include "engine/util/integers.h"
#include "kernels/batch.h"

/* Hands out room for batches from one block of memory. */
typedef struct {
    const ff_field *f;
    size_t lanes;
    ptrdiff_t step; /* bytes from one batch to the next */
    char *next;
} batch_space;

typedef struct {
    const batch_space *space;
    char *coefficients; /* lowest degree first */
    size_t terms, capacity;
} polynomial;

/* The zero polynomial, with room for `capacity` terms. It takes that many batches. */
polynomial poly_take(batch_space *space, size_t capacity);

static inline void *poly_term(const polynomial *p, size_t k) {
    EXPECT(k < p->capacity);
    return p->coefficients + (ptrdiff_t)k * p->space->step;
}

static inline void *poly_leading_term(const polynomial *p) {
    return poly_term(p, p->terms - 1);
}

void poly_set_one(polynomial *p);

/* Makes term k equal to first * ratio^k, for each k below `terms`. */
void poly_set_geometric(polynomial *p, const void *first, const void *ratio, size_t terms);

/* value = the sum of p_k * powers_k. If powers_k is c x^k, that is c p(x). */
void poly_evaluate(void *value, const polynomial *p, const polynomial *powers);

/* In the rest, `spare` is a batch that may be overwritten. */

/* sum += factor * X^shift * monic. The product must have exactly one term more than `sum`. */
void poly_add_multiple(polynomial *sum, const void *factor, size_t shift, const polynomial *monic,
                       void *spare);

/* monic *= X + root */
void poly_add_root(polynomial *monic, const void *root);

/* Divides a polynomial by a monic one of degree n. The n lowest terms of the dividend affect only
 * the remainder, so `p` holds the others on entry, and the quotient on return. */
void poly_divide_upper_terms(polynomial *p, const polynomial *monic, void *spare);

/* Arithmetic modulo a monic polynomial of degree n >= 1. */
typedef struct {
    size_t degree;
    polynomial reductions; /* n polynomials end to end: X^n, X^(n+1), ... modulo it */
    polynomial residue, squares;
} quotient_ring;

static inline size_t ring_batches(size_t degree) {
    return degree * (degree + 2);
}

quotient_ring ring_take(batch_space *space, size_t degree);
void ring_set_modulus(quotient_ring *ring, const polynomial *monic);

/* Leaves `fixed` 1 in the lanes where X^exponent = X in the ring, and 0 in the others. */
void ring_power_fixes_x(quotient_ring *ring, uint128 exponent, void *fixed, void *spare);

#endif
