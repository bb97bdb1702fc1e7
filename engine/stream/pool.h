/* The source that gathers the classes which a relay finds, in a code of full length, and gives each
 * class once. */
#ifndef BCHMIN_STREAM_POOL_H
#define BCHMIN_STREAM_POOL_H

#include "relay.h"

/* Of the words that a search can find, with the extension bit. A thread holds three on its stack.
 */
enum { MAX_POOLED_WEIGHT = 4096 };

static inline bool can_be_pooled(const shape *word) {
    return even_weight(word) <= MAX_POOLED_WEIGHT;
}

/* Starts the relay, which must outlive the source. Here r->wanted counts words. With
 * `after_family`, the family's words have been written already, and the pool leaves them out. */
bchmin_status pool_open(const request *r, relay *search, translates which, bool after_family,
                        source **s, bchmin_error *error);

#endif
