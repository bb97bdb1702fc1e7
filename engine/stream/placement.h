/* Placing a word in a shortened code. Its positions are points on a circle of 2^m - 1, a cyclic
 * shift turns the circle, and so only the gaps between the points matter. */
#ifndef BCHMIN_ENGINE_PLACEMENT_H
#define BCHMIN_ENGINE_PLACEMENT_H

#include "source.h"

enum { MAX_PLACED_WEIGHT = 1024 };

typedef struct {
    placement want;
    uint64_t circle, check_bits;
    size_t points;
} placer;

void placer_init(placer *p, const request *r);

/* gap[k] leads from point k to the next. Starts from whichever point makes the list least, so
 * that two words have equal gaps exactly when one is a shift of the other. Sorts `positions`. */
void gaps_of(const placer *p, uint64_t *positions, uint32_t *gap);

/* How many different shifts of the word are placed as wanted. */
uint64_t count_placements(const placer *p, const uint32_t *gap);

/* The ascending positions of one of them. */
void place_word(const placer *p, const uint32_t *gap, uint64_t index, uint64_t *positions);

/* About how likely a class is to have a placed member, among its translates through 0 and their
 * Frobenius images. `symmetry` of those are the same word. 1 if words may lie anywhere. */
double placement_chance(const request *r, double symmetry);

/* What trying them all costs, in the units of reach.h. */
double placement_cost(const request *r);

#endif
