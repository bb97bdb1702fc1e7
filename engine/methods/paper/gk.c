/* Grigorescu and Kaufman's word {0, 1, 1 + y^4, y + y^2 + y^4, y^2 + y^3 + y^4, y + y^3 + y^4},
 * then up-conversion. With p_1 .. p_4 the four elements after 0, it is p_1 + p_2 plus the quadric
 * of (p_1 + p_3 + p_4, p_2 + p_3 + p_4, p_3, p_4). */
#include "engine/methods/method.h"

#include <math.h>

static bool applies(const shape *word) {
    return word->pairs == 2;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    setup->parameters = 1;
    setup->bits[0] = (uint8_t)setup->f->m;
    return BCHMIN_OK;
}

/* y and y + 1 give the same form, and no other y does if its degree is above this. */
enum { LOW_DEGREE = 16 };

static void narrow(trial_setup *setup) {
    setup->distinct = setup->f->m > LOW_DEGREE;
    setup->bits[0] = (uint8_t)(setup->f->m - setup->distinct);
}

static bool has_low_degree(const ff_field *f, uint64_t y) {
    uint64_t conjugate = y;
    for (unsigned k = 1; k <= LOW_DEGREE && 2 * k <= f->m; k++)
        if ((conjugate = ff_mul(f, conjugate, conjugate)) == y)
            return true;
    return false;
}

static bool one(const trial_setup *setup, const uint64_t *in, uint64_t *description) {
    const ff_field *f = setup->f;
    const uint64_t y = in[0] << setup->distinct;
    if (setup->distinct && has_low_degree(f, y))
        return false;
    const uint64_t y2 = ff_mul(f, y, y), y3 = ff_mul(f, y2, y), y4 = ff_mul(f, y2, y2);
    const uint64_t p1 = 1, p2 = 1 ^ y4, p3 = y ^ y2 ^ y4, p4 = y2 ^ y3 ^ y4;
    memcpy(description, (const uint64_t[]){p1 ^ p2, p1 ^ p3 ^ p4, p2 ^ p3 ^ p4, p3, p4},
           5 * sizeof *description);
    echelon span;
    span.pivots = 0;
    return echelon_add_all(&span, description + 1, 4);
}

static void run(trial_batch *batch) {
    trial_run_each(batch, one);
}

static double forms(unsigned m, unsigned pairs) {
    (void)pairs;
    return ldexp(1, (int)m - 3);
}

static const construction how = {.pairs = 2,
                                 .forms = forms,
                                 .form_cost = 600,
                                 .prepare = prepare,
                                 .narrow = narrow,
                                 .run = run,
                                 .lifts = true};

const method gk_method = {
    .name = "gk",
    .summary = "d = 6 * 2^j: Grigorescu and Kaufman's word, then up-conversion; sweeps y",
    .needs = "d = 6 * 2^j or one less",
    .applies = applies,
    .construction = &how};
