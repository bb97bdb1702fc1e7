/* Stern's search on the folds of the code. A fold by a group of order h is h times shorter in its
 * length, its checks and its words, so a find costs about the h-th root of one in the whole code.
 * But it has fewer words, and often none. So the promising folds take turns. */
#include "engine/code/zeros.h"
#include "engine/matrix/homes.h"
#include "engine/methods/method.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"
#include "engine/word/canonical.h"

#include <math.h>

/* The folds that take turns, and what the dearest of them may cost. */
enum { MOST_FOLDS = 32 };
#define HOPELESS_COST (300 * WORK_A_SECOND)

/* Folds have words that a model of random checks does not foresee. So where that expects x < 1
 * orbits, the chance of one is taken to be this root of x. */
enum { OPTIMISM = 4 };

/* A fold retires when each of its orbits is expected to have come this often. A job is cut short
 * at the second number, so that a small fold does not give the same words over and over. */
enum { RETIRING_HITS = 12, HITS_A_JOB = 2 };

/* A fold's work counts against it this many times at most, however much dearer it is than the best.
 * So if the model is wrong about the best, the search is at most that much slower. */
enum { WORST_HANDICAP = 16 };

/* As in information_set.c. */
enum { WORDS_A_ROUND = 16, WORDS_A_JOB = 64 };

/* Fewer fitting words than this for each orbit make every fold hopeless in a shortened code. */
#define FEWEST_FITS 1e-7

typedef struct {
    group group;
    double cost;   /* of a useful word; INFINITY once the fold has retired */
    double supply; /* the orbits, or placed words, that it is expected to have */
    double hits;   /* on any one orbit, in a job */
    uint64_t rounds_a_job, job_work, jobs;
    quarry quarry;
    stern_search stern; /* made at its first turn */
} prospect;

typedef struct {
    request request;
    size_t count;
    prospect prospect[MOST_FOLDS];
    double best_cost; /* as it was guessed */
    bool out_of_memory;
} search;

/* The class of words that is likeliest to come: a further full column makes a word harder to find
 * by about the share of the columns that are checks. Sets its size before the checks. */
static unsigned likeliest_columns(const union_counts *u, const puzzle *z, double *log2_sets) {
    const double penalty = log2(fmin(1, (double)(z->checks + 1) / (double)z->columns));
    unsigned best = 0;
    *log2_sets = -INFINITY;
    for (size_t k = 0; k < LENGTH_OF(u->log2_sets) && k < u->most_full; k++) {
        const unsigned columns = (unsigned)(u->most_full - k);
        if ((float)(u->log2_sets[k] + columns * penalty) > (float)(*log2_sets + best * penalty))
            best = columns, *log2_sets = u->log2_sets[k];
    }
    return best;
}

/* Plans the rounds for the puzzle in p->stern. `checks` counts those of the free columns too. */
static void price(prospect *p, const request *r, const cycle_counts *cycles, uint64_t checks) {
    const uint64_t weight = even_weight(&r->word);
    const union_counts unions = count_unions(&p->group, cycles, weight);
    double log2_sets;
    const unsigned columns = likeliest_columns(&unions, &p->stern.puzzle, &log2_sets);
    const double in_orbit = fixed_words_in_orbit(&p->group, r->word.m);
    const double log2_words = log2_sets - (double)checks;
    const placement_odds odds = odds_of_placing(r, (double)group_order(&p->group));
    const double orbits = exp2(log2_words) / in_orbit;
    const double chance = fmin(1, (orbits < 1 ? pow(orbits, 1.0 / OPTIMISM) : orbits) * odds.fits);
    p->cost = INFINITY;
    if (!columns || !(chance * HOPELESS_COST > WORK_A_SECOND / 1000))
        return;
    const quarry q = {columns,
                      columns,
                      fmax(log2_words, log2(in_orbit)),
                      WORDS_A_ROUND,
                      (double)canonical_cost(r->word.m, weight),
                      0};
    const round_plan *plan = &p->stern.plan;
    p->quarry = q;
    p->stern.plan = plan_round(&p->stern.puzzle, &q);
    if (!plan->rows)
        return;
    const double find =
        (cost_of_find(plan, &q) + odds.cost) * fmin(fmax(1, orbits), 1 / fmin(1, odds.fits));
    const double making = folding_cost((double)bit(r->word.m), r->distance, (double)checks,
                                       (double)p->stern.puzzle.columns);
    p->cost = (double)as_work((making + find) / chance);
    p->supply = orbits * odds.fits;
    const double hits = fmin(1, exp2(plan->log2_chance) * in_orbit);
    p->rounds_a_job = min_u64(rounds_in_job(work_of_round(plan, &q)), as_work(HITS_A_JOB / hits));
    p->job_work = as_work((double)p->rounds_a_job * plan->cost);
    p->hits = hits * (double)p->rounds_a_job;
}

