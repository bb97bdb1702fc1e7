#include "keyset.h"

#include "pages.h"

#define XXH_INLINE_ALL
#include <stdlib.h>
#include <xxhash.h>

enum {
    /* A hash is cut into a partition (6 bits), a shard, and 32 bits that pick the slot. */
    SHARD_BITS = 26,
    /* Slots double when they are 3/4 full, and for that moment the old and the new take 32 bytes a
     * key. The rest, and a sixteenth more for each entry, allows for uneven partitions. */
    SLOT_BYTES_A_KEY = 35
};

void keyset_init(keyset *set, size_t key_bytes, bool labelled, uint64_t expected) {
    const size_t entry_bytes = key_bytes + (labelled ? sizeof(uint64_t) : 0);
    *set = (keyset){.key_bytes = key_bytes, .entry_bytes = entry_bytes, .expected = expected};
    while ((KEY_PARTITIONS * entry_bytes) << set->segment_bits < (size_t)2 * HUGE_PAGE)
        set->segment_bits++;
}

static size_t segment_bytes(const keyset *set) {
    return (KEY_PARTITIONS * set->entry_bytes) << set->segment_bits;
}

static void *map_table(size_t bytes, bool huge, unsigned threads) {
    void *memory = map_pages(bytes, huge);
    if (memory && huge)
        touch_pages(memory, bytes, threads);
    return memory;
}

static size_t slot_bytes(const keyset *set) {
    return KEY_PARTITIONS * set->slot_count * sizeof *set->slots;
}

void keyset_free(keyset *set) {
    for (size_t k = 0; k < set->segment_count; k++)
        unmap_pages(set->segments[k], segment_bytes(set));
    free((void *)set->segments);
    unmap_pages(set->slots, slot_bytes(set));
}

uint64_t keyset_size(const keyset *set) {
    uint64_t size = 0;
    for (size_t p = 0; p < KEY_PARTITIONS; p++)
        size += set->count[p];
    return size;
}

uint64_t keyset_bytes(const keyset *set) {
    return slot_bytes(set) + set->segment_count * segment_bytes(set);
}

/* A slot has 32 bits for an entry's number. */
uint64_t keyset_capacity(const keyset *set, uint64_t memory) {
    const uint64_t keys = memory / (set->entry_bytes + set->entry_bytes / 16 + SLOT_BYTES_A_KEY);
    return min_u64(max_u64(keys, 1), (uint64_t)KEY_PARTITIONS << 31);
}

static bool in_shard(uint64_t hash, shard part) {
    return (hash >> 32 & low_bits(SHARD_BITS)) * part.count >> SHARD_BITS == part.index;
}

void keyset_prepare(const keyset *set, key_block *block, shard part) {
    EXPECT(block->count <= KEY_BLOCK && part.index < part.count);
    uint64_t hash[KEY_BLOCK];
    uint16_t next[KEY_PARTITIONS + 1] = {0};
    const size_t count = block->count;
    for (size_t k = 0; k < count; k++) {
        hash[k] = XXH3_64bits(block->keys + k * block->stride, set->key_bytes);
        if (!in_shard(hash[k], part))
            block->state[k] = KEY_LEFT_OUT;
        if (block->state[k] == KEY_NEW)
            next[partition_of(hash[k]) + 1]++;
    }
    for (size_t p = 0; p < KEY_PARTITIONS; p++)
        next[p + 1] = (uint16_t)(next[p + 1] + next[p]);
    memcpy(block->start, next, sizeof next);
    for (size_t k = 0; k < count; k++)
        if (block->state[k] == KEY_NEW)
            block->ticket[next[partition_of(hash[k])]++] = hash[k] << 32 | k;
}

void keyset_prepare_all(const keyset *set, key_block *block, const void *keys, size_t count,
                        shard part) {
    block->count = count;
    block->stride = set->key_bytes;
    block->keys = keys;
    block->labels = NULL;
    memset(block->state, KEY_NEW, count);
    keyset_prepare(set, block, part);
}

/* Slots are in the order of their hashes, so a rebuild reads and writes in sequence. */
static uint64_t *home_slot(const keyset *set, size_t partition, uint64_t ticket) {
    return set->slots + partition * set->slot_count + ((ticket >> 32) * set->slot_count >> 32);
}

static uint64_t *next_slot(const keyset *set, size_t partition, uint64_t *slot) {
    uint64_t *first = set->slots + partition * set->slot_count;
    return slot + 1 < first + set->slot_count ? slot + 1 : first;
}

static bool rebuild_slots(keyset *set, size_t keys, unsigned threads) {
    const keyset old = *set;
    set->slot_count = min_u64(max_u64(2 * old.slot_count, keys * 3 / 2 + 8), bit(32));
    if (!(set->slots = map_table(slot_bytes(set), slot_bytes(set) > HUGE_PAGE, threads))) {
        *set = old;
        return false;
    }
#pragma omp parallel for num_threads(threads) if (old.slot_count > 1024)
    for (size_t p = 0; p < KEY_PARTITIONS; p++)
        for (size_t k = p * old.slot_count; k < (p + 1) * old.slot_count; k++) {
            if (!old.slots[k])
                continue;
            uint64_t *slot = home_slot(set, p, old.slots[k]);
            while (*slot)
                slot = next_slot(set, p, slot);
            *slot = old.slots[k];
        }
    unmap_pages(old.slots, slot_bytes(&old));
    return true;
}

