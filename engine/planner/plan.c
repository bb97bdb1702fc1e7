#include "plan.h"

#include "all.h"
#include "sharing.h"

#include "engine/code/bounds.h"
#include "engine/code/count.h"
#include "engine/stream/candidates.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"
#include "engine/stream/shorten.h"
#include "engine/stream/surplus.h"

#include <math.h>

/* A shortened code takes one candidate from each class, for variety, if that costs less than the
 * first bound, and still leaves the second times as many words as were asked for. */
#define SAMPLING_WORK SECONDS(1)
enum { SAMPLING_MARGIN = 64 };

bool family_has_every_word(const request *r, bchmin_count *count) {
    bchmin_count unused;
    count = count ? count : &unused;
    count_family(&r->word, count);
    return count->is_total && even_weight(&r->word) == r->distance + r->distance % 2;
}

/* ---- The first stage ---- */

/* Opens a method whose classes give `words` in all, as few from each as will do. */
static bchmin_status open_direct(plan *p, const bid *chosen, uint64_t words, bchmin_error *error) {
    const translates which = chosen_translates(&p->goal);
    const uint64_t classes = chosen->offer.sure;
    const bool spread = which == TRANSLATES_DEFAULT && words > classes;
    request r = request_for_method(&p->goal);
    if (spread)
        r.wanted = classes;
    p->direct = *chosen;
    source **s = &p->cursor.stage[p->cursor.stages++];
    TRY(method_open(chosen->method, &r, s, error));
    const uint64_t most = count_translates(&r.word, (*s)->span);
    (*s)->each = which == TRANSLATES_ALL ? most : spread ? min_u64(words / classes, most) : 1;
    (*s)->fuller = spread && (*s)->each < most ? words % classes : 0;
    return BCHMIN_OK;
}

/* The words that a method is sure of, with the translates that the goal allows. */
static uint64_t sure_words(const goal *g, const bid *b) {
    const shape *word = &g->request.word;
    const bool one = chosen_translates(g) == TRANSLATES_ONE;
    return capped_product(b->offer.sure, one ? 1 : count_translates(word, word->span));
}

/* The cheapest that is sure of so many classes. The family's methods go first, so that a request
 * gives the same words in the compact format as in any other. */
static const bid *cheapest_sure_of(const ranking *list, const shape *word, uint64_t classes) {
    for (const bid *b = list->bid; b < list->bid + list->count; b++)
        if (b->offer.sure >= classes && stays_in_family(b->offer.scope) == word->in_family)
            return b;
    return NULL;
}

/* ---- The second stage ---- */

static bchmin_status open_leg(const leg *l, const request *classes, source **s,
                              bchmin_error *error) {
    TRY(method_open(l->context, classes, s, error));
    return classes->place.length && !l->in_place ? candidates_of(classes, l->sampled, s, error)
                                                 : BCHMIN_OK;
}

static bool can_be_sampled(const request *r, const offer *o) {
    if (!r->place.length || r->all || o->in_place)
        return false;
    const double weight = (double)even_weight(&r->word), wanted = (double)r->wanted;
    const double tried = odds_of_placing(r, 1).cost / (double)candidate_cost(r);
    const double translates = r->place.zero == ZERO_ALWAYS ? weight : (double)r->code->field.mask;
    return as_work(wanted * o->cost * tried) < SAMPLING_WORK &&
           (float)(o->supply / translates / r->word.m) > SAMPLING_MARGIN * wanted;
}

static void add_leg(plan *p, const bid *b) {
    const request *r = &p->goal.request;
    const bool sampled = can_be_sampled(r, &b->offer);
    const bool finds_all = b->offer.scope == EVERY_WORD ||
                           (b->offer.scope == WHOLE_FAMILY && family_has_every_word(r, NULL));
    if (p->bids.count < MAX_METHODS)
        p->bids.bid[p->bids.count++] = *b;
    if (p->relay.legs < MAX_LEGS)
        p->relay.leg[p->relay.legs++] = (leg){.name = b->method->name,
                                              .cost = b->cost,
                                              .finds_all = finds_all && !sampled,
                                              .miss = b->offer.miss,
                                              .in_place = b->offer.in_place,
                                              .sampled = sampled,
                                              .context = b->method,
                                              .open = open_leg};
}

/* One method for the whole family makes the family's other methods needless. */
static void add_legs(plan *p, const ranking *list, const bid *family) {
    for (const bid *b = list->bid; b < list->bid + list->count; b++)
        if (b == family || !stays_in_family(b->offer.scope))
            add_leg(p, b);
}

static void close_other_shard(void *context) {
    plan *p = context;
    if (p->other_shard)
        plan_close(p->other_shard);
    free(p->other_shard);
    p->other_shard = NULL;
}

