/* Linear probing. A slot holds the print without its partition's bits, then the number, then a 1.
 * The last slot of each partition is a fence, at which a probe goes back to the first. */
#include "printset.h"

#include "pages.h"

#define XXH_INLINE_ALL
#include <math.h>
#include <omp.h>
#include <xxhash.h>

enum {
    /* Two thirds full, slots take 12 bytes a key. The rest allows for uneven partitions, and for
     * the old slots that are still held while the set grows. */
    BYTES_A_KEY = 14,
    /* Towards the expected size the set grows by this factor, so that it seldom moves its keys, and
     * a run that is stopped early has not cleared gigabytes. It begins at up to so many slots. */
    LEAP = 8,
    FIRST_SLOTS = 1 << 17,
    /* A slot is fetched this many keys ahead, which covers the wait for memory. */
    LOOK_AHEAD = 32,
    /* Most probes end within so many slots, which may lie in the next cache line. */
    PROBE_REACH = 4,
    /* Each thread has several shares of the partitions, in case one of them is held up. */
    SHARES_A_THREAD = 4
};

#define FENCE 2

void printset_init(printset *set, const key_maker *maker, uint64_t expected, unsigned threads) {
    *set = (printset){.print_mask = ~low_bits(maker ? maker->number_bits + 1 : KEY_PARTITION_BITS),
                      .expected = expected,
                      .threads = threads};
    if (maker)
        set->maker = *maker;
}

uint64_t printset_bytes(const printset *set) {
    return KEY_PARTITIONS * set->slot_count * sizeof *set->slots;
}

void printset_free(printset *set) {
    unmap_pages(set->slots, printset_bytes(set));
    *set = (printset){0};
}

uint64_t printset_size(const printset *set) {
    uint64_t size = 0;
    for (size_t p = 0; p < KEY_PARTITIONS; p++)
        size += set->count[p];
    return size;
}

uint64_t printset_capacity(uint64_t memory) {
    return max_u64(memory / BYTES_A_KEY, 1);
}

static inline void hash_keys(uint64_t *prints, const char *key, size_t key_bytes, size_t stride,
                             size_t count) {
    for (size_t k = 0; k < count; k++, key += stride)
        prints[k] = XXH3_64bits(key, key_bytes);
}

void prints_of(uint64_t *prints, const void *keys, size_t key_bytes, size_t stride, size_t count) {
    if (key_bytes == 16) { /* the commonest, for which the hash is a few instructions */
        hash_keys(prints, keys, 16, stride, count);
    } else if (key_bytes > sizeof *prints) {
        hash_keys(prints, keys, key_bytes, stride, count);
    } else {
        const uint64_t mask = low_bits(8 * (unsigned)key_bytes);
        for (size_t k = 0; k < count; k++) {
            uint64_t bits;
            memcpy(&bits, (const char *)keys + k * stride, sizeof bits);
            prints[k] = mix(bits & mask);
        }
    }
}

/* Takes each key to the next place of its partition, or to the next of all. */
static inline void write_tickets(const printset *set, key_block *block, const uint64_t *prints,
                                 bool sorts, uint32_t *next) {
    const uint64_t mask = set->print_mask, *numbers = set->maker.remake ? block->labels : NULL;
    for (size_t k = 0, taken = 0, count = block->count; k < count; k++) {
        if (block->state[k] != KEY_NEW)
            continue;
        const uint64_t print = prints[k];
        const size_t place = next[partition_of(print)]++, at = sorts ? place : taken++;
        block->ticket[at] =
            (print << KEY_PARTITION_BITS & mask) | (numbers ? numbers[k] << 1 & ~mask : 0) | 1;
        block->place[at] = (key_place){(uint16_t)partition_of(print), (uint16_t)k};
    }
}

/* A counting sort. A single thread takes all partitions together, and needs only their sizes. */
void printset_prepare(const printset *set, key_block *block, const uint64_t *prints, shard part) {
    EXPECT(block->count <= KEY_BLOCK && part.index < part.count);
    const size_t count = block->count;
    const bool sorts = set->threads > 1;
    uint32_t size[KEY_PARTITIONS] = {0}, next[KEY_PARTITIONS];
    for (size_t k = 0; k < count && part.count > 1; k++)
        if (!shard_holds(part, prints[k]))
            block->state[k] = KEY_LEFT_OUT;
    if (sorts) {
        for (size_t k = 0; k < count; k++)
            size[partition_of(prints[k])] += block->state[k] == KEY_NEW;
        /* Other cores read these lines last, and writing in order wins them back faster. */
        memset(block->ticket, 0, count * sizeof *block->ticket);
        memset(block->place, 0, count * sizeof *block->place);
    } else {
        write_tickets(set, block, prints, false, size);
    }
    block->start[0] = 0;
    for (size_t p = 0; p < KEY_PARTITIONS; p++)
        block->start[p + 1] = (uint16_t)((next[p] = block->start[p]) + size[p]);
    if (sorts)
        write_tickets(set, block, prints, true, next);
}

