/* How the shards of a search divide it. */
#ifndef BCHMIN_PLANNER_SHARING_H
#define BCHMIN_PLANNER_SHARING_H

#include "ranking.h"

/* Sets r->sharing by what the relay's first method offers, and r->marks, whose points the caller
 * must free. Every shard comes to the same choice. */
bchmin_status choose_sharing(const goal *g, const bid *best, request *r, bchmin_error *error);

#endif
