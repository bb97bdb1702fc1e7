/* The model takes a word's columns to be a random subset of all, as the round's draw makes them if
 * any columns may be independent. */
#include "round_plan.h"

#include "engine/stream/work.h"
#include "engine/util/binomials.h"

#include <float.h>
#include <math.h>

/* Lists stay within the second-level cache, or nearly. A half is numbered in 16 bits. */
enum { LONGEST_HALF_AT_DEPTH_2 = 512, LONGEST_HALF_AT_DEPTH_1 = 16384, WIDEST_WINDOW = 16 };

/* Beyond its elimination, a round must be short enough for a turn. */
#define LONGEST_ROUND (0.02 * WORK_A_SECOND)

/* One random pair in 540 has at most so many ones in 64 bits. With any more, the mispredicted
 * branches would cost as much as the pairs themselves. */
enum { TIGHT_FILTER = 20 };

/* The work for a round; for each column that is drawn, and each limb of it; for each sum in a list,
 * and each bucket; for each pair in a bucket; for each pair that passes the filter, and each limb
 * of it past the second; and for each column of a sum that is light enough. They were fitted to
 * rounds at m = 8 to 14. */
#define ROUND_COST 600
#define COLUMN_COST 25
#define COLUMN_LIMB_COST 4
#define SUM_COST 9
#define BUCKET_COST 60
#define PAIR_COST 0.6
#define PASSING_COST 45
#define PASSING_LIMB_COST 10
#define LIGHT_COST 12

/* The chance that a random vector of so many bits has at most `most` ones. */
static double share_of_light(uint64_t bits, uint64_t most) {
    if (most >= bits)
        return 1;
    double term = exp2(log2_binomial(bits, most) - (double)bits), sum = term;
    for (uint64_t ones = most; ones && term > sum * DBL_EPSILON; ones--)
        sum += term *= (double)ones / (double)(bits - ones + 1);
    return sum;
}

static uint64_t filter_bits(const puzzle *z, const round_plan *plan) {
    return min_u64(z->checks - plan->window, 64);
}

/* The chance that at most `filter` of so many ones, among all the checks outside the window, fall
 * into the filter's bits. */
static double share_that_passes(const puzzle *z, const round_plan *plan, uint64_t ones) {
    const uint64_t seen = filter_bits(z, plan), unseen = z->checks - plan->window - seen;
    const uint64_t first = ones - min_u64(ones, unseen), last = min_u64(ones, seen);
    double term = 1, all = 0, passing = 0;
    for (uint64_t k = first; k <= last; k++) {
        all += term;
        passing += k <= plan->filter ? term : 0;
        term *= (double)((seen - k) * (ones - k)) / (double)((k + 1) * (unseen - ones + k + 1));
    }
    return passing / all;
}

/* A word of c columns is found if p of them are in the halves, at most `depth` in each, and the
 * other c - p are checks outside the window that pass the filter. */
static double log2_chance_of(const puzzle *z, const round_plan *plan, unsigned c) {
    const uint64_t outside = z->checks - plan->window;
    const unsigned fewest = (unsigned)(c - min_u64(c, outside));
    double sum = 0, ways = 1;
    for (unsigned p = fewest; p <= min_u64(c, 2 * plan->depth); p++) {
        double sums = 0;
        for (unsigned left = 0; left <= min_u64(p, plan->depth); left++)
            if (p - left <= plan->depth)
                sums += (double)(binomial(half_size(plan, 0), left) *
                                 binomial(half_size(plan, 1), p - left));
        sum += sums * ways * share_that_passes(z, plan, c - p);
        ways *= (double)(c - p) / (double)(outside - (c - p) + 1);
    }
    return log2(sum) + log2_binomial(outside, c - fewest) - log2_binomial(z->columns, c);
}

static double cost_of_lists(const puzzle *z, const round_plan *plan) {
    enum { BLOCK = FF_VECTOR / 8 };
    const double left = (double)list_size(plan, 0), right = (double)list_size(plan, 1);
    const double buckets = (double)bit(plan->window), pairs = left * right / buckets;
    const double passing = share_of_light(filter_bits(z, plan), plan->filter);
    const double light =
        share_of_light(z->checks - plan->window, z->most - min_u64(z->most, 2 * plan->depth));
    const double count =
        PASSING_COST + PASSING_LIMB_COST * fmax(0, (double)limbs_for(z->checks) - 2);
    return (left + right) * SUM_COST + buckets * BUCKET_COST +
           (pairs + right * BLOCK / 2) * PAIR_COST +
           pairs * (passing * count + fmin(passing, light) * LIGHT_COST * z->most);
}

