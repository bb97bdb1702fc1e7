#include "../harness.h"
#include "engine/util/printset.h"

enum { BLOCKS = 8, ROUNDS = 6, THREADS = 4, NUMBERS = ROUNDS * BLOCKS * KEY_BLOCK };

static key_block blocks[BLOCKS];
static uint64_t keys[NUMBERS][2], numbers[NUMBERS], remade[THREADS][MOST_REMADE][2];

/* Every seventh number has no key. */
static size_t remake(void *context, unsigned thread, const uint64_t *wanted, size_t count,
                     const void **made, uint16_t *from) {
    (void)context;
    size_t size = 0;
    for (size_t k = 0; k < count; k++)
        if (wanted[k] % 7 != 6) {
            memcpy(remade[thread][size], keys[wanted[k]], sizeof *keys);
            from[size++] = (uint16_t)k;
        }
    *made = remade[thread];
    return size;
}

typedef struct {
    size_t key_bytes, each;
    uint64_t range;      /* of the keys */
    uint64_t print_mask; /* clearing bits of the prints makes them collide */
    unsigned number_bits, threads;
} scenario;

static void compare_with_a_plain_set(scenario s) {
    bool *seen = calloc(s.range, sizeof *seen);
    uint64_t seed = 8, size = 0, prints[KEY_BLOCK];
    printset set;
    REQUIRE(seen);
    printset_init(&set,
                  s.key_bytes > 8 ? &(key_maker){remake, NULL, s.key_bytes, s.number_bits} : NULL,
                  0, s.threads);
    for (size_t round = 0, next = 0; round < ROUNDS; round++) {
        for (key_block *block = blocks; block < blocks + BLOCKS; block++) {
            block->count = s.each - ref_random(&seed) % 9;
            block->stride = sizeof *keys;
            block->keys = (unsigned char *)keys[next];
            block->labels = numbers + next;
            for (size_t k = 0; k < block->count; k++, next++) {
                keys[next][0] = keys[next][1] = ref_random(&seed) % s.range;
                numbers[next] = next;
                block->state[k] = next % 7 == 6 ? KEY_LEFT_OUT : KEY_NEW;
            }
            prints_of(prints, block->keys, s.key_bytes, block->stride, block->count);
            for (size_t k = 0; k < block->count; k++)
                prints[k] &= s.print_mask;
            printset_prepare(&set, block, prints, UNSHARDED);
        }
        REQUIRE(printset_insert(&set, blocks, BLOCKS));
        for (const key_block *block = blocks; block < blocks + BLOCKS; block++)
            for (size_t k = 0; k < block->count; k++) {
                bool *known = &seen[keys[block->labels[k]][0]];
                const bool absent = block->labels[k] % 7 == 6;
                REQUIRE(block->state[k] == (absent ? KEY_LEFT_OUT : *known ? KEY_REPEAT : KEY_NEW));
                size += !absent && !*known;
                *known |= !absent;
            }
        assert_int_equal(printset_size(&set), size);
    }
    printset_free(&set);
    free(seen);
}

TEST(the_first_of_equal_keys_is_new_on_any_threads) {
    for (unsigned threads = 1; threads <= THREADS; threads += THREADS - 1)
        for (size_t bytes = 4; bytes <= 16; bytes *= 2)
            compare_with_a_plain_set((scenario){bytes, KEY_BLOCK, 150000, UINT64_MAX, 35, threads});
}

TEST(it_is_exact_when_prints_collide) {
    compare_with_a_plain_set((scenario){16, 40, 1500, 0, 35, 2});
    compare_with_a_plain_set((scenario){16, 1000, 30000, ~low_bits(52), 35, 2});
}

TEST(it_is_exact_when_numbers_outgrow_their_bits) {
    compare_with_a_plain_set((scenario){16, 500, 9000, UINT64_MAX, 10, 2});
    compare_with_a_plain_set((scenario){16, 100, 3000, ~low_bits(54), 9, 1});
}

/* Returns the most bytes for each key that the set took, from 100,000 keys on. */
static double fill(uint64_t expected, uint64_t count, uint64_t *last_bytes) {
    printset set;
    uint64_t prints[KEY_BLOCK], seed = 1;
    double most = 0;
    printset_init(&set, NULL, expected, 1);
    for (uint64_t done = 0; done < count;) {
        done += blocks->count = min_u64(KEY_BLOCK, count - done);
        memset(blocks->state, KEY_NEW, KEY_BLOCK);
        for (size_t k = 0; k < KEY_BLOCK; k++)
            prints[k] = ref_random(&seed);
        printset_prepare(&set, blocks, prints, UNSHARDED);
        REQUIRE(printset_insert(&set, blocks, 1) && printset_size(&set) == done);
        const double each = (double)printset_bytes(&set) / (double)done;
        most = done >= 100000 && each > most ? each : most;
    }
    *last_bytes = printset_bytes(&set);
    printset_free(&set);
    return most;
}

TEST(a_key_takes_at_most_14_bytes_or_about_16_if_it_is_not_expected) {
    uint64_t bytes;
    for (uint64_t memory = 1 << 20; memory <= 16 << 20; memory *= 4) {
        const uint64_t count = printset_capacity(memory);
        fill(count, count, &bytes);
        assert_true(count >= memory / 14 && bytes <= memory);
    }
    assert_true(fill(0, 1000000, &bytes) <= 16.5);
    fill((uint64_t)1 << 40, 1000, &bytes);
    assert_true(bytes <= 64 << 20);
}

RUN_TESTS(CASE(the_first_of_equal_keys_is_new_on_any_threads),
          CASE(it_is_exact_when_prints_collide), CASE(it_is_exact_when_numbers_outgrow_their_bits),
          CASE(a_key_takes_at_most_14_bytes_or_about_16_if_it_is_not_expected))
