/* A round has three steps: the threads run blocks of candidates, then insert the keys of the
 * survivors, then close the gaps that the repeats leave. */
#include "sweep.h"

#include "engine/code/count.h"
#include "engine/util/keyset.h"
#include "extend.h"

#include <math.h>
#include <omp.h>

/* A round has up to this many blocks for each thread, so that the wait for the slowest thread at
 * each of its three barriers is a small share. The second bound keeps a round's memory modest. */
enum { BLOCKS_A_THREAD = 48, MAX_BLOCKS = 1024 };

/* The work that one candidate counts for; the constructions' own lie within a factor of ten. */
enum { CANDIDATE_COST = 150 };

/* Shards split the forms by hash only if there are this many times those that are wanted, and this
 * many more for each shard. Then no shard falls short by chance. */
enum { SPARE_FACTOR = 4, SPARE_FORMS_A_SHARD = 256 };

/* A trial with more pairs than this is slow scalar work, so each is a block of its own. */
enum { FEW_PAIRS = 4 };

/* Tables are sized ahead only as far as the run surely gets, and never to gigabytes. */
enum { MOST_KEYS_AHEAD = 1 << 24 };

/* A round aims this much past what the yield so far suggests, so that one is usually enough. */
#define ROUND_MARGIN 1.05

typedef struct {
    void *forms, *keys;
    size_t survivors;
    uint16_t origin[KEY_BLOCK]; /* each survivor's place among the block's candidates */
} form_block;

typedef struct {
    source base;
    trial_setup setup;
    trial_batch *batches;
    unsigned threads;
    shard part;
    size_t width, block_size, batch_size, most_blocks, blocks;
    uint64_t next, candidates, forms, all_forms, capacity, memory;
    tally sum;
    keyset seen;
    key_block *keys;
    form_block *found;
    uint64_t start[MAX_BLOCKS + 1];
} sweep;

static bool run_block(const sweep *self, trial_batch *batch, size_t b) {
    const ff_field *f = batch->f;
    const size_t key_bytes = self->seen.key_bytes;
    form_block *found = &self->found[b];
    found->forms =
        found->forms ? found->forms : allocate(self->block_size * self->width * f->bytes);
    found->keys = found->keys ? found->keys : allocate(self->block_size * key_bytes);
    if (!found->forms || !found->keys)
        return false;
    const uint64_t first = self->next + b * self->block_size;
    size_t count = 0;
    for (size_t done = 0; done < self->block_size; done += self->batch_size, count += batch->n) {
        trial_load_sweep(batch, first + done, self->batch_size);
        self->setup.how->run(batch);
        f->ops->to_rows(ff_at(f, found->forms, count * self->width), batch->form[0], TRIAL_STRIDE,
                        self->width, batch->n);
        trial_keys(batch, (char *)found->keys + count * key_bytes);
        for (size_t k = 0; k < batch->n; k++)
            found->origin[count + k] = (uint16_t)(done + batch->candidate[batch->lane[k]]);
    }
    keyset_prepare_all(&self->seen, &self->keys[b], found->keys, count, self->part);
    return true;
}

static void close_gaps(const sweep *self, size_t b) {
    const size_t bytes = self->width * self->setup.f->bytes;
    const key_block *keys = &self->keys[b];
    char *forms = self->found[b].forms;
    size_t kept = 0;
    for (size_t k = 0; k < keys->count; k++)
        if (keys->state[k] == KEY_NEW && kept++ != k)
            memcpy(forms + (kept - 1) * bytes, forms + k * bytes, bytes);
    self->found[b].survivors = kept;
}

/* The summary stops at the last form that is wanted, so it does not depend on the round's size. */
static void count_round(sweep *self, uint64_t wanted) {
    for (size_t b = 0; b < self->blocks; b++) {
        const key_block *keys = &self->keys[b];
        const size_t survivors = self->found[b].survivors;
        self->start[b + 1] = self->start[b] + survivors;
        if (self->start[b] < wanted && wanted <= self->start[b + 1]) {
            tally upto = self->sum;
            size_t k = 0;
            for (uint64_t fresh = self->start[b]; fresh < wanted; k++) {
                fresh += keys->state[k] == KEY_NEW;
                upto.successes += keys->state[k] != KEY_LEFT_OUT;
                upto.duplicates += keys->state[k] == KEY_REPEAT;
            }
            upto.trials += self->found[b].origin[k - 1] + 1U;
            self->base.tally = upto;
        }
        self->sum.trials += self->block_size;
        self->sum.successes += keys->start[KEY_PARTITIONS];
        self->sum.duplicates += keys->start[KEY_PARTITIONS] - survivors;
    }
    if (self->start[self->blocks] < wanted)
        self->base.tally = self->sum;
}

/* As many blocks as the yield so far suggests, but never enough to overrun the memory limit. */
static size_t round_blocks(const sweep *self, uint64_t wanted) {
    const double yield = ((double)self->forms + 1) / ((double)self->next + 1);
    const double needed = ROUND_MARGIN * (double)wanted / yield / (double)self->block_size + 1;
    const uint64_t most = min_u64(min_u64(self->most_blocks, 4 * self->blocks + 1),
                                  (self->capacity - self->forms) / self->block_size + 1);
    return min_u64((uint64_t)fmin(needed, (double)most),
                   (self->candidates - self->next) / self->block_size);
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    sweep *self = (sweep *)s;
    if (self->forms >= self->capacity)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "the table of duplicates is full at %" PRIu64 " forms, in %" PRIu64
                    " bytes; raise --memory",
                    self->capacity, self->memory);
    const size_t blocks = self->blocks = round_blocks(self, wanted);
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(self->threads) reduction(+ : failures) if (blocks > 1)
    for (size_t b = 0; b < blocks; b++)
        failures += !run_block(self, &self->batches[omp_get_thread_num()], b);
    if (failures || !keyset_insert(&self->seen, self->keys, blocks, self->threads))
        return OUT_OF_MEMORY(error);
