/* The source that gathers the orbits which a relay finds, in a code of full length, and makes their
 * words. It keeps one word of each orbit, and no table of the others. */
#ifndef BCHMIN_STREAM_POOL_H
#define BCHMIN_STREAM_POOL_H

#include "relay.h"

#include "engine/word/orbit.h"

static inline bool can_be_pooled(const shape *word) {
    return even_weight(word) <= MAX_ORBIT_WEIGHT;
}

/* Starts the relay, which must outlive the source. Here r->wanted counts words. With
 * `after_family`, the family's words have been written already, and the pool leaves them out. */
bchmin_status pool_open(const request *r, relay *search, translates which, bool after_family,
                        source **s, bchmin_error *error);

#endif