/* Lets every partition grow to so many keys. The first segment and those of long keys are filled
 * too sparsely for huge pages. */
static bool make_room(keyset *set, size_t keys, unsigned threads) {
    while (set->segment_count << set->segment_bits < keys) {
        unsigned char **segments =
            realloc((void *)set->segments, (set->segment_count + 1) * sizeof *segments);
        if (!segments)
            return false;
        set->segments = segments;
        segments[set->segment_count] =
            map_table(segment_bytes(set), set->segment_count && set->segment_bits >= 8, threads);
        if (!segments[set->segment_count])
            return false;
        set->segment_count++;
    }
    const size_t share = set->expected / KEY_PARTITIONS;
    return 4 * keys <= 3 * set->slot_count ||
           rebuild_slots(set, max_u64(keys, share + share / 32), threads);
}

static unsigned char *entry_at(const keyset *set, size_t partition, size_t number) {
    const size_t inside = partition << set->segment_bits | (number & low_bits(set->segment_bits));
    return set->segments[number >> set->segment_bits] + inside * set->entry_bytes;
}

/* Finds the key's entry, or adds one as number *count. Returns whether it was there. */
static inline bool find_or_add(const keyset *set, size_t partition, size_t *count, uint64_t ticket,
                               const void *key, unsigned char **entry) {
    uint64_t *slot = home_slot(set, partition, ticket);
    for (; *slot; slot = next_slot(set, partition, slot)) {
        if ((*slot ^ ticket) >> 32)
            continue;
        *entry = entry_at(set, partition, (uint32_t)*slot - 1);
        if (!memcmp(*entry, key, set->key_bytes))
            return true;
    }
    if (set->closed)
        return false;
    *entry = memcpy(entry_at(set, partition, *count), key, set->key_bytes);
    *slot = (ticket & ~low_bits(32)) | ++*count;
    return false;
}

/* While one block's keys go in, the slots and keys of the next are on their way from memory. */
static void insert_partition(keyset *set, size_t partition, key_block *blocks, size_t block_count) {
    size_t count = set->count[partition];
    for (key_block *block = blocks, *end = blocks + block_count; block < end; block++) {
        const key_block *next = block + 1 < end ? block + 1 : block;
        if (block + 2 < end)
            __builtin_prefetch(block[2].ticket + block[2].start[partition]);
        size_t ahead = next->start[partition];
        for (size_t k = block->start[partition]; k < block->start[partition + 1]; k++, ahead++) {
            if (ahead < next->start[partition + 1]) {
                __builtin_prefetch(home_slot(set, partition, next->ticket[ahead]), 1);
                __builtin_prefetch(next->keys + (uint32_t)next->ticket[ahead] * next->stride);
            }
            const size_t index = (uint32_t)block->ticket[k];
            unsigned char *entry = NULL;
            const bool known = find_or_add(set, partition, &count, block->ticket[k],
                                           block->keys + index * block->stride, &entry);
            if (known)
                block->state[index] = KEY_REPEAT;
            if (block->labels && known)
                memcpy(&block->labels[index], entry + set->key_bytes, sizeof(uint64_t));
            else if (block->labels && !set->closed)
                memcpy(entry + set->key_bytes, &block->labels[index], sizeof(uint64_t));
        }
    }
    set->count[partition] = count;
}

bool keyset_insert(keyset *set, key_block *blocks, size_t count, unsigned threads) {
    EXPECT(!set->closed || set->slots);
    size_t most = 0;
    for (size_t p = 0; p < KEY_PARTITIONS; p++) {
        size_t keys = set->count[p];
        for (size_t b = 0; b < count; b++)
            keys += (size_t)(blocks[b].start[p + 1] - blocks[b].start[p]);
        most = max_u64(most, keys);
    }
    if (!set->closed && !make_room(set, most, threads))
        return false;
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (count > 1)
    for (size_t partition = 0; partition < KEY_PARTITIONS; partition++)
        insert_partition(set, partition, blocks, count);
    return true;
}

bool keyset_add(keyset *set, const void *key, shard part, key_state *state, const void **stored) {
    const uint64_t hash = XXH3_64bits(key, set->key_bytes);
    const size_t p = partition_of(hash);
    unsigned char *entry = NULL;
    *state = KEY_LEFT_OUT;
    if (!in_shard(hash, part))
        return true;
    if (!make_room(set, set->count[p] + 1, 1))
        return false;
    *state = find_or_add(set, p, &set->count[p], hash << 32, key, &entry) ? KEY_REPEAT : KEY_NEW;
    if (stored)
        *stored = entry;
    return true;
}
