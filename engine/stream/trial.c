#include "trial.h"

#include "engine/util/pages.h"
#include "engine/word/form.h"

bchmin_status trial_setup_init(trial_setup *setup, const construction *how, const bchmin_code *code,
                               const shape *word, uint64_t seed, bchmin_error *error) {
    *setup = (trial_setup){.how = how,
                           .code = code,
                           .f = &code->field,
                           .word = *word,
                           .seed = seed,
                           .lanes = TRIAL_LANES};
    if (!(setup->own = allocate_zeroed(how->own_bytes)))
        return OUT_OF_MEMORY(error);
    return how->prepare(setup, error);
}

/* The pages take memory only once they are used, and many constructions use few of their lanes. */
static bool batch_init(trial_batch *batch, const trial_setup *setup) {
    const ff_field *f = setup->f;
    const size_t entries = 1 + 2 * (size_t)setup->word.pairs, bytes = TRIAL_STRIDE * f->bytes;
    const size_t keys =
        setup->parameters ? trial_key_bytes(setup) * TRIAL_STRIDE + (entries + 1) * bytes : 0;
    batch->bytes =
        (MAX_PARAMETERS + entries + TRIAL_WORK) * bytes + max_u64(keys, setup->scratch) + FF_SLACK;
    char *next = map_pages(batch->bytes, false);
    if (!next)
        return false;
    batch->setup = setup;
    batch->f = f;
    for (size_t k = 0; k < MAX_PARAMETERS; k++, next += bytes)
        batch->in[k] = next;
    for (size_t k = 0; k < entries; k++, next += bytes)
        batch->form[k] = next;
    for (size_t k = 0; k < TRIAL_WORK; k++, next += bytes)
        batch->work[k] = next;
    batch->scratch = next;
    return true;
}

trial_batch *trial_batches_new(const trial_setup *setup, unsigned threads) {
    trial_batch *batches = calloc(threads, sizeof *batches);
    for (unsigned k = 0; k < threads && batches; k++)
        if (!batch_init(&batches[k], setup)) {
            trial_batches_free(batches, threads);
            return NULL;
        }
    return batches;
}

void trial_batches_free(trial_batch *batches, unsigned threads) {
    for (unsigned k = 0; k < threads && batches; k++)
        unmap_pages(batches[k].in[0], batches[k].bytes);
    free(batches);
}

unsigned trial_bits(const trial_setup *setup, bool with_outer) {
    unsigned bits = 0;
    for (size_t k = 0; k < setup->parameters - (with_outer ? 0 : setup->outer); k++)
        bits += setup->bits[k];
    return bits;
}

void trial_outer_values(const trial_setup *setup, uint64_t step, uint64_t *values) {
    uint64_t lanes[MAX_PARAMETERS] = {0};
    setup->f->ops->draw(lanes, 1, setup->bits + setup->parameters - setup->outer, setup->outer,
                        true, derive_seed(setup->seed, 1), step, 1);
    ff_widen(setup->f, values, lanes, setup->outer);
}

static void number_lanes(uint16_t *lanes, size_t n) {
    for (uint16_t k = 0; k < (uint16_t)n; k++)
        lanes[k] = k;
}

static void load(trial_batch *batch, const uint64_t *outer, bool sweep, uint64_t seed,
                 uint64_t first, size_t n) {
    EXPECT(n <= batch->setup->lanes);
    const trial_setup *setup = batch->setup;
    const size_t inner = setup->parameters - setup->outer;
    batch->f->ops->draw(batch->in[0], TRIAL_STRIDE, setup->bits, inner, sweep, seed, first, n);
    for (size_t k = 0; k < setup->outer; k++)
        ff_fill(batch->f, batch->in[inner + k], outer[k], n);
    batch->first = first;
    batch->n = n;
    batch->in_runs = false;
}

void trial_keep(trial_batch *batch, const void *test, bool zero, unsigned cause,
                void *const *batches, size_t count) {
    const size_t kept = batch->f->ops->keep(batches, count, batch->lane, test, zero, batch->n);
    batch->failures[cause] += batch->n - kept;
    batch->n = kept;
}