/* Slots are in the order of their prints, so a rebuild reads and writes in sequence. */
static inline uint64_t *home_slot(const printset *set, size_t partition, uint64_t ticket) {
    return set->slots + partition * set->slot_count +
           (size_t)((uint128)(ticket & set->print_mask) * (set->slot_count - 1) >> 64);
}

static inline uint64_t *next_slot(const printset *set, uint64_t *slot) {
    return slot[1] == FENCE ? slot + 2 - set->slot_count : slot + 1;
}

/* The first slot from here on that is empty or has the ticket's print. */
static inline uint64_t *probe(const printset *set, uint64_t *slot, uint64_t ticket) {
    while (*slot && (*slot ^ ticket) & set->print_mask)
        slot = next_slot(set, slot);
    return slot;
}

/* ---- Growing ---- */

/* For one partition: half as many again as its keys, of which there may be three standard
 * deviations more than the mean. Past the expected size it grows by half, so as to stay over half
 * full. */
static size_t slots_for(const printset *set, size_t keys) {
    const double mean = (double)set->expected / KEY_PARTITIONS;
    size_t slots = (size_t)(1.5 * (mean + 3 * sqrt(mean)));
    const size_t least = keys + keys / 2 + 8;
    while (slots / LEAP >= least && slots > FIRST_SLOTS)
        slots /= LEAP;
    return max_u64(max_u64(slots, least), set->slot_count + set->slot_count / 2);
}

/* The old slots are given back as they are read, so the two tables are never whole at once. */
static void move_partition(const printset *set, const printset *old, size_t partition) {
    enum { STEP = HUGE_PAGE / sizeof *set->slots };
    set->slots[(partition + 1) * set->slot_count - 1] = FENCE;
    for (size_t first = 0; first < old->slot_count && old->slots; first += STEP) {
        uint64_t *from = old->slots + partition * old->slot_count;
        const size_t count = min_u64(STEP, old->slot_count - first);
        for (size_t k = first; k < first + count; k++) {
            if (!(from[k] & 1))
                continue;
            uint64_t *slot = home_slot(set, partition, from[k]);
            while (*slot)
                slot = next_slot(set, slot);
            *slot = from[k];
        }
        drop_pages(from + first, count * sizeof *from);
    }
}

/* Lets every partition grow to so many keys, and be at most four fifths full. */
static bool make_room(printset *set, size_t keys, unsigned threads) {
    if (5 * (keys + 1) < 4 * set->slot_count)
        return true;
    const printset old = *set;
    set->slot_count = slots_for(set, keys);
    if (!(set->slots = map_pages(printset_bytes(set), true))) {
        *set = old;
        return false;
    }
    if (!old.slots)
        touch_pages(set->slots, printset_bytes(set), threads);
#pragma omp parallel for num_threads(threads) if (old.slot_count > 1024)
    for (size_t p = 0; p < KEY_PARTITIONS; p++)
        move_partition(set, &old, p);
    unmap_pages(old.slots, printset_bytes(&old));
    return true;
}

/* ---- Inserting ---- */

/* A key whose print matched a slot, and which waits to be compared with that slot's key. */
typedef struct {
    key_block *block;
    size_t at; /* among the block's tickets */
    uint64_t *slot;
    uint64_t number;
    const unsigned char *key;
} suspect;

typedef struct {
    printset *set;
    unsigned thread;
    size_t count;
    suspect list[MOST_REMADE];
} suspects;

static void mark_repeat(printset *set, key_block *block, size_t at) {
    block->state[block->place[at].index] = KEY_REPEAT;
    set->count[block->place[at].partition] -= !set->closed;
}

/* Sets equal[k] if a key that suspect k's slot may stand for is the suspect's own. */
static void compare_with_slots(const suspects *all, const suspect *list, size_t count,
                               bool *equal) {
    const key_maker *maker = &all->set->maker;
    memset(equal, 0, count * sizeof *equal);
    for (uint64_t high = 0;; high += bit(maker->number_bits)) {
        uint64_t numbers[MOST_REMADE];
        uint16_t asker[MOST_REMADE], from[MOST_REMADE];
        size_t asked = 0;
        for (size_t k = 0; k < count; k++) {
            numbers[asked] = high | (*list[k].slot & ~all->set->print_mask) >> 1;
            asker[asked] = (uint16_t)k;
            asked += !equal[k] && numbers[asked] < list[k].number;
        }
        if (!asked)
            return;
        const void *keys;
        const size_t made = maker->remake(maker->context, all->thread, numbers, asked, &keys, from);
        for (size_t k = 0; k < made; k++)
            equal[asker[from[k]]] = !memcmp((const char *)keys + k * maker->key_bytes,
                                            list[asker[from[k]]].key, maker->key_bytes);
    }
}

