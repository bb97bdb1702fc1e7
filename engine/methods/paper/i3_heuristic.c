/* The paper's heuristic for i = 3: draw b_1 .. b_4, and let b_5 and b_6 be two non-zero roots of
 * c_1 x^4 + c_2 x^2 + c_1^2 x. Its last test, for independence, cannot fail and is left out:
 * a form of rank 4 plus one of rank 2 is not zero, and a non-zero solution has full rank. For the
 * same reason, dependent b_1 .. b_4 fail or give the zero form, so a sweep need not test them. */
#include "engine/code/count.h"
#include "engine/field/cubic.h"
#include "engine/methods/method.h"

#include <math.h>

enum { C1_ZERO, ONE_ROOT, NO_ROOT };

/* c_1 and c_2 add up a term for each of the two pairs, and the second is linear in b_4. So in a run
 * they are sums of a few terms: two for its first candidate, and one for each of its bits. */
enum { RUN = 1 << RUN_BITS, RUN_TERMS = 2 + RUN_BITS };

typedef struct {
    ff_map trace;
    _Alignas(FF_VECTOR) uint64_t selectors[RUN_TERMS][RUN];
    ff_stencil run;                 /* from those terms to the run's sums */
    uint64_t low_bits[TRIAL_LANES]; /* a batch of what each lane adds to the b_4 of its run */
    ff_system dependence;
} constants;

/* The solver follows the constants. */
static cubic_solver *solver_of(const trial_setup *setup) {
    return (cubic_solver *)((constants *)setup->own + 1);
}

static bool applies(const shape *word) {
    return word->pairs == 3;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    const ff_field *f = setup->f;
    free(setup->own);
    constants *own = setup->own = allocate_zeroed(sizeof *own + cubic_solver_bytes(f));
    if (!own)
        return OUT_OF_MEMORY(error);
    cubic_solver_init(f, solver_of(setup));
    ff_map_trace(f, &own->trace, 1);
    own->run = (ff_stencil){RUN_TERMS, RUN, sizeof *own->selectors, own->selectors};
    for (size_t term = 0; term < RUN_TERMS; term++)
        for (size_t k = 0; k < RUN; k++)
            ff_put(f, own->selectors[term], k, (k << 2 | 3) >> term & 1 ? UINT64_MAX : 0);
    for (size_t k = 0; k < TRIAL_LANES; k++)
        ff_put(f, own->low_bits, k, k % RUN);
    own->dependence = (ff_system){.columns = 4, .equations = 1, .unknowns = 1, .solutions = 1};
    for (uint8_t k = 0; k < 4; k++)
        own->dependence.column[k].bit = k;
    setup->parameters = 4;
    memset(setup->bits, (int)setup->f->m, 4);
    return BCHMIN_OK;
}

static void admit(trial_batch *batch) {
    const constants *own = batch->setup->own;
    batch->f->ops->solve(&own->dependence, batch->in[0], batch->work[0], TRIAL_STRIDE, batch->n,
                         batch->work[1]);
    batch->f->ops->equals(batch->work[0], batch->work[0], 0, batch->n);
}

/* A pair's terms are f_1(a, b) = ab (a + b) and f_2(a, b) = f_1 ((a + b)^2 + ab). This leaves f_1,
 * and the second factor. */
static void pair_terms(const trial_batch *batch, void *first, void *factor, const void *a,
                       const void *b, size_t n) {
    const ff_field *f = batch->f;
    void *product = batch->work[TRIAL_WORK - 1];
    ff_add_batch(f, factor, a, b, n);
    ff_mul_batch(f, product, a, b, n);
    ff_mul_batch(f, first, factor, product, n);
    ff_square_batch(f, factor, factor, n);
    ff_add_batch(f, factor, factor, product, n);
}

static void coefficients(const trial_batch *batch, void *c1, void *c2) {
    const ff_field *f = batch->f;
    const ptrdiff_t step = (ptrdiff_t)(TRIAL_STRIDE * f->bytes);
    void *const *first = batch->work + 2, *const *factor = batch->work + 4;
    for (size_t k = 0; k < 2; k++)
        pair_terms(batch, first[k], factor[k], batch->in[2 * k], batch->in[2 * k + 1], batch->n);
    ff_add_batch(f, c1, first[0], first[1], batch->n);
    f->ops->dot(f, c2, first[0], step, factor[0], step, 2, batch->n);
}