static uint64_t sweep_seed(const trial_setup *setup) {
    return derive_seed(setup->seed, 0);
}

static void finish_loading(trial_batch *batch, bool admit) {
    const trial_setup *setup = batch->setup;
    number_lanes(batch->lane, batch->n);
    memcpy(batch->candidate, batch->lane, batch->n * sizeof *batch->lane);
    if (!admit || !setup->how->admit)
        return;
    setup->how->admit(batch);
    batch->n = batch->f->ops->keep(batch->in, setup->parameters, batch->candidate, batch->work[0],
                                   false, batch->n);
}

void trial_load_at(trial_batch *batch, const uint64_t *outer, uint64_t first, size_t n) {
    load(batch, outer, true, sweep_seed(batch->setup), first, n);
    finish_loading(batch, true);
}

/* Fills n lanes, from lane `at` on, with the candidates from `first` on. With runs, they get that
 * candidate and those in the same place of the next runs. */
static void draw_candidates(trial_batch *batch, size_t at, uint64_t first, size_t n) {
    const trial_setup *setup = batch->setup;
    const ff_field *f = batch->f;
    const size_t inner = setup->parameters - setup->outer;
    const unsigned inner_bits = trial_bits(setup, false), low = setup->how->has_runs ? RUN_BITS : 0;
    void *last = batch->in[MAX_PARAMETERS - 1];
    uint8_t bits[MAX_PARAMETERS];
    memcpy(bits, setup->bits, sizeof bits);
    bits[MAX_PARAMETERS - 1] = (uint8_t)(bits[MAX_PARAMETERS - 1] - low);
    f->ops->draw(ff_at(f, batch->in[0], at), TRIAL_STRIDE, bits, inner, true, sweep_seed(setup),
                 (first & low_bits(inner_bits)) >> low, n);
    for (size_t k = at; k < at + n && low; k++)
        ff_put(f, last, k, ff_get(f, last, k) << low | (first & low_bits(low)));
    uint64_t outer[MAX_PARAMETERS] = {0};
    if (setup->outer)
        trial_outer_values(setup, inner_bits < 64 ? first >> inner_bits : 0, outer);
    for (size_t k = 0; k < setup->outer; k++)
        ff_fill(f, ff_at(f, batch->in[inner + k], at), outer[k], n);
}

void trial_load_sweep(trial_batch *batch, uint64_t first, size_t n) {
    const construction *how = batch->setup->how;
    EXPECT(n <= TRIAL_LANES && (!how->has_runs || !((first | n) & low_bits(RUN_BITS))));
    draw_candidates(batch, 0, first, how->has_runs ? n >> RUN_BITS : n);
    batch->n = n;
    batch->in_runs = how->has_runs;
    finish_loading(batch, !how->admits_late);
}

void trial_load_numbers(trial_batch *batch, const uint64_t *numbers, size_t n) {
    EXPECT(n <= TRIAL_LANES);
    for (size_t k = 0; k < n; k++)
        draw_candidates(batch, k, numbers[k], 1);
    batch->n = n;
    batch->in_runs = false;
    finish_loading(batch, !batch->setup->how->admits_late);
}

void trial_mark_firsts(trial_batch *batch, size_t rivals) {
    const trial_setup *setup = batch->setup;
    EXPECT(setup->parameters == 1 && rivals < TRIAL_WORK);
    batch->f->ops->comes_first(batch->work[0], batch->work[0], TRIAL_STRIDE, rivals, setup->bits[0],
                               sweep_seed(setup), batch->n);
}

/* A lane that is no trial takes the same lane of the next stream, and so on. So what trial number
 * k is depends on the seed and on k, and not on the batch that it falls in. */
void trial_load_random(trial_batch *batch, const uint64_t *outer, uint64_t first, size_t n) {
    const trial_setup *setup = batch->setup;
    const ff_field *f = batch->f;
    const size_t inner = setup->parameters - setup->outer;
    load(batch, outer, false, derive_seed(setup->seed, 2), first, n);
    number_lanes(batch->lane, batch->n);
    for (uint64_t stream = 3; setup->how->admit; stream++) {
        uint16_t index[TRIAL_LANES];
        setup->how->admit(batch);
        const size_t rejected = f->ops->select(index, batch->work[0], true, n);
        if (!rejected)
            break;
        f->ops->draw(batch->work[0], TRIAL_STRIDE, setup->bits, inner, false,
                     derive_seed(setup->seed, stream), first, n);
        for (size_t p = 0; p < inner; p++)
            for (size_t k = 0; k < rejected; k++)
                ff_put(f, batch->in[p], index[k], ff_get(f, batch->work[p], index[k]));
    }
}

