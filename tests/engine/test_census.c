/* The census, against published totals and against a walk over every codeword. */
#include "../harness.h"
#include "engine/census/inventory.h"
#include "engine/code/bounds.h"
#include "engine/matrix/schedule.h"
#include "engine/word/canonical.h"

#include <math.h>

typedef struct {
    bchmin_status status;
    uint64_t weight, orbits;
    double words, low, high, miss; /* -1 for an unknown count */
    char certainty[16];
} counted;

static double number_in(const char *text) {
    return *text ? strtod(text, NULL) : -1;
}

static counted finish(bchmin_census *census, bchmin_status status) {
    while (status == BCHMIN_OK && !bchmin_census_get(census, BCHMIN_FINISHED))
        status = bchmin_census_step(census, NULL);
    const bchmin_census_result *r = bchmin_census_result_of(census);
    counted c = {
        status,  r->weight, r->orbits, number_in(r->words), number_in(r->low), number_in(r->high),
        r->miss, ""};
    snprintf(c.certainty, sizeof c.certainty, "%s", r->status);
    return c;
}

static bchmin_census *census_with(bchmin_options *options) {
    bchmin_census *census;
    REQUIRE(bchmin_census_new(options, &census, NULL) == BCHMIN_OK);
    bchmin_options_free(options);
    return census;
}

static counted count_with(bchmin_options *options) {
    bchmin_census *census = census_with(options);
    const counted c = finish(census, BCHMIN_OK);
    bchmin_census_free(census);
    return c;
}

#define CENSUS(...) count_with(options_of(__VA_ARGS__))

static void require_total(counted c, uint64_t weight, uint64_t words) {
    REQUIRE(c.status == BCHMIN_OK && c.weight == weight && c.words == (double)words);
    REQUIRE(!strcmp(c.certainty, isnan(c.miss) ? "exact" : "probable") && !(c.miss > 1e-8));
}

/* scripts/check-census runs the whole table. */
TEST(published_totals_are_computed) {
    FILE *table = open_table("minimum_weight_counts.tsv");
    size_t rows = 0;
    for (char line[512], *cursor; (cursor = table_row(table, line));) {
        const uint64_t m = next_number(&cursor), d = next_number(&cursor), k = next_number(&cursor);
        const uint64_t weight = next_number(&cursor), words = next_number(&cursor);
        const uint64_t next_weight = next_number(&cursor), next_words = next_number(&cursor);
        if (m > 6 + !!effort() && !(effort() && m == 8 && (k == 223 || k == 71 || k <= 37)))
            continue;
        require_total(CENSUS("m=%" PRIu64 " d=%" PRIu64, m, d), weight, words);
        require_total(CENSUS("m=%" PRIu64 " d=%" PRIu64 " seed=1", m, d - 1), weight - 1,
                      words * weight >> m);
        if (m < 6 + !!effort())
            require_total(CENSUS("m=%" PRIu64 " d=%" PRIu64 " weight=%" PRIu64, m, d, next_weight),
                          next_weight, next_words);
        rows++;
    }
    assert_int_equal(rows, effort() ? 40 : 16);
}

/* From the stabilisers alone, and not from the result, which may be the formula's. */
static uint64_t words_in_orbits(unsigned m, unsigned d) {
    bchmin_census *census = census_with(options_of("m=%u d=%u orbits=1", m, d));
    const uint64_t q = (uint64_t)1 << m;
    uint64_t words = 0, word[8], order;
    while (!bchmin_census_get(census, BCHMIN_FINISHED))
        REQUIRE(bchmin_census_step(census, NULL) == BCHMIN_OK);
    for (size_t k = 0; (order = bchmin_census_orbit(census, k, word)); k++)
        words += q * (q - 1) * m / order;
    bchmin_census_free(census);
    return d % 2 ? words * 8 / q : words;
}