static void coefficients_of_runs(const trial_batch *batch, void *c1, void *c2) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    const size_t runs = batch->n / RUN, n = runs * RUN_TERMS;
    void *a = batch->work[2], *b = batch->work[3], *first = batch->work[4],
         *second = batch->work[5];
    for (unsigned term = 0; term < RUN_TERMS; term++) {
        ff_copy(f, ff_at(f, a, term * runs), batch->in[term ? 2 : 0], runs);
        if (term < 2)
            ff_copy(f, ff_at(f, b, term * runs), batch->in[2 * term + 1], runs);
        else
            ff_fill(f, ff_at(f, b, term * runs), bit(term - 2), runs);
    }
    pair_terms(batch, first, second, a, b, n);
    ff_mul_batch(f, second, second, first, n);
    for (size_t k = 0; k < 2; k++) {
        f->ops->to_rows(a, k ? second : first, runs, RUN_TERMS, runs);
        f->ops->expand(&own->run, k ? c2 : c1, a, runs);
    }
}

/* Writes b_1 .. b_4 of the survivors. */
static void gather_elements(const trial_batch *batch) {
    const ff_field *f = batch->f;
    void *const *b = batch->form + 1;
    const constants *own = batch->setup->own;
    const size_t n = batch->n;
    const unsigned shift = batch->in_runs ? RUN_BITS : 0;
    uint16_t index[TRIAL_LANES];
    for (size_t k = 0; k < n; k++)
        index[k] = batch->lane[k] >> shift;
    for (size_t k = 0; k < 4; k++)
        f->ops->gather(b[k], batch->in[k], index, n);
    if (!batch->in_runs)
        return;
    f->ops->gather(batch->work[0], own->low_bits, batch->lane, n);
    ff_add_batch(f, b[3], b[3], batch->work[0], n);
}

/* The cubic is x^3 + p x + q, with p = c_2 / c_1 and q = c_1. */
static void run(trial_batch *batch) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    void *const *b = batch->form + 1, *const *work = batch->work;
    const cubics c = {work[0], work[1], work[2], b[4], b[5], work[3], work[4], TRIAL_STRIDE};
    (batch->in_runs ? coefficients_of_runs : coefficients)(batch, c.q, c.p);
    TRIAL_KEEP(batch, c.q, false, C1_ZERO, c.p, c.q);
    ff_invert_batch(f, c.w, c.q, batch->n, c.scratch);
    ff_mul_batch(f, c.p, c.p, c.w, batch->n);
    ff_mul_batch(f, c.w, c.w, c.p, batch->n);
    ff_square_batch(f, c.w, c.w, batch->n);
    ff_mul_batch(f, c.w, c.w, c.p, batch->n);
    f->ops->map(&own->trace, c.test, c.w, batch->n);
    TRIAL_KEEP(batch, c.test, f->m % 2 == 0, ONE_ROOT, c.p, c.q, c.w);
    cubic_screen(f, solver_of(batch->setup), &c, batch->n);
    TRIAL_KEEP(batch, c.test, true, NO_ROOT, c.p, c.x, c.y);
    cubic_finish(f, solver_of(batch->setup), &c, batch->n);
    gather_elements(batch);
}

/* docs/studies.md derives this: a trial succeeds with probability 12 N(m, 3) / [m, 4]_2. */
static void theory(const trial_setup *setup, const uint64_t *outer, double *exact, double *bound) {
    (void)outer;
    *exact = 1 - 12 * forms_real(setup->f->m, 3) / gaussian_real(setup->f->m, 4, 1);
    *bound = NAN;
}

static const construction how = {
    .pairs = 3,
    .forms = forms_real,
    .form_cost = 1000,
    .prepare = prepare,
    .admit = admit,
    .run = run,
    .causes = {[C1_ZERO] = "c1_zero", [ONE_ROOT] = "one_root", [NO_ROOT] = "no_root"},
    .theory = theory,
    .admits_late = true,
    .has_runs = true,
    .reaches_all = true};

const method i3_heuristic_method = {
    .name = "i3-heuristic",
    .summary = "d = 28 * 2^j, any m: the paper's heuristic; sweeps four elements",
    .needs = "d = 28 * 2^j or one less",
    .applies = applies,
    .construction = &how};
