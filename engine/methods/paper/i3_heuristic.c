/* The paper's heuristic for i = 3: draw b_1 .. b_4, and let b_5 and b_6 be two non-zero roots of
 * c_1 x^4 + c_2 x^2 + c_1^2 x. Its last test, for independence, cannot fail and is left out:
 * a form of rank 4 plus one of rank 2 is not zero, and a non-zero solution has full rank. */
#include "engine/code/count.h"
#include "engine/methods/method.h"

#include <math.h>

enum { C1_ZERO, ONE_ROOT, NO_ROOT };

typedef struct {
    ff_map trace;
    ff_system dependence;
} constants;

static bool applies(const shape *word) {
    return word->pairs == 3;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    constants *own = setup->own;
    ff_map_trace(setup->f, &own->trace, 1);
    own->dependence = (ff_system){.columns = 4, .equations = 1, .unknowns = 1, .solutions = 1};
    for (uint8_t k = 0; k < 4; k++)
        own->dependence.column[k].bit = k;
    setup->parameters = 4;
    memset(setup->bits, (int)setup->f->m, 4);
    return BCHMIN_OK;
}

/* Leaves work[0] non-zero where four adjacent batches are independent. */
static void test_independence(trial_batch *batch, const void *four) {
    const constants *own = batch->setup->own;
    batch->f->ops->solve(&own->dependence, four, batch->work[0], TRIAL_STRIDE, batch->n,
                         batch->work[1]);
    batch->f->ops->equals(batch->work[0], batch->work[0], 0, batch->n);
}

static void admit(trial_batch *batch) {
    test_independence(batch, batch->in[0]);
}

/* c_1 and c_2 of the two pairs. f_1(a, b) = ab (a + b), and f_2(a, b) = f_1 ((a + b)^2 + ab). */
static void coefficients(const trial_batch *batch, void *c1, void *c2) {
    const ff_field *f = batch->f;
    const size_t n = batch->n;
    const ptrdiff_t step = (ptrdiff_t)(TRIAL_STRIDE * f->bytes);
    void *const *first = batch->work + 2, *const *second = batch->work + 4;
    for (size_t k = 0; k < 2; k++) {
        ff_add_batch(f, c1, batch->in[2 * k], batch->in[2 * k + 1], n);
        ff_mul_batch(f, c2, batch->in[2 * k], batch->in[2 * k + 1], n);
        ff_mul_batch(f, first[k], c1, c2, n);
        ff_square_batch(f, c1, c1, n);
        ff_add_batch(f, second[k], c1, c2, n);
    }
    ff_add_batch(f, c1, first[0], first[1], n);
    f->ops->dot(f, c2, first[0], step, second[0], step, 2, n);
}

static void run(trial_batch *batch) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    void *const *in = batch->in, *const *b = batch->form + 1;
    void *q = batch->work[0], *p = batch->work[1], *test = batch->work[2];
    coefficients(batch, q, p);
    TRIAL_KEEP(batch, q, false, C1_ZERO, p, q);
    /* x^3 + p x + q has exactly one root when Tr(p^3 / q^2) is not Tr(1) (Berlekamp, Rumsey and
     * Solomon, 1967). That spares half the eliminations. */
    ff_invert_batch(f, test, q, batch->n, batch->work[3]);
    ff_mul_batch(f, p, p, test, batch->n);
    ff_mul_batch(f, test, test, p, batch->n);
    ff_square_batch(f, test, test, batch->n);
    ff_mul_batch(f, test, test, p, batch->n);
    f->ops->map(&own->trace, test, test, batch->n);
    TRIAL_KEEP(batch, test, f->m % 2 == 0, ONE_ROOT, p, q);
    f->ops->quartic_roots(f, b[4], b[5], p, q, batch->n);
    TRIAL_KEEP(batch, b[5], false, NO_ROOT, b[4], b[5]);
    for (size_t k = 0; k < 4; k++)
        f->ops->gather(b[k], in[k], batch->lane, batch->n);
    if (batch->admitted)
        return;
    test_independence(batch, b[0]);
    TRIAL_KEEP(batch, batch->work[0], false, NO_ROOT, b[0], b[1], b[2], b[3], b[4], b[5]);
}

/* docs/studies.md derives this: a trial succeeds with probability 12 N(m, 3) / [m, 4]_2. */
static void theory(const trial_setup *setup, const uint64_t *outer, double *exact, double *bound) {
    (void)outer;
    *exact = 1 - 12 * forms_real(setup->f->m, 3) / gaussian_real(setup->f->m, 4, 1);
    *bound = NAN;
}

static const construction how = {
    .pairs = 3,
    .own_bytes = sizeof(constants),
    .forms = forms_real,
    .form_cost = 1000,
    .prepare = prepare,
    .admit = admit,
    .run = run,
    .causes = {[C1_ZERO] = "c1_zero", [ONE_ROOT] = "one_root", [NO_ROOT] = "no_root"},
    .theory = theory,
    .admits_late = true,
    .reaches_all = true};

const method i3_heuristic_method = {
    .name = "i3-heuristic",
    .summary = "d = 28 * 2^j, any m: the paper's heuristic; sweeps four elements",
    .needs = "d = 28 * 2^j or one less",
    .applies = applies,
    .construction = &how};
