/* Chooses the symmetries by a cost model. The model treats the cofactor as a random polynomial
 * over K, and the syndromes of a set as random elements of K. */
#include "completion.h"

#include "engine/code/count.h"
#include "engine/planner/reach.h"
#include "engine/stream/placement.h"

#include <math.h>

/* The Frobenius orbits over K among the non-zero e-th powers. */
typedef struct {
    unsigned degree;              /* of the field over K */
    double q;                     /* the size of K */
    double group[65], orbits[65]; /* by size: elements of that subfield, and orbits of that size */
} census;

static void take_census(census *c, unsigned m, unsigned subfield, uint64_t e) {
    *c = (census){.degree = m / subfield, .q = ldexp(1, (int)subfield)};
    for (unsigned size = 1; size <= c->degree; size++) {
        if (c->degree % size)
            continue;
        double elements = c->group[size] =
            (double)gcd_u64(low_bits(m) / e, low_bits(subfield * size));
        for (unsigned smaller = 1; smaller < size; smaller++)
            elements -= size % smaller ? 0 : c->orbits[smaller] * smaller;
        c->orbits[size] = elements / size;
    }
}

/* The sets of that many points that are unions of orbits, over q^points. */
static double share_that_splits(const census *c, unsigned points) {
    double share[2 * MAX_HALF + 2] = {1};
    for (unsigned size = 1; size <= c->degree; size++) {
        const double each = c->orbits[size] > 0 ? pow(c->q, -(double)size) : 0;
        for (unsigned total = points; total >= size && each > 0; total--) {
            double ways = 1;
            for (unsigned taken = 1; taken * size <= total && taken <= c->orbits[size]; taken++) {
                ways *= (c->orbits[size] - taken + 1) / taken * each;
                share[total] += ways * share[total - taken * size];
            }
        }
    }
    return share[points];
}

/* Fills the t + 1 places with the largest orbits first. Two bits of `variant` for each of the three
 * largest sizes say how many fewer of it to take; with 3, nothing smaller is taken either. */
static void choose_orbits(completion_plan *plan, census c, unsigned variant) {
    double drawable = 1;
    size_t count = 0;
    plan->chosen = 0;
    for (unsigned size = c.degree; size; size--) {
        if (c.orbits[size] < 1)
            continue;
        const unsigned fewer = variant & 3, fit = (plan->weight / 2 + 1 - plan->chosen) / size;
        variant >>= 2;
        if (fewer == 3)
            break;
        for (unsigned k = (unsigned)fmin(fit, c.orbits[size]); k > fewer; k--) {
            drawable *= c.orbits[size] * size / c.group[size];
            c.orbits[size]--;
            plan->orbit[count++] = (uint8_t)size;
            plan->chosen += size;
        }
    }
    if (count <= MAX_HALF)
        plan->orbit[count] = 0;
    /* The cofactor's constant term is never zero. */
    plan->chance =
        plan->chosen
            ? fmin(1, drawable * share_that_splits(&c, plan->weight - plan->chosen) / (1 - 1 / c.q))
            : 0;
}

static void price(const request *r, completion_plan *plan, const census *c) {
    const unsigned m = r->word.m, base = plan->weight * (unsigned)plan->e;
    const double p = plan->chosen, rest = plan->weight - plan->chosen;
    const double lane = m <= 16 ? 1 : m <= 32 ? 2.5 : 5;
    plan->trial_cost = lane * (20 + 3 * p * p + 8 * p + rest * rest * (1.5 + 0.4 * m) + rest * m);
    const double scalar_cost = 12 * (rest * m * (rest + 8) + 100.0 * base) + placement_cost(r);
    /* The word's differences span at most base - 1 dimensions, and must fit in m - lifts. */
    double useful =
        base - 1 + plan->lifts <= m || base == 1
            ? 1
            : fmin(1, ldexp(gaussian_real(m, plan->lifts, 1), -(int)(plan->lifts * (base - 1))));
    if (!plan->window)
        useful *= placement_chance(r, ldexp(c->degree * (double)plan->e, (int)plan->lifts));
    /* With the cube roots of unity, each translate through 0 holds three evenly spaced positions.
     */
    if (plan->e % 3 == 0 && r->place.length && !r->place.beyond &&
        r->place.length <= r->code->field.mask / 3 * 2)
        useful = 0;
    plan->useful_orbits = plan->orbits * useful;
    const double chance = fmin(plan->chance, (double)WORDS_A_BATCH / TRIAL_LANES);
    /* A plan that probably has no word at all is charged for that. Placing needs many words. */
    const double scarcity = fmax(1, (r->place.length ? 16 : 1) / plan->useful_orbits);
    plan->cost =
        useful > 0 ? (plan->trial_cost / chance + scalar_cost) / useful * scarcity : INFINITY;
}

