/* The paper's solution for i = 4 and m a multiple of 4: (1, y, c, cy, d, dy, dc, dcy), with y
 * outside GF(16), and c and d roots of unity of orders 3 and 5. */
#include "engine/methods/method.h"

#include <math.h>

typedef struct {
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

static bool one(const trial_setup *setup, const uint64_t *in, uint64_t *description) {
    const roots *own = setup->own;
    uint64_t *b = description + 1;
    b[0] = 1;
    b[1] = in[0];
    for (size_t k = 0; k < 2; k++)
        b[2 + k] = ff_mul(setup->f, b[k], own->c[in[1] & 1]);
    for (size_t k = 0; k < 4; k++)
        b[4 + k] = ff_mul(setup->f, b[k], own->d[in[1] >> 1]);
    return ff_frobenius(setup->f, in[0], 4) != in[0];
}

static void run(trial_batch *batch) {
    trial_run_each(batch, one);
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
                                 .run = run};

const method i4_method = {
    .name = "i4",
    .summary = "d = 120 * 2^j, 4 divides m: the paper's closed form; sweeps y, c and d",
    .needs = "d = 120 * 2^j or one less, and an m that 4 divides",
    .applies = applies,
    .construction = &how};
