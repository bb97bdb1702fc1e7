/* The paper's solution for i = 2 and even m: (x, y, cx, cy), with c a cube root of 1 and with x
 * and y independent over GF(4). */
#include "engine/code/count.h"
#include "engine/methods/method.h"

#include <math.h>

static bool applies(const shape *word) {
    return word->pairs == 2 && word->m % 2 == 0;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    *(uint64_t *)setup->own = root_of_unity(setup->f, 3);
    setup->parameters = 2;
    setup->bits[0] = setup->bits[1] = (uint8_t)setup->f->m;
    return BCHMIN_OK;
}

static void run(trial_batch *batch) {
    const ff_field *f = batch->f;
    const uint64_t c = *(const uint64_t *)batch->setup->own;
    void *const *b = batch->form + 1, *const *work = batch->work;
    ff_copy(f, b[0], batch->in[0], batch->n);
    ff_copy(f, b[1], batch->in[1], batch->n);
    /* x^4 y + x y^4 vanishes exactly when x and y are dependent over GF(4). */
    for (size_t k = 0; k < 2; k++) {
        ff_square_batch(f, work[k], b[k], batch->n);
        ff_square_batch(f, work[k], work[k], batch->n);
        ff_mul_batch(f, work[k], work[k], b[1 - k], batch->n);
    }
    ff_add_batch(f, work[0], work[0], work[1], batch->n);
    TRIAL_KEEP(batch, work[0], false, 0, b[0], b[1]);
    ff_scale_batch(f, b[2], b[0], c, batch->n);
    ff_scale_batch(f, b[3], b[1], c, batch->n);
}

static void theory(const trial_setup *setup, const uint64_t *outer, double *exact, double *bound) {
    (void)outer;
    const double share = ldexp(1, -(int)setup->f->m);
    *exact = share * (5 - 4 * share);
    *bound = NAN;
}

static double forms(unsigned m, unsigned pairs) {
    return gaussian_real(m / 2, pairs, 2);
}

static const construction how = {.pairs = 2,
                                 .own_bytes = sizeof(uint64_t),
                                 .forms = forms,
                                 .form_cost = 300,
                                 .prepare = prepare,
                                 .run = run,
                                 .causes = {"dependent"},
                                 .theory = theory};

const method i2_even_method = {.name = "i2-even",
                               .summary =
                                   "d = 6 * 2^j, even m: the paper's closed form; sweeps x, y",
                               .needs = "d = 6 * 2^j or one less, and an even m",
                               .applies = applies,
                               .construction = &how};