static double cost_of_matrix(const puzzle *z, const round_plan *plan) {
    const double drawn = (double)drawn_columns(z, plan);
    return ROUND_COST + drawn * (COLUMN_COST + COLUMN_LIMB_COST * (double)limbs_for(z->checks)) +
           elimination_cost((double)z->checks, drawn);
}

double hits_in_round(const round_plan *plan, const quarry *q) {
    return fmin(exp2(plan->log2_chance + q->log2_words), q->most_hits);
}

double work_of_round(const round_plan *plan, const quarry *q) {
    return plan->cost + exp2(plan->log2_chance + q->log2_words) * q->hit_cost;
}

typedef struct {
    const puzzle *puzzle;
    const quarry *quarry;
    round_plan best;
    float least; /* log2 of the best one's work for a hit */
} chooser;

/* Returns how many times too large the round is, in hits or in length. */
static double consider(chooser *c, round_plan plan) {
    const quarry *q = c->quarry;
    const double lists = cost_of_lists(c->puzzle, &plan);
    if (lists > LONGEST_ROUND)
        return lists / LONGEST_ROUND;
    plan.cost = cost_of_matrix(c->puzzle, &plan) + lists;
    plan.log2_chance = log2_chance_of(c->puzzle, &plan, q->most);
    if (q->least < q->most)
        plan.log2_chance = fmin(plan.log2_chance, log2_chance_of(c->puzzle, &plan, q->least));
    const double log2_hits = plan.log2_chance + q->log2_words;
    const float price =
        (float)(log2(work_of_round(&plan, q)) - fmin(log2_hits, log2(q->most_hits)));
    if (price < c->least)
        c->best = plan, c->least = price;
    return exp2(log2_hits) / q->most_hits;
}

/* A word that takes the most from both halves leaves `most` less that many ones. With more than 64
 * checks, a tighter filter loses a few words, and spares most pairs the count of the other limbs.
 * A heavy word has more ones than the tight filter lets through, so one just above its mean is
 * tried too.
 */
static double consider_filters(chooser *c, round_plan plan) {
    const puzzle *z = c->puzzle;
    plan.filter = z->most;
    const double lossless = consider(c, plan);
    plan.filter -= (unsigned)min_u64(z->most, 2 * plan.depth);
    const uint64_t outside = z->checks - plan.window;
    if (outside <= 64)
        return fmin(lossless, consider(c, plan));
    const unsigned above_mean = (unsigned)(64 * (uint64_t)plan.filter / outside) + 2;
    plan.filter = (unsigned)min_u64(plan.filter, TIGHT_FILTER);
    const double tight = fmin(lossless, consider(c, plan));
    plan.filter = above_mean;
    return above_mean > TIGHT_FILTER ? fmin(tight, consider(c, plan)) : tight;
}

/* Buckets of 8 to 64 sums keep the vectors full. */
static double consider_windows(chooser *c, round_plan plan) {
    const unsigned list_bits = highest_bit(list_size(&plan, 0));
    double excess = INFINITY;
    for (unsigned spare = 3; spare <= 6; spare++) {
        const uint64_t fitting = min_u64(list_bits - min_u64(list_bits, spare), WIDEST_WINDOW);
        plan.window =
            (unsigned)min_u64(max_u64(fitting, c->quarry->least_window), c->puzzle->checks);
        excess = fmin(excess, consider_filters(c, plan));
        if (plan.window <= c->quarry->least_window)
            break;
    }
    return excess;
}

/* More rows find more for their cost, so there are as many as the hits and the length allow. */
round_plan plan_round(const puzzle *z, const quarry *q) {
    chooser c = {z, q, {.log2_chance = -INFINITY, .cost = INFINITY}, INFINITY};
    if (z->columns <= z->checks || q->least > q->most || q->most > z->columns)
        return c.best;
    for (unsigned depth = 1; depth <= 2; depth++) {
        const size_t longest = depth == 1 ? LONGEST_HALF_AT_DEPTH_1 : LONGEST_HALF_AT_DEPTH_2;
        round_plan plan = {.rows = min_u64(z->columns - z->checks, 2 * longest), .depth = depth};
        for (float excess; plan.rows && (excess = (float)consider_windows(&c, plan)) > 1;)
            plan.rows = excess > 64 ? plan.rows / 2 : plan.rows * 3 / 4;
    }
    return c.best;
}
