#include "stage.h"

#include "engine/stream/pool.h"
#include "engine/word/canonical.h"

#include <math.h>
#include <omp.h>

/* For each thread, in one step. The wait for the slowest job is then a few percent. */
#define STEP_WORK SECONDS(0.05)

/* A sample has enough jobs to show how much they vary. It takes no longer than the first bound for
 * each shard, unless it is patient, or needs more to find that many words. */
enum { FEWEST_SAMPLE_JOBS = 100, FEWEST_SAMPLE_WORDS = 16 };
#define SAMPLE_WORK (5 * WORK_A_SECOND)

/* A 95% interval reaches about this many standard deviations to each side. */
enum { DEVIATIONS = 2 };

/* A total is worked out in floating point. */
enum { LARGEST_TOTAL_BITS = 900 };

/* The same weight in the extended code of full length. */
static goal goal_for_orbits(const request *r) {
    goal g = {.request = *r, .rank = UNSHARDED, .time_limit = INFINITY};
    g.request.shard = UNSHARDED;
    g.request.wanted = COUNT_LIMIT;
    g.request.all = g.request.one_of_each_orbit = true;
    g.request.place.length = 0;
    return goal_for_words(&g, r->distance + r->distance % 2, even_weight(&r->word));
}

static goal goal_in_place(const request *r) {
    goal g = goal_for_orbits(r);
    g.request.one_of_each_orbit = false;
    g.request.place.length = r->code->length;
    return goal_for_words(&g, r->distance, r->word.weight);
}

/* Sets the goal's method to the one that lists every word. Its cost is INFINITY if it cannot. */
static offer offer_of_every_word(goal *g) {
    ranking list;
    for (size_t k = 0; !g->named || !g->named->finds_minimum; k++)
        g->named = method_at(k);
    rank_methods(g, false, &list);
    return list.count ? list.bid[0].offer : (offer){.cost = INFINITY, .whole_cost = INFINITY};
}

static bchmin_status open_proof(stage *s, const goal *g, bchmin_error *error) {
    s->way = BY_PROOF;
    s->jobs = 1;
    if (!(s->proof = calloc(1, sizeof *s->proof)))
        return OUT_OF_MEMORY(error);
    return plan_open(s->proof, g, error);
}

static bchmin_status open_count(stage *s, bchmin_error *error) {
    const request *r = &s->request;
    goal orbits = goal_for_orbits(r), placed = goal_in_place(r);
    const offer whole = offer_of_every_word(&orbits);
    const double counting = fmax(1, whole.supply) * counting_cost(r);
    if (is_shortened(r->code)) {
        const offer own = offer_of_every_word(&placed);
        const bool orbits_prove_it =
            whole.miss == 0 && as_work(whole.whole_cost + counting) < SECONDS(1);
        if ((s->in_place = own.in_place && !orbits_prove_it)) {
            s->work = own.whole_cost;
            return open_proof(s, &placed, error);
        }
    }
    s->work = whole.whole_cost + counting;
    s->expected_orbits = whole.supply;
    if (!(s->work < FINISH_LIMIT * WORK_A_SECOND))
        return BCHMIN_OK;
    if (whole.miss == 0)
        return open_proof(s, &orbits, error);
    if (!schedule_init(&s->schedule, &orbits.request))
        return OUT_OF_MEMORY(error);
    s->way = BY_SCHEDULE;
    s->work = s->schedule.work + counting;
    s->jobs = s->schedule.jobs;
    return BCHMIN_OK;
}

static bchmin_status open_sample(stage *s, const sample_size *size, bchmin_error *error) {
    goal g = goal_for_orbits(&s->request);
    request *r = &g.request;
    const method *how, *best = NULL;
    offer cheapest = {.cost = INFINITY};
    r->uniform = true;
    for (size_t k = 0; (how = method_at(k)); k++) {
        const offer o = how->samples && how->applies(&r->word) ? method_offer(how, r) : cheapest;
        if (as_work(o.cost) < as_work(cheapest.cost) && o.log2_chance > -LARGEST_TOTAL_BITS)
            best = how, cheapest = o;
    }
    if (!best)
        return BCHMIN_OK;
    TRY(method_open(best, r, &s->sampler, error));
    const double job_work = (double)work_of_first_job(s->sampler);
    const double enough = fmax(SAMPLE_WORK, FEWEST_SAMPLE_WORDS * cheapest.cost);
    const double precise = cheapest.cost * pow(DEVIATIONS / size->precision, 2);
    s->way = BY_SAMPLING;
    s->log2_chance = cheapest.log2_chance;
    s->jobs = max_u64(as_work((size->patient ? precise : fmin(precise, enough)) / job_work),
                      FEWEST_SAMPLE_JOBS);
    s->work = (double)s->jobs * job_work;
    return BCHMIN_OK;
}

bchmin_status stage_open(stage *s, const request *r, const sample_size *sample,
                         bchmin_error *error) {
    s->request = *r;
    s->work = INFINITY;
    if (!can_be_pooled(&r->word))
        return BCHMIN_OK;
    inventory_init(&s->inventory, r);
    if (!(s->spaces = calloc(r->threads, sizeof *s->spaces)))
        return OUT_OF_MEMORY(error);
    TRY(sample ? open_sample(s, sample, error) : open_count(s, error));
    /* A schedule's searches lie one after the other. This gives each shard some of each. */
    for (s->stride = s->jobs / 8 * 5 + 1; s->jobs && gcd_u64(s->stride, s->jobs) > 1;)
        s->stride++;
    s->begin = s->way == BY_PROOF ? 0 : share_start(s->jobs, r->shard.index, r->shard.count);
    s->end = s->begin + stage_share(s, r->shard);
    return BCHMIN_OK;
}

