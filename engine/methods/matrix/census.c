/* Every word of a weight. An exhaustive search proves that it has them all, so it serves wherever
 * it is quick or the cheaper. Otherwise this runs the searches of schedule.h. */
#include "engine/matrix/schedule.h"
#include "engine/methods/method.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"

#include <math.h>

extern const method exhaustive_method;

/* A proof is worth this much work, even where the random search would need less. */
#define PROOF_WORK (0.25 * WORK_A_SECOND)

typedef struct {
    schedule schedule;
    uint64_t jobs;
} search;

static bool next_job(void *context, job *j) {
    search *self = context;
    if (self->jobs == self->schedule.jobs)
        return false;
    j->number = self->jobs++;
    j->work = scheduled_work(&self->schedule, j->number);
    return true;
}

static bool run_job(void *context, job *j, unsigned thread) {
    (void)thread;
    return run_scheduled_job(&((const search *)context)->schedule, j);
}

static void release(void *context) {
    schedule_free(&((search *)context)->schedule);
}

/* In a shortened code, every translate of every find is tried. */
static offer scheduled_offer(const request *r) {
    offer o = {.miss = r->miss, .scope = EVERY_WORD, .lists_words = true};
    o.cost = o.whole_cost = guess_schedule_work(r);
    if (!(o.cost < INFINITY))
        return o;
    const double orbits = expected_orbits(r);
    const double translates =
        r->place.zero == ZERO_ALWAYS ? (double)even_weight(&r->word) : (double)bit(r->word.m);
    if (r->place.length)
        o.whole_cost += fmax(1, orbits) * -log(o.miss) * translates * (double)candidate_cost(r);
    o.supply = orbits * odds_of_placing(r, 1).fits;
    o.cost = o.whole_cost / fmax(1, o.supply / -log(o.miss));
    return o;
}

static offer make_offer(const request *r) {
    const offer proof = exhaustive_method.make_offer(r), random = scheduled_offer(r);
    const bool prove = proof.cost < INFINITY &&
                       as_work(proof.whole_cost) <= as_work(fmax(random.whole_cost, PROOF_WORK));
    return prove ? proof : random;
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    static const job_steps steps = {next_job, run_job, release};
    if (make_offer(r).miss == 0)
        return exhaustive_method.open(r, s, error);
    void *context;
    TRY(jobs_open(&steps, sizeof(search), r, &context, s, error));
    search *self = context;
    if (!schedule_init(&self->schedule, r))
        return OUT_OF_MEMORY(error);
    EXPECT(self->schedule.work < INFINITY);
    return BCHMIN_OK;
}

const method census_method = {
    .name = "census",
    .summary = "every word of the code's true minimum weight, but for a chance of 1e-10 an orbit",
    .needs = "a d of at most 4096",
    .applies = can_be_pooled,
    .searches = true,
    .finds_minimum = true,
    .make_offer = make_offer,
    .open = open_source};
