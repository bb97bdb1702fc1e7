/* One completion trial in each lane. For a word of weight 2t + 1, a trial
 *   1. draws some roots, and finds a g of degree t for which they are roots of f = X g(X)^2 + 1;
 *   2. divides f by their factors, which leaves the cofactor;
 *   3. succeeds if the cofactor has all its roots in the field. */
#include "completion.h"

#include "engine/field/polynomial.h"
#include "engine/field/roots.h"
#include "engine/stream/marks.h"
#include "engine/word/lift.h"

enum { DEGENERATE, NO_SPLIT };

/* No m up to 64 has more divisors. */
enum { MAX_SIZES = 12 };

typedef struct {
    unsigned size;
    ff_map trace;   /* onto the subfield that holds orbits of this size */
    ff_power power; /* onto the e-th powers there */
} sampler;

typedef struct {
    ff_map conjugate, into_k, square_root;
    sampler sampler[MAX_SIZES];
    completion_plan plan;
    radical radical;
} constants;

/* The polynomials of one batch, in its scratch area. */
typedef struct {
    batch_space space;
    polynomial roots;   /* just a list: the chosen roots */
    polynomial product; /* of X + x over the roots so far */
    polynomial powers;  /* y, y x, y x^2, ... for the root at hand */
    polynomial g, cofactor;
    quotient_ring ring; /* modulo the cofactor */
} workspace;

static size_t cofactor_degree(const completion_plan *plan) {
    return plan->weight - plan->chosen;
}

/* So that the batches of the workspace do not fall into the same cache sets. */
enum { JOB_STRIDE = TRIALS_A_JOB + 32 };

static size_t scratch_batches(const completion_plan *plan) {
    const size_t g_terms = plan->weight / 2 + 1, rest = cofactor_degree(plan);
    return 3 * (size_t)plan->chosen + 1 + g_terms + rest + 1 + ring_batches(rest);
}

static void lay_out(workspace *w, const trial_batch *batch) {
    const completion_plan *plan = &((const constants *)batch->setup->own)->plan;
    const ptrdiff_t step = (ptrdiff_t)(JOB_STRIDE * batch->f->bytes);
    w->space = (batch_space){batch->f, batch->n, step, batch->scratch};
    w->roots = poly_take(&w->space, plan->chosen);
    w->product = poly_take(&w->space, plan->chosen + 1);
    w->powers = poly_take(&w->space, plan->chosen);
    w->g = poly_take(&w->space, plan->weight / 2 + 1);
    w->cofactor = poly_take(&w->space, cofactor_degree(plan) + 1);
    w->ring = ring_take(&w->space, cofactor_degree(plan));
    EXPECT(w->space.next == (char *)batch->scratch + batch->setup->scratch);
}

/* Newton's interpolation step, for the root x = y^2. It is a root of f when y g(x) = 1. Adding a
 * multiple of the product keeps the earlier roots, and the right multiple is
 *     (1 + y g(x)) / (y product(x)).
 * The divisor is zero if x is zero or repeats a root, and `valid` then becomes zero. */
static void add_root(workspace *w, void *const *work, const void *y, void *valid) {
    const ff_field *f = w->space.f;
    const size_t n = w->space.lanes;
    void *x = poly_term(&w->roots, w->roots.terms++);
    void *multiple = work[2], *divisor = work[3], *spare = work[4];
    ff_square_batch(f, x, y, n);
    poly_set_geometric(&w->powers, y, x, w->product.terms);
    poly_evaluate(multiple, &w->g, &w->powers);
    f->ops->add_constant(multiple, multiple, 1, n);
    poly_evaluate(divisor, &w->product, &w->powers);
    ff_mul_batch(f, valid, valid, divisor, n);
    ff_invert_batch(f, divisor, divisor, n, spare);
    ff_mul_batch(f, multiple, multiple, divisor, n);
    poly_add_multiple(&w->g, multiple, 0, &w->product, spare);
    poly_add_root(&w->product, x);
}

