#include "shard_set.h"

#include <stdlib.h>

/* More would not fit the message. */
enum { MOST_NAMED = 16 };

/* holder[k] is one more than the number of the file that holds shard k, or 0. */
static bchmin_status refuse_missing(const size_t *holder, uint64_t shards, uint64_t missing,
                                    bchmin_error *error) {
    set_message(error, "%" PRIu64 " of the %" PRIu64 " shards %s missing:", missing, shards,
                missing == 1 ? "is" : "are");
    for (uint64_t k = 0, named = 0; k < shards && named < MOST_NAMED; k++)
        if (!holder[k])
            append_message(error, "%s %" PRIu64 "/%" PRIu64, named++ ? "," : "", k, shards);
    append_message(error, "%s; give each shard once", missing > MOST_NAMED ? ", ..." : "");
    return BCHMIN_BAD_REQUEST;
}

static bchmin_status check_holders(const shard *given, const char *const *names, size_t count,
                                   size_t *holder, bchmin_error *error) {
    const uint64_t shards = given->count;
    for (size_t k = 0; k < count; k++) {
        if (given[k].count != shards)
            return REFUSE(error,
                          "%.200s is one of %" PRIu64 " shards, and %.200s one of %" PRIu64
                          "; give the shards of one run",
                          names[0], shards, names[k], given[k].count);
        size_t *earlier = &holder[given[k].index];
        if (*earlier)
            return REFUSE(error,
                          "shard %" PRIu64 "/%" PRIu64
                          " is given twice, in %.200s and in %.200s; give each shard once",
                          given[k].index, shards, names[*earlier - 1], names[k]);
        *earlier = k + 1;
    }
    return count < shards ? refuse_missing(holder, shards, shards - count, error) : BCHMIN_OK;
}

bchmin_status require_every_shard(const shard *given, const char *const *names, size_t count,
                                  bchmin_error *error) {
    for (size_t k = 0; k < count; k++)
        if (given[k].index >= given[k].count || given[k].count > MAX_SHARDS)
            return REFUSE(error, "%.300s is damaged: there is no shard %" PRIu64 "/%" PRIu64,
                          names[k], given[k].index, given[k].count);
    size_t *holder = calloc(given->count, sizeof *holder);
    const bchmin_status status =
        holder ? check_holders(given, names, count, holder, error) : OUT_OF_MEMORY(error);
    free(holder);
    return status;
}
