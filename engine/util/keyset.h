/* An exact set of fixed-size keys, which holds the keys themselves. Where keys can be made or read
 * again, printset.h takes a quarter of the memory. */
#ifndef BCHMIN_ENGINE_KEYSET_H
#define BCHMIN_ENGINE_KEYSET_H

#include "key_block.h"

/* All partitions share each allocation, so that even a modest table fills huge pages. */
typedef struct {
    uint64_t *slots;   /* for each partition in turn: 32 bits of hash and an entry + 1, or 0 */
    size_t slot_count; /* in one partition */
    unsigned char **segments; /* each holds 2^segment_bits entries of every partition */
    size_t segment_count;
    unsigned segment_bits;
    size_t count[KEY_PARTITIONS];
    size_t key_bytes, entry_bytes;
    uint64_t expected;
    bool closed; /* keyset_insert still finds repeats of the keys that it has, but adds no more */
} keyset;

/* `expected` may be 0. If it is right, the tables are allocated once. */
void keyset_init(keyset *set, size_t key_bytes, bool labelled, uint64_t expected);
void keyset_free(keyset *set);
uint64_t keyset_size(const keyset *set);
uint64_t keyset_bytes(const keyset *set);

/* How many keys stay within `memory` bytes at every moment; at least 1. */
uint64_t keyset_capacity(const keyset *set, uint64_t memory);

/* Hashes and sorts a block whose states are KEY_NEW or KEY_LEFT_OUT. It also leaves out the keys
 * that belong to another shard. A ticket is 32 bits of hash and the key's index. */
void keyset_prepare(const keyset *set, key_block *block, shard part);

/* The same for a block of `count` adjacent keys, all of which take part. */
void keyset_prepare_all(const keyset *set, key_block *block, const void *keys, size_t count,
                        shard part);

/* Marks the repeats. Returns false without memory. */
bool keyset_insert(keyset *set, key_block *blocks, size_t count, unsigned threads);

/* One key, from one thread. Returns false without memory. Unless `stored` is NULL, it gets the
 * set's copy of a new key, which stays in place until the set is freed. */
bool keyset_add(keyset *set, const void *key, shard part, key_state *state, const void **stored);

#endif
