#include "probe.h"

#include "engine/code/bounds.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"
#include "engine/util/machine.h"

/* A weight is tried if it is estimated at no more than a user would wait for. That bar falls by
 * half of what the failed tries have cost, down to the second value, so that they add up to little
 * more than twice the first. */
#define FIRST_BAR SECONDS(4)
#define LAST_BAR SECONDS(0.01)

/* A try that is cheap by its estimate still gets this long, as such estimates are often low, but
 * never more than twice the bar. */
#define SHORTEST_TRY SECONDS(0.25)

/* A step that counts no work is charged this, so that no loop over steps is endless. */
#define STEP_COST SECONDS(0.00001)

/* Of words, for --all to count as working: minutes of output. */
#define LONGEST_LIST ((uint64_t)1e10)

/* Past the weights that a search can take, only the family's and the all-ones word are left. */
static uint64_t next_even_weight(unsigned m, uint64_t even, bool up) {
    if (even <= MAX_ORBIT_WEIGHT - (up ? 2 : 0))
        return up ? even + 2 : even - 2;
    uint64_t below = 0, d;
    unsigned i, s;
    for (size_t k = 0; (d = bchmin_distance_at(m, k, &i, &s)) && d < even + up; k++)
        below = d;
    if (!up)
        return below;
    return d || m == 64 || even == bit(m) ? d : bit(m);
}

uint64_t next_weight(const goal *g, uint64_t weight, int step) {
    const request *r = &g->request;
    const uint64_t even = weight + weight % 2;
    uint64_t next = weight + 1;
    if (step != 1) {
        next = next_even_weight(r->word.m, even, step > 0);
        next -= next && weight % 2;
    }
    const bool too_heavy = r->place.length && (next > MAX_PLACED_WEIGHT ||
                                               next > r->place.length + r->place.beyond + 1);
    return !next || too_heavy || ((next - 1) | 1) > r->code->field.mask ? 0 : next;
}

/* In a plain code of full length, a word of even weight has a lighter translate. A shortened code
 * may lack that one. */
static uint64_t weight_after(const goal *g, uint64_t weight) {
    const request *r = &g->request;
    if (g->others == LIGHTER_CODES)
        return weight > 3 ? next_weight(g, weight, -2) : 0;
    if (g->others == HEAVIER_CODES)
        return weight + 2 <= g->heaviest ? next_weight(g, weight, 2) : 0;
    const bool shortened = r->place.length && r->place.length < r->code->field.mask;
    return next_weight(g, weight, shortened && !r->place.beyond && r->distance % 2 ? 1 : 2);
}

static bchmin_status spend(allowance *left, uint64_t work, bchmin_error *error) {
    left->work -= min_u64(left->work, work);
    if (!left->work || seconds_now() > left->deadline)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "the search reached the time limit before it found a word");
    return BCHMIN_OK;
}

/* Takes the cursor one round on, if it has no words at hand. */
static bchmin_status step(plan *p, stretch *next, allowance *left, bchmin_error *error) {
    const uint64_t before = cursor_work(&p->cursor);
    TRY(cursor_look_ahead(&p->cursor, max_u64(p->end, p->cursor.position + 1), next, error));
    return spend(left, cursor_work(&p->cursor) - before + STEP_COST, error);
}

/* Searches for a first word, which stays in the plan. Sets *wasted to 0 if it finds one within the
 * budget, and else to the work that went by. Both depend on the relay's clock alone. */
static bchmin_status try_for_a_word(plan *p, uint64_t budget, uint64_t *wasted, allowance *left,
                                    bchmin_error *error) {
    const relay *r = &p->relay;
    *wasted = 0;
    if (p->direct.method)
        return BCHMIN_OK;
    for (stretch next; !r->finder && r->clock <= budget && !cursor_at_end(&p->cursor);)
        TRY(step(p, &next, left, error));
    if (!r->finder || r->first_find > budget)
        *wasted = min_u64(r->clock, budget) + 1;
    return BCHMIN_OK;
}

/* A search of each weight in turn, to its end, unless it finds a word. */
static bchmin_status plan_true_minimum(plan *p, const goal *g, allowance *left,
                                       bchmin_error *error) {
    const request *r = &g->request;
    for (uint64_t weight = r->word.weight, wasted; weight; weight = weight_after(g, weight)) {
        if (weight_is_ruled_out(r->word.m, r->distance, weight))
            continue;
        const goal other = goal_for_words(g, r->distance, weight);
        TRY(plan_open(p, &other, error));
        TRY(try_for_a_word(p, COUNT_LIMIT, &wasted, left, error));
        if (!wasted || relay_gave_up(&p->relay))
            return BCHMIN_OK;
        plan_close(p);
    }
    return plan_open(p, g, error);
}

