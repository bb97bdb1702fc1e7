/* How sweeps avoid repeats, alone and in shards. Classes are compared by the harness, which knows
 * nothing of forms. */
#include "../harness.h"
#include "engine/api/options.h"
#include "engine/methods/method.h"

static size_t classes_of(const harvest *h) {
    size_t largest;
    return count_classes_of(h, &largest);
}

/* Returns the most trials that a shard ran. */
static uint64_t join_shards(const char *request, size_t n, unsigned shards) {
    harvest all = {0};
    uint64_t most = 0;
    for (unsigned k = 0; k < shards; k++) {
        harvest h = gather("%s n=%zu shard=%u/%u threads=2", request, n, k, shards);
        REQUIRE(h.status == BCHMIN_OK && all.count + h.count <= n);
        REQUIRE(ref_are_words(h.field, h.d, h.words, h.weight, h.weight > 28 ? 1 : 10));
        all.weight = h.weight;
        all.words = all.words ? all.words : malloc(n * h.weight * sizeof *all.words);
        REQUIRE(all.words);
        memcpy(all.words + all.count * h.weight, h.words, h.count * h.weight * sizeof *h.words);
        most = h.trials > most ? h.trials : most;
        all.count += count_and_free(h);
    }
    REQUIRE(all.count == n && classes_of(&all) == n);
    free(all.words);
    return most;
}

/* Each n is near the most that counts as ample, so that shards which overlapped would show. */
TEST(each_of_8_shards_runs_an_eighth_of_the_trials) {
    static const struct {
        const char *request;
        size_t n;
    } cases[] = {{"m=12 d=6 method=i2-even", 20000},
                 {"m=9 d=6 method=i2-odd", 10000},
                 {"m=19 d=6 method=i2-odd", 10000},
                 {"m=21 d=6 method=i2-odd", 8000},
                 {"m=18 d=6 method=gk", 7000},
                 {"m=34 d=6 method=i2-composite", 7000},
                 {"m=30 d=6 method=i2-composite", 1500},
                 {"m=18 d=28 method=i3-even", 3000},
                 {"m=10 d=28 method=i3-heuristic", 2400},
                 {"m=13 d=27 method=i3-heuristic", 2400},
                 {"m=31 d=28 method=i3-heuristic", 2400},
                 {"m=20 d=120 method=i4", 400}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const size_t n = cases[k].n / (effort() ? 1 : 2);
        harvest whole = gather("%s n=%zu", cases[k].request, n);
        REQUIRE(whole.status == BCHMIN_OK);
        REQUIRE(join_shards(cases[k].request, n, 8) < whole.trials / 6);
        harvest_free(&whole);
    }
}

TEST(shards_that_must_share_by_prints_are_disjoint_too) {
    join_shards("m=16 d=6 method=gk", 1500, 3);
    join_shards("m=9 d=6 method=i2-odd", 1500, 130);
}

TEST(shards_of_a_whole_sweep_of_i3_even_share_its_candidates) {
    harvest whole = gather("m=14 d=28 method=i3-even all=1 translates=one");
    size_t words = 0;
    REQUIRE(whole.trials == 1 << 14 && whole.successes == 6 * whole.count);
    REQUIRE(classes_of(&whole) == whole.count);
    for (unsigned k = 0; k < 8; k++) {
        const harvest part = gather("m=14 d=28 method=i3-even all=1 translates=one shard=%u/8", k);
        assert_int_equal(part.trials, 1 << 11);
        words += count_and_free(part);
    }
    assert_int_equal(words, count_and_free(whole));
}

/* These keys are longer than a print, so each repeat has an earlier candidate run again. */
TEST(repeats_of_long_keys_are_found) {
    const harvest gk = gather("m=17 d=6 method=gk all=1 translates=one");
    REQUIRE(gk.count == (1 << 16) - 1 && gk.duplicates == gk.count && classes_of(&gk) == gk.count);
    count_and_free(gk);
    const harvest drawn = gather("m=17 d=28 method=i3-heuristic n=%d", effort() ? 9000 : 5000);
    REQUIRE(drawn.duplicates > 0 && classes_of(&drawn) == drawn.count);
    count_and_free(drawn);
}

TEST(a_sweep_with_sizes_to_spare_needs_no_table) {
    static const char *const requests[] = {
        "m=31 d=6 method=i2-odd", "m=31 d=28 method=i3-heuristic", "m=32 d=28 method=i3-even"};
    for (size_t k = 0; k < COUNT_OF(requests); k++)
        assert_int_equal(count_and_free(gather_valid("%s n=2000 memory=1K", requests[k])), 2000);
}

TEST(a_seed_whose_first_v_is_zero_still_gives_words) {
    bchmin_code *code = code_of("m=17 d=6");
    bchmin_options *options = options_of("method=i2-odd");
    trial_setup setup;
    REQUIRE(trial_setup_init(&setup, options->method->construction, code, &code->word, 0, NULL) ==
            BCHMIN_OK);
    for (uint64_t v[2]; trial_outer_values(&setup, 0, v), v[0];)
        setup.seed++;
    assert_int_equal(
        count_and_free(gather_valid("m=17 d=6 method=i2-odd n=99 seed=%" PRIu64, setup.seed)), 99);
    free(setup.own);
    bchmin_options_free(options);
    bchmin_code_free(code);
}

RUN_TESTS(CASE(a_seed_whose_first_v_is_zero_still_gives_words),
          CASE(each_of_8_shards_runs_an_eighth_of_the_trials),
          CASE(shards_that_must_share_by_prints_are_disjoint_too),
          CASE(shards_of_a_whole_sweep_of_i3_even_share_its_candidates),
          CASE(repeats_of_long_keys_are_found), CASE(a_sweep_with_sizes_to_spare_needs_no_table))
