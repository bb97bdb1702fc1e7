/* Choosing the sizes of a round of Stern's search, and what such a round costs and finds.
 * stern.h describes the round and defines its terms. */
#ifndef BCHMIN_MATRIX_ROUND_PLAN_H
#define BCHMIN_MATRIX_ROUND_PLAN_H

#include "fold.h"

/* What is searched: a fold, or a guess at one. */
typedef struct {
    size_t columns, checks;
    unsigned least, most; /* columns in a word */
} puzzle;

typedef struct {
    size_t rows;     /* information columns that are used */
    unsigned depth;  /* 1 or 2: the most columns that a sum takes from each half */
    unsigned window; /* checks */
    unsigned filter; /* the most ones that pass it */
    double cost;
    double log2_chance; /* that the round finds a given word, of the kind that is hardest to find */
} round_plan;

/* What the search is for. */
typedef struct {
    unsigned least, most; /* columns in the words that count */
    double log2_words;    /* how many of those there are; finding one is a hit */
    double most_hits;     /* further hits in one round are worth nothing */
    double hit_cost;      /* the work that comes with a hit, which may be that of other finds too */
    unsigned least_window;
} quarry;

/* The plan with the least work for a hit. Its chance is -INFINITY if no round can find the words.
 */
round_plan plan_round(const puzzle *z, const quarry *q);

/* The hits of a round that count, and its work with theirs. */
double hits_in_round(const round_plan *plan, const quarry *q);
double work_of_round(const round_plan *plan, const quarry *q);

static inline double cost_of_find(const round_plan *plan, const quarry *q) {
    return work_of_round(plan, q) / hits_in_round(plan, q);
}

/* The columns of one half, and the sums in its list. */
static inline size_t half_size(const round_plan *plan, size_t side) {
    return (plan->rows + plan->window + side) / 2;
}

static inline size_t list_size(const round_plan *plan, size_t side) {
    const size_t half = half_size(plan, side);
    return 1 + (plan->depth == 1 ? half : half * (half + 1) / 2);
}

/* A round draws a few more columns than it uses, since the first ones may not be independent. */
static inline size_t drawn_columns(const puzzle *z, const round_plan *plan) {
    return min_u64(z->columns, z->checks + plan->rows + 12);
}

#endif
