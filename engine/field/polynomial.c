#include "polynomial.h"

polynomial poly_take(batch_space *space, size_t capacity) {
    const polynomial p = {.space = space, .coefficients = space->next, .capacity = capacity};
    space->next += (ptrdiff_t)capacity * space->step;
    return p;
}

void poly_set_one(polynomial *p) {
    p->terms = 1;
    ff_fill(p->space->f, poly_term(p, 0), 1, p->space->lanes);
}

void poly_set_geometric(polynomial *p, const void *first, const void *ratio, size_t terms) {
    const batch_space *s = p->space;
    p->terms = terms;
    ff_copy(s->f, poly_term(p, 0), first, s->lanes);
    for (size_t k = 1; k < terms; k++)
        ff_mul_batch(s->f, poly_term(p, k), poly_term(p, k - 1), ratio, s->lanes);
}

void poly_evaluate(void *value, const polynomial *p, const polynomial *powers) {
    const batch_space *s = p->space;
    EXPECT(p->terms <= powers->terms);
    s->f->ops->dot(s->f, value, p->coefficients, s->step, powers->coefficients, s->step, p->terms,
                   s->lanes);
}

void poly_add_multiple(polynomial *sum, const void *factor, size_t shift, const polynomial *monic,
                       void *spare) {
    const batch_space *s = sum->space;
    EXPECT(shift + monic->terms == sum->terms + 1);
    for (size_t k = 0; k + 1 < monic->terms; k++) {
        ff_mul_batch(s->f, spare, factor, poly_term(monic, k), s->lanes);
        ff_add_batch(s->f, poly_term(sum, shift + k), poly_term(sum, shift + k), spare, s->lanes);
    }
    sum->terms++;
    ff_copy(s->f, poly_leading_term(sum), factor, s->lanes);
}

void poly_add_root(polynomial *monic, const void *root) {
    const batch_space *s = monic->space;
    for (size_t k = monic->terms; k--;) {
        void *term = poly_term(monic, k);
        ff_mul_batch(s->f, term, term, root, s->lanes);
        if (k)
            ff_add_batch(s->f, term, term, poly_term(monic, k - 1), s->lanes);
    }
    monic->terms++;
    ff_fill(s->f, poly_leading_term(monic), 1, s->lanes);
}

/* With divisor c of degree n, term n + k of the dividend is
 *     q_k + q_(k+1) c_(n-1) + q_(k+2) c_(n-2) + ...
 * which gives each q_k from those above it. */
void poly_divide_upper_terms(polynomial *p, const polynomial *monic, void *spare) {
    const batch_space *s = p->space;
    const size_t degree = monic->terms - 1;
    EXPECT(degree >= 1 && p->terms >= 1);
    for (size_t k = p->terms - 1; k--;) {
        s->f->ops->dot(s->f, spare, poly_term(p, k + 1), s->step, poly_term(monic, degree - 1),
                       -s->step, min_u64(degree, p->terms - 1 - k), s->lanes);
        ff_add_batch(s->f, poly_term(p, k), poly_term(p, k), spare, s->lanes);
    }
}

quotient_ring ring_take(batch_space *space, size_t degree) {
    quotient_ring ring = {.degree = degree};
    ring.reductions = poly_take(space, degree * degree);
    ring.residue = poly_take(space, degree);
    ring.squares = poly_take(space, degree);
    return ring;
}

/* Coefficient k of X^power in the ring, for a power from n to 2n - 1. */
static void *reduction(const quotient_ring *ring, size_t power, size_t k) {
    return poly_term(&ring->reductions, (power - ring->degree) * ring->degree + k);
}

/* Each power is X times the last. Its top term overflows, and comes back as a multiple of X^n. */
void ring_set_modulus(quotient_ring *ring, const polynomial *monic) {
    const batch_space *s = monic->space;
    const size_t n = ring->degree;
    EXPECT(n >= 1 && monic->terms == n + 1);
    for (size_t k = 0; k < n; k++)
        ff_copy(s->f, reduction(ring, n, k), poly_term(monic, k), s->lanes);
    for (size_t power = n + 1; power < 2 * n; power++)
        for (size_t k = 0; k < n; k++) {
            void *term = reduction(ring, power, k);
            ff_mul_batch(s->f, term, reduction(ring, power - 1, n - 1), poly_term(monic, k),
                         s->lanes);
            if (k)
                ff_add_batch(s->f, term, term, reduction(ring, power - 1, k - 1), s->lanes);
        }
}

/* residue = X^power, for a power below 2n. */
static void set_power_of_x(const quotient_ring *ring, size_t power) {
    const batch_space *s = ring->residue.space;
    for (size_t k = 0; k < ring->degree; k++)
        if (power < ring->degree)
            ff_fill(s->f, poly_term(&ring->residue, k), k == power, s->lanes);
        else
            ff_copy(s->f, poly_term(&ring->residue, k), reduction(ring, power, k), s->lanes);
}

/* residue = residue^2 X^odd. Squaring is additive, so term j becomes its square times X^(2j+odd).
 * The low terms land as they are, and the others need their reductions. */
static void square_residue(const quotient_ring *ring, size_t odd) {
    const batch_space *s = ring->residue.space;
    const size_t n = ring->degree, low_terms = (n + 1 - odd) / 2;
    const ptrdiff_t two_powers = 2 * (ptrdiff_t)n * s->step;
    for (size_t j = 0; j < n; j++)
        ff_square_batch(s->f, poly_term(&ring->squares, j), poly_term(&ring->residue, j), s->lanes);
    for (size_t k = 0; k < n; k++) {
        void *term = poly_term(&ring->residue, k);
        if (low_terms < n)
            s->f->ops->dot(s->f, term, poly_term(&ring->squares, low_terms), s->step,
                           reduction(ring, 2 * low_terms + odd, k), two_powers, n - low_terms,
                           s->lanes);
        else
            ff_fill(s->f, term, 0, s->lanes);
        if (k % 2 == odd)
            ff_add_batch(s->f, term, term, poly_term(&ring->squares, k / 2), s->lanes);
    }
}

void ring_power_fixes_x(quotient_ring *ring, uint128 exponent, void *fixed, void *spare) {
    const batch_space *s = ring->residue.space;
    /* The exponent's leading bits name a power that is at hand. Each later bit is a squaring. */
    unsigned bits_left = 0;
    while (exponent >> bits_left >= 2 * (uint128)ring->degree)
        bits_left++;
    set_power_of_x(ring, (size_t)(exponent >> bits_left));
    while (bits_left--)
        square_residue(ring, exponent >> bits_left & 1);
    /* In a ring of degree 1, X is a constant. Subtract it, and compare with zero. */
    if (ring->degree == 1)
        ff_add_batch(s->f, poly_term(&ring->residue, 0), poly_term(&ring->residue, 0),
                     reduction(ring, 1, 0), s->lanes);
    ff_fill(s->f, fixed, 1, s->lanes);
    for (size_t k = 0; k < ring->degree; k++) {
        s->f->ops->equals(spare, poly_term(&ring->residue, k), k == 1, s->lanes);
        ff_mul_batch(s->f, fixed, fixed, spare, s->lanes);
    }
}
