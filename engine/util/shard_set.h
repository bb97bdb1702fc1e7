/* Whether some results make up a whole. */
#ifndef BCHMIN_UTIL_SHARD_SET_H
#define BCHMIN_UTIL_SHARD_SET_H

#include "error.h"
#include "integers.h"

/* `given[k]` is the shard that the file `names[k]` holds. Refuses anything but each shard of one
 * run once, and names those that are missing or given twice. */
bchmin_status require_every_shard(const shard *given, const char *const *names, size_t count,
                                  bchmin_error *error);

#endif
