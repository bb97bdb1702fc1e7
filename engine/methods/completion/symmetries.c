/* Chooses the symmetries by a cost model. The model treats the cofactor as a random polynomial
 * over K, and the syndromes of a set as random elements of K. */
#include "completion.h"

#include "engine/code/count.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"

#include <float.h>
#include <math.h>

/* Placing needs many words. With fewer orbits than this expected, a plan may well have none. */
enum { ORBITS_FOR_PLACING = 16 };

/* A plan is dropped if it is both this many times dearer than the best, and out of reach. */
enum { HOPELESS_FACTOR = 100 };
#define HOPELESS_COST (30 * WORK_A_SECOND)

/* A variant says how many orbits of each of the three largest sizes to leave out: 0, 1 or 2, or
 * with NO_MORE all of that size and the smaller ones. Leaving room in the cofactor can make it
 * likelier to split. */
enum { VARIANT_BITS = 2, NO_MORE = 3, VARIANTS = 1 << 3 * VARIANT_BITS };

/* The Frobenius orbits over K among the non-zero e-th powers. */
typedef struct {
    unsigned degree;              /* of the field over K */
    double q;                     /* the size of K */
    double group[65], orbits[65]; /* by size: elements of that subfield, and orbits of that size */
} orbit_counts;

static void count_orbits(orbit_counts *c, unsigned m, unsigned subfield, uint64_t e) {
    EXPECT(subfield >= 1 && e >= 1);
    *c = (orbit_counts){.degree = m / subfield, .q = ldexp(1, (int)subfield)};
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
static double share_that_splits(const orbit_counts *c, unsigned points) {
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

/* Fills the t + 1 places with the largest orbits first, less those that the variant leaves out. */
static void choose_orbits(completion_plan *plan, orbit_counts c, unsigned variant) {
    double drawable = 1;
    size_t count = 0;
    plan->chosen = 0;
    for (unsigned size = c.degree; size; size--) {
        if (c.orbits[size] < 1)
            continue;
        const unsigned fewer = variant & NO_MORE,
                       fit = (plan->weight / 2 + 1 - plan->chosen) / size;
        variant >>= VARIANT_BITS;
        if (fewer == NO_MORE)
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

/* The products of one trial, counted from trial.c, times what a product costs in lanes of this
 * width by the benchmark `kernel/`. */
static double trial_cost(const completion_plan *plan, unsigned m) {
    const double chosen = plan->chosen, rest = plan->weight - plan->chosen;
    const double drawing = 20, interpolating = chosen * (3 * chosen + 8);
    const double dividing_and_reducing = 1.5 * rest * rest, squaring = m * rest * (0.4 * rest + 1);
    const double product = m <= 16 ? 1 : m <= 32 ? 2.5 : 5;
    return product * (drawing + interpolating + dividing_and_reducing + squaring);
}

/* The scalar products that find the cofactor's roots and list the word, at 12 batch products each.
 */
static double word_cost(const completion_plan *plan, unsigned m) {
    const double rest = plan->weight - plan->chosen, points = plan->weight * (double)plan->e;
    const double splitting = rest * m * (rest + 8), listing = 100 * points;
    return 12 * (splitting + listing);
}

/* The differences of a word's points span at most points - 1 dimensions, and must fit in m - lifts.
 */
static double chance_to_lift(const completion_plan *plan, unsigned m) {
    const unsigned points = plan->weight * (unsigned)plan->e;
    if (points - 1 + plan->lifts <= m || points == 1)
        return 1;
    return fmin(1, ldexp(gaussian_real(m, plan->lifts, 1), -(int)(plan->lifts * (points - 1))));
}

/* With the cube roots of unity, each translate through 0 holds three evenly spaced positions. */
static bool can_never_fit(const request *r, const completion_plan *plan) {
    return plan->e % 3 == 0 && r->place.length && !r->place.beyond &&
           r->place.zero == ZERO_ALWAYS && r->place.length <= r->code->field.mask / 3 * 2;
}

static placement_odds odds_for(const request *r, const completion_plan *plan) {
    const unsigned degree = r->word.m / plan->subfield;
    placement_odds odds = odds_of_placing(r, ldexp(degree * (double)plan->e, (int)plan->lifts));
    odds.fits = plan->window ? fmax(1, odds.fits) : can_never_fit(r, plan) ? 0 : odds.fits;
    return odds;
}

static void price(const request *r, completion_plan *plan, placement_odds odds) {
    const double lifting = chance_to_lift(plan, r->word.m), useful = lifting * fmin(1, odds.fits);
    plan->trial_cost = trial_cost(plan, r->word.m);
    plan->word_cost = word_cost(plan, r->word.m);
    plan->useful_orbits = plan->orbits * lifting * odds.fits;
    /* A plan that probably has no word at all is charged for that. */
    const double needed = r->place.length ? ORBITS_FOR_PLACING : 1;
    const double scarcity = fmax(1, needed / (plan->orbits * useful));
    const double success = plan->trial_cost / useful_chance(plan) + plan->word_cost + odds.cost;
    plan->cost = useful > 0 ? success / useful * scarcity : INFINITY;
    /* Rounded, so that a last bit of difference between maths libraries reorders nothing. */
    plan->cost = plan->cost < FLT_MAX ? (float)plan->cost : plan->cost;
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
    size_t place = *count < CHEAPEST_PLANS ? (*count)++ : CHEAPEST_PLANS;
    for (; place && plans[place - 1].cost > plan->cost; place--)
        if (place < CHEAPEST_PLANS)
            plans[place] = plans[place - 1];
    if (place < CHEAPEST_PLANS)
        plans[place] = *plan;
}

/* Completes a plan whose symmetries are set, with its cheapest choice of orbits. */
static completion_plan best_variant(const request *r, completion_plan plan) {
    orbit_counts c;
    count_orbits(&c, r->word.m, plan.subfield, plan.e);
    const unsigned half = plan.weight / 2;
    const double words = share_that_splits(&c, plan.weight) * pow(c.q, half + 1);
    plan.orbits = words / c.group[1] / plan.subfield;
    const placement_odds odds = odds_for(r, &plan);
    completion_plan best = {.cost = INFINITY};
    for (unsigned variant = 0; variant < (c.degree > 1 ? VARIANTS : 1) && words > 0; variant++) {
        choose_orbits(&plan, c, variant);
        price(r, &plan, odds);
        if (plan.cost < best.cost)
            best = plan;
    }
    return best;
}

static void consider(const request *r, completion_plan plan, completion_plan *plans,
                     size_t *count) {
    plan = best_variant(r, plan);
    rank(plans, count, &plan);
}

static void consider_symmetries(const request *r, completion_plan *plans, size_t *count) {
    const unsigned m = r->word.m;
    const uint64_t even = even_weight(&r->word);
    for (unsigned lifts = 0; lifts < lowest_bit(even); lifts++) {
        const uint64_t points = (even >> lifts) - 1, common = gcd_u64(low_bits(m), points);
        for (uint64_t e = 1; e <= common; e += 2) {
            if (common % e || points / e > 2 * MAX_HALF + 1)
                continue;
            completion_plan plan = {.e = e, .lifts = lifts, .weight = (unsigned)(points / e)};
            /* A single point can be scaled to 1, so there GF(2) is as good as any subfield. */
            for (plan.subfield = 1; plan.subfield <= (e == points ? 1 : m); plan.subfield++)
                if (m % plan.subfield == 0)
                    consider(r, plan, plans, count);
        }
    }
}

static void consider_no_symmetry(const request *r, completion_plan *plans, size_t *count) {
    const uint64_t even = even_weight(&r->word);
    completion_plan plain = {.subfield = r->word.m, .e = 1, .weight = (unsigned)even - 1};
    if (even / 2 > MAX_HALF + 1)
        return;
    /* When only the chosen half must lie in a shortened code, it can simply be chosen there. */
    if (r->place.beyond && r->place.beyond + 1 >= even / 2) {
        completion_plan windowed = plain;
        windowed.window = r->place.length;
        consider(r, windowed, plans, count);
    }
    for (size_t k = 0; k < *count; k++)
        if (!has_symmetry(&plans[k], r->word.m))
            return;
    plain = best_variant(r, plain);
    if (plain.cost < INFINITY)
        plans[(*count)++] = plain;
}

/* The chance that a word holds given Frobenius orbits with so many points in all. */
static double chance_to_hold(const orbit_counts *c, unsigned weight, unsigned points) {
    return share_that_splits(c, weight - points) / share_that_splits(c, weight) / pow(c->q, points);
}

/* Without roots of unity, a word can be moved by any of its points in K, and stays one of the
 * plan's. A subfield holds about two. */
static double translates_in_plan(const completion_plan *plan, unsigned m) {
    return plan->e > 1 ? 1 : plan->subfield < m ? 2 : plan->weight + 1;
}

/* A light word may lie in many subspaces, and each gives another orbit. The e-th roots of a point
 * span the field of the e-th roots of unity, and a word's points sum to 0. */
static double subspaces_to_lift_in(const completion_plan *plan, unsigned m) {
    unsigned degree = 1;
    while (low_bits(degree) % plan->e)
        degree++;
    const unsigned rank = plan->weight * degree - (plan->e == 1);
    return rank + plan->lifts <= m ? gaussian_real(m - rank, plan->lifts, 1) : 1;
}

double affine_orbits(const completion_plan *plan, unsigned m) {
    return plan->useful_orbits * subspaces_to_lift_in(plan, m) / translates_in_plan(plan, m);
}

/* All trials of a batch share their marks, so they repeat each other if few words go through those.
 */
claim_model model_of_marked_trials(const completion_plan *plan, unsigned m, unsigned shared) {
    orbit_counts c;
    count_orbits(&c, m, plan->subfield, plan->e);
    const double held = chance_to_hold(&c, plan->weight, plan->marked);
    const double scaled = c.group[1] * plan->subfield;
    const double share = scaled * translates_in_plan(plan, m) * held;
    const double repeats = 1 + TRIALS_A_JOB * useful_chance(plan) / (plan->orbits * scaled * held);
    return (claim_model){.orbits = affine_orbits(plan, m) * share,
                         .share = share,
                         .clash = held / chance_to_hold(&c, plan->weight, shared),
                         .find_cost = plan->cost * repeats};
}

size_t completion_plans(const request *r, completion_plan *plans) {
    size_t count = 0;
    EXPECT(can_be_pooled(&r->word));
    if (!r->uniform)
        consider_symmetries(r, plans, &count);
    consider_no_symmetry(r, plans, &count);
    while (count > 1 && plans[count - 1].cost > HOPELESS_COST &&
           plans[count - 1].cost > HOPELESS_FACTOR * plans[0].cost)
        count--;
    return count;
}
