/* Finding the structure of a listed word: its periods and its quadric. */
#ifndef BCHMIN_ENGINE_STRUCTURE_H
#define BCHMIN_ENGINE_STRUCTURE_H

#include "engine/code/code.h"

/* Finds all v with S + v = S, for a sorted set S. Leaves the least element of each coset in
 * `set`, still sorted, and returns how many there are. */
size_t divide_by_periods(uint64_t *set, size_t count, echelon *periods);

/* Describes the set { x in span(basis) : member(x) }, given that it is a translate of a quadric of
 * `pair_count` pairs. Writes the offset and the pairs. Returns false if it plainly is none. */
typedef bool (*membership)(const void *context, uint64_t x);
bool quadric_from_members(membership member, const void *context, const uint64_t *basis,
                          unsigned pair_count, uint64_t *description);

/* Describes a sorted extended word, exactly. BCHMIN_INCOMPLETE if it has not that shape.
 * Overwrites the set. */
bchmin_status describe_set(const shape *word, uint64_t *set, uint64_t *description,
                           bchmin_error *error);

/* The value of the quadric at the point with these coordinates. */
static inline bool quadric_value(uint64_t coordinates) {
    return __builtin_parityll(coordinates & coordinates >> 1 & 0x5555555555555555);
}

/* Rewrites a description with independent entries so that it depends on the word alone. */
void normalise_description(const shape *word, uint64_t *description);

#endif
