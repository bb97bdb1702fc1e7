#include "sharing.h"

#include "engine/word/canonical.h"

#include <math.h>

/* Shards search on their own if each expects to reach this many times the orbits that it needs. */
enum { PLENTY = 16 };

static bool any_expects(const ranking *list, double orbits) {
    for (const bid *b = list->bid; b < list->bid + list->count; b++)
        if ((float)b->offer.supply > (float)orbits)
            return true;
    return false;
}

static bchmin_status open_steered(const leg *l, const request *classes, source **s,
                                  bchmin_error *error) {
    const territory *t = l->context;
    return t->open(t, classes, s, error);
}

/* The other legs stay, in case the claims hold fewer orbits than the model says. But a shard keeps
 * only one in N of their finds, so they wait until the steered search has stalled. */
static void put_steered_first(relay *r, const char *name, const division *d) {
    r->legs = min_u64(r->legs + 1, MAX_LEGS);
    for (size_t k = r->legs - 1; k; k--) {
        r->leg[k] = r->leg[k - 1];
        r->leg[k].cost = max_u64(capped_product(r->leg[k].cost, d->request.shard.count),
                                 stalling_cost(as_work(d->cost)));
    }
    r->leg[0] =
        (leg){.name = name, .cost = as_work(d->cost), .context = d->best, .open = open_steered};
}

/* Sets *name to the last method that improves on the division's cost. Returns false without memory.
 */
static bool ask_methods(const ranking *bids, division *d, const char **name) {
    const double canonical = (double)canonical_cost(d->request.word.m, d->request.word.weight);
    d->unsteered_count = 0;
    for (const bid *b = bids->bid; b < bids->bid + bids->count; b++) {
        const float before = d->cost;
        d->bid = (double)b->cost;
        if (!b->method->divide)
            note_unsteered(d, b->offer.supply, b->offer.cost + canonical);
        else if (!b->method->divide(d))
            return false;
        *name = d->cost < before ? b->method->name : *name;
    }
    return true;
}

/* Without claims, the last shard has to find the orbits of all. Drawing claims takes time, so a
 * first round, whose cost of 0 none can beat, only learns what that would take. */
static bchmin_status look_for_claims(const ranking *bids, relay *legs, request *r, double orbits,
                                     bchmin_error *error) {
    division d = {.request = request_for_classes(r),
                  .orbits = fmax(1, orbits / (double)r->shard.count)};
    d.request.shard = r->shard;
    const char *name = NULL;
    bool fine = ask_methods(bids, &d, &name);
    d.cost = (float)fmin(unsteered_work(&d, orbits) / d.orbits, (double)DEFAULT_DEAREST_COST);
    fine = fine && ask_methods(bids, &d, &name);
    if (!fine) {
        territory_close(d.best);
        return OUT_OF_MEMORY(error);
    }
    r->territory = d.best;
    if (d.best)
        put_steered_first(legs, name, &d);
    return BCHMIN_OK;
}

/* Slices divide a request that needs less than one whole orbit, and claims one that needs several.
 * Where orbits are scarce, a shard that searched on its own would run dry, and have to repeat the
 * others' searches. A word of a shortened code is taken to have one shift. Its slices are its
 * shifts, so they cannot serve where only one of those is wanted. */
bchmin_status choose_sharing(const goal *g, const ranking *bids, relay *legs, request *r,
                             bchmin_error *error) {
    const double orbits = (double)r->wanted / (needs_relay(r) ? 1 : words_in_orbit(g));
    const bool sliceable = !needs_relay(r) || chosen_translates(g) != TRANSLATES_ONE;
    if (!r->place.length && orbits > 1)
        TRY(look_for_claims(bids, legs, r, orbits, error));
    if (r->territory)
        r->sharing = BY_CLAIMS;
    else if (sliceable && r->code->field.mask >= r->shard.count &&
             any_expects(bids, PLENTY * fmax(orbits, (double)r->shard.count)))
        r->sharing = BY_SLICES;
    return BCHMIN_OK;
}
