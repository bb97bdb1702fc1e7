/* The paper's solution for i = 3 and even m: (1, c, d, dy, dc, dc^2 y), with c a cube root of 1,
 * y outside GF(4), and 1 / d^3 = c^2 y + c y^2. */
#include "engine/field/cube_root.h"
#include "engine/methods/method.h"

#include <math.h>

enum { IN_GF4, NOT_A_CUBE };

typedef struct {
    cube_roots roots;
    ff_map to_cube; /* y -> c^2 y + c y^2 */
    ff_map times_c;
    uint64_t c;
} constants;

static bool applies(const shape *word) {
    return word->pairs == 3 && word->m % 2 == 0;
}

/* Fitted to full sweeps, and not proved. */
static double successes(unsigned m) {
    return (ldexp(1, (int)m) + pow(-2, m / 2.0 + 1) - 8) / 3;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    const ff_field *f = setup->f;
    constants *own = setup->own;
    own->c = root_of_unity(f, 3);
    cube_roots_init(f, &own->roots);
    for (unsigned k = 0; k < f->m; k++) {
        own->times_c.column[k] = ff_mul(f, own->c, bit(k));
        own->to_cube.column[k] = ff_mul(f, own->times_c.column[k], own->c ^ bit(k));
    }
    f->ops->prepare_map(&own->times_c);
    f->ops->prepare_map(&own->to_cube);
    setup->parameters = 1;
    setup->bits[0] = (uint8_t)f->m;
    return BCHMIN_OK;
}

static void run(trial_batch *batch) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    void *const *b = batch->form + 1, *y = batch->in[0];
    void *cube = batch->work[0], *test = batch->work[1], *d = b[2];
    /* GF(4) is exactly what this map sends to 0 or 1. */
    f->ops->map(&own->to_cube, cube, y, batch->n);
    ff_square_batch(f, test, cube, batch->n);
    ff_add_batch(f, test, test, cube, batch->n);
    TRIAL_KEEP(batch, test, false, IN_GF4, y, cube);
    test_for_cubes(f, &own->roots, test, cube, batch->n, batch->work[2]);
    TRIAL_KEEP(batch, test, true, NOT_A_CUBE, y, cube);
    const size_t n = batch->n;
    inverse_cube_root(f, &own->roots, d, cube, n, batch->work[1]);
    ff_fill(f, b[0], 1, n);
    ff_fill(f, b[1], own->c, n);
    ff_mul_batch(f, b[3], d, y, n);
    f->ops->map(&own->times_c, b[4], d, n);
    f->ops->map(&own->times_c, b[5], b[3], n);
    ff_add_batch(f, b[5], b[5], b[3], n); /* c^2 = c + 1 */
}

/* With u = y / c, the same form comes from u + 1, from 1 / u and from 1 / (u + 1), each of those
 * two plus 1, and from no other value. Since d^3 is 1 / (u^2 + u), none of them needs an inversion.
 */
static void mark_firsts(trial_batch *batch) {
    const ff_field *f = batch->f;
    const size_t n = batch->n;
    const uint64_t c = ((const constants *)batch->setup->own)->c;
    void *const *y = batch->work, *d = batch->form[3], *dy = batch->form[4], *square = y[1];
    ff_copy(f, y[0], batch->in[0], n);
    ff_square_batch(f, square, d, n);
    ff_mul_batch(f, y[2], square, dy, n);
    ff_mul_batch(f, y[4], square, batch->form[5], n);
    ff_add_batch(f, y[4], y[4], y[2], n);
    for (size_t k = 0; k < 6; k += 2)
        f->ops->add_constant(y[k + 1], y[k], c, n);
    trial_mark_firsts(batch, 5);
}

static void theory(const trial_setup *setup, const uint64_t *outer, double *exact, double *bound) {
    (void)outer;
    const double q = ldexp(1, (int)setup->f->m);
    *exact = 1 - successes(setup->f->m) / q;
    *bound = fmin(1, 1 - (1.0 / 3 - 2 / sqrt(q) - 1 / (3 * q) - 3 / q));
}

static double forms(unsigned m, unsigned pairs) {
    (void)pairs;
    return successes(m) / 6;
}

static const construction how = {.pairs = 3,
                                 .own_bytes = sizeof(constants),
                                 .forms = forms,
                                 .form_cost = 400,
                                 .prepare = prepare,
                                 .run = run,
                                 .mark_firsts = mark_firsts,
                                 .causes = {[IN_GF4] = "in_gf4", [NOT_A_CUBE] = "not_a_cube"},
                                 .theory = theory};

const method i3_even_method = {.name = "i3-even",
                               .summary = "d = 28 * 2^j, even m: probabilistic; sweeps y",
                               .needs = "d = 28 * 2^j or one less, and an even m",
                               .applies = applies,
                               .construction = &how};