TEST(the_closed_form_for_weight_8_is_what_the_orbits_add_up_to) {
    for (unsigned m = 5; m <= 8 + !!effort(); m++)
        for (unsigned d = 7; d <= 8; d++) {
            bchmin_census *unsearched = census_with(options_of("m=%u d=%u", m, d));
            REQUIRE(number_in(bchmin_census_result_of(unsearched)->words) ==
                    (double)words_in_orbits(m, d));
            bchmin_census_free(unsearched);
        }
    assert_true(CENSUS("m=9 d=8 time-limit=1e-6").words == 851028160);
}

/* ---- Against a walk ---- */

enum { LONGEST = 128 };

/* How many words of the plain code, shortened to this length, have each weight. */
static void walk(unsigned m, unsigned d, unsigned length, uint64_t *with_weight) {
    bchmin_code *code = code_of("m=%u", m);
    unsigned checks;
    const ref_bits generator = ref_generator(field_of(code), d, &checks);
    ref_bits word = 0;
    bchmin_code_free(code);
    memset(with_weight, 0, (LONGEST + 1) * sizeof *with_weight);
    for (uint64_t step = 1; step < (uint64_t)1 << (length - checks); step++)
        with_weight[ref_weight(word ^= generator << __builtin_ctzll(step))]++;
}

static uint64_t words_in_code(const uint64_t *with_weight, unsigned d, unsigned weight) {
    return with_weight[weight] + (d % 2 ? 0 : with_weight[weight - 1]);
}

static const unsigned small_codes[][3] = {{4, 3, 15},   {4, 5, 15},   {5, 5, 31},  {5, 7, 31},
                                          {5, 7, 24},   {6, 9, 40},   {6, 21, 63}, {6, 23, 63},
                                          {6, 13, 50},  {7, 55, 127}, {7, 7, 38},  {6, 15, 63},
                                          {7, 47, 127}, {7, 21, 80},  {8, 9, 50}};

static size_t count_small_codes(void) {
    return effort() ? COUNT_OF(small_codes) : 6;
}

TEST(whole_sets_are_those_of_a_walk) {
    for (size_t c = 0; c < count_small_codes(); c++) {
        const unsigned m = small_codes[c][0], length = small_codes[c][2];
        uint64_t with_weight[LONGEST + 1];
        walk(m, small_codes[c][1], length, with_weight);
        for (unsigned d = small_codes[c][1]; d <= small_codes[c][1] + 1; d++) {
            unsigned least = d;
            while (!words_in_code(with_weight, d, least))
                least += 2 - d % 2;
            const uint64_t total = words_in_code(with_weight, d, least);
            require_total(CENSUS("m=%u d=%u length=%u", m, d, length), least, total);
            /* Valid, different, and as many as the walk has: so they are the same set. */
            const harvest all =
                gather_valid("m=%u d=%u length=%u method=census all=1", m, d, length);
            for (size_t k = 0; k < all.count * all.weight && length < (1U << m) - 1; k++) {
                unsigned position = 0;
                for (uint64_t x = 1; all.words[k] && x != all.words[k]; position++)
                    x = ref_mul(all.field, x, 2);
                REQUIRE(position < length && (all.words[k] || d % 2 == 0));
            }
            REQUIRE(all.weight == least && count_and_free(all) == total);
            const unsigned next = least + 2 - d % 2;
            const uint64_t heavier = words_in_code(with_weight, d, next);
            require_total(CENSUS("m=%u d=%u length=%u weight=%u", m, d, length, next), next,
                          heavier);
            if (heavier)
                REQUIRE(count_and_free(gather_valid("m=%u d=%u length=%u weight=%u all=1", m, d,
                                                    length, next)) == heavier);
        }
    }
}

