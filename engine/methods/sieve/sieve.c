/* The two methods: the plain sieve has one plan, and composition has a few, which take turns. */
#include "sieve.h"

#include "engine/methods/method.h"
#include "engine/stream/pool.h"

#include <math.h>

/* A plan retires when each orbit that it can find is expected to have come this often. */
enum { RETIRING_HITS = 20 };

typedef struct {
    request request;
    size_t plans;
    sieve_plan plan[MAX_SIEVE_PLANS];
    uint64_t jobs[MAX_SIEVE_PLANS];
} search;

/* The job goes to the plan whose next new word looks the cheapest. */
static bool next_job(void *context, job *j) {
    search *self = context;
    float least = INFINITY;
    for (size_t k = 0; k < self->plans; k++) {
        const sieve_plan *plan = &self->plan[k];
        const double hits =
            (double)self->jobs[k] * fmin(1, fmin(plan->job_words, MAX_SIEVED_WORDS) / plan->orbits);
        const float outlook = (float)(log(plan->cost) + hits);
        if ((float)hits < RETIRING_HITS && outlook < least)
            j->kind = k, least = outlook;
    }
    j->number = self->jobs[j->kind]++;
    j->work = as_work(self->plan[j->kind].job_work);
    return least < INFINITY;
}

static bool run_job(void *context, job *j, unsigned thread) {
    (void)thread;
    const search *self = context;
    return sieve_job(&self->request, &self->plan[j->kind],
                     derive_seed(derive_seed(self->request.seed, j->kind), j->number), j);
}

static offer offer_for(const request *r, bool composed) {
    sieve_plan plans[MAX_SIEVE_PLANS];
    offer o = {.cost = INFINITY, .scope = SOME_WORDS, .lists_words = true};
    if (!sieve_plans(r, composed, plans))
        return o;
    o.cost = plans[0].cost;
    o.supply = plans[0].supply;
    o.log2_chance = plans[0].log2_chance;
    return o;
}

static bchmin_status open_plans(const request *r, const sieve_plan *plans, size_t count, source **s,
                                bchmin_error *error) {
    static const job_steps steps = {next_job, run_job, NULL};
    void *context;
    TRY(jobs_open(&steps, sizeof(search), r, &context, s, error));
    search *self = context;
    self->request = *r;
    self->plans = count;
    memcpy(self->plan, plans, count * sizeof *plans);
    return BCHMIN_OK;
}

bchmin_status open_sieve_plan(const request *r, const sieve_plan *plan, source **s,
                              bchmin_error *error) {
    return open_plans(r, plan, 1, s, error);
}

static bchmin_status open_search(const request *r, bool composed, source **s, bchmin_error *error) {
    sieve_plan plans[MAX_SIEVE_PLANS];
    return open_plans(r, plans, sieve_plans(r, composed, plans), s, error);
}

static bool divide(division *d, bool composed) {
    sieve_plan plans[MAX_SIEVE_PLANS];
    const size_t count = sieve_plans(&d->request, composed, plans);
    for (const sieve_plan *plan = plans; plan < plans + count; plan++) {
        const double orbits = orbits_of_all_subspaces(plan, d->request.word.m);
        note_unsteered(d, fmin(orbits, RETIRING_HITS * plan->orbits), plan->cost);
        if (!(has_random_map(plan) ? divide_by_maps : divide_by_roots)(d, plan))
            return false;
    }
    return true;
}

static bool divide_sieve(division *d) {
    return divide(d, false);
}

static bool divide_composition(division *d) {
    return divide(d, true);
}

static bool applies(const shape *word) {
    return word->m <= MAX_SIEVE_M && can_be_pooled(word);
}

static offer sieve_offer(const request *r) {
    return offer_for(r, false);
}

static bchmin_status open_sieve(const request *r, source **s, bchmin_error *error) {
    return open_search(r, false, s, error);
}

static offer composition_offer(const request *r) {
    return offer_for(r, true);
}

static bchmin_status open_composition(const request *r, source **s, bchmin_error *error) {
    return open_search(r, true, s, error);
}

const method sieve_method = {
    .name = "sieve",
    .summary = "t up to about 12, for m <= 20: one pass over the field tests 2^m polynomials",
    .needs = "an m of at most 20, and a d of at most 4096",
    .applies = applies,
    .searches = true,
    .samples = true,
    .divide = divide_sieve,
    .make_offer = sieve_offer,
    .open = open_sieve};

const method composition_method = {
    .name = "composition",
    .summary = "larger t, for m <= 20: sieves for a light word, and takes its preimage under a map",
    .needs = "an m of at most 20, and a d of at most 4096",
    .applies = applies,
    .searches = true,
    .divide = divide_composition,
    .make_offer = composition_offer,
    .open = open_composition};
