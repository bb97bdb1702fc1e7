/* Claims for Stern's search; see stream/territory.h.
 *
 * All but a few columns of a word that a round finds are among that round's checks. So each shard
 * gets a set of columns, its home, and draws its checks there. That costs the search nothing. Its
 * claim is the orbits that have a word with at most those few columns away from home. Where that
 * would claim too much, the whole round stays at home, and no column may be away.
 *
 * All homes lie in one larger set, the town. The test first looks for the orbit's words that are in
 * town, of which there are few, and only then goes through the homes. */
#ifndef BCHMIN_MATRIX_HOMES_H
#define BCHMIN_MATRIX_HOMES_H

#include "stern.h"

#include "engine/stream/territory.h"

/* The fold that is divided. Only its full cycles count as at home or away. */
typedef struct {
    uint64_t order;  /* of its group; 1 for the code itself, whose free column is the point 0 */
    uint64_t cycles; /* the full ones that the quarry's words are made of */
    uint64_t largest_town; /* those that the fold has as columns; 0 before it is made */
    double in_orbit;       /* how many of those words lie in one orbit */
    quarry quarry;         /* as for a search of the whole fold */
} homeland;

/* The sizes, and the search within them. */
typedef struct {
    size_t home, town;
    unsigned away;
    puzzle puzzle;
    round_plan round;
    double finds, orbits; /* of a round, and in a claim */
    double test_cost;
    float cost;
} home_plan;

/* A round draws so many columns at home, as the first ones may not be independent. */
static inline size_t lead_columns(const puzzle *z) {
    return z->checks + 8;
}

/* The test has a bit for each field element and each of these. */
static inline size_t count_targets(uint64_t order, size_t town) {
    return town * max_u64(order - 1, 1);
}

/* Its cost is INFINITY if nothing beats the division's. */
home_plan plan_homes(const division *d, const homeland *land, const puzzle *z);

/* The `divide` of method.h, for a search that is set up on the fold. If it makes a territory, that
 * takes over the fold, and leaves it empty here. */
bool divide_by_homes(division *d, const homeland *land, stern_search *search);

#endif
