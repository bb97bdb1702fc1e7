/* Runs a construction's trials, and counts how they end. */
#include "engine/methods/method.h"
#include "engine/util/keyset.h"
#include "engine/util/machine.h"
#include "options.h"

#include <math.h>
#include <omp.h>
#include <stdio.h>

enum { MAX_BLOCKS = 1024, DEFAULT_TRIALS = 1000000 };

/* A step's blocks double, up to MAX_BLOCKS, while it takes less than this. The counts do not depend
 * on where steps end. */
#define SHORT_STEP_SECONDS 0.02

/* Candidates in one shard of an exhaustive study: a few hours of one machine. */
#define MAX_EXHAUSTIVE 0x1p40

struct bchmin_study {
    bchmin_code shown; /* the code, with the weight that is studied */
    bchmin_code *code;
    trial_setup setup;
    trial_batch *batches;
    unsigned threads;
    bool exhaustive, distinct;
    shard whole, part; /* the shard, and this rank's part of it */
    uint64_t outer[MAX_PARAMETERS];
    /* It counts the candidates from `begin` to `end`. A shard that looks for distinct forms must
     * run the others too, since any of them may give a form whose hash is its own. */
    uint64_t begin, end, next, last;
    uint64_t successes, failures[MAX_CAUSES], memory;
    size_t blocks;
    keyset seen;
    key_block *keys;
    buffer key_rows[MAX_BLOCKS];
    char identity[200];
};

/* The outer parameters are fixed for the study: the first in their sweep that admit any trial. */
static void fix_outer(bchmin_study *s) {
    const unsigned inner_bits = trial_bits(&s->setup, false);
    if (!s->setup.outer)
        return;
    for (uint64_t step = 0;; step++) {
        trial_outer_values(&s->setup, step, s->outer);
        trial_load_at(s->batches, s->outer, 0, bit((unsigned)min_u64(inner_bits, 5)));
        if (s->batches->n)
            return;
    }
}

static bchmin_status choose_word(bchmin_study *s, const method *how, bchmin_error *error) {
    if (!how || !how->construction || !how->construction->causes[0])
        return REFUSE(error, "%s has no success probability to study; see 'bchmin list studies'",
                      how ? how->name : "auto");
    const unsigned pairs = how->construction->pairs, m = s->code->field.m;
    if (!pairs && !s->code->d)
        return REFUSE(error, "a study of %s needs a distance; add -t T or -d D", how->name);
    s->shown = code_for_weight(s->code, s->code->d ? s->code->word.weight : quadric_points(pairs));
    if (!how->applies(&s->shown.word))
        return REFUSE(error,
                      "%s does not apply to m = %u, d = %" PRIu64 ": it needs %s, with m >= %u",
                      how->name, m, s->shown.word.weight, how->needs, pairs ? 2 * pairs : 2);
    return BCHMIN_OK;
}

static bchmin_status choose_range(bchmin_study *s, const bchmin_options *options,
                                  bchmin_error *error) {
    const double candidates = ldexp(1, (int)trial_bits(&s->setup, false));
    if (options->exhaustive && options->trials)
        return REFUSE(error, "--trials and --exhaustive contradict each other; give one of them");
    if ((s->exhaustive || s->distinct) && !s->setup.parameters)
        return REFUSE(error, "this method has no sweep and no forms; use --trials alone");
    if (s->exhaustive && candidates > MAX_EXHAUSTIVE * (double)s->part.count)
        return REFUSE(error,
                      "--exhaustive would take %.3g trials at m = %u, and the limit is %.3g a "
                      "shard; use --trials",
                      candidates, s->code->field.m, MAX_EXHAUSTIVE);
    const uint64_t total = s->exhaustive     ? (uint64_t)candidates
                           : options->trials ? options->trials
                                             : DEFAULT_TRIALS;
    s->begin = share_start(total, s->part.index, s->part.count);
    s->end = share_start(total, s->part.index + 1, s->part.count);
    s->next = s->distinct ? 0 : s->begin;
    s->last = s->distinct ? total : s->end;
    snprintf(s->identity, sizeof s->identity,
             "poly=%s d=%" PRIu64 " %s=%" PRIu64 " seed=%" PRIu64 " distinct=%d",
             s->code->polynomial, s->shown.word.weight, s->exhaustive ? "exhaustive" : "trials",
             total, options->seed, s->distinct);
    return BCHMIN_OK;
}

static bchmin_status build(bchmin_study *s, const bchmin_options *options, bchmin_error *error) {
    if (!s)
        return OUT_OF_MEMORY(error);
    s->threads = options_threads(options);
    s->exhaustive = options->exhaustive;
    s->distinct = options->distinct;
    s->whole = options_shard(options);
    TRY(options_finest_shard(options, &s->part, error));
    s->memory = options_memory(options);
    s->blocks = 1;
    TRY(bchmin_code_new(options, &s->code, error));
    TRY(choose_word(s, options->method, error));
    TRY(trial_setup_init(&s->setup, options->method->construction, s->code, &s->shown.word,
                         options->seed, error));
    TRY(choose_range(s, options, error));
    s->batches = trial_batches_new(&s->setup, s->threads);
    if (!s->batches || (s->distinct && !(s->keys = calloc(MAX_BLOCKS, sizeof *s->keys))))
        return OUT_OF_MEMORY(error);
    if (s->distinct)
        keyset_init(&s->seen, trial_key_bytes(&s->setup), false, 0);
    fix_outer(s);
    return BCHMIN_OK;
}

