/* Shards that search on their own, asked for all that the code has. test_small_requests.c has the
 * same for random requests. */
#include "../harness.h"
#include "engine/methods/method.h"

enum { MOST_ELEMENTS = 1 << 18 };

static uint64_t made[MOST_ELEMENTS];

/* The linker sends the planner's calls here. In a code of full length the model is seldom far
 * enough off to let shards run dry, so one test makes it promise far too much. */
static bool exaggerate;

/* NOLINTBEGIN(bugprone-reserved-identifier) */
offer __real_method_offer(const method *how, const request *r);
offer __wrap_method_offer(const method *how, const request *r);

offer __wrap_method_offer(const method *how, const request *r) {
    offer o = __real_method_offer(how, r);
    o.supply = exaggerate && o.scope == EVERY_WORD ? 1e9 : o.supply;
    return o;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* The shards must give n distinct words, or else all that there are, and say so. */
static void check_shards(const char *request, unsigned n, unsigned shards, unsigned total) {
    size_t count = 0, weight = 0, short_shards = 0;
    char claim[48];
    snprintf(claim, sizeof claim, "together write all %u ", total);
    for (unsigned k = 0; k < shards; k++) {
        harvest h = gather("%s n=%u shard=%u/%u", request, n, k, shards);
        REQUIRE(h.status == BCHMIN_OK || strstr(h.error.message, claim));
        REQUIRE(!h.count || ref_are_words(h.field, h.d, h.words, h.weight, h.count));
        REQUIRE((count + h.count) * h.weight <= MOST_ELEMENTS);
        for (size_t e = 0; e < h.count * h.weight; e++)
            made[count * h.weight + e] = h.words[e];
        count += h.count, weight = h.weight;
        short_shards += h.status != BCHMIN_OK;
        harvest_free(&h);
    }
    REQUIRE(count == min_u64(n, total) && sort_rows(made, weight, count) == count);
    REQUIRE((short_shards > 0) == (n > total));
}

TEST(shards_meet_a_request_for_nearly_every_word) {
    check_shards("m=6 d=23 even=1 length=52", 3, 4, 6);
    check_shards("m=6 d=23 even=1 length=52", 9, 4, 6);
    check_shards("m=7 d=63 even=1", 127, 7, 127);
    check_shards("m=7 d=32 length=115", 267, 4, 267);
    check_shards("m=7 d=64 length=125 translates=all", 62, 6, 62);
}

/* By the published totals, (64, 18) has 4,224 words in 66 classes, and (64, 39) has 13,888 words,
 * of which 10 in 64 hold 0. */
TEST(shards_of_a_pool_share_out_every_word_whatever_the_model_says) {
    exaggerate = true;
    for (unsigned more = 0; more < 3; more++) {
        check_shards("m=6 d=22 translates=one", 65 + more, 5, 66);
        check_shards("m=6 d=22 translates=all", 4223 + more, 5, 4224);
        check_shards("m=6 d=22", 4124 + 100 * more, 5, 4224);
        check_shards("m=6 d=9", 2120 + 50 * more, 11, 2170);
    }
    exaggerate = false;
}

/* The kinds of request that test_small_requests.c does not draw. One run gives the total. */
TEST(shards_give_every_orbit_and_every_heavier_word_of_small_codes) {
    uint64_t seed = 21;
    for (unsigned done = 0; done < (effort() ? 15 : 6);) {
        const unsigned m = 4 + (unsigned)(ref_random(&seed) % 3), q = 1U << m;
        const unsigned d = q / 4 + 2 + (unsigned)(ref_random(&seed) % (q / 4 - 1));
        const unsigned shards = 2 + (unsigned)(ref_random(&seed) % 6);
        char request[64];
        snprintf(request, sizeof request, "m=%u d=%u weight=%u length=%u orbits=%u", m, d,
                 d + 2 * (unsigned)(ref_random(&seed) % 3), q - 1 - done % 3, done % 6 == 0);
        const size_t total = count_and_free(gather("%s all=1 method=census", request));
        if (!total || total * (d + 4) > MOST_ELEMENTS)
            continue;
        check_shards(request, (unsigned)total, shards, (unsigned)total);
        size_t listed = 0;
        for (unsigned k = 0; k < shards; k++)
            listed +=
                count_and_free(gather("%s all=1 method=census shard=%u/%u", request, k, shards));
        REQUIRE(listed == total);
        done++;
    }
}

TEST(one_shift_of_each_word_is_one_over_all_shards) {
    enum { WORDS = 900, WEIGHT = 5, SHARDS = 4 };
    bchmin_code *code = code_of("m=10");
    uint64_t *row = made;
    for (unsigned k = 0; k < SHARDS; k++) {
        harvest h =
            gather_valid("m=10 d=5 length=400 n=%d translates=one shard=%u/%d", WORDS, k, SHARDS);
        REQUIRE(bchmin_to_positions(code, h.words, h.count * WEIGHT, NULL) == BCHMIN_OK);
        for (uint64_t *word = h.words; word < h.words + h.count * WEIGHT; word += WEIGHT) {
            ref_sort(word, WEIGHT);
            for (size_t e = 0; e < WEIGHT; e++)
                *row++ = word[e] - word[0];
        }
        harvest_free(&h);
    }
    REQUIRE(row - made == (long)WORDS * WEIGHT && sort_rows(made, WEIGHT, WORDS) == WORDS);
    bchmin_code_free(code);
}

RUN_TESTS(CASE(shards_meet_a_request_for_nearly_every_word),
          CASE(shards_of_a_pool_share_out_every_word_whatever_the_model_says),
          CASE(shards_give_every_orbit_and_every_heavier_word_of_small_codes),
          CASE(one_shift_of_each_word_is_one_over_all_shards))