#pragma omp parallel for schedule(dynamic, 4) num_threads(self->threads) if (blocks > 4)
    for (size_t b = 0; b < blocks; b++)
        close_gaps(self, b);
    const uint64_t room = self->capacity - self->forms;
    count_round(self, min_u64(wanted, room));
    s->size = min_u64(self->start[blocks], room);
    self->forms += s->size;
    self->next += blocks * self->block_size;
    s->work = capped_product(self->next, CANDIDATE_COST);
    s->dry = s->size == self->start[blocks] &&
             (self->next == self->candidates || self->forms == self->all_forms);
    return BCHMIN_OK;
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const sweep *self = (const sweep *)s;
    const ff_field *f = self->setup.f;
    for (size_t b = entry_holding(self->start, self->blocks, first); count; b++) {
        const size_t taken = min_u64(count, self->start[b + 1] - first);
        ff_copy(f, rows, ff_at(f, self->found[b].forms, (first - self->start[b]) * self->width),
                taken * self->width);
        rows = ff_at(f, rows, taken * self->width);
        first += taken;
        count -= taken;
    }
}

static uint64_t found_at(const source *s, uint64_t index) {
    const sweep *self = (const sweep *)s;
    const size_t later_blocks = self->blocks - 1 - entry_holding(self->start, self->blocks, index);
    return capped_product(self->next - later_blocks * self->block_size, CANDIDATE_COST);
}

static void release(source *s) {
    sweep *self = (sweep *)s;
    for (size_t b = 0; b < self->most_blocks && self->found; b++) {
        free(self->found[b].forms);
        free(self->found[b].keys);
    }
    free(self->found);
    free(self->keys);
    keyset_free(&self->seen);
    trial_batches_free(self->batches, self->threads);
    free(self->setup.own);
}

static double expected_forms(const trial_setup *setup) {
    return setup->how->forms(setup->f->m, setup->word.pairs);
}

/* Shards keep the forms whose hash is theirs, unless so few exist that one might fall short. */
static void choose_sharing(sweep *self, const request *r) {
    const bool ample =
        expected_forms(&self->setup) >
        SPARE_FACTOR * (double)r->wanted + SPARE_FORMS_A_SHARD * (double)r->shard.count;
    self->base.split = r->all ? !self->setup.how->reaches_all : ample;
    self->part = self->base.split ? r->shard : UNSHARDED;
}

/* A sweep that reaches every form stops when it has, and the caller knows that count. */
static bchmin_status refuse_endless(const trial_setup *setup, const request *r,
                                    bchmin_error *error) {
    const shape *word = &r->word;
    if (!r->all || setup->how->reaches_all)
        return BCHMIN_OK;
    const double candidates = ldexp(1, (int)trial_bits(setup, true));
    const double words = expected_forms(setup) *
                         gaussian_real(word->m - 2 * word->pairs, word->span, 1) *
                         (r->translated ? (double)count_translates(word, word->span) : 1);
    if (words > FINISH_LIMIT || candidates > FINISH_LIMIT)
        return REFUSE(error,
                      "--all would never finish: it would sweep %.3g candidates for some %.2g "
                      "words",
                      candidates, words);
    return BCHMIN_OK;
}

bchmin_status sweep_open(const construction *how, const request *r, source **s,
                         bchmin_error *error) {
    sweep *self = allocate_zeroed(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *s = &self->base;
    self->base =
        (source){.advance = advance, .fetch = fetch, .found_at = found_at, .release = release};
    const request forms = request_for_forms(r);
    TRY(trial_setup_init(&self->setup, how, r->code, &forms.word, r->seed, error));
    TRY(refuse_endless(&self->setup, r, error));
    choose_sharing(self, &forms);
    self->threads = r->threads;
    self->memory = r->memory;
    self->width = description_size(&forms.word);
    self->candidates = bit((unsigned)min_u64(trial_bits(&self->setup, true), 63));
    self->block_size = min_u64(self->candidates, r->word.pairs > FEW_PAIRS ? 1 : KEY_BLOCK);
    self->batch_size = min_u64(min_u64(self->block_size, TRIAL_LANES),
                               bit((unsigned)min_u64(trial_bits(&self->setup, false), 63)));
    self->most_blocks = min_u64((uint64_t)BLOCKS_A_THREAD * r->threads, MAX_BLOCKS);
    self->all_forms = count_forms(r->word.m, r->word.pairs);
    self->base.total = how->reaches_all ? self->all_forms : 0;
    keyset_init(&self->seen, trial_key_bytes(&self->setup), false, 0);
    self->capacity = keyset_capacity(&self->seen, r->memory);
    const uint64_t expected = (uint64_t)fmin((double)forms.wanted, expected_forms(&self->setup));
    self->seen.expected =
        min_u64(min_u64(expected / self->part.count, self->capacity), MOST_KEYS_AHEAD);
    self->batches = trial_batches_new(&self->setup, r->threads);
    self->keys = calloc(self->most_blocks, sizeof *self->keys);
    self->found = calloc(self->most_blocks, sizeof *self->found);
    if (!self->batches || !self->keys || !self->found)
        return OUT_OF_MEMORY(error);
    return extend_source(r, how->lifts, s, error);
}
