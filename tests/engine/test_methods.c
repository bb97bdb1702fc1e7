#include "../harness.h"

/* A method may run dry, but what it wrote must be valid, and no two words translates. */
static size_t check_method(const char *method, ref_field f, uint64_t d) {
    harvest h = gather("poly=%s d=%" PRIu64 " method=%s n=12 threads=1", poly_text(f), d, method);
    size_t largest;
    REQUIRE(h.status == (h.count == 12 ? BCHMIN_OK : BCHMIN_INCOMPLETE));
    REQUIRE(h.count && !strcmp(h.method, method));
    REQUIRE(ref_are_words(f, d, h.words, d, h.count));
    REQUIRE(d > 56 || count_classes_of(&h, &largest) == h.count);
    return count_and_free(h);
}

static bool search_is_quick(const char *method, unsigned m, uint64_t d) {
    if (!strcmp(method, "completion"))
        return d <= 9 && m >= 8;
    if (!strcmp(method, "sieve"))
        return d <= 11 && m >= 8 && m <= 14;
    if (!strcmp(method, "composition"))
        return (d == 9 || d == 11 || d == 24) && m >= 10 && m <= 14;
    if (!strcmp(method, "fold"))
        return (d == 8 || d == 11 || d >= 24) && m >= 8 && m <= 10 && d < 100;
    if (m > (strcmp(method, "exhaustive") ? 7 : 6))
        return false;
    return d < 1U << (m - 1) && !(m == 5 && d == 9); /* the others have no word of weight d */
}

TEST(every_method_works_wherever_it_applies) {
    static const uint64_t distances[] = {3, 5, 6, 8, 9, 11, 24, 27, 28, 56, 119, 240};
    uint64_t seed = 5;
    const char *method;
    for (size_t k = 1; (method = bchmin_list_entry(BCHMIN_METHODS, k, NULL)); k++) {
        size_t words = 0;
        if (!strcmp(method, "generator")) /* it needs a shortened code; see test_real_codes.c */
            continue;
        for (unsigned m = 4; m <= 64; m += effort() || m < 12 ? 1 : 13) {
            const ref_field f = ref_random_field(m, &seed);
            for (size_t e = 0; e < COUNT_OF(distances); e++) {
                const uint64_t d = distances[e];
                if ((bchmin_method_searches(method) && !search_is_quick(method, m, d)) ||
                    (d > 56 && m > 16 && m % 8))
                    continue;
                if (bchmin_method_applies(method, m, d))
                    words += check_method(method, f, d);
                else
                    REQUIRE(gather("m=%u d=%" PRIu64 " method=%s", m, d, method).status ==
                            BCHMIN_BAD_REQUEST);
            }
        }
        REQUIRE(words > 24);
    }
}

TEST(named_methods_reach_every_s) {
    const char *method;
    for (size_t k = 1;
         strcmp(method = bchmin_list_entry(BCHMIN_METHODS, k, NULL), "completion") != 0; k++)
        for (unsigned m = 24; m <= 64; m += 13) {
            bchmin_code *field = code_of("m=%u", m);
            unsigned i, s;
            uint64_t d;
            for (size_t index = 0; (d = bchmin_distance_at(m, index, &i, &s));
                 index += effort() ? 1 : 7) {
                if (!bchmin_method_applies(method, m, d) || !strcmp(method, "subgroup"))
                    continue;
                const bchmin_compact word =
                    one_compact("m=%u d=%" PRIu64 " method=%s threads=1", m, d, method);
                REQUIRE(ref_is_compact_word(field_of(field), word.quadric, word.quadric_size,
                                            word.span, word.span_size));
            }
            bchmin_code_free(field);
        }
}

