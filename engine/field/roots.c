#include "roots.h"

/* `size` coefficients, of which the last is not zero. */
typedef struct {
    unsigned size;
    uint64_t c[2 * MAX_ROOT_DEGREE];
} polynomial;

static void assign(polynomial *p, const uint64_t *c, unsigned size) {
    memmove(p->c, c, size * sizeof *c);
    p->size = size;
    while (p->size && !p->c[p->size - 1])
        p->size--;
}

/* Leaves the remainder by a monic divisor in p. The quotient stays in place above it. */
static void divide(const ff_field *f, polynomial *p, const uint64_t *divisor, unsigned degree) {
    for (unsigned k = p->size; k-- > degree;)
        for (unsigned e = 0; e < degree && p->c[k]; e++)
            p->c[k - degree + e] ^= ff_mul(f, p->c[k], divisor[e]);
    assign(p, p->c, p->size < degree ? p->size : degree);
}

/* Returns whichever of the two holds their monic gcd. `a` must be monic. */
static polynomial *gcd(const ff_field *f, polynomial *a, polynomial *b) {
    divide(f, b, a->c, a->size - 1);
    if (!b->size)
        return a;
    const uint64_t scale = ff_inverse(f, b->c[b->size - 1]);
    for (unsigned k = 0; k < b->size; k++)
        b->c[k] = ff_mul(f, b->c[k], scale);
    return gcd(f, b, a);
}

static void assign_monic(polynomial *p, const uint64_t *low, unsigned degree) {
    memcpy(p->c, low, degree * sizeof *low);
    p->c[degree] = 1;
    p->size = degree + 1;
}

/* Parts the roots of a monic factor by the value of `trace`. The two factors, without their leading
 * ones, replace it. Returns the degree of the first. */
static unsigned split_factor(const ff_field *f, uint64_t *factor, unsigned degree,
                             const uint64_t *trace, unsigned trace_size) {
    polynomial a, b, rest;
    assign_monic(&a, factor, degree);
    assign(&b, trace, trace_size);
    const polynomial *common = gcd(f, &a, &b);
    const unsigned first = common->size - 1;
    if (!first || first == degree)
        return degree;
    assign_monic(&rest, factor, degree);
    divide(f, &rest, common->c, first);
    memcpy(factor, common->c, first * sizeof *factor);
    memcpy(factor + first, rest.c + first, (degree - first) * sizeof *factor);
    return first;
}

/* A residue modulo the polynomial, as a batch with a coefficient in each lane. */
typedef uint64_t residue[MAX_ROOT_DEGREE + 1];

/* frobenius[l] = X^(2^l), for l < m. Squaring is a weighted sum of the even powers of X. */
static void frobenius_powers(const ff_field *f, const uint64_t *coefficients, unsigned degree,
                             residue *frobenius) {
    residue even[MAX_ROOT_DEGREE], modulus, power, step, squares;
    ff_narrow(f, modulus, coefficients, degree);
    ff_fill(f, power, 0, degree + 1);
    ff_put(f, power, 0, 1);
    for (unsigned k = 0; k < 2 * degree - 1; k++) {
        if (k % 2 == 0 || k == 1)
            ff_copy(f, k == 1 ? frobenius[0] : even[k / 2], power, degree);
        ff_copy(f, ff_at(f, power, 1), power, degree);
        ff_put(f, power, 0, 0);
        if (k + 1 < degree)
            continue;
        ff_scale_batch(f, step, modulus, ff_get(f, power, degree), degree);
        ff_add_batch(f, power, power, step, degree);
    }
    for (unsigned l = 1; l < f->m; l++) {
        ff_square_batch(f, step, frobenius[l - 1], degree);
        ff_widen(f, squares, step, degree);
        f->ops->weighted_sum(f, frobenius[l], even, sizeof(residue), squares, degree, degree);
    }
}

/* Berlekamp's trace algorithm: Tr(x^k X) tells any two roots apart for some k. The factors lie
 * end to end in `roots`, so that in the end each entry is the root of one. */
void split_roots(const ff_field *f, const uint64_t *coefficients, unsigned degree,
                 uint64_t *roots) {
    EXPECT(degree <= MAX_ROOT_DEGREE);
    residue frobenius[64], lanes, trace;
    uint64_t conjugates[64], weights[64], beta[64];
    unsigned length[MAX_ROOT_DEGREE] = {degree}, factors = 1;
    memcpy(roots, coefficients, degree * sizeof *roots);
    if (degree < 2)
        return;
    frobenius_powers(f, coefficients, degree, frobenius);
    for (uint64_t l = 0, x = 2; l < f->m; l++, x = ff_mul(f, x, x))
        ff_put(f, conjugates, l, x);
    ff_fill(f, beta, 1, f->m);
    for (unsigned k = 0; k < f->m && factors < degree; k++) {
        ff_widen(f, weights, beta, f->m);
        ff_mul_batch(f, beta, beta, conjugates, f->m);
        f->ops->weighted_sum(f, lanes, frobenius, sizeof(residue), weights, f->m, degree);
        ff_widen(f, trace, lanes, degree);
        for (unsigned start = 0, whole; start < degree; start += whole) {
            whole = length[start];
            if (whole > 1)
                length[start] = split_factor(f, roots + start, whole, trace, degree);
            if (length[start] < whole) {
                length[start + length[start]] = whole - length[start];
                factors++;
            }
        }
    }
}

/* With 2^m - 1 = a u and u prime to e, the power 1 / e modulo u gives a root up to a factor of
 * order dividing a. Only a / e candidates for that factor differ, which is at most 27 * 5 * 7. */
void radical_init(radical *r, const ff_field *f, uint64_t generator, uint64_t e) {
    EXPECT(f->mask % e == 0);
    uint64_t u = f->mask;
    while (gcd_u64(u, e) > 1)
        u /= gcd_u64(u, e);
    uint128 multiple = 1;
    while (multiple % e)
        multiple += u;
    *r = (radical){.e = e,
                   .exponent = (uint64_t)(multiple / e),
                   .unity = ff_pow(f, generator, f->mask / e),
                   .adjust = ff_pow(f, generator, u)};
}

void radical_roots(const radical *r, const ff_field *f, uint64_t power, uint64_t *roots) {
    uint64_t root = ff_pow(f, power, r->exponent);
    while (ff_pow(f, root, r->e) != power)
        root = ff_mul(f, root, r->adjust);
    for (uint64_t k = 0; k < r->e; k++, root = ff_mul(f, root, r->unity))
        roots[k] = root;
}
