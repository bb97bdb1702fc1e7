/* Stern's information-set search (1989), with Dumer's use of the window's columns (1991).
 *
 * A round draws columns in a random order, and makes the first independent ones into the checks.
 * Any sum of the others, the information columns, is a word together with the checks that it marks.
 * The round looks for sums that mark few:
 *
 * 1. It cuts the information columns into two halves, and lists each half's sums of up to `depth`.
 * 2. It bets that the word has none of a few checks, the window. So it pairs only those sums from
 *    the two lists that agree there, by sorting the lists into buckets.
 * 3. The filter, a vector kernel, counts each pair's ones among the first 64 checks. The rest are
 *    counted only for the few pairs that pass.
 *
 * Rounds are independent of each other. */
#ifndef BCHMIN_MATRIX_STERN_H
#define BCHMIN_MATRIX_STERN_H

#include "round_plan.h"

#include "engine/stream/jobs.h"

/* Constant once set up, so threads share it. */
typedef struct {
    const ff_ops *ops;
    fold fold;
    uint64_t weight;
    puzzle puzzle;
    round_plan plan;
    size_t most_words; /* a job ends at so many; with 0, words are counted and not listed */
    /* Numbers the checks in the order of the draw, which takes time. The window and the filter are
     * then as random as the model takes them to be. */
    bool in_drawn_order;
    /* If not NULL: the fold's columns in an order of the caller's. A round then draws its first
     * `lead` columns from the first `home` of these. The puzzle may have fewer columns than the
     * fold. */
    const uint32_t *order;
    size_t lead, home;
} stern_search;

/* Sets all but the plan and `most_words`, once the fold is there. */
void stern_aim(stern_search *s, const ff_field *f, uint64_t weight);

/* Gives the job the words of some rounds, and counts each round as a trial. Returns false without
 * memory. */
bool stern_rounds(const stern_search *s, uint64_t seed, uint64_t rounds, job *j);

/* So many rounds of this much work make a job. */
uint64_t rounds_in_job(double round_work);

#endif