/* Sets *other to the goal of a method that is kept for when all others fail, if one serves. */
static void last_resort(const goal *g, goal *other) {
    const method *how;
    for (size_t k = 0; g->others == HEAVIER_WORDS && (how = method_at(k)); k++) {
        const bool allowed = how->own_weight && (!g->named || how == g->named);
        const uint64_t weight = allowed ? how->own_weight(&g->request) : 0;
        if (weight < g->request.word.weight || weight > g->heaviest)
            continue;
        *other = goal_for_words(g, g->request.distance, weight);
        other->named = how;
    }
}

/* Sets *found if some weight gave a word within its share of the work. The plan is then open. */
static bchmin_status climb_weights(plan *p, const goal *g, uint64_t *last, bool *found,
                                   allowance *left, bchmin_error *error) {
    const request *r = &g->request;
    uint64_t bar = FIRST_BAR;
    for (uint64_t weight = *last; weight; weight = weight_after(g, weight)) {
        const uint64_t distance = g->others == HEAVIER_WORDS ? r->distance : weight;
        const goal other = goal_for_words(g, distance, *last = weight);
        TRY(spend(left, 0, error));
        const uint64_t cost =
            weight_is_ruled_out(r->word.m, distance, weight) ? COUNT_LIMIT : cheapest_cost(&other);
        if (cost > bar)
            continue;
        /* A try that the allowance is unlikely to cover would only use it up. */
        if (cost > left->work / 2)
            TRY(spend(left, left->work, error));
        uint64_t wasted;
        TRY(plan_open(p, &other, error));
        const uint64_t budget = min_u64(max_u64(stalling_cost(cost), SHORTEST_TRY), 2 * bar);
        TRY(try_for_a_word(p, budget, &wasted, left, error));
        if ((*found = !wasted))
            return BCHMIN_OK;
        plan_close(p);
        bar = max_u64(bar - min_u64(bar, wasted / 2), LAST_BAR);
    }
    return BCHMIN_OK;
}

/* Shards that search with seeds of their own could each settle on another weight. */
static bchmin_status plan_weight_of_one_run(plan *p, const goal *g, allowance *left,
                                            bchmin_error *error) {
    goal settled = undivided_goal(g);
    TRY(plan_goal(p, &settled, left, error));
    settled = p->goal;
    settled.request.shard = g->request.shard;
    settled.rank = g->rank;
    plan_close(p);
    return plan_open(p, &settled, error);
}

bchmin_status plan_goal(plan *p, const goal *g, allowance *left, bchmin_error *error) {
    if (!g->others)
        return plan_open(p, g, error);
    if (is_divided(g) && !g->request.all)
        return plan_weight_of_one_run(p, g, left, error);
    if (g->others == TRUE_MINIMUM)
        return plan_true_minimum(p, g, left, error);
    uint64_t last = g->request.word.weight;
    bool found = false;
    if (!g->named || !g->named->own_weight)
        TRY(climb_weights(p, g, &last, &found, left, error));
    if (found)
        return BCHMIN_OK;
    /* Failing a last resort, the likeliest weight gets a full search, or the message that says why
     * not. */
    goal other = g->others == LIGHTER_CODES ? goal_for_words(g, last, last) : *g;
    last_resort(g, &other);
    return plan_open(p, &other, error);
}

/* A plan that is certain need not be run. But --all has no number that the user chose, so it must
 * also be short enough to wait for. */
static bool runs_to_its_end(plan *p, allowance *left) {
    cursor *c = &p->cursor;
    const bool all = p->goal.request.all;
    if (p->falls_short || (all && p->end < COUNT_LIMIT && p->end > LONGEST_LIST))
        return false;
    if (plan_is_certain(p) && !(all && p->end == COUNT_LIMIT))
        return true;
    for (stretch next; c->position < p->end; cursor_pass(c, &next, next.count)) {
        if (cursor_at_end(c))
            return all;
        if (step(p, &next, left, NULL) != BCHMIN_OK || (all && c->position > LONGEST_LIST))
            return false;
    }
    return true;
}

bool goal_is_met(const goal *g, allowance *left) {
    plan *p = calloc(1, sizeof *p);
    if (!p)
        return false;
    const bool met = plan_goal(p, g, left, NULL) == BCHMIN_OK && runs_to_its_end(p, left) &&
                     (g->compact || p->goal.request.word.weight <= BCHMIN_MAX_EXPANDED);
    plan_close(p);
    free(p);
    return met;
}
