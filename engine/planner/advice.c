#include "advice.h"

#include "probe.h"

#include "engine/code/bounds.h"
#include "engine/code/zeros.h"
#include "engine/stream/shorten.h"
#include "engine/util/machine.h"

#include <math.h>

/* The rehearsals for one piece of advice share some work. After a search it is as much as the
 * search took, within these bounds, so that a small request still fails quickly. A request that was
 * refused without a search gets the upper one. */
#define LEAST_REHEARSAL SECONDS(0.02)
#define MOST_REHEARSAL SECONDS(1)

/* A request is rehearsed only if that work covers twice the finds that it needs, and so many more.
 * A length is chosen with more to spare, as a few bytes more make it much cheaper. */
enum { DISTANCE_MARGIN = 2, LENGTH_MARGIN = 14 };

/* The nearest distances are looked for among so many on each side. */
enum { NEARBY_DISTANCES = 2048, NEARBY_PLACED_DISTANCES = 64 };

/* Even a slow machine writes this many elements a second, in any format. */
#define SLOWEST_OUTPUT 1e6

typedef struct {
    goal goal; /* undivided: a change that works for one shard alone is of no use */
    uint64_t work;
    double deadline;
    bchmin_error *error;
} adviser;

static adviser adviser_for(const goal *g, uint64_t searched, bchmin_error *error) {
    return (adviser){.goal = undivided_goal(g),
                     .work = searched ? min_u64(max_u64(searched, LEAST_REHEARSAL), MOST_REHEARSAL)
                                      : MOST_REHEARSAL,
                     .deadline = g->time_limit > 0 ? seconds_now() + g->time_limit : INFINITY,
                     .error = error};
}

static allowance one_piece(const adviser *a) {
    return (allowance){a->work, a->deadline};
}

/* A rehearsal writes nothing, so under a time limit it cannot vouch for a long list. */
static bool works(const goal *g, allowance *left) {
    const request *r = &g->request;
    const double elements = (double)r->wanted * (g->compact ? r->word.m : (double)r->word.weight);
    return !(g->time_limit > 0 && elements > SLOWEST_OUTPUT * g->time_limit) &&
           goal_is_met(g, left);
}

static bool works_alone(const adviser *a, const goal *g) {
    allowance left = one_piece(a);
    return works(g, &left);
}

/* Whether the search is estimated at a small part of a rehearsal. A code of full length needs one
 * find, as its images give the other words. */
static bool is_quick(const adviser *a, const request *r, uint64_t cost, uint64_t margin) {
    const uint64_t finds = r->place.length ? min_u64(r->wanted, VARIED_WORDS) : 1;
    return cost <= a->work / (margin + 2 * finds);
}

/* What the user would get by naming another distance. Returns false if that names no code that
 * would serve. */
static bool goal_for_distance(const goal *g, uint64_t d, goal *other) {
    const bchmin_code *code = g->request.code;
    *other = goal_for_words(g, d, d);
    placement *place = &other->request.place;
    if (!place->length)
        return true;
    place->check_bits = check_bits(code->field.m, d) + code->even;
    place->beyond = place->beyond ? (d - 1) / 2 : 0;
    if (code->length_follows_d)
        place->length = code->length - generator_degree(code) + place->check_bits;
    return place->length > place->check_bits && place->length <= code->field.mask - !!place->beyond;
}

static uint64_t nearest_distance(const adviser *a, int step) {
    const request *r = &a->goal.request;
    allowance left = one_piece(a);
    uint64_t d = r->distance;
    for (int tries = r->place.length ? NEARBY_PLACED_DISTANCES : NEARBY_DISTANCES; tries--;) {
        goal other;
        if ((d = next_weight(&a->goal, d, step)) < 3 || !left.work || seconds_now() > left.deadline)
            break;
        if (!weight_is_ruled_out(r->word.m, d, d) && goal_for_distance(&a->goal, d, &other) &&
            (!other.compact || other.request.word.in_family) &&
            is_quick(a, &other.request, cheapest_cost(&other), DISTANCE_MARGIN) &&
            works(&other, &left))
            return d;
    }
    return 0;
}

