/* Chooses the inner map and the sizes of a job by a cost model. The model takes the divided
 * differences to be random, and so the full values. */
#include "sieve.h"

#include "engine/code/count.h"
#include "engine/methods/method.h"
#include "engine/stream/placement.h"
#include "engine/util/binomials.h"
#include "engine/word/canonical.h"

#include <math.h>

/* A larger pool spreads the cost of its inverses over more passes, but lengthens the job. */
enum { LARGEST_POOL = 64 };
#define LONGEST_SWEEP (0.008 * WORK_A_SECOND)

/* The list of full values is sieved until that has cost this many times its making. */
enum { SWEEPS_A_LIST = 3 };

/* The share of full values is one over the order of the map's Galois group, which for the two
 * random maps is S_5 and GL(3, 2). */
#define QUINTIC_SHARE (1.0 / 120)
#define SEPTIC_SHARE (1.0 / 168)

/* Roots that are drawn from a row of positions have at least 2 to this power choices: hours of
 * passes.
 */
enum { NEAR_CHOICES_BITS = 32 };

/* The work of a call to a kernel, and of the scalar part of a batch's inversion. */
enum { CALL_COST = 40, INVERSION_COST = 1500 };

/* The work of looking for a value in one lane, and of an up-conversion for each entry of its
 * matrix. */
#define SCANNING_COST 0.2
enum { LIFTING_COST = 100 };

static double product_cost(unsigned m) {
    return m <= 16 ? 1.2 : 2.5;
}

/* The counters leave the first-level cache at m = 15, and the second at m = 20. */
static double counting_cost(unsigned m, double points) {
    return points * (m < 15 ? 1.3 : m <= 16 ? 3 : 6) + fmin(points, (double)bit(m) / 32);
}

static double share_of_full_values(const sieve_plan *p) {
    const double share[] = {[NO_MAP] = 1,
                            [POWER] = 1.0 / p->e,
                            [DICKSON] = 0.5 / p->e,
                            [QUINTIC] = QUINTIC_SHARE,
                            [SEPTIC] = SEPTIC_SHARE,
                            [TWO_BRANCHES] = QUINTIC_SHARE};
    return share[p->map];
}

double cost_of_list(const sieve_plan *p, unsigned m) {
    const double points = (double)bit(m - p->lifts), products = 2.0 * highest_bit(p->e);
    return points * (2 + products * product_cost(m)) + (p->e > 1 ? counting_cost(m, points) : 0);
}

/* The part of the words among n points that one sweep finds. A word must hold the fixed points. Its
 * next `loose` must be in the pool, and its other u + 1 may be anywhere after the last of those. */
static double share_found(const sieve_plan *p, uint64_t n) {
    const uint64_t fixed = p->u - p->loose, given = p->map == TWO_BRANCHES;
    double ways = p->loose ? 0 : 1, later = 1;
    for (uint64_t last = 0; p->loose && last < p->pool; last++) {
        const double after = (double)(n - fixed - last);
        later *= fmax(0, after - p->u - 1) / after;
        ways += (p->loose == 2 ? (double)last : 1) * later;
    }
    return ways * exp2(log2_binomial(n - fixed, p->u + 1) -
                       log2_binomial(n - given, 2 * p->u + 1 - given));
}

static double cost_of_sweep(const sieve_plan *p, unsigned m, double n) {
    const double inverses = 1 + p->u - p->loose + p->pool, pool = p->pool;
    const double passes = p->loose == 2 ? pool * (pool - 1) / 2 : fmax(1, pool);
    return (2 + p->u) * INVERSION_COST + inverses * (4 * CALL_COST + 5 * n * product_cost(m)) +
           passes * (3 * CALL_COST + counting_cost(m, n));
}

/* The chance that an outer word among n values holds so many given ones. */
static double chance_to_hold(const sieve_plan *p, double n, unsigned values) {
    double chance = 1;
    for (unsigned k = 0; k < values; k++)
        chance *= (2 * p->u + 1 - k) / n;
    return chance;
}

