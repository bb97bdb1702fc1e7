/* Claims for a composition whose inner map X g(X)^2 is random; see stream/territory.h.
 *
 * A hash deals the g's to the shards, with those together that differ by a scaling or the Frobenius
 * map. A shard's claim is the orbits that come from its g's, and a word tells which g that was.
 * Say that the outer word has 2u + 2 points, and the word w. Then the word's power sums give
 *
 *     sum over i of S_(w-1+2i) / S_(w-1) Z^i  =  G(Z)^-(2u+1)   modulo Z^e,
 *
 * where G is g reversed, with its coefficients squared. G has only (e + 1) / 2 terms. That the
 * other terms vanish shows which point of the word was 0. */
#include "sieve.h"

#include <math.h>

/* A power series that starts with 1 is 1 modulo Z^8 when it is raised to the power 8. */
enum { MOST_TERMS = 8 };

enum { MAX_WEIGHT = 256, LANES = MAX_WEIGHT + FF_VECTOR };

/* The work of the test for each pair of points, and for its calls to the kernels. */
enum { PAIR_COST = 30, TEST_COST = 20000 };

/* So that the hash gives every shard nearly its share. */
enum { MAPS_A_SHARD = 16 };

typedef struct {
    territory base;
    sieve_plan plan;
} map_classes;

/* Lane k is for point k as the origin. The lanes have at most 32 bits, as m <= MAX_SIEVE_M. */
typedef struct {
    uint32_t term[MOST_TERMS][LANES];
} series;

/* For the last two coefficients of a g of this degree. */
static uint64_t claim_of_map(const territory *t, unsigned degree, uint64_t a, uint64_t b) {
    const ff_field *f = t->f;
    uint64_t conjugate = ff_pow(f, b, degree - 1), least = UINT64_MAX;
    if (a != 1)
        conjugate = ff_mul(f, conjugate, ff_inverse(f, ff_pow(f, a, degree)));
    for (unsigned k = 0; k < f->m; k++, conjugate = ff_mul(f, conjugate, conjugate))
        least = min_u64(least, conjugate);
    return mix(least) % t->shard.count;
}

uint64_t draw_claimed_map(const territory *t, uint64_t *random) {
    const unsigned degree = ((const map_classes *)t)->plan.e / 2;
    uint64_t b = next_random(random) & t->f->mask;
    for (uint64_t left = t->f->mask; left && claim_of_map(t, degree, 1, b) != t->shard.index;
         left--)
        b = (b + 1) & t->f->mask;
    return b;
}

/* The ratios of the power sums. They are all 0 for a word whose S_(w-1) is. */
static void sum_powers(const ff_field *f, const uint64_t *points, size_t weight, unsigned terms,
                       series *out) {
    uint32_t word[LANES], moved[LANES], power[LANES], scratch[3 * LANES];
    ff_narrow(f, word, points, weight);
    memset(out, 0, sizeof *out);
    for (size_t k = 0; k < weight; k++) {
        f->ops->add_constant(moved, word, points[k], weight);
        ff_copy(f, power, moved, weight);
        for (unsigned place = highest_bit(weight - 1); place--;) {
            ff_square_batch(f, power, power, weight);
            if ((weight - 1) >> place & 1)
                ff_mul_batch(f, power, power, moved, weight);
        }
        ff_square_batch(f, moved, moved, weight);
        for (unsigned i = 0; i < terms; i++) {
            ff_add_batch(f, out->term[i], out->term[i], power, weight);
            ff_mul_batch(f, power, power, moved, weight);
        }
    }
    ff_invert_batch(f, power, out->term[0], weight, scratch);
    for (unsigned i = 0; i < terms; i++)
        ff_mul_batch(f, out->term[i], out->term[i], power, weight);
}

static void multiply(const ff_field *f, series *a, const series *b, unsigned terms, size_t lanes) {
    uint32_t product[LANES];
    for (unsigned i = terms; i--;)
        for (unsigned k = 0; k < i; k++) {
            ff_mul_batch(f, product, a->term[k], b->term[i - k], lanes);
            ff_add_batch(f, a->term[i], a->term[i], product, lanes);
        }
}

static uint64_t first_claim(const territory *t, const void *word, const stabiliser *s) {
    const sieve_plan *plan = &((const map_classes *)t)->plan;
    const ff_field *f = t->f;
    const unsigned degree = plan->e / 2;
    uint64_t points[MAX_ORBIT_WEIGHT], first = UNCLAIMED;
    const size_t weight = lighter_word(t, word, s, plan->lifts, points);
    if (!weight)
        return UNCLAIMED;
    series ratios;
    sum_powers(f, points, weight, plan->e, &ratios);
    series g = ratios;
    for (unsigned power = 1; (power * (2 * plan->u + 1) + 1) % MOST_TERMS; power++)
        multiply(f, &g, &ratios, plan->e, weight);
    for (size_t origin = 0; origin < weight; origin++) {
        const uint64_t a = ff_get(f, g.term[degree - 1], origin);
        uint64_t rest = 0;
        for (unsigned i = degree + 1; i < plan->e; i++)
            rest |= ff_get(f, g.term[i], origin);
        if (a && !rest)
            first = min_u64(first, claim_of_map(t, degree, a, ff_get(f, g.term[degree], origin)));
    }
    return first;
}

static bchmin_status open_source(const territory *t, const request *r, source **s,
                                 bchmin_error *error) {
    return open_sieve_plan(r, &((const map_classes *)t)->plan, s, error);
}

/* The maps with two branches have no such point in the word. */
bool divide_by_maps(division *d, const sieve_plan *plan) {
    const unsigned m = d->request.word.m;
    const uint64_t weight = d->request.word.weight >> plan->lifts, shards = d->request.shard.count;
    if (plan->map == TWO_BRANCHES || weight > MAX_WEIGHT || shards > bit(m) / m / MAPS_A_SHARD)
        return true;
    const claim_model own = {.orbits = orbits_of_all_subspaces(plan, m) / (double)shards,
                             .share = 1 / (double)shards,
                             .find_cost = plan->cost,
                             .test_cost = TEST_COST + (double)(PAIR_COST * weight * weight)};
    const float cost = cost_with_claims(d, &own);
    if (!(cost < d->cost))
        return true;
    map_classes *self = territory_new(d, sizeof *self, own.test_cost);
    if (!self)
        return false;
    self->base.first_claim = first_claim;
    self->base.open = open_source;
    self->plan = *plan;
    self->plan.steered_by = &self->base;
    self->plan.orbits = own.orbits;
    adopt_territory(d, &self->base, cost);
    return true;
}
