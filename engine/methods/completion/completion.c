/* The source: runs batches of several plans on all threads, and keeps the distinct classes.
 * A plan's words may be few or none, so the dearer plans get a share of the work too. */
#include "completion.h"

#include "engine/methods/method.h"
#include "engine/planner/reach.h"
#include "engine/util/keyset.h"
#include "engine/word/lift.h"
#include "engine/word/structure.h"

#include <math.h>
#include <omp.h>

enum { MAX_JOBS = 1024 };

typedef struct {
    size_t plan, words, successes;
    uint64_t number;
    buffer found;
} job;

typedef struct {
    source base;
    request request;
    size_t even, plans;
    completion_plan plan[MAX_PLANS];
    trial_setup setup[MAX_PLANS];
    trial_batch *batches[MAX_PLANS];
    uint64_t batches_run[MAX_PLANS];
    job job[MAX_JOBS];
    size_t jobs, at_job, at_word;
    uint64_t scalings, at_scaling, factor;
    keyset seen;
    uint64_t *set, *moved, *least;
} completion;

static bool applies(const shape *word) {
    return even_weight(word) <= MAX_COMPLETED_WEIGHT;
}

/* The plan that is furthest behind its share. The share shrinks as a plan's finds start to repeat.
 * Returns `plans` once each has hit every word that it can find some 40 times over. */
static size_t next_plan(const completion *self) {
    size_t best = self->plans;
    float least = INFINITY;
    for (size_t k = 0; k < self->plans; k++) {
        const completion_plan *plan = &self->plan[k];
        const double trials = (double)self->batches_run[k] * TRIAL_LANES;
        const double hits =
            trials * fmin(plan->chance, (double)WORDS_A_BATCH / TRIAL_LANES) / plan->orbits;
        if (hits > 40 * plan->subfield && trials > 4 * TRIAL_LANES)
            continue;
        const double staleness = pow(1 + fmin(hits, 40), 4);
        const double handicap =
            fmin(32, plan->cost / self->plan[0].cost * (double)bit(2 * (unsigned)k));
        const float behind =
            (float)((trials + TRIAL_LANES) * plan->trial_cost * staleness * handicap);
        if (best == self->plans || behind < least)
            best = k, least = behind;
    }
    return best;
}

static bool run_job(const completion *self, job *j) {
    trial_batch *batch = &self->batches[j->plan][omp_get_thread_num()];
    trial_load_random(batch, NULL, j->number * TRIAL_LANES, TRIAL_LANES);
    completion_construction.run(batch);
    j->successes = batch->n;
    j->words = 0;
    const size_t used = min_u64(batch->n, WORDS_A_BATCH);
    if (used && !buffer_reserve(&j->found, used * self->even * sizeof(uint64_t)))
        return false;
    for (size_t k = 0; k < used; k++)
        j->words += completion_word(batch, k, (uint64_t *)j->found.memory + j->words * self->even);
    return true;
}

/* Rounds double until each thread has about 20 ms of work. */
static bchmin_status search(completion *self, bchmin_error *error) {
    const unsigned threads = self->request.threads;
    const size_t most = min_u64(max_u64(2 * self->jobs, threads), MAX_JOBS);
    double cost = 0;
    size_t jobs = 0;
    for (size_t plan;
         jobs < most && (jobs < threads || cost < 0.02 * PRODUCTS_A_SECOND * threads) &&
         (plan = next_plan(self)) < self->plans;
         jobs++) {
        self->job[jobs].plan = plan;
        self->job[jobs].number = self->batches_run[plan]++;
        cost += self->plan[plan].trial_cost * TRIAL_LANES;
    }
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(threads) reduction(+ : failures)
    for (size_t k = 0; k < jobs; k++)
        failures += !run_job(self, &self->job[k]);
    for (size_t k = 0; k < jobs; k++)
        self->base.tally.successes += self->job[k].successes;
    self->base.tally.trials += jobs * TRIAL_LANES;
    self->base.dry = !jobs;
    self->jobs = jobs;
    self->at_job = 0;
    return failures ? OUT_OF_MEMORY(error) : BCHMIN_OK;
}

/* Leaves in `least` the translate that sorts first, which stands for the class. It starts 0, v for
 * the least difference v in the set, and only neighbours in sorted order differ by that. */
static void least_translate(const completion *self) {
    const size_t n = self->even;
    const uint64_t *set = self->set;
    uint64_t closest = UINT64_MAX;
    for (size_t k = 1; k < n; k++)
        closest = min_u64(closest, set[k] ^ set[k - 1]);
    bool first = true;
    for (size_t k = 0; k < n; k++) {
        if (!(k && (set[k] ^ set[k - 1]) == closest) &&
            !(k + 1 < n && (set[k] ^ set[k + 1]) == closest))
            continue;
        for (size_t e = 0; e < n; e++)
            self->moved[e] = set[e] ^ set[k];
        sort_u64(self->moved, n);
        if (first || memcmp(self->moved, self->least, n * sizeof *set) < 0)
            memcpy(self->least, self->moved, n * sizeof *set);
        first = false;
    }
}

