/* A round has three steps: the threads run blocks of candidates, then insert the keys of the
 * survivors, then close the gaps that the repeats leave. A construction that knows its own repeats
 * needs no table, and takes one step. */
#include "sweep.h"

#include "engine/code/count.h"
#include "engine/util/printset.h"
#include "extend.h"
#include "portion.h"

#include <math.h>
#include <omp.h>

/* A round has up to this many blocks for each thread, so that the wait for the slowest thread at
 * each of its three barriers is a small share. The second bound keeps a round's memory modest. */
enum { BLOCKS_A_THREAD = 48, MAX_BLOCKS = 1024 };

/* A single thread waits for no other, so its rounds can be short enough to stay in the cache. */
enum { BLOCKS_ALONE = 2 };

/* The work that one candidate counts for; the constructions' own lie within a factor of ten. */
enum { CANDIDATE_COST = 150 };

/* A trial with more pairs than this is slow scalar work, so each is a block of its own. */
enum { FEW_PAIRS = 4 };

/* The bits of a candidate's number that the table keeps. They cover 70 GB of forms, and leave
 * enough of the print that in a table of 1e9 forms, one new form in 17 needs an old one made again.
 */
enum { NUMBER_BITS = 35 };

/* A round aims this much past what the yield so far suggests, so that one is usually enough. */
#define ROUND_MARGIN 1.05

typedef struct {
    void *forms, *keys;
    size_t trials, successes, survivors;
    uint64_t first;             /* the number of its first candidate */
    uint64_t number[KEY_BLOCK]; /* that of each form's candidate */
} form_block;

typedef struct {
    source base;
    trial_setup setup;
    portion own;
    trial_batch *batches;
    char *remade; /* keys, for each thread */
    unsigned threads;
    size_t width, key_bytes, batch_size, most_blocks, blocks;
    uint64_t done, forms, all_forms, capacity, memory; /* `done` counts blocks */
    tally sum;
    printset seen;
    key_block *keys;
    form_block *found;
    uint64_t start[MAX_BLOCKS + 1];
} sweep;

static void run_batch(const sweep *self, trial_batch *batch, uint64_t first) {
    self->setup.how->run(batch);
    claim_forms(&self->own, batch, first);
}

static size_t remade_bytes(const sweep *self) {
    return MOST_REMADE * self->key_bytes + FF_SLACK;
}

static size_t remake(void *context, unsigned thread, const uint64_t *numbers, size_t count,
                     const void **keys, uint16_t *from) {
    const sweep *self = context;
    trial_batch *batch = &self->batches[thread];
    char *rows = self->remade + thread * remade_bytes(self);
    trial_load_numbers(batch, numbers, count);
    run_batch(self, batch, 0);
    trial_keys(batch, rows);
    *keys = rows;
    for (size_t k = 0; k < batch->n; k++)
        from[k] = batch->candidate[batch->lane[k]];
    return batch->n;
}

static void mark_repeats(trial_batch *batch, uint8_t *state) {
    uint16_t index[TRIAL_LANES];
    batch->setup->how->mark_firsts(batch);
    for (size_t k = batch->f->ops->select(index, batch->work[0], true, batch->n); k--;)
        state[index[k]] = KEY_REPEAT;
}

static size_t next_dropped(const key_block *keys, size_t k) {
    _Static_assert(KEY_NEW == 0, "eight new keys are a zero");
    for (uint64_t eight; k + 8 <= keys->count; k += 8) {
        memcpy(&eight, keys->state + k, sizeof eight);
        if (eight)
            return k + lowest_bit(eight) / 8;
    }
    while (k < keys->count && keys->state[k] == KEY_NEW)
        k++;
    return k;
}

static void close_gaps(const sweep *self, size_t b) {
    const size_t bytes = self->width * self->setup.f->bytes;
    const key_block *keys = &self->keys[b];
    form_block *found = &self->found[b];
    char *forms = found->forms;
    found->survivors = 0;
    for (size_t begin = 0, end; begin < keys->count; begin = end + 1) {
        end = next_dropped(keys, begin);
        if (found->survivors != begin && end > begin)
            memmove(forms + found->survivors * bytes, forms + begin * bytes, (end - begin) * bytes);
        found->survivors += end - begin;
    }
}

static bool run_block(const sweep *self, trial_batch *batch, size_t b) {
    const ff_field *f = batch->f;
    const size_t most = self->own.block_size, key_bytes = self->key_bytes;
    form_block *found = &self->found[b];
    key_block *keys = &self->keys[b];
    found->forms = found->forms ? found->forms : allocate(most * self->width * f->bytes);
    found->keys = found->keys ? found->keys : allocate(most * key_bytes);
    if (!found->forms || !found->keys)
        return false;
    found->trials = portion_block(&self->own, self->done + b, &found->first);
    size_t count = 0;
    for (size_t done = 0; done < found->trials; done += self->batch_size, count += batch->n) {
        const uint64_t first = found->first + done;
        trial_load_sweep(batch, first, min_u64(self->batch_size, found->trials - done));
        run_batch(self, batch, first);
        if (self->own.has_table)
            trial_keys(batch, (char *)found->keys + count * key_bytes);
        f->ops->to_rows(ff_at(f, found->forms, count * self->width), batch->form[0], TRIAL_STRIDE,
                        self->width, batch->n);
        for (size_t k = 0; k < batch->n; k++)
            found->number[count + k] = first + batch->candidate[batch->lane[k]];
        memset(keys->state + count, KEY_NEW, batch->n);
        if (self->setup.how->mark_firsts)
            mark_repeats(batch, keys->state + count);
    }
    found->successes = keys->count = count;
    if (!self->own.has_table) {
        close_gaps(self, b);
        return true;
    }
    uint64_t prints[KEY_BLOCK];
    keys->keys = found->keys;
    keys->stride = key_bytes;
    keys->labels = found->number;
    prints_of(prints, found->keys, key_bytes, key_bytes, count);
    printset_prepare(&self->seen, keys, prints, self->own.by_print);
    found->successes = keys->start[KEY_PARTITIONS];
    return true;
}

