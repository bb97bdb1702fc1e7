#include "roots.h"

/* Parts the roots of a monic factor by the value of `trace`. The two factors, without their leading
 * ones, replace it. Returns the degree of the first. */
static unsigned split_factor(const ff_field *f, uint64_t *factor, unsigned degree,
                             const uint64_t *trace, unsigned trace_size) {
    single a, b, rest;
    single_assign_monic(&a, factor, degree);
    single_assign(&b, trace, trace_size);
    const single *common = single_gcd(f, &a, &b);
    const unsigned first = common->size - 1;
    if (!first || first == degree)
        return degree;
    single_assign_monic(&rest, factor, degree);
    single_divide(f, &rest, common->c, first);
    memcpy(factor, common->c, first * sizeof *factor);
    memcpy(factor + first, rest.c + first, (degree - first) * sizeof *factor);
    return first;
}

/* frobenius[l] = X^(2^l), for l < m. */
static void frobenius_powers(const ff_field *f, const uint64_t *coefficients, unsigned degree,
                             residue *frobenius) {
    squarer ring;
    squarer_init(&ring, f, coefficients, degree);
    ff_copy(f, frobenius[0], ring.x, degree);
    for (unsigned l = 1; l < f->m; l++)
        square_residue(&ring, f, frobenius[l], frobenius[l - 1]);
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