/* This shard's own search has come to an end, so the other's will too, and needs no time limit. */
static bchmin_status open_other_shard(void *context, uint64_t index, cursor **c,
                                      bchmin_error *error) {
    plan *p = context;
    goal g = p->goal;
    g.request.shard.index = index;
    g.time_limit = INFINITY;
    if (!(p->other_shard = calloc(1, sizeof *p->other_shard)))
        return OUT_OF_MEMORY(error);
    p->other_shard->is_repeat = true;
    *c = &p->other_shard->cursor;
    return plan_open(p->other_shard, &g, error);
}

/* `written` words come before it, and those are the whole family. */
static bchmin_status open_relay(plan *p, uint64_t written, bchmin_error *error) {
    const goal *g = &p->goal;
    request r = g->request;
    r.wanted -= written;
    if (r.all)
        r.sharing = BY_SLICES;
    else if (r.shard.count > 1 && !written)
        TRY(choose_sharing(g, &p->bids, &p->relay, &r, error));
    p->territory = r.territory;
    p->relay.classes = request_for_classes(&r);
    p->relay.patience = r.all || g->time_limit > 0 ? COUNT_LIMIT : DEFAULT_PATIENCE * r.threads;
    if (g->patience)
        p->relay.patience = g->patience;
    p->relay.afterwards = g->afterwards;
    p->relay.dearest_cost = r.all ? COUNT_LIMIT : dearest_cost(g);
    source **s = &p->cursor.stage[p->cursor.stages++];
    TRY(r.place.length ? shortener_open(&r, &p->relay, chosen_translates(g), s, error)
                       : pool_open(&r, &p->relay, chosen_translates(g), written, s, error));
    if (r.all || r.sharing == BY_RANGES || p->is_repeat)
        return BCHMIN_OK;
    return surplus_open(&r, &p->relay, (shard_searches){open_other_shard, close_other_shard, p},
                        &p->total, &p->cursor.stage[p->cursor.stages++], error);
}

/* ---- Choosing ---- */

static void append_reason_for_absence(const request *r, bchmin_error *error) {
    if (even_weight(&r->word) < bose_distance(r->word.m, r->distance) ||
        r->word.weight == r->distance)
        append_message(error, "no such word exists, as the code's true distance is larger");
    else
        append_message(
            error, "no such word exists, as the extended code's weights are multiples of %" PRIu64,
            weight_divisor(r->word.m, r->distance));
}

static bchmin_status out_of_reach(const goal *g, const ranking *list, bchmin_error *error) {
    const request *r = &g->request;
    set_message(error, "weight %" PRIu64, r->word.weight);
    if (r->place.length && r->place.length < r->code->field.mask)
        append_message(error, " in length %" PRIu64, r->place.length);
    append_message(error, " is out of reach for m = %u: ", r->word.m);
    if (weight_is_ruled_out(r->word.m, r->distance, r->word.weight))
        append_reason_for_absence(r, error);
    else if (r->place.length && even_weight(&r->word) > MAX_PLACED_WEIGHT)
        append_message(error, "a word that must be placed is limited to weight %d",
                       MAX_PLACED_WEIGHT);
    else if (!list->count && g->named)
        append_message(error, "%s has no hope of finding one", g->named->name);
    else if (!list->count)
        append_message(error, "no method has a hope of finding one");
    else
        append_message(error, "the estimated cost is %.2g seconds a word",
                       list->bid[0].offer.cost / WORK_A_SECOND);
    return BCHMIN_INCOMPLETE;
}

static bchmin_status open_one_method(plan *p, const bid *b, bchmin_error *error) {
    if (b->method->own_weight) {
        p->direct = *b;
        return method_open(b->method, &p->goal.request, &p->cursor.stage[p->cursor.stages++],
                           error);
    }
    if (!b->method->searches && !needs_relay(&p->goal.request))
        return open_direct(p, b, 0, error);
    add_leg(p, b);
    return open_relay(p, 0, error);
}

/* The cost of the best method that reaches past the family, other than `besides`. */
static uint64_t cheapest_other(const goal *g, const ranking *list, const bid *besides) {
    if (!can_be_pooled(&g->request.word))
        return COUNT_LIMIT;
    for (const bid *b = list->bid; b < list->bid + list->count; b++)
        if (b != besides && !stays_in_family(b->offer.scope))
            return b->cost;
    return COUNT_LIMIT;
}

/* For a code of full length in which no one method is sure of enough classes. The time limit has no
 * say here, since it must not change the words. */
