/* The methods that could serve a goal, by what they offer. */
#ifndef BCHMIN_PLANNER_RANKING_H
#define BCHMIN_PLANNER_RANKING_H

#include "goal.h"

#include "engine/methods/table.h"
#include "engine/stream/relay.h"

typedef struct {
    const method *method;
    offer offer;
    uint64_t cost; /* the offer's, as work */
} bid;

typedef struct {
    size_t count;
    bid bid[MAX_METHODS]; /* the cheapest first */
} ranking;

/* What --translates means for a goal that does not say. */
translates chosen_translates(const goal *g);

/* The request as a method sees it if its classes are written as they come. */
request request_for_method(const goal *g);

/* Lists the named method, or else all that have some hope. With `sure_only`, it leaves out the
 * searches, whose models take far longer than a construction needs for a word. */
void rank_methods(const goal *g, bool sure_only, ranking *list);

/* A method that is estimated at more than this many times the patience, or the time limit, is not
 * tried. One thread would use all of it in vain in three runs of four. */
enum { REACH_FACTOR = 4 };
#define DEFAULT_DEAREST_COST (REACH_FACTOR * DEFAULT_PATIENCE)

uint64_t dearest_cost(const goal *g);

/* The cheapest that makes the whole family; NULL if there is none. */
const bid *whole_family_bid(const ranking *list);

/* For an orbit without symmetry, with the translates that the goal allows. */
double words_in_orbit(const goal *g);

/* The cost of the best; COUNT_LIMIT if there is none. */
uint64_t cheapest_cost(const goal *g);

#endif
