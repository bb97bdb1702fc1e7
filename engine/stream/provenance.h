/* How many orbits the words of a run came from.
 *
 * A pool knows the orbit of each word. For any other source the count takes a canonical word for
 * each find, which may cost a thousand times as much as the find. So this only keeps a word of
 * each, gives up when there are too many, and counts when it is asked to. */
#ifndef BCHMIN_STREAM_PROVENANCE_H
#define BCHMIN_STREAM_PROVENANCE_H

#include "cursor.h"

/* It starts zeroed. */
typedef struct {
    bool begun, lost;
    uint64_t *seen; /* a bit for each of a source's origins */
    size_t seen_limbs;
    uint64_t orbits; /* that a pool has told apart */
    row_reader reader;
    char *rows; /* one from each other origin */
    size_t count, room;
} provenance;

void provenance_free(provenance *p);

/* Takes the first words of a stretch. Each call must go on where the last one ended. The more work
 * a search has done, the more finds are worth counting. */
void provenance_note(provenance *p, const request *r, const stretch *next, uint64_t words,
                     uint64_t searched);

/* 0 if it gave up, or has no memory. */
uint64_t provenance_orbits(const provenance *p, const request *r);

#endif
