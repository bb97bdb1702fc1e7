/* The paper's solution for i = 2 and odd m. With r = (v (c + v))^(-1/3), the pair
 * (v r, (c + v) r) has f_1 = c. So has the pair for v', and the two cancel. */
#include "engine/code/count.h"
#include "engine/field/cube_root.h"
#include "engine/methods/method.h"

#include <math.h>

static bool applies(const shape *word) {
    return word->pairs == 2 && word->m % 2;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    cube_roots_init(setup->f, setup->own);
    setup->parameters = 3; /* c, v, v' */
    setup->outer = 2;
    memset(setup->bits, (int)setup->f->m, 3);
    return BCHMIN_OK;
}

/* Leaves `out` 1 where x is none of a, b and `third`, and 0 where it is one of them or all. */
static void avoids(const trial_batch *batch, void *out, const void *x, const void *a, const void *b,
                   const void *third) {
    const ff_field *f = batch->f;
    const void *others[] = {a, b, third};
    void *flag = batch->work[TRIAL_WORK - 1];
    ff_fill(f, out, 1, batch->n);
    for (size_t k = 0; k < LENGTH_OF(others); k++) {
        ff_add_batch(f, flag, x, others[k], batch->n);
        f->ops->equals(flag, flag, 0, batch->n);
        ff_add_batch(f, out, out, flag, batch->n);
    }
}

/* c, v and v' must be non-zero and distinct. Of v, v' and v + v', none, one or all three are 0. */
static void admit(trial_batch *batch) {
    const ff_field *f = batch->f;
    void *const *in = batch->in, *const *work = batch->work, *zero = work[2];
    ff_fill(f, zero, 0, batch->n);
    ff_add_batch(f, work[0], in[1], in[2], batch->n);
    avoids(batch, work[1], zero, in[1], in[2], work[0]);
    avoids(batch, work[0], in[0], in[1], in[2], zero);
    ff_mul_batch(f, work[0], work[0], work[1], batch->n);
}

static void run(trial_batch *batch) {
    const ff_field *f = batch->f;
    const size_t n = batch->n;
    void *const *b = batch->form + 1, *const *work = batch->work;
    for (size_t k = 0; k < 2; k++) {
        const void *v = batch->in[1 + k];
        ff_add_batch(f, b[2 * k + 1], batch->in[0], v, n);
        ff_mul_batch(f, work[0], b[2 * k + 1], v, n);
        inverse_cube_root(f, batch->setup->own, work[1], work[0], n, work[2]);
        ff_mul_batch(f, b[2 * k], v, work[1], n);
        ff_mul_batch(f, b[2 * k + 1], b[2 * k + 1], work[1], n);
    }
    /* Two planes that meet would leave a solution of rank 2, so they are equal, or independent.
     * They are equal when b_3 is b_1, b_2 or their sum. */
    ff_add_batch(f, work[1], b[0], b[1], n);
    avoids(batch, work[0], b[2], b[0], b[1], work[1]);
    TRIAL_KEEP(batch, work[0], false, 0, b[0], b[1], b[2], b[3]);
}

/* docs/studies.md derives the exact number. The paper allows 4 for each of 15 dependencies. */
static void theory(const trial_setup *setup, const uint64_t *outer, double *exact, double *bound) {
    const ff_field *f = setup->f;
    const uint64_t ratio = ff_mul(f, outer[0], ff_inverse(f, outer[1]));
    const double choices = ldexp(1, (int)f->m) - 3;
    *exact = (7 - 2 * ff_trace(f, ratio) - 2 * ff_trace(f, ff_inverse(f, ratio))) / choices;
    *bound = fmin(1, 60 / choices);
}

static const construction how = {.pairs = 2,
                                 .own_bytes = sizeof(cube_roots),
                                 .forms = forms_real,
                                 .form_cost = 400,
                                 .prepare = prepare,
                                 .admit = admit,
                                 .run = run,
                                 .causes = {"dependent"},
                                 .theory = theory,
                                 .reaches_all = true};

const method i2_odd_method = {.name = "i2-odd",
                              .summary =
                                  "d = 6 * 2^j, odd m: probabilistic; sweeps c, then v and v'",
                              .needs = "d = 6 * 2^j or one less, and an odd m",
                              .applies = applies,
                              .construction = &how};