static void draw_elements(const trial_batch *batch, void *out, uint64_t label) {
    const uint8_t bits = (uint8_t)batch->f->m;
    batch->f->ops->draw(out, 0, &bits, 1, false, derive_seed(batch->setup->seed, label),
                        batch->first, batch->n);
}

static void draw_square_roots(const trial_batch *batch, void *y, unsigned size, size_t root) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    if (root < own->plan.marked) {
        const uint64_t *points = marks_of_job(own->plan.steered_by, batch->first / TRIALS_A_JOB);
        const uint64_t x = ff_pow(f, points[1 + root * own->plan.e], own->plan.e);
        ff_fill(f, y, ff_frobenius(f, x, f->m - 1), batch->n);
        return;
    }
    draw_elements(batch, y, root);
    if (own->plan.window) {
        for (size_t k = 0; k < batch->n; k++)
            ff_put(
                f, y, k,
                element_at(batch->setup->code->logs, ff_get(f, y, k) * own->plan.window >> f->m));
        f->ops->map(&own->square_root, y, y, batch->n);
        return;
    }
    const sampler *s = own->sampler;
    while (s->size != size)
        s++;
    f->ops->map(&s->trace, y, y, batch->n);
    ff_power_batch(f, &s->power, y, y, batch->n, batch->work[4]);
}

/* Interpolates g, and draws from K whatever the chosen roots leave free. `valid` ends up zero where
 * a root is zero or repeated, or the degree falls short. */
static void choose_g(workspace *w, const trial_batch *batch, void *valid) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    void *y = batch->work[1];
    ff_fill(f, valid, 1, batch->n);
    poly_set_one(&w->product);
    for (const uint8_t *size = own->plan.orbit; w->roots.terms < own->plan.chosen; size++) {
        draw_square_roots(batch, y, *size, w->roots.terms);
        for (unsigned k = 0; k < *size; k++) {
            add_root(w, batch->work, y, valid);
            f->ops->map(&own->conjugate, y, y, batch->n);
        }
    }
    while (w->g.terms < w->g.capacity) {
        draw_elements(batch, y, w->g.terms);
        f->ops->map(&own->into_k, y, y, batch->n);
        poly_add_multiple(&w->g, y, w->g.terms - own->plan.chosen, &w->product, batch->work[2]);
    }
    ff_mul_batch(f, valid, valid, poly_leading_term(&w->g), batch->n);
}

/* Made monic, f has the term (g_j / g_t)^2 at degree 2j + 1, and none at an even degree above 0. */
static void find_cofactor(workspace *w, void *const *work) {
    const ff_field *f = w->space.f;
    const size_t n = w->space.lanes;
    void *scale = work[1], *spare = work[2];
    ff_invert_batch(f, scale, poly_leading_term(&w->g), n, spare);
    w->cofactor.terms = w->cofactor.capacity;
    for (size_t k = 0; k < w->cofactor.terms; k++) {
        const size_t degree = w->roots.terms + k;
        void *term = poly_term(&w->cofactor, k);
        if (degree % 2 == 0) {
            ff_fill(f, term, 0, n);
            continue;
        }
        ff_mul_batch(f, term, poly_term(&w->g, degree / 2), scale, n);
        ff_square_batch(f, term, term, n);
    }
    poly_divide_upper_terms(&w->cofactor, &w->product, spare);
}

/* The e-th powers are the roots of X^((2^m - 1) / e + 1) + X. So the cofactor splits into distinct
 * e-th powers exactly when it divides that. Leaves `splits` non-zero in those lanes. */
static void test_split(workspace *w, uint64_t e, void *splits, void *spare) {
    if (!w->ring.degree) {
        ff_fill(w->space.f, splits, 1, w->space.lanes);
        return;
    }
    ring_set_modulus(&w->ring, &w->cofactor);
    ring_power_fixes_x(&w->ring, (uint128)(w->space.f->mask / e) + 1, splits, spare);
}

