/* Requests on which one estimate, or one method, is not enough. */
#include "../harness.h"

static void require_shortfall(harvest h, size_t count, const char *phrase) {
    if (!strstr(h.error.message, phrase))
        print_error("%s\n", h.error.message);
    REQUIRE(h.status == BCHMIN_INCOMPLETE && h.count == count && strstr(h.error.message, phrase));
    harvest_free(&h);
}

TEST(shifts_and_translates_make_up_for_words_that_are_scarce) {
    assert_int_equal(count_and_free(gather_valid("m=16 d=3 length=500 n=10")), 10);
    require_shortfall(gather("m=16 d=3 length=500 n=32"), 31, "the code has no more");
    /* A subgroup has three cosets here, and a search for others is slow. */
    harvest h = gather_valid("m=12 d=1365 n=4");
    size_t largest;
    assert_true(count_classes_of(&h, &largest) >= 3 && largest <= 2);
    assert_int_equal(count_and_free(h), 4);
}

/* The family is only part of these codes, or none of them. */
TEST(every_published_word_can_be_asked_for) {
    FILE *table = open_table("weight_counts.tsv");
    size_t rows = 0;
    for (char line[512], *cursor; (cursor = table_row(table, line));) {
        const uint64_t m = next_number(&cursor), d = next_number(&cursor);
        const uint64_t words = next_number(&cursor), family = next_number(&cursor);
        if (words == family || m > (effort() ? 7 : 6))
            continue;
        for (uint64_t plain = 0; plain < 2; plain++) {
            const uint64_t n = plain ? words * d >> m : words;
            assert_int_equal(count_and_free(gather_valid("m=%" PRIu64 " d=%" PRIu64 " n=%" PRIu64,
                                                         m, d - plain, n)),
                             n);
        }
        if (m == 6) {
            require_shortfall(gather("m=6 d=%" PRIu64 " n=1e12", d), words, "the code has no more");
            assert_int_equal(
                count_and_free(gather_valid("m=6 d=%" PRIu64 " all=1 method=exhaustive", d)),
                words);
        }
        rows++;
    }
    assert_int_equal(rows, effort() ? 8 : 3);
}

TEST(completion_reaches_the_words_that_have_no_symmetry) {
    const char *request = "m=6 d=8 method=completion translates=all";
    assert_int_equal(count_and_free(gather_valid("%s n=27288", request)), 27288);
    require_shortfall(gather("%s n=27289", request), 27288, "does not prove");
}

TEST(as_few_come_from_each_class_as_will_do_outside_the_family_too) {
    /* The 13,888 words of weight 10 are 217 classes of 64. */
    static const size_t cases[][3] = {{100, 100, 1}, {218, 217, 2}, {1000, 217, 5}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        harvest h = gather_valid("m=6 d=10 n=%zu", cases[k][0]);
        size_t largest;
        assert_int_equal(count_classes_of(&h, &largest), cases[k][1]);
        assert_int_equal(largest, cases[k][2]);
        harvest_free(&h);
    }
}

/* (127, 43), whose true distance is 31 by the Okayama University tables; (255, 115); (255, 45). */
TEST(lightest_goes_on_until_it_has_a_word) {
    static const struct {
        const char *code;
        size_t weight;
    } cases[] = {{"m=7 t=14", 31}, {"m=8 t=21", 43}, {"m=8 t=43", 87}, {"m=8 d=5 length=26", 7}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        harvest h = gather_valid("%s lightest=1", cases[k].code);
        assert_int_equal(h.weight, cases[k].weight);
        assert_int_equal(count_and_free(h), 1);
    }
}

static void require_remark(const char *request, const char *phrase) {
    bchmin_options *options = options_of("%s all=1", request);
    bchmin_search *search;
    REQUIRE(bchmin_search_new(options, &search, NULL) == BCHMIN_OK);
    const char *remark = bchmin_search_remark(search);
    REQUIRE(*phrase ? strstr(remark, phrase) != NULL : !*remark);
    bchmin_search_free(search);
    bchmin_options_free(options);
}

