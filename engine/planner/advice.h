/* What to ask for instead. Each piece of advice changes one thing in the request, and is given only
 * after the changed request has been met in a short rehearsal. */
#ifndef BCHMIN_PLANNER_ADVICE_H
#define BCHMIN_PLANNER_ADVICE_H

#include "goal.h"

/* Each adds to the message. The first is for a request that was refused or found no word in
 * `searched` work, and the second for one that gave some words but not all. */
void advise_without_words(const goal *g, bchmin_status status, uint64_t searched,
                          bchmin_error *error);
void advise_on_shortfall(const goal *g, bchmin_error *error);

#endif
