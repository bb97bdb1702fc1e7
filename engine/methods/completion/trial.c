/* One completion trial in each lane. A polynomial is an array of batches, lowest degree first. */
#include "completion.h"

#include "engine/field/roots.h"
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

/* The scratch area, and the arithmetic of one batch. */
typedef struct {
    const ff_field *f;
    size_t n, half, chosen, rest;
    ptrdiff_t step;
    char *roots, *g, *product, *powers, *cofactor, *table, *residue, *squares;
} workspace;

static size_t scratch_batches(const completion_plan *plan) {
    const size_t rest = plan->weight - plan->chosen;
    return 2 * plan->chosen + plan->weight + 5 + rest * (rest + 3);
}

static workspace lay_out(const trial_setup *setup, char *scratch, size_t n) {
    const completion_plan *plan = &((const constants *)setup->own)->plan;
    const size_t step = TRIAL_STRIDE * setup->f->bytes, half = plan->weight / 2;
    workspace w = {
        setup->f,        n, half, plan->chosen, plan->weight - plan->chosen, (ptrdiff_t)step,
        .roots = scratch};
    w.g = w.roots + w.chosen * step;
    w.product = w.g + (half + 1) * step;
    w.powers = w.product + (w.chosen + 1) * step;
    w.cofactor = w.powers + (half + 2) * step;
    w.table = w.cofactor + (w.rest + 1) * step;
    w.residue = w.table + w.rest * w.rest * step;
    w.squares = w.residue + w.rest * step;
    return w;
}

static char *term(const workspace *w, char *polynomial, size_t k) {
    return polynomial + (ptrdiff_t)k * w->step;
}

static void add_product(const workspace *w, void *sum, const void *a, const void *b, void *spare) {
    ff_mul_batch(w->f, spare, a, b, w->n);
    ff_add_batch(w->f, sum, sum, spare, w->n);
}

/* Newton's step: makes y g(y^2) = 1 by adding a multiple of the product of the first k roots'
 * factors, and then gives the product the factor X + y^2. */
static void add_root(const workspace *w, void *const *work, size_t k, const void *y, void *valid) {
    const ff_field *f = w->f;
    void *x = term(w, w->roots, k), *above = work[2], *below = work[3], *spare = work[4];
    ff_square_batch(f, x, y, w->n);
    ff_copy(f, w->powers, y, w->n);
    for (size_t e = 1; e <= k; e++)
        ff_mul_batch(f, term(w, w->powers, e), term(w, w->powers, e - 1), x, w->n);
    f->ops->dot(f, above, w->g, w->step, w->powers, w->step, k, w->n);
    f->ops->add_constant(above, above, 1, w->n);
    f->ops->dot(f, below, w->product, w->step, w->powers, w->step, k + 1, w->n);
    ff_mul_batch(f, valid, valid, below, w->n);
    ff_invert_batch(f, below, below, w->n, spare);
    ff_mul_batch(f, above, above, below, w->n);
    ff_copy(f, term(w, w->g, k), above, w->n);
    ff_fill(f, term(w, w->product, k + 1), 1, w->n);
    for (size_t e = k + 1; e--;) {
        void *coefficient = term(w, w->product, e);
        if (e < k)
            add_product(w, term(w, w->g, e), above, coefficient, spare);
        ff_mul_batch(f, coefficient, coefficient, x, w->n);
        if (e)
            ff_add_batch(f, coefficient, coefficient, term(w, w->product, e - 1), w->n);
    }
}

static void draw_elements(const trial_batch *batch, void *out, uint64_t label) {
    const uint8_t bits = (uint8_t)batch->f->m;
    batch->f->ops->draw(out, 0, &bits, 1, false, derive_seed(batch->setup->seed, label),
                        batch->first, batch->n);
}

static void draw_square_roots(const trial_batch *batch, void *y, unsigned size, uint64_t label) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    draw_elements(batch, y, label);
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
static void choose_g(const workspace *w, const trial_batch *batch, void *valid) {
    const ff_field *f = w->f;
    const constants *own = batch->setup->own;
    void *y = batch->work[1];
    ff_fill(f, valid, 1, w->n);
    ff_fill(f, w->product, 1, w->n);
    for (size_t k = 0, orbit = 0; k < w->chosen; orbit++) {
        draw_square_roots(batch, y, own->plan.orbit[orbit], k);
        for (const size_t end = k + own->plan.orbit[orbit]; k < end; k++) {
            add_root(w, batch->work, k, y, valid);
            f->ops->map(&own->conjugate, y, y, w->n);
        }
    }
    for (size_t top = w->chosen; top <= w->half; top++) {
        draw_elements(batch, y, top);
        f->ops->map(&own->into_k, y, y, w->n);
        ff_fill(f, term(w, w->g, top), 0, w->n);
        for (size_t e = 0; e <= w->chosen; e++)
            add_product(w, term(w, w->g, top - w->chosen + e), y, term(w, w->product, e),
                        batch->work[2]);
    }
    ff_mul_batch(f, valid, valid, term(w, w->g, w->half), w->n);
}