/* One that is cleared probes on, and any further match is compared at once. Equal keys meet the
 * same slot first, so they are all suspects, and are settled in their order. */
static void settle(suspects *all) {
    printset *set = all->set;
    bool equal[MOST_REMADE];
    compare_with_slots(all, all->list, all->count, equal);
    for (size_t k = 0; k < all->count; k++) {
        suspect *s = &all->list[k];
        const uint64_t ticket = s->block->ticket[s->at];
        while (!equal[k] && *(s->slot = probe(set, next_slot(set, s->slot), ticket)))
            compare_with_slots(all, s, 1, &equal[k]);
        if (equal[k])
            mark_repeat(set, s->block, s->at);
        else if (!set->closed)
            *s->slot = ticket;
    }
    all->count = 0;
}

/* A key whose home slot is on its way from memory. */
typedef struct {
    uint64_t ticket, *home;
    size_t origin; /* the block's number times KEY_BLOCK, plus the ticket's */
} arrival;

/* For a key that has met a slot with its print, or the end of its partition. */
static void insert_slowly(suspects *all, key_block *block, size_t at, uint64_t *slot) {
    printset *set = all->set;
    if (*slot == FENCE)
        slot = probe(set, next_slot(set, slot - 1), block->ticket[at]);
    if (!*slot) {
        *slot = set->closed ? 0 : block->ticket[at];
    } else if (!set->maker.remake) {
        mark_repeat(set, block, at);
    } else {
        const size_t index = block->place[at].index;
        const unsigned char *key = block->keys + index * block->stride;
        __builtin_prefetch(key);
        all->list[all->count++] = (suspect){block, at, slot, block->labels[index], key};
        if (all->count == MOST_REMADE)
            settle(all);
    }
}

static inline void insert_key(suspects *all, const printset *set, key_block *blocks, arrival key) {
    uint64_t *slot = key.home;
    while (*slot & 1 && (*slot ^ key.ticket) & set->print_mask)
        slot++;
    if (*slot)
        insert_slowly(all, &blocks[key.origin / KEY_BLOCK], key.origin % KEY_BLOCK, slot);
    else if (!set->closed)
        *slot = key.ticket;
}

/* The keys wait in a ring, so the looking ahead goes on from one block to the next. */
static void insert_partitions(printset *shared, size_t first, size_t end, key_block *blocks,
                              size_t count) {
    const printset set = *shared; /* which no store below can change */
    suspects all;
    arrival ring[LOOK_AHEAD];
    size_t taken = 0;
    all.set = shared;
    all.thread = (unsigned)omp_get_thread_num();
    all.count = 0;
    for (size_t b = 0; b < count; b++) {
        const key_block *block = &blocks[b];
        for (size_t at = block->start[first], stop = block->start[end]; at < stop; at++, taken++) {
            uint64_t *home = home_slot(&set, block->place[at].partition, block->ticket[at]);
            __builtin_prefetch(home, 1);
            __builtin_prefetch(home + PROBE_REACH, 1);
            if (taken >= LOOK_AHEAD)
                insert_key(&all, &set, blocks, ring[taken % LOOK_AHEAD]);
            ring[taken % LOOK_AHEAD] = (arrival){block->ticket[at], home, b * KEY_BLOCK + at};
        }
    }
    for (size_t k = taken - min_u64(taken, LOOK_AHEAD); k < taken; k++)
        insert_key(&all, &set, blocks, ring[k % LOOK_AHEAD]);
    settle(&all);
}

bool printset_insert(printset *set, key_block *blocks, size_t count) {
    const unsigned threads = set->threads;
    size_t keys[KEY_PARTITIONS], most = 0;
    memcpy(keys, set->count, sizeof keys);
    for (size_t b = 0; b < count && !set->closed; b++)
        for (size_t p = 0; p < KEY_PARTITIONS; p++)
            keys[p] += (size_t)(blocks[b].start[p + 1] - blocks[b].start[p]);
    for (size_t p = 0; p < KEY_PARTITIONS; p++)
        most = max_u64(most, keys[p]);
    if (!make_room(set, most, threads))
        return false;
    memcpy(set->count, keys, sizeof keys); /* each repeat takes one off again */
    const size_t shares = threads > 1 && count > 1
                              ? min_u64((uint64_t)SHARES_A_THREAD * threads, KEY_PARTITIONS)
                              : count > 0;
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (shares > 1)
    for (size_t k = 0; k < shares; k++)
        insert_partitions(set, share_start(KEY_PARTITIONS, k, shares),
                          share_start(KEY_PARTITIONS, k + 1, shares), blocks, count);
    return true;
}
