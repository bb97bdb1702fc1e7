/* Which method serves --all, and when that is refused. */
#ifndef BCHMIN_PLANNER_ALL_H
#define BCHMIN_PLANNER_ALL_H

#include "ranking.h"

/* At one of the family's weights, --all means the family, unless --weight chose that weight.
 * Otherwise it means the named method's words, or else the code's. */
bool all_means_family(const goal *g);

bchmin_status choose_for_all(const goal *g, const ranking *list, const bid **chosen,
                             bchmin_error *error);

/* The method that could list every word of the goal within reach; NULL if there is none. */
const method *method_for_every_word(const goal *g);

#endif