/* Divides X g^2 + 1, made monic, by the product. Only its upper coefficients take part. */
static void find_cofactor(const workspace *w, void *const *work) {
    const ff_field *f = w->f;
    void *scale = work[1], *own = work[2];
    ff_invert_batch(f, scale, term(w, w->g, w->half), w->n, work[2]);
    for (size_t k = w->rest + 1; k--;) {
        void *coefficient = term(w, w->cofactor, k);
        f->ops->dot(f, coefficient, term(w, w->cofactor, k + 1), w->step,
                    term(w, w->product, w->chosen - 1), -w->step, min_u64(w->chosen, w->rest - k),
                    w->n);
        if ((k + w->chosen) % 2 == 0)
            continue;
        ff_mul_batch(f, own, term(w, w->g, (k + w->chosen) / 2), scale, w->n);
        ff_square_batch(f, own, own, w->n);
        ff_add_batch(f, coefficient, coefficient, own, w->n);
    }
}

/* Row r of the table is X^(rest + r) modulo the cofactor. */
static void tabulate_powers(const workspace *w) {
    ff_copy(w->f, w->table, w->cofactor, w->rest * TRIAL_STRIDE);
    for (size_t r = 1; r < w->rest; r++) {
        char *above = term(w, w->table, (r - 1) * w->rest), *row = term(w, above, w->rest);
        for (size_t k = 0; k < w->rest; k++) {
            ff_mul_batch(w->f, term(w, row, k), term(w, above, w->rest - 1),
                         term(w, w->cofactor, k), w->n);
            if (k)
                ff_add_batch(w->f, term(w, row, k), term(w, row, k), term(w, above, k - 1), w->n);
        }
    }
}

/* residue <- residue^2 X^odd */
static void square_residue(const workspace *w, size_t odd) {
    const ff_field *f = w->f;
    const size_t first = (w->rest + 1 - odd) / 2; /* the first square that needs the table */
    for (size_t k = 0; k < w->rest; k++)
        ff_square_batch(f, term(w, w->squares, k), term(w, w->residue, k), w->n);
    for (size_t k = 0; k < w->rest; k++) {
        void *out = term(w, w->residue, k);
        f->ops->dot(f, out, term(w, w->squares, first), w->step,
                    term(w, w->table, (2 * first + odd - w->rest) * w->rest + k),
                    2 * (ptrdiff_t)w->rest * w->step, w->rest - first, w->n);
        if (k % 2 == odd)
            ff_add_batch(f, out, out, term(w, w->squares, k / 2), w->n);
    }
}

/* The cofactor splits into e-th powers when X^((2^m - 1) / e + 1) = X modulo it.
 * Leaves `splits` non-zero there. */
static void test_split(const workspace *w, uint64_t e, void *splits, void *spare) {
    const ff_field *f = w->f;
    ff_fill(f, splits, 1, w->n);
    if (!w->rest)
        return;
    tabulate_powers(w);
    const uint128 exponent = (uint128)(f->mask / e) + 1;
    unsigned left = 0;
    while (exponent >> left >= 2 * (uint128)w->rest)
        left++;
    const size_t start = (size_t)(exponent >> left);
    if (start >= w->rest)
        ff_copy(f, w->residue, term(w, w->table, (start - w->rest) * w->rest),
                w->rest * TRIAL_STRIDE);
    for (size_t k = 0; k < w->rest && start < w->rest; k++)
        ff_fill(f, term(w, w->residue, k), k == start, w->n);
    while (left--)
        square_residue(w, exponent >> left & 1);
    if (w->rest == 1)
        ff_add_batch(f, w->residue, w->residue, w->table, w->n);
    for (size_t k = 0; k < w->rest; k++) {
        f->ops->equals(spare, term(w, w->residue, k), k == 1, w->n);
        ff_mul_batch(f, splits, splits, spare, w->n);
    }
}

static void run(trial_batch *batch) {
    const workspace w = lay_out(batch->setup, batch->scratch, batch->n);
    void *valid = batch->work[0], *splits = batch->work[1];
    choose_g(&w, batch, valid);
    find_cofactor(&w, batch->work);
    test_split(&w, ((const constants *)batch->setup->own)->plan.e, splits, batch->work[2]);
    TRIAL_KEEP(batch, valid, false, DEGENERATE, splits);
    trial_keep(batch, splits, false, NO_SPLIT, NULL, 0);
}

bool completion_word(const trial_batch *batch, size_t survivor, uint64_t *word) {
    const ff_field *f = batch->f;
    const constants *own = batch->setup->own;
    const workspace w = lay_out(batch->setup, batch->scratch, 0);
    const size_t lane = batch->lane[survivor], count = 1 + own->plan.weight * own->plan.e;
    uint64_t cofactor[MAX_ROOT_DEGREE + 1], roots[2 * MAX_HALF + 1];
    for (size_t k = 0; k < w.chosen; k++)
        roots[k] = ff_get(f, term(&w, w.roots, k), lane);
    for (size_t k = 0; k <= w.rest; k++)
        cofactor[k] = ff_get(f, term(&w, w.cofactor, k), lane);
    split_roots(f, cofactor, (unsigned)w.rest, roots + w.chosen);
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
    setup->scratch = scratch_batches(plan) * TRIAL_STRIDE * f->bytes;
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