TEST(complete_sweeps_give_the_whole_family) {
    assert_int_equal(count_and_free(gather_valid("m=5 d=12 method=i2-odd all=1")), 496);
    assert_int_equal(count_and_free(gather_valid("m=7 d=28 method=i3-heuristic all=1")), 16256);
    assert_int_equal(count_and_free(gather_valid("m=6 d=12 method=linear all=1")), 30240);
    assert_int_equal(count_and_free(gather_valid("m=6 d=28 method=gold all=1")), 448);
    /* 7 cosets, and 64 translates of each. */
    assert_int_equal(count_and_free(gather_valid("m=6 d=10 method=subgroup all=1")), 448);
    assert_int_equal(count_and_free(gather_valid("m=6 d=7 method=subgroup all=1")), 9);
}

TEST(auto_takes_as_few_from_each_class_as_will_do) {
    /* At m = 7 there are 127 classes of 128 words of weight 28, and of 28 words of weight 27. */
    static const size_t cases[][4] = {{28, 100, 100, 1},  {28, 127, 127, 1}, {28, 128, 127, 2},
                                      {28, 1000, 127, 8}, {27, 300, 127, 3}, {27, 3556, 127, 28}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        harvest h = gather_valid("m=7 d=%zu n=%zu", cases[k][0], cases[k][1]);
        size_t largest;
        assert_int_equal(count_classes_of(&h, &largest), cases[k][2]);
        assert_int_equal(largest, cases[k][3]);
        assert_int_equal(count_and_free(h), cases[k][1]);
    }
    const harvest dry = gather("m=7 d=28 n=16257 format=compact");
    assert_int_equal(dry.status, BCHMIN_INCOMPLETE);
    assert_int_equal(count_and_free(dry), 16256);
}

TEST(the_table_free_stream_never_repeats_a_class) {
    static const unsigned cases[][2] = {{10, 6},  {10, 12}, {11, 28}, {12, 23},
                                        {14, 56}, {17, 28}, {40, 12}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        harvest h = gather_valid("m=%u d=%u n=%u", cases[k][0], cases[k][1],
                                 (effort() ? 3000000 : 300000) / (cases[k][1] * cases[k][1] + 200));
        size_t largest;
        assert_string_equal(h.method, "linear");
        REQUIRE(count_classes_of(&h, &largest) == h.count);
        harvest_free(&h);
    }
}

/* The stream is chosen when a quarter of its expected yield suffices, so it must yield that much.
 */
TEST(auto_delivers_around_the_streams_limit) {
    for (unsigned m = 7; m <= (effort() ? 15 : 10); m++) {
        unsigned i, s;
        uint64_t d;
        for (size_t index = 0; (d = bchmin_distance_at(m, index, &i, &s)); index++)
            for (uint64_t n = 16; i > 1 && n < 3000000; n *= 2) {
                harvest h =
                    gather("m=%u d=%" PRIu64 " n=%" PRIu64 " skip=%" PRIu64 " format=compact", m, d,
                           n, n - 1);
                harvest_free(&h);
                if (strcmp(h.method, "linear") != 0)
                    break;
                REQUIRE(h.status == BCHMIN_OK && h.count == n && h.size);
            }
    }
}

TEST(the_memory_limit_stops_a_sweep_at_the_same_word_on_any_threads) {
    harvest one = gather("m=19 d=28 method=i3-heuristic n=1e6 memory=1M threads=1");
    harvest three = gather("m=19 d=28 method=i3-heuristic n=1e6 memory=1M threads=3");
    assert_int_equal(one.status, BCHMIN_INCOMPLETE);
    assert_non_null(strstr(one.error.message, "--memory"));
    assert_true(one.count >= (1 << 20) / 14);
    assert_int_equal(one.size, three.size);
    assert_memory_equal(one.bytes, three.bytes, one.size);
    assert_true(ref_are_words(one.field, 28, one.words + 28 * (one.count - 10), 28, 10));
    harvest_free(&one);
    harvest_free(&three);
}

RUN_TESTS(CASE(every_method_works_wherever_it_applies), CASE(named_methods_reach_every_s),
          CASE(complete_sweeps_give_the_whole_family),
          CASE(auto_takes_as_few_from_each_class_as_will_do),
          CASE(the_table_free_stream_never_repeats_a_class),
          CASE(auto_delivers_around_the_streams_limit),
          CASE(the_memory_limit_stops_a_sweep_at_the_same_word_on_any_threads))