/* Sets the job's figures for this pool. Returns false if a sweep is too long or finds too many. */
static bool size_job(sieve_plan *p, const request *r, uint64_t n, double words_in_list) {
    const unsigned m = r->word.m;
    const double list = cost_of_list(p, m), sweep = cost_of_sweep(p, m, (double)n);
    const double share = share_found(p, n);
    const double to_find_half = 0.5 * chance_to_hold(p, (double)n, p->marked) / share;
    p->sweeps = p->e == 1 ? 1 : (unsigned)as_work(fmin(SWEEPS_A_LIST * list / sweep, to_find_half));
    p->job_work = list + p->sweeps * sweep;
    p->job_words = words_in_list * fmin(1, share * p->sweeps);
    p->log2_chance = log2(share * (2 * p->u + 2)) - m;
    return as_work(sweep) < (uint64_t)LONGEST_SWEEP && as_work(p->job_words) <= MAX_SIEVED_WORDS;
}

/* Roots in a row make the word likelier to fit a shortened code. They stay close together under the
 * first few doublings, and then only the other u + 1 points need to fall inside. The row must leave
 * enough choices of the fixed roots. Returns the further words that fit, for each that is found. */
static double draw_near(sieve_plan *p, const request *r) {
    const double length = (double)r->place.length, inside = length / (double)low_bits(r->word.m);
    p->near = 0;
    if (!r->place.length || r->place.beyond || r->place.zero == ZERO_NEVER || p->e > 1 || p->lifts)
        return 0;
    unsigned row = p->u + p->pool;
    while (row <= MAX_NEAR_POSITIONS && log2_binomial(row, p->u) < NEAR_CHOICES_BITS)
        row += row / 4 + 1;
    if (row > MAX_NEAR_POSITIONS || row >= length / 2)
        return 0;
    double slides = 0;
    for (uint64_t width = p->near = row; width < r->place.length; width *= 2)
        slides += 1 + (p->u + 1) * (1 - (double)width / length);
    return slides * pow(inside, p->u + 1);
}

double cost_of_preimage(const sieve_plan *p, unsigned m) {
    return p->e > 1 ? (double)bit(m - p->lifts) * SCANNING_COST * product_cost(m) : 0;
}

/* A word's points are picked out of the list, and their preimages out of the domain. */
static double cost_of_listing(const sieve_plan *p, unsigned m, double n) {
    return n * SCANNING_COST * product_cost(m) + (2 * p->u + 1) * cost_of_preimage(p, m) +
           (p->lifts ? LIFTING_COST * m * m : 0);
}

/* Up to scalings and translations. */
static double count_maps(inner_map map, unsigned m) {
    const double q = (double)bit(m);
    return map == TWO_BRANCHES ? q * q / 72 : map == QUINTIC || map == SEPTIC ? q : 1;
}

static double words_among(const sieve_plan *p, unsigned m, double values) {
    const unsigned points = 2 * p->u + (p->map != TWO_BRANCHES);
    return exp2(log2_binomial((uint64_t)values, points) - (double)m * p->u);
}

static double count_full_values(const sieve_plan *p, unsigned m) {
    return (double)low_bits(m) * share_of_full_values(p);
}

/* The outer words that give one orbit. Without a map, the list holds every scaling of a word, and
 * each translate through 0. */
static double words_in_orbit(const sieve_plan *p, unsigned m) {
    const double full = count_full_values(p, m);
    return m * (p->e == 1 ? full * (2 * p->u + 2) : p->map == POWER ? full : 1);
}

static uint64_t values_in_list(const sieve_plan *p, unsigned m) {
    return (uint64_t)ldexp(count_full_values(p, m), -(int)(p->lifts * p->e));
}

double orbits_of_all_subspaces(const sieve_plan *p, unsigned m) {
    return count_maps(p->map, m) / words_in_orbit(p, m) *
           words_among(p, m, (double)values_in_list(p, m)) * gaussian_real(m, p->lifts, 1);
}

/* A find is lost if another word of its orbit holds an earlier claim's roots, or if it holds those
 * that the claims do not share. With 0, the preimage of one value under the Dickson quintic is such
 * a preimage from each of its six points, so it stands for five other roots too. */