TEST(a_full_list_says_what_it_leaves_out) {
    require_remark("m=7 d=7 length=37", "only the Kasami-Lin family");
    require_remark("m=7 d=7 length=37", "--method census lists them all");
    assert_int_equal(count_and_free(gather_valid("m=7 d=7 length=37 all=1 method=exhaustive")), 7);
    require_remark("m=8 d=28", "only the Kasami-Lin family");
    require_remark("m=8 d=6 method=gk", "only the words that gk makes");
    require_remark("m=8 d=6", "");
    require_remark("m=8 d=6 length=100", "");
    require_remark("m=6 d=10", "");
    require_remark("m=8 d=10", "probably every word");
}

static void count_vectors(const char *request, size_t *count, size_t *with_extension,
                          size_t *weight) {
    bchmin_options *options = options_of("%s", request);
    bchmin_vectors *vectors;
    REQUIRE(bchmin_vectors_new(options, &vectors, NULL) == BCHMIN_OK);
    const uint64_t extension =
        ((uint64_t)1 << bchmin_code_get(bchmin_vectors_code(vectors), BCHMIN_M)) - 1;
    for (*count = *with_extension = 0; !bchmin_vectors_get(vectors, BCHMIN_FINISHED);) {
        const bchmin_vector *v;
        REQUIRE(bchmin_vectors_next(vectors, &v, NULL) == BCHMIN_OK);
        *count += v != NULL;
        *with_extension += v && v->errors[v->error_count - 1] == extension;
    }
    *weight = bchmin_code_get(bchmin_vectors_code(vectors), BCHMIN_WEIGHT);
    bchmin_vectors_free(vectors);
    bchmin_options_free(options);
}

TEST(vectors_come_with_and_without_the_extension_bit) {
    size_t count, with_extension, weight;
    count_vectors("code=pocsag kind=undetected n=992", &count, &with_extension, &weight);
    assert_true(count == 992 && with_extension == 186);
    count_vectors("code=ofec kind=undetected n=20", &count, &with_extension, &weight);
    assert_true(with_extension > 0 && with_extension < count);
    count_vectors("m=16 d=28 length=60000 kind=undetected n=20", &count, &with_extension, &weight);
    assert_true(with_extension > 0 && with_extension < count);
}

TEST(vectors_pass_over_a_weight_that_has_no_word) {
    size_t count, with_extension, weight;
    count_vectors("m=7 t=14 kind=miscorrect lightest=1", &count, &with_extension, &weight);
    assert_true(count == 1 && weight == 31);
    count_vectors("m=7 t=29 kind=zero-syndromes", &count, &with_extension, &weight);
    assert_true(count == 1 && weight == 27);
}

/* A rare word in a short code takes many turns of several methods. */
TEST(limits_cut_the_stream_and_never_change_it) {
    static const char *const requests[] = {"m=13 t=3 length=600 n=16 translates=one",
                                           "m=8 d=10 n=140 orbits=1"};
    for (size_t r = 0; r < COUNT_OF(requests); r++) {
        harvest whole = gather("%s threads=1", requests[r]);
        harvest patient = gather("%s threads=3 time-limit=1e6", requests[r]);
        harvest cramped = gather("%s threads=2 memory=1K", requests[r]);
        REQUIRE(whole.status == BCHMIN_OK && patient.size == whole.size);
        REQUIRE(cramped.status == BCHMIN_INCOMPLETE && cramped.size && cramped.size < whole.size);
        assert_memory_equal(patient.bytes, whole.bytes, whole.size);
        assert_memory_equal(cramped.bytes, whole.bytes, cramped.size);
        harvest_free(&whole);
        harvest_free(&patient);
        harvest_free(&cramped);
    }
}

RUN_TESTS(CASE(shifts_and_translates_make_up_for_words_that_are_scarce),
          CASE(every_published_word_can_be_asked_for),
          CASE(completion_reaches_the_words_that_have_no_symmetry),
          CASE(as_few_come_from_each_class_as_will_do_outside_the_family_too),
          CASE(lightest_goes_on_until_it_has_a_word), CASE(a_full_list_says_what_it_leaves_out),
          CASE(vectors_come_with_and_without_the_extension_bit),
          CASE(vectors_pass_over_a_weight_that_has_no_word),
          CASE(limits_cut_the_stream_and_never_change_it))