TEST(no_bound_rules_out_a_weight_that_a_walk_has) {
    size_t by_divisibility = 0;
    for (size_t c = 0; c < count_small_codes(); c++) {
        const unsigned m = small_codes[c][0], d = small_codes[c][1];
        uint64_t with_weight[LONGEST + 1];
        walk(m, d, small_codes[c][2], with_weight);
        for (unsigned weight = d; weight <= small_codes[c][2]; weight++) {
            REQUIRE(!with_weight[weight] || !weight_is_ruled_out(m, d, weight));
            by_divisibility += weight_is_ruled_out(m, d, weight);
        }
    }
    assert_true(by_divisibility > 0);
    for (uint64_t d = 90; d <= 128; d += 2)
        if (bose_distance(9, d) == d)
            assert_int_equal(weight_is_ruled_out(9, d, d),
                             d == 94 || d == 110 || d == 118 || d == 126);
}

/* The census would prove these small codes by exhaustion. So this runs its random searches itself.
 * Returns false if they cannot cover the weight. */
static bool count_by_schedule(const bchmin_code *code, unsigned weight, uint64_t *words) {
    static schedule s;
    const unsigned m = code->field.m, even = weight + weight % 2;
    request r = {.code = code,
                 .distance = code->d,
                 .word = shape_of(m, even),
                 .miss = 1e-10,
                 .seed = weight,
                 .memory = 1 << 30,
                 .threads = 1};
    if (!(guess_schedule_work(&r) < SECONDS(0.05)))
        return false;
    REQUIRE(schedule_init(&s, &r));
    inventory found;
    r.word = shape_of(m, weight);
    r.place.zero = code->d % 2 == 0 ? ZERO_EITHER : weight % 2 ? ZERO_ALWAYS : ZERO_NEVER;
    inventory_init(&found, &r);
    buffer space = {0};
    orbit_key *key = malloc(orbit_key_bytes(&code->field, even));
    job j = {.space = &space};
    for (; j.number < s.jobs; j.number++, j.words = 0) {
        REQUIRE(key && run_scheduled_job(&s, &j));
        for (size_t k = 0; k < j.words; k++) {
            ff_narrow(&code->field, key->word, j.found + k * even, even);
            key->stabiliser = canonical_word(&code->field, code->d, key->word, even, key->word);
            REQUIRE(orbit_table_add(&found.table, key, NULL) == BCHMIN_OK);
        }
    }
    while (!inventory_is_counted(&found))
        inventory_count(&found);
    *words = (uint64_t)found.words;
    orbit_table_free(&found.table);
    schedule_free(&s);
    free(key);
    free(j.found);
    free(space.memory);
    return true;
}

TEST(the_random_searches_find_every_orbit_of_every_weight) {
    size_t weights = 0;
    for (size_t c = 0; c < count_small_codes(); c++) {
        const unsigned m = small_codes[c][0], length = small_codes[c][2];
        const unsigned d = small_codes[c][1] + c % 2;
        uint64_t with_weight[LONGEST + 1], words;
        walk(m, small_codes[c][1], length, with_weight);
        bchmin_code *code = code_of("m=%u d=%u length=%u", m, d, length);
        REQUIRE(prepare_positions(code, "a test", NULL) == BCHMIN_OK);
        for (unsigned w = d; w <= d + 8 && w <= 1U << (m - 1) && count_by_schedule(code, w, &words);
             w += 2 - d % 2, weights++)
            assert_int_equal(words, words_in_code(with_weight, d, w));
        bchmin_code_free(code);
    }
    assert_true(weights >= 3 * count_small_codes());
}

/* ---- Parts ---- */

static bchmin_census_part part_of(bchmin_census *census) {
    bchmin_census_part part;
    bchmin_census_save(census, &part);
    const size_t width = part.weight + part.weight % 2;
    uint64_t *words = calloc(part.orbits * width + 1, sizeof *words);
    for (size_t k = 0; k < part.orbits; k++)
        REQUIRE(words && bchmin_census_orbit(census, k, words + k * width));
    part.words = words;
    bchmin_census_free(census);
    return part;
}

static counted restored(const char *request, const bchmin_census_part *parts, size_t count) {
    bchmin_census *census = census_with(options_of("%s", request));
    const counted c = finish(census, bchmin_census_restore(census, parts, count, NULL));
    bchmin_census_free(census);
    return c;
}