void trial_run_each(trial_batch *batch, bool (*one)(const trial_setup *setup, const uint64_t *in,
                                                    uint64_t *description)) {
    const trial_setup *setup = batch->setup;
    size_t kept = 0;
    for (size_t k = 0; k < batch->n; k++) {
        uint64_t in[MAX_PARAMETERS], description[MAX_DESCRIPTION] = {0};
        for (size_t p = 0; p < setup->parameters; p++)
            in[p] = ff_get(batch->f, batch->in[p], k);
        if (!one(setup, in, description))
            continue;
        for (size_t e = 0; e <= 2 * (size_t)setup->word.pairs; e++)
            ff_put(batch->f, batch->form[e], kept, description[e]);
        batch->lane[kept++] = batch->lane[k];
    }
    batch->failures[0] += batch->n - kept;
    batch->n = kept;
}

size_t trial_key_bytes(const trial_setup *setup) {
    return deciding_coefficients(setup->f->m, setup->word.pairs) * setup->f->bytes;
}

void trial_coefficients(trial_batch *batch, size_t count) {
    const ff_field *f = batch->f;
    const unsigned pairs = batch->setup->word.pairs;
    const size_t n = batch->n;
    const ptrdiff_t step = (ptrdiff_t)(TRIAL_STRIDE * f->bytes);
    /* Batch k holds the powers of the partner of entry k, so each c_l is one dot product. */
    char *powers = ff_at(f, batch->scratch, count * TRIAL_STRIDE);
    for (size_t l = 1; l < pairs + count; l++) {
        for (size_t k = 0; k < 2 * (size_t)pairs; k++) {
            void *power = ff_at(f, powers, k * TRIAL_STRIDE);
            ff_square_batch(f, power, l > 1 ? power : batch->form[1 + (k ^ 1)], n);
        }
        if (l >= pairs)
            f->ops->dot(f, ff_at(f, batch->scratch, (l - pairs) * TRIAL_STRIDE), powers, step,
                        batch->form[1], step, 2 * (size_t)pairs, n);
    }
}

/* By the BCH bound, c_i is zero only for the zero form. */
static void drop_zero_forms(trial_batch *batch, size_t coefficients) {
    void *batches[2 * MAX_DESCRIPTION];
    size_t count = 0;
    for (size_t k = 0; k < coefficients; k++)
        batches[count++] = ff_at(batch->f, batch->scratch, k * TRIAL_STRIDE);
    for (size_t k = 0; k < 2 * (size_t)batch->setup->word.pairs; k++)
        batches[count++] = batch->form[1 + k];
    trial_keep(batch, batch->scratch, false, 0, batches, count);
}

/* The key is the deciding coefficients c_i .. c_2i: equal keys mean equal forms. */
void trial_keys(trial_batch *batch, void *rows) {
    const size_t count = deciding_coefficients(batch->f->m, batch->setup->word.pairs);
    trial_coefficients(batch, count);
    if (batch->setup->how->admits_late)
        drop_zero_forms(batch, count);
    batch->f->ops->to_rows(rows, batch->scratch, TRIAL_STRIDE, count, batch->n);
}

void wedge_cubic(const ff_field *f, void *out, const void *a, const void *b, size_t n) {
    EXPECT(out != a && out != b);
    ff_add_batch(f, out, a, b, n);
    ff_mul_batch(f, out, out, a, n);
    ff_mul_batch(f, out, out, b, n);
}

uint64_t root_of_unity(const ff_field *f, unsigned order) {
    uint64_t root = 1;
    for (uint64_t x = 2; root == 1; x++)
        root = ff_pow(f, x, f->mask / order);
    return root;
}
