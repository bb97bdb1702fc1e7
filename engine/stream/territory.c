#include "territory.h"

#include "engine/word/form.h"
#include "engine/word/structure.h"

#include <math.h>

/* A shard may write only about 1 / N of the orbits. So that none falls short of orbits that the
 * code has, the model must expect this many times as many as all shards need, and some more for
 * each. */
enum { SPARE_FACTOR = 4, SPARE_ORBITS = 16 };

/* A search that is not steered is used until it has given this part of its orbits. */
#define COLLECTED 0.9

/* Finds repeat, so collecting this part of some orbits takes so many finds for each. */
static double finds_for_each(double part) {
    return (float)part < 1 ? (part > 0 ? -log1p(-part) / part : 1) : INFINITY;
}

void territory_close(territory *t) {
    if (t && t->release)
        t->release(t);
    free(t);
}

bool shard_owns_find(const territory *t, const void *word, const orbit_key *key) {
    const uint64_t claim = t->first_claim(t, word, &key->stabiliser);
    if (claim != UNCLAIMED)
        return claim != UNDECIDED && claim % t->shard.count == t->shard.index;
    uint64_t hash = 0;
    for (size_t k = 0; k < t->weight; k++)
        hash = mix(hash ^ ff_get(t->f, key->word, k));
    return shard_holds(t->shard, hash);
}

size_t lighter_word(const territory *t, const void *word, const stabiliser *s, unsigned lifts,
                    uint64_t *points) {
    ff_widen(t->f, points, word, t->weight);
    if (!lifts || s->span != lifts)
        return lifts ? 0 : t->weight;
    echelon periods;
    uint64_t basis[64];
    sort_u64(points, t->weight);
    const size_t weight = divide_by_periods(points, t->weight, &periods);
    annihilate(t->f, basis, echelon_basis(&periods, basis), points, weight);
    return weight;
}

void note_unsteered(division *d, double orbits, double find_cost) {
    const float outlook = (float)fmax(find_cost, d->bid);
    size_t place = d->unsteered_count;
    d->unsteered_count = min_u64(place + 1, MAX_UNSTEERED);
    for (; place && d->unsteered[place - 1].outlook > outlook; place--)
        if (place < MAX_UNSTEERED)
            d->unsteered[place] = d->unsteered[place - 1];
    if (place < MAX_UNSTEERED) {
        d->unsteered[place].orbits = orbits;
        d->unsteered[place].find_cost = find_cost;
        d->unsteered[place].outlook = outlook;
    }
}

float unsteered_work(const division *d, double orbits) {
    double work = 0;
    for (size_t k = 0; k < d->unsteered_count; k++) {
        const double supply = d->unsteered[k].orbits, cost = d->unsteered[k].find_cost;
        if ((float)orbits < (float)(COLLECTED * supply))
            return (float)(work + orbits * cost * finds_for_each(orbits / supply));
        work += COLLECTED * supply * cost * finds_for_each(COLLECTED);
        orbits -= COLLECTED * supply;
    }
    return INFINITY;
}

/* The last shard loses the finds that any other claims. */
float cost_with_claims(const division *d, const claim_model *c) {
    const double shards = (double)d->request.shard.count, clashes = (shards - 1) * c->clash;
    const double kept = exp(-clashes), plenty = shards * (SPARE_FACTOR * d->orbits + SPARE_ORBITS);
    if (!((float)clashes <= MOST_CLASHES && (float)(c->orbits / c->share) >= (float)plenty))
        return INFINITY;
    const double finds = finds_for_each(d->orbits / (c->orbits * kept)) / kept;
    return (float)((c->find_cost + c->test_cost) * finds + c->setup_cost / d->orbits);
}

void *territory_new(const division *d, size_t bytes, double test_cost) {
    territory *t = allocate_zeroed(bytes);
    if (t)
        *t = (territory){.f = &d->request.code->field,
                         .weight = d->request.word.weight,
                         .shard = d->request.shard,
                         .test_cost = as_work(test_cost)};
    return t;
}

void adopt_territory(division *d, territory *t, float cost) {
    territory_close(d->best);
    d->best = t;
    d->cost = cost;
}