static void require_same(counted a, counted b) {
    REQUIRE(a.status == BCHMIN_OK && b.status == BCHMIN_OK && !strcmp(a.certainty, b.certainty));
    REQUIRE(a.weight == b.weight && a.words == b.words && a.orbits == b.orbits && a.high == b.high);
}

/* The second has no word of its designed distance, so the merge goes on to the next weight. */
TEST(shards_merge_and_a_saved_census_goes_on) {
    static const char *const requests[] = {"m=7 d=20",
                                           "m=8 d=60",
                                           "m=8 d=53",
                                           "m=7 d=9 length=70",
                                           "m=5 d=8",
                                           "m=8 d=9 length=50",
                                           "m=7 d=10 estimate=1 precision=0.05"};
    enum { SHARDS = 7 };
    for (size_t r = 0; r < (effort() ? COUNT_OF(requests) : 2); r++) {
        const counted whole = CENSUS("%s threads=3", requests[r]);
        bchmin_census_part parts[SHARDS];
        for (size_t k = 0; k < SHARDS; k++) {
            bchmin_census *census =
                census_with(options_of("%s shard=%zu/%d", requests[r], k, SHARDS));
            const counted part = finish(census, BCHMIN_OK);
            REQUIRE(part.status == BCHMIN_OK && strcmp(part.certainty, "probable") != 0);
            parts[k] = part_of(census);
        }
        require_same(whole, restored(requests[r], parts, SHARDS));
        REQUIRE(restored(requests[r], parts, SHARDS - 1).status == BCHMIN_BAD_REQUEST);
        for (size_t k = 0; k < SHARDS; k++)
            free((void *)parts[k].words);
        bchmin_census *census = census_with(options_of("%s threads=1", requests[r]));
        REQUIRE(bchmin_census_step(census, NULL) == BCHMIN_OK);
        const bchmin_census_part begun = part_of(census);
        require_same(whole, restored(requests[r], &begun, 1));
        free((void *)begun.words);
    }
}

/* Saved parts count jobs by number. If this fails, raise JOBS_VERSION, and pin the new counts. */
TEST(the_jobs_are_pinned_to_their_version) {
    static const struct {
        const char *request;
        uint64_t jobs, trials, finds;
    } pinned[] = {{"m=8 d=14", 68, 430, 14163},
                  {"m=7 d=24", 23, 2803, 0},
                  {"m=9 d=10 estimate=1 precision=0.1", 100, 100, 21054}};
    for (size_t k = 0; k < COUNT_OF(pinned); k++) {
        bchmin_census *census = census_with(options_of("%s", pinned[k].request));
        REQUIRE(finish(census, BCHMIN_OK).status == BCHMIN_OK);
        REQUIRE(!strncmp(bchmin_census_identity(census), "jobs=1 ", strlen("jobs=1 ")));
        const bchmin_census_part part = part_of(census);
        free((void *)part.words);
        assert_int_equal(part.jobs, pinned[k].jobs);
        assert_int_equal(part.trials, pinned[k].trials);
        assert_int_equal(part.finds, pinned[k].finds);
    }
}

TEST(a_part_that_is_unfinished_or_damaged_gives_no_total) {
    const char *request = "m=7 d=20";
    bchmin_census_part parts[2];
    for (size_t k = 0; k < 2; k++) {
        bchmin_census *census = census_with(options_of("%s shard=%zu/2", request, k));
        finish(census, BCHMIN_OK);
        parts[k] = part_of(census);
    }
    parts[1].jobs--;
    const counted unfinished = restored(request, parts, 2);
    REQUIRE(unfinished.status == BCHMIN_INCOMPLETE && !strcmp(unfinished.certainty, "partial"));
    parts[1].jobs++;
    /* Had the orbits come half as often as the model says, the chance of a miss would be its root.
     */
    parts[0].finds /= 2;
    parts[1].finds /= 2;
    REQUIRE(restored(request, parts, 2).miss > 1e-7);
    ((uint64_t *)parts[1].words)[3] ^= 64;
    REQUIRE(restored(request, parts, 2).status == BCHMIN_BAD_REQUEST);
    free((void *)parts[0].words);
    free((void *)parts[1].words);
}