static prospect guess(const request *r, const group *h) {
    prospect p = {.group = *h, .cost = INFINITY};
    const cycle_counts cycles = guess_cycles(h, r->word.m);
    const uint64_t checks = guess_checks(h, r->word.m, r->distance);
    double small = cycles.origin;
    for (unsigned turns = 1; turns < h->turns; turns++)
        small += cycles.closing_after[turns];
    const size_t freed = min_u64((size_t)small, most_free_columns(checks));
    const size_t columns = (size_t)(cycles.closing_after[h->turns] + small) - freed;
    if (checks > MAX_FOLD_CHECKS || !columns)
        return p;
    /* The estimate of the checks may be a few too high, and must not rule out a small fold. */
    p.stern.puzzle = (puzzle){columns, min_u64(checks + 1 - freed, columns - 1), 1,
                              (unsigned)(even_weight(&r->word) / group_order(h))};
    price(&p, r, &cycles, checks);
    return p;
}

/* Every coset of a subspace of size s has the same non-zero power sum at the exponent s - 1. So a
 * code that checks that sum has no word of an odd number of them. */
static bool has_odd_cosets(const request *r, const group *h) {
    return h->periods && bit(h->periods) < r->distance && (even_weight(&r->word) >> h->periods) % 2;
}

/* The cheapest first. */
static size_t best_prospects(const request *r, prospect *best) {
    const uint64_t weight = even_weight(&r->word);
    if (r->word.m > MAX_GROUP_M || !can_be_folded(r->word.m, r->distance) ||
        odds_of_placing(r, 1).fits < FEWEST_FITS)
        return 0;
    group groups[MAX_GROUPS];
    size_t count = 0;
    for (size_t k = groups_for_weight(r->word.m, weight, groups); k--;) {
        if (has_odd_cosets(r, &groups[k]))
            continue;
        const prospect p = guess(r, &groups[k]);
        if (p.cost > HOPELESS_COST || (count == MOST_FOLDS && p.cost >= best[count - 1].cost))
            continue;
        size_t place = count < MOST_FOLDS ? count++ : count - 1;
        for (; place && best[place - 1].cost > p.cost; place--)
            best[place] = best[place - 1];
        best[place] = p;
    }
    return count;
}

/* Makes the fold, and prices it again by its true rank. Returns the work that this took. */
static uint64_t make_fold(search *self, prospect *p) {
    const request *r = &self->request;
    stern_search *stern = &p->stern;
    const fold *made = &stern->fold;
    if (!fold_by_group(&stern->fold, r->code, r->distance, &p->group, r->seed)) {
        self->out_of_memory = true;
        return 0;
    }
    stern_aim(stern, &r->code->field, r->word.weight);
    stern->most_words = WORDS_A_JOB;
    const cycle_counts cycles = guess_cycles(&p->group, r->word.m);
    const uint64_t rank = made->checks + made->free_columns;
    /* A set of the right weight passes the check of parity by itself. */
    price(p, r, &cycles, rank - (rank && !p->group.periods));
    return as_work(folding_cost((double)bit(r->word.m), r->distance, (double)rank,
                                (double)made->matrix.columns));
}

/* What the fold's next new word looks like costing. Each hit on a given orbit makes it e times less
 * likely that the orbit is still to come. */
static float outlook(const prospect *p, double best_cost) {
    const double hits = p->hits * (double)p->jobs, work = (double)(p->jobs * p->job_work);
    const double cost = p->cost * exp(hits);
    if (hits >= RETIRING_HITS || cost > HOPELESS_COST)
        return INFINITY;
    return (float)(cost + work * fmin(WORST_HANDICAP, cost / best_cost));
}