void stage_close(stage *s) {
    if (s->proof)
        plan_close(s->proof);
    free(s->proof);
    schedule_free(&s->schedule);
    source_close(s->sampler);
    orbit_table_free(&s->inventory.table);
    for (size_t k = 0; k < BATCH_JOBS; k++) {
        free(s->batch[k].found);
        free(s->keys[k].memory);
    }
    for (size_t k = 0; k < s->request.threads && s->spaces; k++)
        free(s->spaces[k].memory);
    free(s->spaces);
    memset(s, 0, sizeof *s);
}

uint64_t stage_share(const stage *s, shard part) {
    return s->way == BY_PROOF ? s->jobs : share_size(s->jobs, part);
}

bool stage_is_finished(const stage *s) {
    return s->way && s->done.jobs == s->end - s->begin && inventory_is_counted(&s->inventory);
}

/* ---- Orbits ---- */

typedef union {
    orbit_key key;
    uint64_t room[1 + MAX_ORBIT_WEIGHT];
} any_key;

static bchmin_status add_row(stage *s, any_key *row, bchmin_error *error) {
    const request *r = &s->request;
    row->key.stabiliser = canonical_word(&r->code->field, r->distance, row->key.word,
                                         even_weight(&r->word), row->key.word);
    return orbit_table_add(&s->inventory.table, &row->key, error);
}

bchmin_status stage_adopt(stage *s, const uint64_t *word, bchmin_error *error) {
    const request *r = &s->request;
    bchmin_code extended = code_for_weight(r->code, even_weight(&r->word));
    bchmin_error why;
    any_key row;
    extended.d += extended.d % 2;
    extended.even = false;
    extended.length = extended.field.mask;
    if (bchmin_check(&extended, word, extended.word.weight, &why) != BCHMIN_OK)
        return REFUSE(error, "a saved orbit is no word of the code: %.400s", why.message);
    ff_narrow(&extended.field, row.key.word, word, extended.word.weight);
    return add_row(s, &row, error);
}

static bchmin_status step_proof(stage *s, bchmin_error *error) {
    cursor *c = &s->proof->cursor;
    stretch next;
    if ((s->done.jobs = cursor_at_end(c)))
        return BCHMIN_OK;
    TRY(cursor_look_ahead(c, COUNT_LIMIT, &next, error));
    for (uint64_t k = 0; k < next.count && !s->in_place; k++) {
        any_key row;
        next.source->fetch(next.source, next.first_class + k, 1, row.key.word);
        TRY(add_row(s, &row, error));
    }
    cursor_pass(c, &next, next.count);
    s->done.finds += s->in_place ? next.count : 0;
    return BCHMIN_OK;
}

/* ---- Jobs ---- */

static orbit_key *key_at(const stage *s, size_t slot, size_t k) {
    const request *r = &s->request;
    return (orbit_key *)((char *)s->keys[slot].memory +
                         k * orbit_key_bytes(&r->code->field, even_weight(&r->word)));
}

static bool run_slot(stage *s, size_t slot, unsigned thread) {
    const ff_field *f = &s->request.code->field;
    const size_t weight = even_weight(&s->request.word);
    job *j = &s->batch[slot];
    if (s->way == BY_SAMPLING)
        return run_job_of(s->sampler, j, thread);
    j->space = &s->spaces[thread];
    if (!run_scheduled_job(&s->schedule, j) ||
        !buffer_reserve(&s->keys[slot], j->words * orbit_key_bytes(f, weight)))
        return false;
    for (size_t k = 0; k < j->words; k++) {
        orbit_key *key = key_at(s, slot, k);
        ff_narrow(f, key->word, j->found + k * weight, weight);
        key->stabiliser = canonical_word(f, s->request.distance, key->word, weight, key->word);
    }
    return true;
}

static bchmin_status take_slot(stage *s, size_t slot, bchmin_error *error) {
    const job *j = &s->batch[slot];
    uint64_t finds = s->way == BY_SAMPLING ? j->tally.successes : 0;
    for (size_t k = 0; k < j->words; k++) {
        const orbit_key *key = key_at(s, slot, k);
        TRY(orbit_table_add(&s->inventory.table, key, error));
        finds += stabiliser_order(&key->stabiliser, s->request.word.m) == 1;
    }
    s->done.jobs++;
    s->done.trials += j->tally.trials;
    s->done.finds += finds;
    s->done.squares += finds * finds;
    return BCHMIN_OK;
}

static bchmin_status step_jobs(stage *s, bchmin_error *error) {
    const unsigned threads = s->request.threads;
    const uint64_t first = s->begin + s->done.jobs;
    const uint64_t each_thread = as_work((double)STEP_WORK * (double)s->jobs / s->work);
    const size_t count =
        min_u64(min_u64(capped_product(each_thread, threads), BATCH_JOBS), s->end - first);
    TRY(require_room_for_orbit(&s->inventory.table, error));
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(threads) reduction(+ : failures)
    for (size_t k = 0; k < count; k++) {
        job *j = &s->batch[k];
        *j = (job){.number = (uint64_t)((uint128)(first + k) * s->stride % s->jobs),
                   .capacity = j->capacity,
                   .found = j->found};
        failures += !run_slot(s, k, (unsigned)omp_get_thread_num());
    }
    if (failures)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < count; k++)
        TRY(take_slot(s, k, error));
    return BCHMIN_OK;
}

bchmin_status stage_step(stage *s, bchmin_error *error) {
    EXPECT(s->way != NO_WAY);
    if (inventory_is_counted(&s->inventory) && s->done.jobs < s->end - s->begin)
        TRY(s->way == BY_PROOF ? step_proof(s, error) : step_jobs(s, error));
    inventory_count(&s->inventory);
    return BCHMIN_OK;
}