/* ---- Estimates ---- */

/* One code for each sampler: the sieve, Stern's search and completion. Half of the 50% intervals
 * must hold the total, so one that is too wide fails as one that is too narrow does. The bounds
 * are 3.5 standard deviations away. */
TEST(intervals_cover_known_totals_as_often_as_they_say) {
    static const struct {
        const char *code;
        double words;
    } known[] = {{"m=7 d=9", 62230}, {"m=6 d=14 weight=16", 30828}, {"m=21 d=6", 0}};
    const unsigned runs = effort() ? 40 : 1;
    unsigned covered = 0;
    for (size_t k = 0; k < COUNT_OF(known); k++) {
        const double words =
            known[k].words > 0 ? known[k].words : CENSUS("%s", known[k].code).words;
        for (unsigned seed = 0; seed < runs; seed++) {
            const counted c =
                CENSUS("%s estimate=1 precision=0.1 confidence=0.5 seed=%u", known[k].code, seed);
            REQUIRE(!strcmp(c.certainty, "estimate") && c.low <= c.words && c.words <= c.high);
            REQUIRE(fabs(c.words - words) < 4 * (c.high - c.low));
            covered += c.low <= words && words <= c.high;
        }
    }
    print_message("covered %u of %zu\n", covered, runs * COUNT_OF(known));
    assert_true(!effort() || (covered >= 41 && covered <= 79));
}

/* In a code this small, an information set is far from a random subset. Rounds that took it for one
 * were off by up to 2.6%. */
TEST(an_estimate_has_no_bias_in_a_tiny_code) {
    static const unsigned known[][3] = {{4, 4, 1240}, {12, 12, 496}, {8, 12, 13888}};
    for (size_t k = 0; k < (effort() ? COUNT_OF(known) : 1); k++) {
        const counted c = CENSUS("m=5 d=%u weight=%u estimate=1 precision=0.006 confidence=0.999",
                                 known[k][0], known[k][1]);
        REQUIRE(c.low <= known[k][2] && known[k][2] <= c.high && c.high < 1.025 * c.low);
    }
}

TEST(a_census_out_of_reach_says_so_at_once_and_gives_no_false_zero) {
    static const char *const requests[] = {"m=13 t=8",      "m=40 t=4",
                                           "m=16 t=5000",   "m=13 t=40 estimate=1",
                                           "code=nand-512", "m=8 d=20 memory=1K"};
    for (size_t r = 0; r < COUNT_OF(requests); r++) {
        const counted c = CENSUS("%s", requests[r]);
        REQUIRE(c.status == BCHMIN_INCOMPLETE && c.words == -1 && !strcmp(c.certainty, "partial"));
    }
    assert_true(CENSUS("m=12 d=28").words > 0); /* the family's */
}

RUN_TESTS(CASE(published_totals_are_computed),
          CASE(the_closed_form_for_weight_8_is_what_the_orbits_add_up_to),
          CASE(whole_sets_are_those_of_a_walk), CASE(no_bound_rules_out_a_weight_that_a_walk_has),
          CASE(the_random_searches_find_every_orbit_of_every_weight),
          CASE(shards_merge_and_a_saved_census_goes_on), CASE(the_jobs_are_pinned_to_their_version),
          CASE(a_part_that_is_unfinished_or_damaged_gives_no_total),
          CASE(intervals_cover_known_totals_as_often_as_they_say),
          CASE(an_estimate_has_no_bias_in_a_tiny_code),
          CASE(a_census_out_of_reach_says_so_at_once_and_gives_no_false_zero))
