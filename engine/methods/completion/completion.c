/* The search: each job is one batch of trials under one of the plans. The plans share the work, so
 * that one which has few words, or none, does not hold up the request. */
#include "completion.h"

#include "engine/methods/method.h"
#include "engine/stream/jobs.h"
#include "engine/stream/pool.h"

#include <math.h>

/* A plan gets a few batches before it retires, whatever the model says. */
enum { FEWEST_BATCHES = 4 };

/* A plan's share of the work is the cheapest one's, divided by two things.
 * - Its handicap is how much dearer it is, times RANK_HANDICAP for each plan that ranks above it.
 *   That stops at WORST_HANDICAP, so the dearer plans cost a few percent each if the model is
 * right, and slow the search by at most that factor if it is wrong.
 * - Its staleness is (1 + hits)^STALENESS_POWER, which is 16 once its words have each come once. */
enum { RANK_HANDICAP = 4, WORST_HANDICAP = 32, STALENESS_POWER = 4 };

typedef struct {
    request request;
    size_t plans;
    completion_plan plan[MAX_PLANS];
    trial_setup setup[MAX_PLANS];
    trial_batch *batches[MAX_PLANS];
    uint64_t batches_run[MAX_PLANS];
} completion;

/* How often each of a plan's orbits is expected to have come, if it is of full size. */
static double expected_hits(const completion *self, size_t k) {
    const completion_plan *plan = &self->plan[k];
    return (double)self->batches_run[k] * TRIALS_A_JOB * useful_chance(plan) / plan->orbits;
}

/* An orbit is smaller, and so comes less often, by the symmetries of its words. The Frobenius map
 * of K may fix them. A plan without symmetry must also find those that scalings fix, of which there
 * are at most as many as the word has points. */
static bool has_retired(const completion *self, size_t k) {
    const completion_plan *plan = &self->plan[k];
    const unsigned scalings = has_symmetry(plan, self->request.word.m) ? 1 : plan->weight;
    return self->batches_run[k] > FEWEST_BATCHES &&
           expected_hits(self, k) > RETIRING_HITS * plan->subfield * scalings;
}

/* The work that a plan will have had after one more batch, over its share. */
static float weighted_work(const completion *self, size_t k) {
    const completion_plan *plan = &self->plan[k];
    const double work = (double)(self->batches_run[k] + 1) * plan->trial_cost;
    const double handicap =
        fmin(WORST_HANDICAP, plan->cost / self->plan[0].cost * pow(RANK_HANDICAP, (double)k));
    const double staleness = pow(1 + fmin(expected_hits(self, k), RETIRING_HITS), STALENESS_POWER);
    return (float)(work * handicap * staleness);
}

static bool next_job(void *search, job *j) {
    completion *self = search;
    size_t best = self->plans;
    float least = INFINITY;
    for (size_t k = 0; k < self->plans; k++) {
        if (has_retired(self, k))
            continue;
        const float work = weighted_work(self, k);
        if (best == self->plans || work < least)
            best = k, least = work;
    }
    if (best == self->plans)
        return false;
    j->kind = best;
    j->number = self->batches_run[best]++;
    j->work = as_work(self->plan[best].trial_cost * TRIALS_A_JOB);
    return true;
}

static bool run_job(void *search, job *j, unsigned thread) {
    const completion *self = search;
    trial_batch *batch = &self->batches[j->kind][thread];
    trial_load_random(batch, NULL, j->number * TRIALS_A_JOB, TRIALS_A_JOB);
    completion_construction.run(batch);
    j->tally = (tally){.trials = TRIALS_A_JOB, .successes = batch->n};
    for (size_t k = 0; k < min_u64(batch->n, WORDS_A_BATCH) && !self->request.uniform; k++) {
        uint64_t *word = job_room(j, self->request.word.weight);
        if (!word)
            return false;
        j->words += completion_word(batch, k, word);
        j->work += as_work(self->plan[j->kind].word_cost);
    }
    return true;
}

static void release(void *search) {
    completion *self = search;
    for (size_t k = 0; k < MAX_PLANS; k++) {
        trial_batches_free(self->batches[k], self->request.threads);
        free(self->setup[k].own);
    }
}

static offer make_offer(const request *r) {
    completion_plan plans[MAX_PLANS];
    const size_t count = !has_own_words(r) ? 0 : completion_plans(r, plans);
    offer o = {.cost = count ? plans[0].cost : INFINITY, .scope = SOME_WORDS, .lists_words = true};
    for (size_t k = 0; k < count; k++)
        o.supply += plans[k].useful_orbits;
    /* A plain trial draws t + 1 elements. They must be among the 2t + 1 of a word that holds 0. */
    const uint64_t even = even_weight(&r->word);
    for (uint64_t k = 0; k <= even / 2 && r->uniform; k++)
        o.log2_chance += log2((double)(even - k)) - r->word.m;
    return o;
}

bchmin_status open_completion(const request *r, const completion_plan *plans, size_t count,
                              source **s, bchmin_error *error) {
    static const job_steps steps = {next_job, run_job, release};
    void *search;
    TRY(jobs_open(&steps, sizeof(completion), r, &search, s, error));
    completion *self = search;
    self->request = *r;
    self->plans = count;
    memcpy(self->plan, plans, count * sizeof *plans);
    for (size_t k = 0; k < self->plans; k++) {
        TRY(completion_setup(&self->setup[k], r, &self->plan[k], derive_seed(r->seed, k), error));
        if (!(self->batches[k] = trial_batches_new(&self->setup[k], r->threads)))
            return OUT_OF_MEMORY(error);
    }
    return BCHMIN_OK;
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    completion_plan plans[MAX_PLANS];
    return open_completion(r, plans, completion_plans(r, plans), s, error);
}

const method completion_method = {
    .name = "completion",
    .summary = "any t: a random search that completes half a word, helped by symmetry",
    .needs = "a d of at most 4096",
    .applies = can_be_pooled,
    .searches = true,
    .samples = true,
    .divide = divide_completion,
    .make_offer = make_offer,
    .open = open_source,
    .construction = &completion_construction};