static void run(trial_batch *batch) {
    void *valid = batch->work[0], *splits = batch->work[1];
    workspace w;
    lay_out(&w, batch);
    choose_g(&w, batch, valid);
    find_cofactor(&w, batch->work);
    test_split(&w, ((const constants *)batch->setup->own)->plan.e, splits, batch->work[2]);
    TRIAL_KEEP(batch, valid, false, DEGENERATE, splits);
    trial_keep(batch, splits, false, NO_SPLIT, NULL, 0);
}

bool completion_word(const trial_batch *batch, size_t survivor, uint64_t *word) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    const size_t lane = batch->lane[survivor], count = 1 + own->plan.weight * own->plan.e;
    const size_t rest = cofactor_degree(&own->plan);
    uint64_t cofactor[MAX_ROOT_DEGREE + 1], roots[2 * MAX_HALF + 1];
    workspace w;
    lay_out(&w, batch);
    for (size_t k = 0; k < own->plan.chosen; k++)
        roots[k] = ff_get(f, poly_term(&w.roots, k), lane);
    for (size_t k = 0; k <= rest; k++)
        cofactor[k] = ff_get(f, poly_term(&w.cofactor, k), lane);
    split_roots(f, cofactor, (unsigned)rest, roots + own->plan.chosen);
    word[0] = 0;
    if (own->plan.e == 1)
        memcpy(word + 1, roots, own->plan.weight * sizeof *word);
    for (size_t k = 0; k < own->plan.weight && own->plan.e > 1; k++)
        radical_roots(&own->radical, f, roots[k], word + 1 + k * own->plan.e);
    if (!own->plan.lifts)
        return true;
    echelon image = {0};
    uint64_t kernel[64];
    for (size_t k = 0; k < count; k++)
        echelon_add(&image, word[k], 0);
    if (bit_count(image.pivots) + own->plan.lifts > f->m)
        return false;
    echelon_complete(&image, f->m - own->plan.lifts, f->m,
                     derive_seed(batch->setup->seed, batch->first + lane), kernel);
    append_cosets(word, count, kernel, lift_values(f, &image, word, count, kernel));
    return true;
}

static void adopt_plan(trial_setup *setup, const completion_plan *plan) {
    const ff_field *f = setup->f;
    constants *own = setup->own;
    own->plan = *plan;
    ff_map_frobenius(f, &own->conjugate, plan->subfield);
    ff_map_frobenius(f, &own->square_root, f->m - 1);
    ff_map_trace(f, &own->into_k, plan->subfield);
    sampler *s = own->sampler;
    for (unsigned size = 1; size * plan->subfield <= f->m; size++) {
        if (f->m % (size * plan->subfield))
            continue;
        const uint64_t group = low_bits(size * plan->subfield);
        s->size = size;
        ff_map_trace(f, &s->trace, size * plan->subfield);
        ff_power_init(f, &s++->power, group / gcd_u64(group, f->mask / plan->e));
    }
    radical_init(&own->radical, f, setup->code->generator, plan->e);
    setup->lanes = TRIALS_A_JOB;
    setup->scratch = scratch_batches(plan) * JOB_STRIDE * f->bytes;
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    completion_plan plans[MAX_PLANS];
    if (!completion_plans(&(request){.code = setup->code, .word = setup->word}, plans))
        return REFUSE(error, "completion has no plan for weight %" PRIu64 "; choose a smaller one",
                      setup->word.weight);
    adopt_plan(setup, plans);
    return BCHMIN_OK;
}

const construction completion_construction = {
    .own_bytes = sizeof(constants),
    .prepare = prepare,
    .run = run,
    .causes = {[DEGENERATE] = "degenerate", [NO_SPLIT] = "no_split"}};

bchmin_status completion_setup(trial_setup *setup, const request *r, const completion_plan *plan,
                               uint64_t seed, bchmin_error *error) {
    *setup = (trial_setup){.how = &completion_construction,
                           .code = r->code,
                           .f = &r->code->field,
                           .word = r->word,
                           .seed = seed,
                           .own = allocate_zeroed(sizeof(constants))};
    if (!setup->own)
        return OUT_OF_MEMORY(error);
    adopt_plan(setup, plan);
    return BCHMIN_OK;
}
