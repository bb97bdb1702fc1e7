/* Dividing the orbits among shards that never talk to each other.
 *
 * Each shard has a few points, its marks: 0, 1 and x, which all shards share, and some of its own.
 * An orbit belongs to the first shard whose marks all lie in one of its words. If there is none, a
 * hash decides. So no two shards write the same orbit, whatever their searches find.
 *
 * A hash alone would make each of N shards throw away all but 1 / N of its finds. But a search that
 * starts from the shard's marks finds orbits that are nearly all its own. */
#ifndef BCHMIN_STREAM_MARKS_H
#define BCHMIN_STREAM_MARKS_H

#include "request.h"

/* The test of an orbit has a table of the field, and goes through the shards one by one. */
enum { MAX_MARKED_M = 20, MAX_MARKED_SHARDS = 4096, MAX_MARKS = 8 };

/* The fewest marks at which shards lose few finds to each other; 0 if that is above `most`.
 * Sets *share to the part of all orbits that hold one shard's marks. */
unsigned marks_needed(unsigned m, uint64_t weight, uint64_t shards, unsigned most, double *share);

/* Writes marks->count points. */
void list_marks(const ff_field *f, const marks *all, uint64_t shard_index, uint64_t *points);

typedef struct {
    const ff_field *f;
    marks marks;
    uint64_t *points;   /* of every shard */
    uint8_t *squarings; /* by element: 1 + how many of them take it to x, or 0 if none do */
} mark_table;

/* Returns false without memory; call mark_table_free even so. */
bool mark_table_init(mark_table *t, const ff_field *f, const marks *all);
void mark_table_free(mark_table *t);

/* For the canonical word of an orbit. */
bool shard_owns_orbit(const mark_table *t, const void *word, size_t weight);
uint64_t ownership_cost(uint64_t weight);

#endif