static void advise_distances(const adviser *a) {
    const preset *fixed = a->goal.request.code->preset;
    if (fixed && !fixed->data_bytes)
        return;
    const char *lead = "; nearby distances that work:";
    for (int step = -2; step <= 2; step += 4) {
        const uint64_t d = nearest_distance(a, step);
        if (!d)
            continue;
        append_message(a->error, "%s d = %" PRIu64 " (t = %" PRIu64 ")", lead, d, (d - 1) / 2);
        lead = " and";
    }
}

static void advise_lightest(const adviser *a) {
    goal other = a->goal;
    other.others = HEAVIER_WORDS;
    if (!a->goal.others && works_alone(a, &other))
        append_message(a->error, "; --lightest works, with heavier words");
}

static bool looks_promising(const adviser *a, const goal *g) {
    ranking list;
    rank_methods(g, false, &list);
    for (const bid *b = list.bid; b < list.bid + list.count; b++)
        if (is_quick(a, &g->request, b->cost, LENGTH_MARGIN) && b->offer.supply >= 1)
            return true;
    return false;
}

/* Lengths go up in whole bytes, as the data of a real code does. Bisection finds the first that
 * looks promising. If that one fails, the next try is halfway to the longest. A code that the
 * formats with a bit for each position can hold stays within their limit. */
static void advise_length(const adviser *a) {
    const request *r = &a->goal.request;
    if (!r->place.length || r->place.length >= r->code->field.mask)
        return;
    goal other = a->goal;
    const uint64_t limit = r->place.length <= BCHMIN_MAX_BITS ? BCHMIN_MAX_BITS : COUNT_LIMIT;
    const uint64_t most_bytes = (min_u64(r->code->field.mask - 1, limit) - r->place.length) / 8;
    uint64_t too_few = 0, bytes = most_bytes + 1;
    while (bytes - too_few > 1) {
        const uint64_t middle = too_few + (bytes - too_few) / 2;
        other.request.place.length = r->place.length + 8 * middle;
        *(looks_promising(a, &other) ? &bytes : &too_few) = middle;
    }
    for (allowance left = one_piece(a); bytes <= most_bytes && left.work;
         bytes += (most_bytes - bytes + 1) / 2 + (bytes == most_bytes)) {
        other.request.place.length = r->place.length + 8 * bytes;
        if (works(&other, &left)) {
            append_message(a->error, "; this distance works at length %" PRIu64,
                           other.request.place.length);
            return;
        }
    }
}

static void advise_auto(const adviser *a) {
    goal other = a->goal;
    other.named = NULL;
    if (a->goal.named && works_alone(a, &other))
        append_message(a->error, "; --method auto works");
}

/* The user's own --translates is never contradicted. */
static void advise_translates(const adviser *a, translates which, const char *name) {
    goal other = a->goal;
    other.translates = which;
    const translates at_work = chosen_translates(&a->goal);
    if (!a->goal.translates && at_work && at_work != which && works_alone(a, &other))
        append_message(a->error, "; --translates %s works", name);
}

static void advise_instead_of_all(const adviser *a) {
    goal other = a->goal;
    other.request.all = false;
    other.request.wanted = 1;
    if (works_alone(a, &other))
        append_message(a->error, "; -n 1 works, in place of --all");
    advise_translates(a, TRANSLATES_ONE, "one");
}

void advise_without_words(const goal *g, bchmin_status status, uint64_t searched,
                          bchmin_error *error) {
    const adviser a = adviser_for(g, searched, error);
    /* A caller that sets its own patience does without the words, and shows no message. */
    if (!error || g->patience || (status != BCHMIN_BAD_REQUEST && status != BCHMIN_INCOMPLETE))
        return;
    advise_auto(&a);
    if (status == BCHMIN_BAD_REQUEST) {
        if (g->request.all)
            advise_instead_of_all(&a);
        return;
    }
    if (g->others != HEAVIER_CODES && g->others != LIGHTER_CODES)
        advise_distances(&a);
    advise_lightest(&a);
    advise_length(&a);
}

void advise_on_shortfall(const goal *g, bchmin_error *error) {
    const adviser a = adviser_for(g, 0, error);
    if (g->patience)
        return;
    advise_translates(&a, TRANSLATES_ALL, "all");
    advise_auto(&a);
}
