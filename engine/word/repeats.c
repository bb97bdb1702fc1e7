#include "repeats.h"

#include <string.h>

/* A slice aims at this many sixteenths of the room, since the prints fall into slices by chance. */
enum { SIXTEENTHS = 15 };

void repeat_search_init(repeat_search *r, uint64_t expected, uint64_t memory, unsigned threads) {
    *r = (repeat_search){.memory = memory, .threads = threads, .slice = UNSHARDED};
    printset_init(&r->prints, NULL, min_u64(expected, printset_capacity(memory)), r->threads);
    printset_init(&r->suspects, NULL, 0, r->threads);
}

void repeat_search_free(repeat_search *r) {
    printset_free(&r->prints);
    printset_free(&r->suspects);
}

uint64_t repeat_search_room(const repeat_search *r) {
    const uint64_t most = printset_capacity(r->memory), used = printset_size(&r->prints);
    return r->pass || r->overflowed ? COUNT_LIMIT
                                    : most - min_u64(most, used + printset_size(&r->suspects));
}

void repeat_search_prepare(const repeat_search *r, key_block *block, const uint64_t *prints) {
    if (!compares_words(r)) {
        printset_prepare(&r->prints, block, prints, r->slice);
        return;
    }
    /* The suspects are those of one slice already, so this one needs other bits. */
    for (size_t k = 0; k < block->count; k++)
        if (!shard_holds(r->suspect_slice, ~prints[k]))
            block->state[k] = KEY_LEFT_OUT;
    printset_prepare(&r->suspects, block, prints, UNSHARDED);
}

/* Leaves KEY_NEW the words whose print was known, and returns whether there are any. */
static bool keep_matches(key_block *block) {
    const bool any = memchr(block->state, KEY_REPEAT, block->count) != NULL;
    for (size_t k = 0; k < block->count && any; k++)
        block->state[k] = block->state[k] == KEY_REPEAT ? KEY_NEW : KEY_LEFT_OUT;
    if (!any)
        memset(block->state, KEY_LEFT_OUT, block->count);
    return any;
}

bool repeat_search_add(repeat_search *r, key_block *blocks, const uint64_t *prints, size_t count) {
    const bool compares = compares_words(r);
    r->suspects.closed = compares;
    if (!repeat_search_room(r)) {
        r->overflowed = true;
        repeat_search_free(r);
    }
    if (!r->overflowed && !printset_insert(compares ? &r->suspects : &r->prints, blocks, count))
        return false;
    for (size_t b = 0; b < count; b++) {
        key_block *block = &blocks[b];
        r->offered += r->pass ? 0 : block->start[KEY_PARTITIONS];
        if (!keep_matches(block) || compares)
            continue;
        printset_prepare(&r->suspects, block, prints + b * KEY_BLOCK, UNSHARDED);
        if (!printset_insert(&r->suspects, block, 1))
            return false;
        memset(block->state, KEY_LEFT_OUT, block->count);
    }
    return true;
}

static uint64_t slices_for(uint64_t items, uint64_t room) {
    return items <= room ? 1 : divide_up(items, max_u64(room / 16 * SIXTEENTHS, 1));
}

static void begin_slice(repeat_search *r, shard slice) {
    repeat_search_free(r);
    r->slice = slice;
    r->suspect_slice = (shard){0};
    printset_init(&r->prints, NULL, r->offered / slice.count, r->threads);
    printset_init(&r->suspects, NULL, 0, r->threads);
}

bool repeat_search_next(repeat_search *r, uint64_t most_compared) {
    r->pass++;
    if (r->given_up)
        return false;
    if (r->overflowed) {
        begin_slice(r, (shard){0, slices_for(r->offered, printset_capacity(r->memory))});
        r->overflowed = false;
        r->given_up = r->slice.count > MAX_SLICES;
        return true;
    }
    const uint64_t suspects = printset_size(&r->suspects);
    if (suspects && !compares_words(r)) {
        printset_free(&r->prints);
        r->suspect_slice = (shard){0, slices_for(suspects, most_compared)};
        return true;
    }
    if (suspects && ++r->suspect_slice.index < r->suspect_slice.count)
        return true;
    if (r->slice.index + 1 == r->slice.count)
        return false;
    begin_slice(r, (shard){r->slice.index + 1, r->slice.count});
    return true;
}
