/* How shards divide the words that come from searches. */
#ifndef BCHMIN_PLANNER_SHARING_H
#define BCHMIN_PLANNER_SHARING_H

#include "plan.h"

/* Sets the request's sharing, once the plan has its legs. With a territory, it adds the steered
 * search as the first leg. Every shard comes to the same choice. */
bchmin_status choose_sharing(plan *p, request *r, bchmin_error *error);

#endif
