/* Shards that search on their own each write a fixed number of words, their quota, from a part of
 * the code that no other shard writes. The parts differ in size. So when a request nears all that
 * the code has, one shard runs dry while another has words beyond its quota: its surplus.
 *
 * This source gives a shard that has run dry its share of that surplus. It repeats the other
 * shards' searches, which depend on the request alone. The surplus of all shards, in their order,
 * makes one list, and the shards that are short take from it in their order too. So they still
 * never talk, never share a word, and fall short together only if one run would. */
#ifndef BCHMIN_STREAM_SURPLUS_H
#define BCHMIN_STREAM_SURPLUS_H

#include "cursor.h"
#include "relay.h"

/* How to repeat a shard's search. Its cursor must not give up, and must be able to go past the
 * quota. Only one is open at a time, and `close` is called for it even after a failure. */
typedef struct {
    bchmin_status (*open)(void *context, uint64_t index, cursor **c, bchmin_error *error);
    void (*close)(void *context);
    void *context;
} shard_searches;

/* For the stage after `own` has run dry. Here r->wanted counts the words of all shards. If `own`
 * gave up, the source is empty: where a search gives up depends on the machine, so the shards could
 * not agree on what is left. When it runs dry, it sets *total to the words that all shards have. */
bchmin_status surplus_open(const request *r, const relay *own, shard_searches others,
                           uint64_t *total, source **s, bchmin_error *error);

#endif
