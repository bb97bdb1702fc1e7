/* The deduplicator: an exact set that holds 8 bytes for each key.
 *
 * A print is a 64-bit hash of a key. A key of up to 8 bytes has a print of its own, so the set just
 * holds prints. For a longer key it holds part of the print, and the number from which the key was
 * made. Where two such parts are equal, the set has the earlier key made again, and compares. */
#ifndef BCHMIN_UTIL_PRINTSET_H
#define BCHMIN_UTIL_PRINTSET_H

#include "key_block.h"

enum { MOST_REMADE = 256 };

/* How to make keys again. */
typedef struct {
    /* Makes the keys of up to MOST_REMADE numbers, of which some may have none. Returns how many it
     * made, with *keys at them and from[k] at the place of the k-th one's number. The keys last
     * until the thread's next call. */
    size_t (*remake)(void *context, unsigned thread, const uint64_t *numbers, size_t count,
                     const void **keys, uint16_t *from);
    void *context;
    size_t key_bytes;
    /* The set keeps this many bits of a number, and the rest of a slot holds the print. Once
     * numbers are longer, it tries each one that ends in those bits. */
    unsigned number_bits;
} key_maker;

typedef struct {
    uint64_t *slots;   /* for each partition in turn; 0 is an empty one */
    size_t slot_count; /* in one partition */
    size_t count[KEY_PARTITIONS];
    uint64_t print_mask; /* the bits of a slot that come from the print */
    key_maker maker;     /* zero if the prints are the keys */
    uint64_t expected;
    unsigned threads;
    bool closed; /* printset_insert still finds repeats of the keys that it has, but adds no more */
} printset;

/* With a NULL `maker`, the prints are the keys. The set grows towards the `expected` number of
 * keys, which may be 0, and is then as small as it gets. */
void printset_init(printset *set, const key_maker *maker, uint64_t expected, unsigned threads);
void printset_free(printset *set);
uint64_t printset_size(const printset *set);
uint64_t printset_bytes(const printset *set);

/* How many keys stay within `memory` bytes, if the set expects no more than that; at least 1. */
uint64_t printset_capacity(uint64_t memory);

/* The prints of `count` keys that lie `stride` bytes apart. It may read 8 bytes of a shorter key.
 */
void prints_of(uint64_t *prints, const void *keys, size_t key_bytes, size_t stride, size_t count);

/* Sorts a block whose states are KEY_NEW or KEY_LEFT_OUT. It also leaves out the keys that belong
 * to another shard. With a maker, the block must have its keys, and their numbers as its labels.
 * The numbers must ascend through all blocks. */
void printset_prepare(const printset *set, key_block *block, const uint64_t *prints, shard part);

/* Marks the repeats. Returns false without memory. */
bool printset_insert(printset *set, key_block *blocks, size_t count);

#endif
