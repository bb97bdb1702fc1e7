/* Subgroups of the maps x -> a x^(2^k) + b, and how they divide the field into cycles.
 *
 * A cycle is the set of all images of one point. A word is fixed by the group exactly when it is a
 * union of cycles. */
#ifndef BCHMIN_MATRIX_GROUP_H
#define BCHMIN_MATRIX_GROUP_H

#include "engine/code/code.h"

/* A group is gone through point by point, so the field must be small. */
enum { MAX_GROUP_M = 16 };

/* The maps that these three generate. */
typedef struct {
    uint64_t roots;   /* the scalings by the roots of unity of this order */
    unsigned periods; /* the translations by the subfield GF(2^periods), or none if this is 0 */
    /* x -> g^twist x^(2^(m / turns)), for the field's generator g. After that many turns it is one
     * of the scalings. */
    unsigned turns;
    uint64_t twist;
} group;

#define NO_SYMMETRY ((group){.roots = 1, .turns = 1})

static inline uint64_t group_order(const group *h) {
    return (h->roots * h->turns) << h->periods;
}

/* How many cycles there are of each size. Most have the size of the group, and are called full. */
typedef struct {
    /* By the turns after which they close. Such a cycle has turns * roots * 2^periods points. */
    double closing_after[MAX_GROUP_M + 1];
    bool origin; /* besides those, there is the cycle of 0, which has 2^periods points */
} cycle_counts;

/* Exact for a group without translations, and a fair guess with them. */
cycle_counts guess_cycles(const group *h, unsigned m);

/* About how many independent checks of the code a union of cycles has to pass. */
uint64_t guess_checks(const group *h, unsigned m, uint64_t distance);

/* How many words that the group fixes lie in one orbit, if they have no further symmetry. */
double fixed_words_in_orbit(const group *h, unsigned m);

enum { MAX_GROUPS = 256 };

/* Lists groups whose cycles may add up to an even weight, and returns how many. The group without
 * symmetry is not among them. */
size_t groups_for_weight(unsigned m, uint64_t weight, group *list);

/* The unions of cycles that have the weight, in classes by how many full cycles they take. */
typedef struct {
    uint64_t most_full;
    double log2_sets[8]; /* with most_full - k of them; -INFINITY if there is none */
} union_counts;

union_counts count_unions(const group *h, const cycle_counts *cycles, uint64_t weight);

/* Sorts the field's points by cycle. Cycle k is points[start[k]] up to points[start[k + 1]]. The
 * smallest come first, and those of one size are in a seeded order. Returns how many there are, or
 * 0 without memory. */
size_t list_cycles(const bchmin_code *code, const group *h, uint64_t seed, uint64_t *points,
                   uint32_t *start);

#endif