/* The summary stops at the last form that is wanted, so it does not depend on the round's size. */
static void count_round(sweep *self, uint64_t wanted) {
    for (size_t b = 0; b < self->blocks; b++) {
        const key_block *keys = &self->keys[b];
        const form_block *found = &self->found[b];
        self->start[b + 1] = self->start[b] + found->survivors;
        if (self->start[b] < wanted && wanted <= self->start[b + 1]) {
            tally upto = self->sum;
            size_t k = 0;
            for (uint64_t fresh = self->start[b]; fresh < wanted; k++) {
                fresh += keys->state[k] == KEY_NEW;
                upto.successes += keys->state[k] != KEY_LEFT_OUT;
                upto.duplicates += keys->state[k] == KEY_REPEAT;
            }
            upto.trials += found->number[k - 1] - found->first + 1;
            self->base.tally = upto;
        }
        self->sum.trials += found->trials;
        self->sum.successes += found->successes;
        self->sum.duplicates += found->successes - found->survivors;
    }
    if (self->start[self->blocks] < wanted)
        self->base.tally = self->sum;
}

/* As many blocks as the yield so far suggests, but never enough to overrun the memory limit. */
static size_t round_blocks(const sweep *self, uint64_t wanted) {
    const uint64_t size = self->own.block_size;
    const double yield = ((double)self->forms + 1) / ((double)self->sum.trials + 1);
    const double needed = ROUND_MARGIN * (double)wanted / yield / (double)size + 1;
    const uint64_t most = min_u64(min_u64(self->most_blocks, 4 * self->blocks + 1),
                                  (self->capacity - self->forms) / size + 1);
    return min_u64((uint64_t)fmin(needed, (double)most), self->own.blocks - self->done);
}

static uint64_t work_of(const sweep *self, uint64_t blocks) {
    return capped_product(capped_product(blocks, self->own.block_size), CANDIDATE_COST);
}

static bool drop_repeats(sweep *self) {
    const size_t blocks = self->blocks;
    if (!printset_insert(&self->seen, self->keys, blocks))
        return false;
#pragma omp parallel for schedule(dynamic, 4) num_threads(self->threads) if (blocks > 4)
    for (size_t b = 0; b < blocks; b++)
        close_gaps(self, b);
    return true;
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
    if (failures || (self->own.has_table && !drop_repeats(self)))
        return OUT_OF_MEMORY(error);
    const uint64_t room = self->capacity - self->forms;
    count_round(self, min_u64(wanted, room));
    s->size = min_u64(self->start[blocks], room);
    self->forms += s->size;
    self->done += blocks;
    s->work = work_of(self, self->done);
    s->dry = s->size == self->start[blocks] &&
             (self->done == self->own.blocks || self->forms == self->all_forms);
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
    return work_of(self, self->done - later_blocks);
}

static void release(source *s) {
    sweep *self = (sweep *)s;
    for (size_t b = 0; b < self->most_blocks && self->found; b++) {
        free(self->found[b].forms);
        free(self->found[b].keys);
    }
    free(self->found);
    free(self->keys);
    free(self->remade);
    printset_free(&self->seen);
    trial_batches_free(self->batches, self->threads);
    free(self->setup.own);
}

static double expected_forms(const trial_setup *setup) {
    return setup->how->forms(setup->f->m, setup->word.pairs);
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

static void open_table(sweep *self, const request *forms) {
    const key_maker maker = {remake, self, self->key_bytes, NUMBER_BITS};
    const double wanted = fmin((double)forms->wanted, expected_forms(&self->setup));
    const uint64_t shards = self->own.split ? forms->shard.count : 1;
    self->capacity = printset_capacity(forms->memory);
    printset_init(&self->seen, self->key_bytes > sizeof(uint64_t) ? &maker : NULL,
                  min_u64((uint64_t)wanted / shards, self->capacity), self->threads);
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
    self->own = choose_portion(&self->setup, &forms, r->word.pairs > FEW_PAIRS ? 1 : KEY_BLOCK);
    self->base.split = self->own.split;
    self->threads = r->threads;
    self->memory = r->memory;
    self->width = description_size(&forms.word);
    self->key_bytes = trial_key_bytes(&self->setup);
    self->batch_size =
        min_u64(self->setup.lanes, bit((unsigned)min_u64(trial_bits(&self->setup, false), 63)));
    self->most_blocks = r->threads == 1
                            ? BLOCKS_ALONE
                            : min_u64((uint64_t)BLOCKS_A_THREAD * r->threads, MAX_BLOCKS);
    self->all_forms = count_forms(r->word.m, r->word.pairs);
    self->base.total = how->reaches_all ? self->all_forms : 0;
    self->capacity = COUNT_LIMIT;
    if (self->own.has_table)
        open_table(self, &forms);
    self->remade = allocate(r->threads * remade_bytes(self));
    self->batches = trial_batches_new(&self->setup, r->threads);
    self->keys = calloc(self->most_blocks, sizeof *self->keys);
    self->found = calloc(self->most_blocks, sizeof *self->found);
    if (!self->remade || !self->batches || !self->keys || !self->found)
        return OUT_OF_MEMORY(error);
    avoid_barren_start(&self->own, &self->setup, self->batches);
    return extend_source(r, how->lifts, s, error);
}
