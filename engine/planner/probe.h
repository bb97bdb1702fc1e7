/* Finding out by a bounded search what the offers cannot tell: which weight has a word, and whether
 * a request can be met. */
#ifndef BCHMIN_PLANNER_PROBE_H
#define BCHMIN_PLANNER_PROBE_H

#include "plan.h"

/* When to stop trying. Stopping gives a failure, and so never changes which words come. */
typedef struct {
    uint64_t work;   /* what is left of it */
    double deadline; /* by seconds_now; INFINITY for none */
} allowance;

/* Opens the plan for a goal. If other weights will do, it takes the first at which a search finds a
 * word, and that can take some seconds. Close the plan even after a failure. */
bchmin_status plan_goal(plan *p, const goal *g, allowance *left, bchmin_error *error);

/* Whether the goal is met in full. This runs its search, and counts the words without making them.
 */
bool goal_is_met(const goal *g, allowance *left);

/* The next weight at which some method may have words, in steps of `step`; 0 past the last. */
uint64_t next_weight(const goal *g, uint64_t weight, int step);

#endif