static bchmin_status open_several(plan *p, const ranking *list, bchmin_error *error) {
    const goal *g = &p->goal;
    const request *r = &g->request;
    const bid *sure =
        r->word.in_family ? whole_family_bid(list) : cheapest_sure_of(list, &r->word, 1);
    const uint64_t words = sure ? sure_words(g, sure) : 0, other = cheapest_other(g, list, sure);
    if (sure && r->word.in_family) {
        TRY(open_direct(p, sure, r->wanted, error));
        if (words >= r->wanted || other > DEFAULT_DEAREST_COST || family_has_every_word(r, NULL))
            return BCHMIN_OK;
        add_legs(p, list, NULL);
        return open_relay(p, words, error);
    }
    /* Where a pool would only turn to this method's translates, the fast path does the same. */
    if (sure && other > (words >= r->wanted ? stalling_cost(sure->cost) : DEFAULT_DEAREST_COST))
        return open_direct(p, sure, r->wanted, error);
    add_legs(p, list, NULL);
    return open_relay(p, 0, error);
}

static bchmin_status open_sources(plan *p, bchmin_error *error) {
    const goal *g = &p->goal;
    const request *r = &g->request;
    ranking list;
    if (!g->named && !r->all && !needs_relay(r)) {
        rank_methods(g, true, &list);
        const bid *enough = cheapest_sure_of(&list, &r->word, request_for_method(g).wanted);
        if (enough)
            return open_direct(p, enough, r->wanted, error);
    }
    rank_methods(g, false, &list);
    const bool absent = weight_is_ruled_out(r->word.m, r->distance, r->word.weight);
    const bool outside = r->all && !g->named && !all_means_family(g);
    if (absent || (!list.count && !outside) || (!r->all && list.bid[0].cost > dearest_cost(g)))
        return out_of_reach(g, &list, error);
    if (r->all) {
        const bid *chosen;
        TRY(choose_for_all(g, &list, &chosen, error));
        return open_one_method(p, chosen, error);
    }
    if (g->named)
        return open_one_method(p, list.bid, error);
    if (!needs_relay(r))
        return open_several(p, &list, error);
    add_legs(p, &list, whole_family_bid(&list));
    return open_relay(p, 0, error);
}

/* ---- This run's part of the stream ---- */

static void narrow_range(plan *p, shard part) {
    const uint64_t begin = p->begin, size = p->end - p->begin;
    p->begin = begin + share_start(size, part.index, part.count);
    p->end = begin + share_start(size, part.index + 1, part.count);
}

/* A source that splits itself needs only a quota. Otherwise a shard is a range of the one stream.
 */
static bchmin_status choose_range(plan *p, bchmin_error *error) {
    const request *r = &p->goal.request;
    const source *s = p->cursor.stage[0];
    const bool known = s->total && !p->relay.legs;
    const uint64_t supply =
        known ? capped_sum(capped_product(s->total, s->each), s->fuller) : COUNT_LIMIT;
    if (r->all && known && (double)supply > FINISH_LIMIT)
        return REFUSE(error, "--all would never finish: %s has %" PRIu64 "%s words", plan_method(p),
                      supply, supply == COUNT_LIMIT ? " or more" : "");
    p->end = min_u64(r->wanted, supply);
    p->falls_short = !r->all && p->end < r->wanted;
    p->total = p->falls_short ? supply : 0;
    narrow_range(p, r->shard);
    if (s->split) {
        p->end = r->all ? COUNT_LIMIT : p->end - p->begin;
        p->begin = 0;
    }
    EXPECT(!r->all || p->goal.rank.count == 1);
    narrow_range(p, p->goal.rank);
    return BCHMIN_OK;
}

bchmin_status plan_open(plan *p, const goal *g, bchmin_error *error) {
    const request *r = &g->request;
    p->goal = *g;
    p->cursor.word = r->word;
    if (g->named && !g->named->applies(&r->word))
        return REFUSE(error, "%s does not apply to m = %u, d = %" PRIu64 ": it needs %s",
                      g->named->name, r->word.m, r->word.weight, g->named->needs);
    TRY(open_sources(p, error));
    if (g->compact && p->cursor.stage[0]->lists_words)
        return REFUSE(error, "%s lists its words, and has no compact form of them", plan_method(p));
    return choose_range(p, error);
}

void plan_close(plan *p) {
    cursor_close(&p->cursor);
    relay_close(&p->relay);
    territory_close(p->territory);
    *p = (plan){0};
}

uint64_t plan_words_of_all_shards(const plan *p) {
    return max_u64(p->total, p->cursor.position);
}

bool plan_is_certain(const plan *p) {
    return !p->relay.legs && p->cursor.stage[0]->certain;
}

const char *plan_first_method(const plan *p) {
    return p->direct.method ? p->direct.method->name : p->relay.leg[0].name;
}

const char *plan_method(const plan *p) {
    return p->relay.finder ? p->relay.finder->name : plan_first_method(p);
}
