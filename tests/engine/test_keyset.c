#include "../harness.h"
#include "engine/util/keyset.h"

enum { BLOCKS = 8, KEYS = BLOCKS * KEY_BLOCK };

static key_block blocks[BLOCKS];
static uint64_t keys[KEYS][2];

/* Key k is the value `values[k]`, and `seen` is the plain model of the set. */
static void insert_and_compare(keyset *set, const uint32_t *values, size_t each, bool collide,
                               bool *seen, unsigned threads) {
    for (size_t b = 0; b < BLOCKS; b++) {
        for (size_t k = b * each; k < (b + 1) * each; k++)
            keys[k][0] = 1, keys[k][1] = values[k];
        keyset_prepare_all(set, &blocks[b], keys[b * each], each, UNSHARDED);
        for (size_t k = 0; k < each && collide; k++)
            blocks[b].ticket[k] = (uint64_t)UINT32_MAX << 32 | k;
        for (size_t p = 1; p <= KEY_PARTITIONS && collide; p++)
            blocks[b].start[p] = (uint16_t)each;
    }
    REQUIRE(keyset_insert(set, blocks, BLOCKS, threads));
    for (size_t k = 0; k < BLOCKS * each; k++) {
        REQUIRE(blocks[k / each].state[k % each] == (seen[values[k]] ? KEY_REPEAT : KEY_NEW));
        seen[values[k]] = true;
    }
}

static void run_rounds(size_t each, uint32_t range, bool collide, unsigned threads) {
    static uint32_t values[KEYS];
    bool *seen = calloc(range, sizeof *seen);
    uint64_t seed = 8;
    keyset set;
    REQUIRE(seen);
    keyset_init(&set, sizeof *keys, false, 0);
    for (int round = 0; round < 6; round++) {
        for (size_t k = 0; k < KEYS; k++)
            values[k] = (uint32_t)(ref_random(&seed) % range);
        insert_and_compare(&set, values, each, collide, seen, threads);
    }
    keyset_free(&set);
    free(seen);
}

TEST(the_first_of_equal_keys_is_new_on_any_threads) {
    run_rounds(KEY_BLOCK, 150000, false, 1);
    run_rounds(KEY_BLOCK, 150000, false, 4);
}

TEST(it_is_exact_when_every_hash_collides) {
    run_rounds(40, 1500, true, 2);
}

/* The key of a form with i = 3 and m <= 32 is 16 bytes. Doubling briefly holds half as much again.
 */
TEST(a_form_takes_at_most_64_bytes) {
    keyset set;
    keyset_init(&set, 16, false, 0);
    assert_true(keyset_capacity(&set, 64 << 20) >= 1 << 20);
    for (uint64_t k = 0; k < (effort() ? 2000000 : 600000); k++) {
        key_state outcome;
        REQUIRE(keyset_add(&set, (uint64_t[]){k, k}, UNSHARDED, &outcome, NULL) &&
                outcome == KEY_NEW);
        REQUIRE(k < 400000 || keyset_bytes(&set) + KEY_PARTITIONS * set.slot_count * 4 <= 64 * k);
    }
    keyset_free(&set);
}

RUN_TESTS(CASE(the_first_of_equal_keys_is_new_on_any_threads),
          CASE(it_is_exact_when_every_hash_collides), CASE(a_form_takes_at_most_64_bytes))
