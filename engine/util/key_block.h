/* A block of keys on its way into a set: keyset.h or printset.h.
 *
 * A key's hash picks one of 64 partitions. Producers sort their blocks by partition, and then each
 * thread takes whole partitions and goes through the blocks in order. So no locks are needed, and
 * the first of two equal keys is the one that counts as new, whatever the number of threads. */
#ifndef BCHMIN_UTIL_KEY_BLOCK_H
#define BCHMIN_UTIL_KEY_BLOCK_H

#include "integers.h"

enum { KEY_PARTITION_BITS = 6, KEY_PARTITIONS = 1 << KEY_PARTITION_BITS, KEY_BLOCK = 4096 };

typedef enum { KEY_NEW, KEY_REPEAT, KEY_LEFT_OUT } key_state;

typedef struct {
    uint16_t partition, index;
} key_place;

typedef struct {
    size_t count, stride;
    const unsigned char *keys;
    /* For a set with labels: each key's own, and on return the earlier one for each repeat. */
    uint64_t *labels;
    uint8_t state[KEY_BLOCK];
    /* The set's own notes on the keys that take part, sorted by partition. */
    uint16_t start[KEY_PARTITIONS + 1];
    uint64_t ticket[KEY_BLOCK];
    key_place place[KEY_BLOCK];
} key_block;

static inline size_t partition_of(uint64_t hash) {
    return hash >> (64 - KEY_PARTITION_BITS);
}

#endif
