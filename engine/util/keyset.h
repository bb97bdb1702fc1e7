/* The deduplicator: an exact set of fixed-size keys, filled by many threads without locks.
 *
 * A key's hash picks one of 64 partitions. Producers sort their blocks of keys by partition, and
 * then each thread takes whole partitions and goes through the blocks in order. So the first of
 * two equal keys is the one that counts as new, whatever the number of threads. */
#ifndef BCHMIN_ENGINE_KEYSET_H
#define BCHMIN_ENGINE_KEYSET_H

#include "integers.h"

enum { KEY_PARTITIONS = 64, KEY_BLOCK = 4096 };

typedef enum { KEY_NEW, KEY_REPEAT, KEY_LEFT_OUT } key_state;

typedef struct {
    size_t count, stride;
    const unsigned char *keys;
    /* For a set with labels: each key's own, and on return the earlier one for each repeat. */
    uint64_t *labels;
    uint8_t state[KEY_BLOCK];
    uint16_t start[KEY_PARTITIONS + 1];
    uint64_t ticket[KEY_BLOCK]; /* 32 bits of hash and the key's index, sorted by partition */
} key_block;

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
 * that belong to another shard. */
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
