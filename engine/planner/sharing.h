/* How shards divide the words that come from searches. */
#ifndef BCHMIN_PLANNER_SHARING_H
#define BCHMIN_PLANNER_SHARING_H

#include "ranking.h"

/* Sets the request's sharing, for a relay whose legs made these bids. Every shard comes to the same
 * choice. If it makes a territory, which the caller must close, the steered search becomes the
 * first leg. */
bchmin_status choose_sharing(const goal *g, const ranking *bids, relay *legs, request *r,
                             bchmin_error *error);

#endif