bchmin_status bchmin_study_new(const bchmin_options *options, bchmin_study **study,
                               bchmin_error *error) {
    *study = allocate_zeroed(sizeof **study);
    const bchmin_status status = build(*study, options, error);
    if (status != BCHMIN_OK) {
        bchmin_study_free(*study);
        *study = NULL;
    }
    return status;
}

void bchmin_study_free(bchmin_study *study) {
    if (!study)
        return;
    for (size_t k = 0; k < MAX_BLOCKS; k++)
        free(study->key_rows[k].memory);
    free(study->keys);
    keyset_free(&study->seen);
    trial_batches_free(study->batches, study->threads);
    free(study->setup.own);
    bchmin_code_free(study->code);
    free(study);
}

/* Returns the successes, or UINT64_MAX without memory. */
static uint64_t run_block(bchmin_study *s, size_t b, uint64_t first, uint64_t end) {
    trial_batch *batch = &s->batches[omp_get_thread_num()];
    const size_t key_bytes = s->seen.key_bytes;
    if (s->distinct && !buffer_reserve(&s->key_rows[b], KEY_BLOCK * key_bytes))
        return UINT64_MAX;
    uint64_t successes = 0;
    for (; first < end; first += s->setup.lanes, successes += batch->n) {
        (s->exhaustive ? trial_load_at : trial_load_random)(batch, s->outer, first,
                                                            min_u64(s->setup.lanes, end - first));
        s->setup.how->run(batch);
        if (s->distinct)
            trial_keys(batch, (char *)s->key_rows[b].memory + successes * key_bytes);
    }
    if (s->distinct)
        keyset_prepare_all(&s->seen, &s->keys[b], s->key_rows[b].memory, successes, s->part);
    return successes;
}

bchmin_status bchmin_study_step(bchmin_study *s, bchmin_error *error) {
    const uint64_t stop = s->next < s->begin ? s->begin : s->next < s->end ? s->end : s->last;
    const uint64_t first = s->next, end = min_u64(stop, first + s->blocks * KEY_BLOCK);
    const size_t blocks = divide_up(end - first, KEY_BLOCK);
    const double start = seconds_now();
    uint64_t successes = 0;
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(s->threads) reduction(+ : successes, failures) if (blocks > 1)
    for (size_t b = 0; b < blocks; b++) {
        const uint64_t found =
            run_block(s, b, first + b * KEY_BLOCK, min_u64(end, first + (b + 1) * KEY_BLOCK));
        failures += found == UINT64_MAX;
        successes += found;
    }
    if (failures || (s->distinct && !keyset_insert(&s->seen, s->keys, blocks, s->threads)))
        return OUT_OF_MEMORY(error);
    const bool own = first >= s->begin && first < s->end;
    s->successes += own ? successes : 0;
    for (trial_batch *batch = s->batches; batch < s->batches + s->threads; batch++)
        for (size_t cause = 0; cause < MAX_CAUSES; cause++) {
            s->failures[cause] += own ? batch->failures[cause] : 0;
            batch->failures[cause] = 0;
        }
    s->next = end;
    if (seconds_now() - start < SHORT_STEP_SECONDS)
        s->blocks = min_u64(2 * s->blocks, MAX_BLOCKS);
    if (s->distinct && keyset_size(&s->seen) > keyset_capacity(&s->seen, s->memory))
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "the table of distinct forms is full; raise --memory, or take fewer trials");
    return BCHMIN_OK;
}

const bchmin_code *bchmin_study_code(const bchmin_study *study) {
    return &study->shown;
}

const char *bchmin_study_identity(const bchmin_study *study) {
    return study->identity;
}

uint64_t bchmin_study_get(const bchmin_study *study, bchmin_statistic statistic) {
    switch (statistic) {
    case BCHMIN_TRIALS:
        return study->successes + study->failures[0] + study->failures[1] + study->failures[2];
    case BCHMIN_SUCCESSES:
        return study->successes;
    case BCHMIN_WORDS:
        return keyset_size(&study->seen);
    case BCHMIN_PLANNED:
        return study->end - study->begin;
    case BCHMIN_FINISHED:
        return study->next == study->last;
    case BCHMIN_THREADS:
        return study->threads;
    case BCHMIN_SHARD:
        return study->whole.index;
    case BCHMIN_SHARDS:
        return study->whole.count;
    default:
        return 0;
    }
}

const char *bchmin_study_cause(const bchmin_study *study, size_t index, uint64_t *count) {
    *count = index < MAX_CAUSES ? study->failures[index] : 0;
    return index < MAX_CAUSES ? study->setup.how->causes[index] : NULL;
}

void bchmin_study_theory(const bchmin_study *study, double *exact, double *bound) {
    *exact = *bound = NAN;
    if (study->setup.how->theory)
        study->setup.how->theory(&study->setup, study->outer, exact, bound);
}
