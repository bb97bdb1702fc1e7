#include "trial.h"

#include "engine/word/form.h"

bchmin_status trial_setup_init(trial_setup *setup, const construction *how, const bchmin_code *code,
                               const shape *word, uint64_t seed, bchmin_error *error) {
    *setup =
        (trial_setup){.how = how, .code = code, .f = &code->field, .word = *word, .seed = seed};
    if (!(setup->own = allocate_zeroed(how->own_bytes)))
        return OUT_OF_MEMORY(error);
    return how->prepare(setup, error);
}

static bool batch_init(trial_batch *batch, const trial_setup *setup) {
    const ff_field *f = setup->f;
    const size_t entries = 1 + 2 * (size_t)setup->word.pairs, bytes = TRIAL_STRIDE * f->bytes;
    const size_t keys =
        setup->parameters ? trial_key_bytes(setup) * TRIAL_STRIDE + entries * bytes : 0;
    char *next = allocate_zeroed((MAX_PARAMETERS + entries + TRIAL_WORK) * bytes +
                                 max_u64(keys, setup->scratch));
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
        free(batches[k].in[0]);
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

static void number_lanes(uint16_t *lanes) {
    for (unsigned k = 0; k < TRIAL_LANES; k++)
        lanes[k] = (uint16_t)k;
}

static void load(trial_batch *batch, const uint64_t *outer, bool sweep, uint64_t seed,
                 uint64_t first, size_t n) {
    EXPECT(n <= TRIAL_LANES);
    const trial_setup *setup = batch->setup;
    const size_t inner = setup->parameters - setup->outer;
    batch->f->ops->draw(batch->in[0], TRIAL_STRIDE, setup->bits, inner, sweep, seed, first, n);
    for (size_t k = 0; k < setup->outer; k++)
        ff_fill(batch->f, batch->in[inner + k], outer[k], n);
    batch->first = first;
    batch->n = n;
    number_lanes(batch->lane);
}

static size_t compact(trial_batch *batch, const void *test, bool zero, void *const *batches,
                      size_t count) {
    uint16_t index[TRIAL_LANES];
    const size_t kept = batch->f->ops->select(index, test, zero, batch->n);
    const size_t dropped = batch->n - kept;
    for (size_t k = 0; k < count && dropped; k++)
        batch->f->ops->gather(batches[k], batches[k], index, kept);
    for (size_t k = 0; k < kept && dropped; k++)
        batch->lane[k] = batch->lane[index[k]];
    batch->n = kept;
    return dropped;
}

void trial_keep(trial_batch *batch, const void *test, bool zero, unsigned cause,
                void *const *batches, size_t count) {
    batch->failures[cause] += compact(batch, test, zero, batches, count);
}

static void load_in_order(trial_batch *batch, const uint64_t *outer, uint64_t first, size_t n,
                          bool admit) {
    const trial_setup *setup = batch->setup;
    load(batch, outer, true, derive_seed(setup->seed, 0), first, n);
    if (admit && setup->how->admit) {
        setup->how->admit(batch);
        compact(batch, batch->work[0], false, batch->in, setup->parameters);
    }
    batch->admitted = admit;
    memcpy(batch->candidate, batch->lane, sizeof batch->lane);
    number_lanes(batch->lane);
}

void trial_load_at(trial_batch *batch, const uint64_t *outer, uint64_t first, size_t n) {
    load_in_order(batch, outer, first, n, true);
}

void trial_load_sweep(trial_batch *batch, uint64_t first, size_t n) {
    const trial_setup *setup = batch->setup;
    const unsigned inner_bits = trial_bits(setup, false);
    uint64_t outer[MAX_PARAMETERS] = {0};
    if (setup->outer)
        trial_outer_values(setup, inner_bits < 64 ? first >> inner_bits : 0, outer);
    load_in_order(batch, outer, first & low_bits(inner_bits), n, !setup->how->admits_late);
}

/* A lane that is no trial takes the same lane of the next stream, and so on. So what trial number
 * k is depends on the seed and on k, and not on the batch that it falls in. */
void trial_load_random(trial_batch *batch, const uint64_t *outer, uint64_t first, size_t n) {
    const trial_setup *setup = batch->setup;
    const ff_field *f = batch->f;
    const size_t inner = setup->parameters - setup->outer;
    load(batch, outer, false, derive_seed(setup->seed, 2), first, n);
    batch->admitted = true;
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

/* The key is the deciding coefficients c_i .. c_2i: equal keys mean equal forms. */
void trial_keys(trial_batch *batch, void *rows) {
    const ff_field *f = batch->f;
    const unsigned pairs = batch->setup->word.pairs;
    const size_t count = deciding_coefficients(f->m, pairs), n = batch->n;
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
    f->ops->to_rows(rows, batch->scratch, TRIAL_STRIDE, count, n);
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
