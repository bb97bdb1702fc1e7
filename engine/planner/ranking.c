#include "ranking.h"

#include "engine/code/count.h"
#include "engine/stream/placement.h"

#include <math.h>

translates chosen_translates(const goal *g) {
    if (g->request.one_of_each_orbit)
        return TRANSLATES_ONE;
    if (g->translates)
        return g->translates;
    if (g->request.all)
        return TRANSLATES_ALL;
    return g->named && !g->request.place.length ? TRANSLATES_ONE : TRANSLATES_DEFAULT;
}

request request_for_method(const goal *g) {
    request r = g->request;
    r.no_scalings = r.place.length || r.one_of_each_orbit;
    r.translated = !r.place.length && chosen_translates(g) == TRANSLATES_ALL;
    if (r.translated && !r.all)
        r.wanted = divide_up(r.wanted, count_translates(&r.word, r.word.span));
    return r;
}

/* Among the family's methods, `auto` has no use for one that is not sure to deliver. */
static bool is_of_use(const goal *g, const offer *o) {
    if (!(o->cost < INFINITY))
        return false;
    return g->named || ((o->sure || !stays_in_family(o->scope)) && !(g->compact && o->lists_words));
}

/* Costs that are too large to count as work are told apart only for the message of a refusal. */
static bool is_cheaper(const bid *a, const bid *b) {
    return a->cost < b->cost || (b->cost == COUNT_LIMIT && a->offer.cost < b->offer.cost);
}

void rank_methods(const goal *g, bool sure_only, ranking *list) {
    const request r = request_for_method(g);
    const method *how;
    list->count = 0;
    const bool too_heavy = r.place.length && even_weight(&r.word) > MAX_PLACED_WEIGHT;
    for (size_t k = 0; (how = method_at(k)); k++) {
        if ((g->named ? how != g->named : how->own_weight != NULL) ||
            (sure_only && how->searches) || (too_heavy && !how->own_weight) ||
            !how->applies(&r.word))
            continue;
        const offer o = method_offer(how, &r);
        if (!is_of_use(g, &o))
            continue;
        const bid entry = {how, o, as_work(o.cost)};
        size_t place = list->count++;
        for (; place && is_cheaper(&entry, &list->bid[place - 1]); place--)
            list->bid[place] = list->bid[place - 1];
        list->bid[place] = entry;
    }
}

uint64_t cheapest_cost(const goal *g) {
    ranking list;
    rank_methods(g, false, &list);
    return list.count ? list.bid[0].cost : COUNT_LIMIT;
}

uint64_t dearest_cost(const goal *g) {
    return max_u64(DEFAULT_DEAREST_COST, as_work(REACH_FACTOR * g->time_limit * WORK_A_SECOND));
}

const bid *whole_family_bid(const ranking *list) {
    for (const bid *b = list->bid; b < list->bid + list->count; b++)
        if (b->offer.scope == WHOLE_FAMILY)
            return b;
    return NULL;
}

double words_in_orbit(const goal *g) {
    const shape *word = &g->request.word;
    const uint64_t each = chosen_translates(g) == TRANSLATES_ONE ? 1 : count_translates(word, 0);
    return (double)low_bits(word->m) * word->m * (double)each;
}
