/* The paper's solution for i = 2 and even m: (x, y, cx, cy), with c a cube root of 1 and with x
 * and y independent over GF(4). */
#include "engine/code/count.h"
#include "engine/methods/method.h"

#include <math.h>

typedef struct {
    ff_map rest; /* for a narrowed sweep: from bits to the span of x^2, x^3, ... over GF(4) */
    uint64_t c;
} constants;

static bool applies(const shape *word) {
    return word->pairs == 2 && word->m % 2 == 0;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    ((constants *)setup->own)->c = root_of_unity(setup->f, 3);
    setup->parameters = 2;
    setup->bits[0] = setup->bits[1] = (uint8_t)setup->f->m;
    return BCHMIN_OK;
}

/* Each pair is then the reduced basis of a plane over GF(4). */
static void narrow(trial_setup *setup) {
    const ff_field *f = setup->f;
    constants *own = setup->own;
    for (unsigned k = 0; k + 4 < f->m; k++)
        own->rest.column[k] = ff_mul(f, bit(2 + k / 2), k % 2 ? own->c : 1);
    f->ops->prepare_map(&own->rest);
    setup->bits[0] = setup->bits[1] = (uint8_t)(f->m - 4);
    setup->distinct = true;
}

static void run(trial_batch *batch) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    const uint64_t c = own->c;
    void *const *b = batch->form + 1, *const *work = batch->work;
    for (unsigned k = 0; k < 2; k++)
        if (batch->setup->distinct) {
            f->ops->map(&own->rest, b[k], batch->in[k], batch->n);
            f->ops->add_constant(b[k], b[k], bit(k), batch->n);
        } else {
            ff_copy(f, b[k], batch->in[k], batch->n);
        }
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
                                 .own_bytes = sizeof(constants),
                                 .forms = forms,
                                 .form_cost = 300,
                                 .prepare = prepare,
                                 .narrow = narrow,
                                 .run = run,
                                 .causes = {"dependent"},
                                 .theory = theory};

const method i2_even_method = {.name = "i2-even",
                               .summary =
                                   "d = 6 * 2^j, even m: the paper's closed form; sweeps x, y",
                               .needs = "d = 6 * 2^j or one less, and an even m",
                               .applies = applies,
                               .construction = &how};
