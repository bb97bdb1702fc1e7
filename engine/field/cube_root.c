/* Write 2^m - 1 = 3^s u. With 3k = -1 modulo u, the guess d = a^k leaves a d^3 in the subgroup of
 * order 3^s, and a is a cube exactly when that error is one. The subgroup is small enough to list.
 */
#include "cube_root.h"

void cube_roots_init(const ff_field *f, cube_roots *roots) {
    uint64_t u = f->mask, order = 1;
    while (u % 3 == 0)
        u /= 3, order *= 3;
    const uint64_t k = u % 3 == 1 ? u / 3 : 2 * (u / 3) + 1;
    ff_power_init(f, &roots->guess, k ? k : u);
    for (unsigned step = 0; f->m % 2 == 0 && f->m >> (step + 2); step++)
        ff_map_frobenius(f, &roots->leap[step], 2 * (f->m >> (step + 2)));
    roots->cubes = order / 3;
    uint64_t generator = 1;
    for (uint64_t x = 2; order > 1 && ff_pow(f, generator, order / 3) == 1; x++)
        generator = ff_pow(f, x, u);
    for (size_t e = 0; e < roots->cubes; e++) {
        roots->cube[e] = ff_pow(f, generator, 3 * e);
        roots->correction[e] = ff_pow(f, generator, order - e);
    }
}

/* a is a cube when its norm to GF(4) is 1. That is the product of m / 2 conjugates, whose number is
 * doubled or raised by one at each step (Itoh and Tsujii, 1988). */
void test_for_cubes(const ff_field *f, const cube_roots *roots, void *out, const void *a, size_t n,
                    void *scratch) {
    EXPECT(out != a && f->m % 2 == 0);
    const unsigned conjugates = f->m / 2, steps = highest_bit(conjugates);
    const void *norm = a;
    for (unsigned step = steps; step--; norm = out) {
        f->ops->map(&roots->leap[step], scratch, norm, n);
        ff_mul_batch(f, out, norm, scratch, n);
        if (conjugates >> step & 1) {
            f->ops->map(&roots->leap[steps - 1], out, out, n);
            ff_mul_batch(f, out, out, a, n);
        }
    }
    f->ops->add_constant(out, norm, 1, n);
}

void inverse_cube_root(const ff_field *f, const cube_roots *roots, void *out, const void *a,
                       size_t n, void *scratch) {
    EXPECT(out != a);
    ff_power_batch(f, &roots->guess, out, a, n, scratch);
    if (roots->cubes <= 1)
        return;
    void *wrong_by = scratch, *factor = ff_at(f, scratch, n), *term = ff_at(f, scratch, 2 * n);
    ff_square_batch(f, wrong_by, out, n);
    ff_mul_batch(f, wrong_by, wrong_by, out, n);
    ff_mul_batch(f, wrong_by, wrong_by, a, n);
    f->ops->equals(factor, wrong_by, 1, n);
    for (size_t e = 1; e < roots->cubes; e++) {
        f->ops->equals(term, wrong_by, roots->cube[e], n);
        ff_scale_batch(f, term, term, roots->correction[e], n);
        ff_add_batch(f, factor, factor, term, n);
    }
    ff_mul_batch(f, out, out, factor, n);
}