claim_model model_of_marked_roots(const sieve_plan *plan, unsigned m, unsigned shared) {
    const double full = count_full_values(plan, m);
    const double share = words_in_orbit(plan, m) * chance_to_hold(plan, full, plan->marked);
    const double list = (double)values_in_list(plan, m);
    const double aliases = plan->map == DICKSON && plan->e == 5 && plan->marked == 1 ? 5 : 0;
    return (claim_model){.orbits = orbits_of_all_subspaces(plan, m) * share,
                         .share = share,
                         .clash =
                             chance_to_hold(plan, list, plan->marked - shared) + aliases * share,
                         .find_cost = plan->cost};
}

sieve_plan price_sieve_plan(sieve_plan p, const request *r) {
    const unsigned m = r->word.m;
    const double full = count_full_values(&p, m);
    const uint64_t n = values_in_list(&p, m);
    sieve_plan best = {.cost = INFINITY};
    if (n < 2 * p.u + 1 || p.u > MAX_SIEVE_DEGREE ||
        (p.map == TWO_BRANCHES && (p.lifts || p.u < 2)))
        return best;
    const double words_in_list = words_among(&p, m, (double)n);
    const double in_orbit = words_in_orbit(&p, m);
    p.orbits = count_maps(p.map, m) / in_orbit *
               fmin(words_among(&p, m, full), words_in_list * gaussian_real(m, p.lifts, 1));
    const placement_odds odds = odds_of_placing(r, (double)((p.map == POWER ? p.e : 1) << p.lifts));
    p.word_work = cost_of_listing(&p, m, (double)n);
    const double listing =
        r->uniform ? 0 : p.word_work + (double)canonical_cost(m, even_weight(&r->word));
    p.loose = (unsigned)min_u64(2, p.u - min_u64(p.u, p.marked + (p.map == TWO_BRANCHES)));
    const uint64_t largest = p.loose ? min_u64(LARGEST_POOL, n - 2 * p.u - 1 + p.loose) : 0;
    for (p.pool = p.loose;; p.pool = (unsigned)min_u64(p.pool + p.pool / 2 + 1, largest)) {
        if (!size_job(&p, r, n, words_in_list) && best.cost < INFINITY)
            break;
        const double found = r->uniform ? p.job_words : fmin(p.job_words, MAX_SIEVED_WORDS);
        const double fits = odds.fits + draw_near(&p, r);
        p.supply = p.orbits * fits;
        p.cost = (p.job_work / found + listing + odds.cost) / fmin(1, fits) / fmin(1, p.supply);
        p.cost = p.cost < (double)COUNT_LIMIT ? (double)as_work(p.cost) : p.cost;
        if (p.cost < best.cost)
            best = p;
        if (p.pool == largest)
            break;
    }
    return best;
}

static bool map_exists(inner_map map, unsigned e, unsigned m) {
    if (map >= QUINTIC)
        return e == (map == SEPTIC ? 7 : 5);
    if (map == NO_MAP || e == 1)
        return map == NO_MAP && e == 1;
    return low_bits(m) % e == 0 || (map == DICKSON && (bit(m) + 1) % e == 0);
}

static void rank(sieve_plan *plans, size_t *count, sieve_plan plan) {
    if (!(plan.cost < (*count == MAX_SIEVE_PLANS ? plans[*count - 1].cost : INFINITY)))
        return;
    size_t place = *count < MAX_SIEVE_PLANS ? (*count)++ : *count - 1;
    for (; place && plans[place - 1].cost > plan.cost; place--)
        plans[place] = plans[place - 1];
    plans[place] = plan;
}

size_t sieve_plans(const request *r, bool composed, sieve_plan *plans) {
    const unsigned m = r->word.m, even = (unsigned)even_weight(&r->word);
    size_t count = 0;
    if (!has_own_words(r))
        return 0;
    if (!composed)
        rank(plans, &count, price_sieve_plan((sieve_plan){.e = 1, .u = even / 2 - 1}, r));
    for (unsigned lifts = 0; composed && lifts < lowest_bit(even); lifts++) {
        const unsigned points = (even >> lifts) - 1;
        for (unsigned e = lifts ? 1 : 3; e <= min_u64(points, MAX_SIEVE_DEGREE); e += 2)
            for (inner_map map = NO_MAP; map <= TWO_BRANCHES && points % e == 0; map++)
                if (map_exists(map, e, m))
                    rank(plans, &count,
                         price_sieve_plan(
                             (sieve_plan){.map = map, .e = e, .lifts = lifts, .u = points / e / 2},
                             r));
    }
    return count;
}