/* The plans of one e > 1 share a structure that the model may misjudge, so one of them is enough.
 */
static void rank(completion_plan *plans, size_t *count, const completion_plan *plan) {
    if (!(plan->cost < INFINITY))
        return;
    for (size_t k = 0; k < *count && plan->e > 1; k++) {
        if (plans[k].e != plan->e)
            continue;
        if (plans[k].cost < plan->cost)
            return;
        memmove(plans + k, plans + k + 1, (--*count - k) * sizeof *plans);
    }
    size_t place = *count < MAX_PLANS ? (*count)++ : MAX_PLANS;
    for (; place && plans[place - 1].cost > plan->cost; place--)
        if (place < MAX_PLANS)
            plans[place] = plans[place - 1];
    if (place < MAX_PLANS)
        plans[place] = *plan;
}

/* Costs are rounded, so that a last bit of difference between maths libraries reorders nothing. */
static void consider(const request *r, completion_plan plan, completion_plan *plans,
                     size_t *count) {
    if (!plan.subfield || r->word.m % plan.subfield)
        return;
    census c;
    take_census(&c, r->word.m, plan.subfield, plan.e);
    const unsigned half = plan.weight / 2;
    const double words = share_that_splits(&c, plan.weight) * pow(c.q, half + 1);
    plan.orbits = words / c.group[1] / plan.subfield;
    completion_plan best = {.cost = INFINITY};
    for (unsigned variant = 0; variant < (c.degree > 1 ? 64 : 1) && words > 0; variant++) {
        choose_orbits(&plan, c, variant);
        price(r, &plan, &c);
        plan.cost = plan.cost < 1e30 ? (float)plan.cost : plan.cost;
        if (plan.cost < best.cost)
            best = plan;
    }
    rank(plans, count, &best);
}

size_t completion_plans(const request *r, completion_plan *plans) {
    const unsigned m = r->word.m;
    const uint64_t even = even_weight(&r->word);
    size_t count = 0;
    for (unsigned lifts = 0; even <= MAX_COMPLETED_WEIGHT && lifts < lowest_bit(even); lifts++) {
        const uint64_t base = (even >> lifts) - 1, common = gcd_u64(low_bits(m), base);
        for (uint64_t e = 1; e <= common; e += 2) {
            if (common % e || base / e > 2 * MAX_HALF + 1)
                continue;
            completion_plan plan = {.e = e, .lifts = lifts, .weight = (unsigned)(base / e)};
            /* A single point can be scaled to 1, so there GF(2) is as good as any subfield. */
            for (plan.subfield = 1; plan.subfield <= (e == base ? 1 : m); plan.subfield++)
                consider(r, plan, plans, &count);
        }
    }
    /* When only the chosen half must lie in a shortened code, it can simply be chosen there. */
    if (r->place.beyond && r->place.beyond + 1 >= even / 2 && even / 2 <= MAX_HALF + 1)
        consider(
            r,
            (completion_plan){
                .subfield = m, .e = 1, .weight = (unsigned)even - 1, .window = r->place.length},
            plans, &count);
    while (count > 1 && plans[count - 1].cost > DEFAULT_PATIENCE * PRODUCTS_A_SECOND &&
           plans[count - 1].cost > 100 * plans[0].cost)
        count--;
    return count;
}
