/* Placing a word in a shortened code. Its positions are points on a circle of 2^m - 1, a cyclic
 * shift turns the circle, and so only the gaps between the points matter. */
#ifndef BCHMIN_ENGINE_PLACEMENT_H
#define BCHMIN_ENGINE_PLACEMENT_H

#include "request.h"

enum { MAX_PLACED_WEIGHT = 1024 };

/* A word, up to shifts. gap[k] leads from point k to the next, and the last gap to the first point.
 * The extension bit is not on the circle, and is no point here. */
typedef struct {
    size_t points;
    const uint32_t *gap;
} gap_list;

typedef struct {
    placement want;
    uint64_t circle;
} placer;

/* Sorts the positions, and writes their gaps. It starts from whichever point makes the list least,
 * so that two words have equal gaps exactly when one is a shift of the other. */
gap_list gaps_of(const placer *p, uint64_t *positions, size_t points, uint32_t *gap);

/* How many different shifts of the word are placed as wanted. */
uint64_t count_placements(const placer *p, gap_list word);

/* The ascending positions of one of them. */
void place_word(const placer *p, gap_list word, uint64_t index, uint64_t *positions);

/* The work of trying one translate, with all its Frobenius images. */
uint64_t candidate_cost(const request *r);

/* What comes of trying the translates of one class, if its positions behave like random ones. */
typedef struct {
    double fits; /* the words that are expected to be placed, up to shifts; 1 if they may lie
                    anywhere */
    double cost; /* the work until the first is found, or until all have been tried */
} placement_odds;

/* `symmetry` of the class's translates and Frobenius images are the same word, up to a shift. */
placement_odds odds_of_placing(const request *r, double symmetry);

#endif
