/* Dividing the orbits among shards that never talk to each other.
 *
 * Each shard has a few points, its marks. The first is 0, and all shards share the first three. An
 * orbit belongs to the first shard whose marks all lie in one of its words. If there is none, a
 * hash decides. So no two shards write the same orbit, whatever their searches find.
 *
 * A hash alone would make each of N shards throw away all but 1 / N of its finds. But a search that
 * starts from the shard's marks finds orbits that are nearly all its own. */
#ifndef BCHMIN_STREAM_MARKS_H
#define BCHMIN_STREAM_MARKS_H

#include "request.h"

/* The test of an orbit has a table of the field, and goes through the shards one by one. */
enum { SHARED_MARKS = 3, MAX_MARKED_M = 20, MAX_MARKED_SHARDS = 4096 };

typedef struct {
    const ff_field *f;
    marks marks;
    /* By element: bit k is set if k squarings take it to the third mark over the second. */
    uint32_t *squarings;
} mark_table;

/* Returns false without memory; call mark_table_free even so. */
bool mark_table_init(mark_table *t, const ff_field *f, const marks *all);
void mark_table_free(mark_table *t);

/* For the canonical word of an orbit. */
bool shard_owns_orbit(const mark_table *t, const void *word, size_t weight);
uint64_t ownership_cost(uint64_t weight);

#endif