static prospect *choose_fold(search *self) {
    prospect *best = NULL;
    float least = INFINITY;
    for (prospect *p = self->prospect; p < self->prospect + self->count; p++) {
        const float next = outlook(p, self->best_cost);
        if (next < least)
            best = p, least = next;
    }
    return best;
}

static bool next_job(void *context, job *j) {
    search *self = context;
    prospect *p;
    while ((p = choose_fold(self)) && !p->stern.ops && !self->out_of_memory)
        j->work += make_fold(self, p);
    if (!p)
        return false;
    j->kind = (size_t)(p - self->prospect);
    j->number = p->jobs++;
    j->work += p->job_work;
    return true;
}

static bool run_job(void *context, job *j, unsigned thread) {
    (void)thread;
    const search *self = context;
    const prospect *p = &self->prospect[j->kind];
    const uint64_t seed = derive_seed(derive_seed(self->request.seed, j->kind), j->number);
    return !self->out_of_memory && stern_rounds(&p->stern, seed, p->rounds_a_job, j);
}

static void release(void *context) {
    search *self = context;
    for (size_t k = 0; k < self->count; k++)
        fold_free(&self->prospect[k].stern.fold);
}

static offer make_offer(const request *r) {
    prospect best[MOST_FOLDS];
    offer o = {.cost = INFINITY, .scope = SOME_WORDS, .lists_words = true};
    if (best_prospects(r, best)) {
        o.cost = best[0].cost;
        o.supply = best[0].supply;
    }
    return o;
}

static homeland homeland_of(const prospect *p, unsigned m) {
    return (homeland){.order = group_order(&p->group),
                      .cycles = (uint64_t)guess_cycles(&p->group, m).closing_after[p->group.turns],
                      .in_orbit = fixed_words_in_orbit(&p->group, m),
                      .quarry = p->quarry};
}

/* Whether the likeliest words have small cycles that are not free. Those are in no home. */
static bool needs_small_columns(const prospect *p, const shape *word) {
    const cycle_counts cycles = guess_cycles(&p->group, word->m);
    return p->quarry.most * group_order(&p->group) < word->weight &&
           p->stern.puzzle.columns > (size_t)cycles.closing_after[p->group.turns] + 1;
}

/* Only the fold that is guessed to be the best is made. */
static bool divide(division *d) {
    const unsigned m = d->request.word.m;
    search self = {.request = d->request};
    self.count = best_prospects(&d->request, self.prospect);
    prospect *best = NULL;
    float least = INFINITY;
    for (prospect *p = self.prospect; p < self.prospect + self.count; p++) {
        note_unsteered(d, fmax(1, p->supply), cost_of_find(&p->stern.plan, &p->quarry));
        if (needs_small_columns(p, &d->request.word))
            continue;
        const homeland land = homeland_of(p, m);
        const float cost = plan_homes(d, &land, &p->stern.puzzle).cost;
        if (cost < least)
            best = p, least = cost;
    }
    if (!best || least >= d->cost)
        return true;
    make_fold(&self, best);
    const homeland land = homeland_of(best, m);
    const bool fine =
        !self.out_of_memory && (best->cost == INFINITY || divide_by_homes(d, &land, &best->stern));
    release(&self);
    return fine;
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    static const job_steps steps = {next_job, run_job, release};
    void *context;
    TRY(jobs_open(&steps, sizeof(search), r, &context, s, error));
    search *self = context;
    self->request = *r;
    self->count = best_prospects(r, self->prospect);
    self->best_cost = self->prospect[0].cost;
    return BCHMIN_OK;
}

static bool applies(const shape *word) {
    return word->m <= MAX_GROUP_M && can_be_pooled(word);
}

const method fold_method = {
    .name = "fold",
    .summary = "any t, for m <= 16: Stern's search among the words that a group of maps fixes",
    .needs = "an m of at most 16, and a d of at most 4096",
    .applies = applies,
    .searches = true,
    .divide = divide,
    .make_offer = make_offer,
    .open = open_source};
