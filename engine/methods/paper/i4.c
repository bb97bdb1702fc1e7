/* The paper's solution for i = 4 and m a multiple of 4: (1, y, c, cy, d, dy, dc, dcy), with y
 * outside GF(16), and c and d roots of unity of orders 3 and 5. */
#include "engine/methods/method.h"

#include <math.h>

typedef struct {
    ff_map outside; /* for a narrowed sweep: from bits to a complement of GF(16) */
    uint64_t c[2], d[4];
} roots;

static bool applies(const shape *word) {
    return word->pairs == 4 && word->m % 4 == 0;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    roots *own = setup->own;
    for (unsigned k = 0; k < 4; k++) {
        own->c[k % 2] = ff_pow(setup->f, root_of_unity(setup->f, 3), k % 2 + 1);
        own->d[k] = ff_pow(setup->f, root_of_unity(setup->f, 5), k + 1);
    }
    setup->parameters = 2; /* y, and the choice of c and d */
    setup->bits[0] = (uint8_t)setup->f->m;
    setup->bits[1] = 3;
    return BCHMIN_OK;
}

/* With c and d fixed, the form is linear in y, and zero only in GF(16). */
static void narrow(trial_setup *setup) {
    const ff_field *f = setup->f;
    roots *own = setup->own;
    echelon span = {0};
    echelon_add_all(&span, own->d, 4);
    echelon_complete(&span, f->m, f->m, setup->seed, own->outside.column);
    f->ops->prepare_map(&own->outside);
    setup->bits[0] = (uint8_t)(f->m - 4);
    setup->bits[1] = 0;
    setup->distinct = true;
}

static void run(trial_batch *batch) {
    const ff_field *f = batch->f;
    const roots *own = batch->setup->own;
    void *const *b = batch->form + 1, *y = b[1], *choice = batch->in[1], *test = batch->work[0];
    if (batch->setup->distinct)
        f->ops->map(&own->outside, y, batch->in[0], batch->n);
    else
        ff_copy(f, y, batch->in[0], batch->n);
    for (size_t k = 0; k < 4; k++)
        ff_square_batch(f, test, k ? test : y, batch->n);
    ff_add_batch(f, test, test, y, batch->n);
    TRIAL_KEEP(batch, test, false, 0, y, choice);
    const size_t n = batch->n;
    ff_fill(f, b[0], 1, n);
    for (size_t k = 0; k < n; k++) {
        ff_put(f, b[2], k, own->c[ff_get(f, choice, k) & 1]);
        ff_put(f, b[4], k, own->d[ff_get(f, choice, k) >> 1]);
    }
    ff_mul_batch(f, b[6], b[2], b[4], n);
    for (size_t k = 2; k < 8; k += 2)
        ff_mul_batch(f, b[k + 1], b[k], y, n);
}

static double forms(unsigned m, unsigned pairs) {
    (void)pairs;
    return ldexp(1, (int)m - 5);
}

static const construction how = {.pairs = 4,
                                 .own_bytes = sizeof(roots),
                                 .forms = forms,
                                 .form_cost = 1000,
                                 .prepare = prepare,
                                 .narrow = narrow,
                                 .run = run};

const method i4_method = {
    .name = "i4",
    .summary = "d = 120 * 2^j, 4 divides m: the paper's closed form; sweeps y, c and d",
    .needs = "d = 120 * 2^j or one less, and an m that 4 divides",
    .applies = applies,
    .construction = &how};