/* Lists the class of the present word and scaling in the order of support.h. Returns its span. */
static unsigned arrange_candidate(const completion *self, void *row) {
    const ff_field *f = &self->request.code->field;
    const uint64_t *word =
        (uint64_t *)self->job[self->at_job].found.memory + self->at_word * self->even;
    for (size_t k = 0; k < self->even; k++)
        self->set[k] = ff_mul(f, word[k], self->factor);
    sort_u64(self->set, self->even);
    least_translate(self);
    echelon periods;
    uint64_t basis[64];
    const size_t cosets = divide_by_periods(self->least, self->even, &periods);
    const unsigned span = echelon_basis(&periods, basis);
    append_cosets(self->least, cosets, basis, span);
    ff_narrow(f, row, self->least + !self->request.word.extended, self->request.word.weight);
    return span;
}

static bool find_candidate(completion *self) {
    if (self->at_scaling == self->scalings) {
        self->at_scaling = 0;
        self->factor = 1;
        self->at_word++;
    }
    while (self->at_job < self->jobs && self->at_word == self->job[self->at_job].words) {
        self->at_job++;
        self->at_word = 0;
    }
    return self->at_job < self->jobs;
}

/* A round's classes must have periods of one dimension, so a change ends it. */
static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    completion *self = (completion *)s;
    const request *r = &self->request;
    const ff_field *f = &r->code->field;
    if (!find_candidate(self))
        TRY(search(self, error));
    uint64_t room = keyset_capacity(&self->seen, r->memory) - keyset_size(&self->seen);
    if (!room)
        return FAIL(error, BCHMIN_INCOMPLETE, "the table of duplicates is full; raise --memory");
    s->size = 0;
    for (size_t tried = 0; tried < ROUND_ELEMENTS / self->even && s->size < min_u64(wanted, room) &&
                           find_candidate(self);
         tried++) {
        void *row = ff_at(f, self->base.rows, s->size * r->word.weight);
        const unsigned span = arrange_candidate(self, row);
        if (s->size && span != s->span)
            break;
        key_state state = KEY_NEW;
        if (!r->no_scalings && !keyset_add(&self->seen, row, UNSHARDED, &state, NULL))
            return OUT_OF_MEMORY(error);
        s->span = span;
        s->size += state == KEY_NEW;
        s->tally.duplicates += state == KEY_REPEAT;
        self->at_scaling++;
        self->factor = ff_mul(f, self->factor, r->code->generator);
    }
    return BCHMIN_OK;
}

static void release(source *s) {
    completion *self = (completion *)s;
    for (size_t k = 0; k < MAX_PLANS; k++) {
        trial_batches_free(self->batches[k], self->request.threads);
        free(self->setup[k].own);
    }
    for (size_t k = 0; k < MAX_JOBS; k++)
        free(self->job[k].found.memory);
    keyset_free(&self->seen);
    free(self->set);
}

/* A multiple of a word costs far less than a new word. So search for about a second, and make up
 * the rest of the request with multiples. */
static uint64_t scalings_of_each(const request *r) {
    const reach estimate = estimate_reach(r, &completion_method);
    const double found = fmax(1, fmin(fmax(16, 1 / estimate.seconds), estimate.orbits / 4));
    if (r->no_scalings)
        return 1;
    return found < 2 ? r->code->field.mask
                     : min_u64(divide_up(r->wanted, (uint64_t)found), r->code->field.mask);
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    if (r->all)
        return REFUSE(error, "completion is a random search and cannot know when it has every "
                             "word; use -n");
    completion *self = allocate_zeroed(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *s = &self->base;
    self->base = (source){.advance = advance,
                          .fetch = fetch_held,
                          .row_bytes = r->word.weight * r->code->field.bytes,
                          .release = release,
                          .lists_words = true,
                          .may_stall = true};
    self->request = *r;
    self->even = even_weight(&r->word);
    self->scalings = scalings_of_each(r);
    self->factor = 1;
    keyset_init(&self->seen, r->word.weight * r->code->field.bytes, false, 0);
    self->set = malloc(3 * self->even * sizeof *self->set);
    self->base.rows = allocate(ROUND_ELEMENTS * r->code->field.bytes);
    if (!self->set || !self->base.rows)
        return OUT_OF_MEMORY(error);
    self->moved = self->set + self->even;
    self->least = self->moved + self->even;
    self->plans = completion_plans(r, self->plan);
    for (size_t k = 0; k < self->plans; k++) {
        TRY(completion_setup(&self->setup[k], r, &self->plan[k], derive_seed(r->seed, k), error));
        if (!(self->batches[k] = trial_batches_new(&self->setup[k], r->threads)))
            return OUT_OF_MEMORY(error);
    }
    return BCHMIN_OK;
}

const method completion_method = {
    .name = "completion",
    .summary = "any t: a random search that completes half a word, helped by symmetry",
    .needs = "a d of at most 4096",
    .applies = applies,
    .open = open_source,
    .construction = &completion_construction};
