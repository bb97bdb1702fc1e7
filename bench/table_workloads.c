/* The workloads that wait for memory: look-ups, and tables of keys. */
#include "workload_state.h"

#include "engine/util/pages.h"
#include "engine/util/printset.h"

/* Enough to leave every cache. */
enum { KEYS = 1024 * KEY_BLOCK };

/* Enough to read all of a table several times. */
enum { LOOK_UPS = 1 << 18 };

static uint64_t look_up(workload *w) {
    /* This file is built for any CPU, and a sum in a wider vector would be kept in memory. */
    typedef uint64_t half_column __attribute__((vector_size(16)));
    const uint16_t *index = w->a;
    const half_column(*columns)[2] = w->table;
    half_column low = {0}, high = {0};
    if (w->key_bytes == 2) {
#pragma GCC unroll 4
        for (size_t k = 0; k < LOOK_UPS; k++)
            ((uint16_t *)w->out)[k] = ((const uint16_t *)w->table)[index[k]];
        return LOOK_UPS;
    }
#pragma GCC unroll 4
    for (size_t k = 0; k < LOOK_UPS; k++) {
        low ^= columns[index[k]][0];
        high ^= columns[index[k]][1];
    }
    memcpy(w->out, (half_column[]){low, high}, sizeof *columns);
    return LOOK_UPS;
}

workload *look_up_workload(size_t entry_bytes) {
    workload *w = new_workload(look_up, LOOK_UPS * sizeof(uint16_t));
    w->key_bytes = entry_bytes;
    if (!(w->table = map_pages(entry_bytes << 16, true)))
        return keep_if(false, w);
    memset(w->table, 1, entry_bytes << 16);
    for (size_t k = 0; k < LOOK_UPS; k++)
        ((uint16_t *)w->a)[k] = (uint16_t)mix(k);
    return w;
}

/* Keys of 16 bytes, as those of weight 28 at m = 32 are. The array of them stands for their maker.
 */
static size_t copy_keys(void *context, unsigned thread, const uint64_t *numbers, size_t count,
                        const void **keys, uint16_t *from) {
    const workload *w = context;
    uint64_t(*made)[2] = (uint64_t(*)[2])w->scratch + (size_t)thread * MOST_REMADE;
    for (size_t k = 0; k < count; k++) {
        memcpy(made[k], (const uint64_t *)w->a + 2 * numbers[k], sizeof *made);
        from[k] = (uint16_t)k;
    }
    *keys = made;
    return count;
}

static uint64_t insert_keys(workload *w) {
    enum { KEY_BYTES = 16, NUMBER_BITS = 35 };
    const size_t each = w->threads > 1 ? 64 : 2; /* in a round, about as a sweep has */
    printset set;
    key_block *blocks = calloc(each, sizeof *blocks);
    bool fine = blocks != NULL;
    printset_init(&set,
                  w->key_bytes > 8 ? &(key_maker){copy_keys, w, KEY_BYTES, NUMBER_BITS} : NULL,
                  KEYS, w->threads);
    for (size_t round = 0; round < KEYS / KEY_BLOCK / each && fine; round++) {
#pragma omp parallel for num_threads(w->threads)
        for (size_t b = 0; b < each; b++) {
            const size_t first = (round * each + b) * KEY_BLOCK;
            uint64_t prints[KEY_BLOCK];
            key_block *block = &blocks[b];
            block->count = KEY_BLOCK;
            block->stride = KEY_BYTES;
            block->keys = (unsigned char *)w->a + first * KEY_BYTES;
            block->labels = (uint64_t *)w->out + b * KEY_BLOCK;
            for (size_t k = 0; k < KEY_BLOCK; k++)
                block->labels[k] = first + k;
            memset(block->state, KEY_NEW, KEY_BLOCK);
            prints_of(prints, block->keys, w->key_bytes, KEY_BYTES, KEY_BLOCK);
            printset_prepare(&set, block, prints, UNSHARDED);
        }
        fine = printset_insert(&set, blocks, each);
    }
    printset_free(&set);
    free(blocks);
    return fine ? KEYS : 0;
}

/* The least that a table can do: 8-byte keys that are their own hashes, on one thread, in huge
 * pages that it ends two thirds full. */
static uint64_t insert_bare_keys(workload *w) {
    enum { SLOTS = KEYS / 2 * 3, AHEAD = 24, SPILL = 4096 };
    const size_t bytes = (SLOTS + SPILL) * sizeof(uint64_t);
    const uint64_t *keys = w->a;
    uint64_t *slots = map_pages(bytes, true);
    for (size_t k = 0; k < KEYS && slots; k++) {
        __builtin_prefetch(slots + (size_t)((uint128)keys[2 * (k + AHEAD)] * SLOTS >> 64), 1);
        uint64_t *slot = slots + (size_t)((uint128)keys[2 * k] * SLOTS >> 64);
        while (*slot && *slot != keys[2 * k])
            slot++;
        *slot = keys[2 * k];
    }
    unmap_pages(slots, bytes);
    return slots ? KEYS : 0;
}

workload *table_workload(size_t key_bytes, unsigned threads, unsigned repeat_every) {
    workload *w = new_workload(key_bytes ? insert_keys : insert_bare_keys, (size_t)KEYS * 9);
    w->key_bytes = key_bytes;
    w->threads = threads;
    for (size_t k = 0; k < KEYS; k++)
        ((uint64_t *)w->a)[2 * k] = mix(1 + (k % repeat_every ? k : mix(k) % (k + 1) | 1));
    return w;
}
