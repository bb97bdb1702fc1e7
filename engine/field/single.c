#include "single.h"

void single_assign(single *p, const uint64_t *c, unsigned size) {
    memmove(p->c, c, size * sizeof *c);
    p->size = size;
    while (p->size && !p->c[p->size - 1])
        p->size--;
}

void single_make_monic(const ff_field *f, single *p) {
    const uint64_t scale = ff_inverse(f, p->c[p->size - 1]);
    for (unsigned k = 0; k < p->size; k++)
        p->c[k] = ff_mul(f, p->c[k], scale);
}

void single_divide(const ff_field *f, single *p, const uint64_t *divisor, unsigned degree) {
    for (unsigned k = p->size; k-- > degree;)
        for (unsigned e = 0; e < degree && p->c[k]; e++)
            p->c[k - degree + e] ^= ff_mul(f, p->c[k], divisor[e]);
    single_assign(p, p->c, p->size < degree ? p->size : degree);
}

single *single_gcd(const ff_field *f, single *a, single *b) {
    single_divide(f, b, a->c, a->size - 1);
    if (!b->size)
        return a;
    single_make_monic(f, b);
    return single_gcd(f, b, a);
}

void single_assign_monic(single *p, const uint64_t *low, unsigned degree) {
    memcpy(p->c, low, degree * sizeof *low);
    p->c[degree] = 1;
    p->size = degree + 1;
}

void squarer_init(squarer *s, const ff_field *f, const uint64_t *low, unsigned degree) {
    EXPECT(degree >= 2 && degree <= MAX_ROOT_DEGREE);
    residue modulus, power, step;
    s->degree = degree;
    ff_narrow(f, modulus, low, degree);
    ff_fill(f, power, 0, degree + 1);
    ff_put(f, power, 0, 1);
    for (unsigned k = 0; k < 2 * degree - 1; k++) {
        if (k % 2 == 0 || k == 1)
            ff_copy(f, k == 1 ? s->x : s->even[k / 2], power, degree);
        ff_copy(f, ff_at(f, power, 1), power, degree);
        ff_put(f, power, 0, 0);
        if (k + 1 < degree)
            continue;
        ff_scale_batch(f, step, modulus, ff_get(f, power, degree), degree);
        ff_add_batch(f, power, power, step, degree);
    }
}

void square_residue(const squarer *s, const ff_field *f, residue square, const residue r) {
    residue lanes, weights;
    ff_square_batch(f, lanes, r, s->degree);
    ff_widen(f, weights, lanes, s->degree);
    f->ops->weighted_sum(f, square, s->even, sizeof(residue), weights, s->degree, s->degree);
}
