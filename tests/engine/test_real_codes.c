/* Distances outside the family, and shortened codes. */
#include "../harness.h"

static ref_field random_primitive_field(unsigned m, uint64_t *seed) {
    for (;;) {
        const ref_field f = ref_random_field(m, seed);
        unsigned order = 1;
        for (uint64_t x = 2; x != 1; x = ref_mul(f, x, 2))
            order++;
        if (order == (1U << m) - 1)
            return f;
    }
}

TEST(completion_finds_the_real_codes_under_any_primitive_polynomial) {
    static const unsigned codes[][2] = {{13, 4},  {13, 8},  {14, 8},  {14, 12}, {14, 16},
                                        {14, 24}, {15, 12}, {15, 16}, {15, 24}, {16, 8},
                                        {16, 10}, {16, 12}, {16, 40}, {14, 40}};
    uint64_t seed = 12;
    for (size_t k = 0; k < COUNT_OF(codes) - !effort(); k++) {
        const harvest h =
            gather_valid("poly=%s t=%u method=completion",
                         poly_text(random_primitive_field(codes[k][0], &seed)), codes[k][1]);
        assert_int_equal(h.weight, 2 * codes[k][1] + 1);
        assert_int_equal(count_and_free(h), 1);
    }
}

TEST(completion_finds_every_t_up_to_8) {
    for (unsigned m = 8; m <= 16; m++)
        for (unsigned t = 1; t <= 8; t++) {
            const harvest h = gather_valid("m=%u t=%u method=completion", m, t);
            assert_int_equal(h.weight, 2 * t + 1);
            assert_int_equal(count_and_free(h), 1);
        }
}

TEST(outside_the_family_auto_still_delivers_in_bulk) {
    assert_int_equal(count_and_free(gather_valid("m=6 d=10 n=5000")), 5000);
    assert_int_equal(count_and_free(gather_valid("m=7 d=13 n=20000")), 20000);
    assert_int_equal(count_and_free(gather_valid("m=10 d=20 n=3000 translates=all")), 3000);
    /* The published 13,888 words of weight 10 are 217 classes. */
    const harvest every = gather("m=6 d=10 n=1000 translates=one");
    assert_int_equal(every.status, BCHMIN_INCOMPLETE);
    assert_int_equal(count_and_free(every), 217);
}

TEST(a_hopeless_request_is_answered_with_what_would_work) {
    const harvest costly = gather("m=23 t=16"), none = gather("m=5 t=4"),
                  cramped = gather("code=dvb-s2-normal-1/4");
    assert_int_equal(costly.status, BCHMIN_INCOMPLETE);
    assert_true(strstr(costly.error.message, "estimated cost") &&
                strstr(costly.error.message, "d = 31") && strstr(costly.error.message, "d = 35"));
    assert_int_equal(none.status, BCHMIN_INCOMPLETE);
    assert_non_null(strstr(none.error.message, "no such word"));
    assert_int_equal(cramped.status, BCHMIN_INCOMPLETE);
    assert_non_null(strstr(cramped.error.message, "works at length"));
    /* The true distance of this code is 61, which no rule here foresees. */
    harvest absent = gather("m=8 d=59 time-limit=0.3");
    assert_true(absent.status == BCHMIN_INCOMPLETE && !absent.count);
    harvest_free(&absent);
}

TEST(lightest_takes_a_heavier_word_only_when_it_must) {
    const harvest heavier = gather_valid("m=23 t=16 lightest=1"),
                  exact = gather_valid("m=13 t=4 lightest=1");
    assert_true(heavier.d == 33 && heavier.weight == 35 && exact.weight == 9);
    assert_int_equal(count_and_free(heavier) + count_and_free(exact), 2);
}

TEST(searches_reach_codes_that_completion_cannot) {
    static const char *const codes[] = {"m=13 t=12", "m=13 t=32", "m=14 t=48", "m=14 t=56",
                                        "m=14 t=60", "m=13 t=16", "m=10 d=148"};
    for (size_t k = 0; k < (effort() ? COUNT_OF(codes) : 3); k++) {
        const harvest h = gather_valid("%s", codes[k]);
        assert_int_equal(h.weight, h.d);
        assert_int_equal(count_and_free(h), 1);
    }
}

/* The weights are those of the table in docs/census.md. */
TEST(every_code_of_length_512_gets_its_lightest_known_word) {
    static const uint64_t heavier[][2] = {{62, 64},   {94, 96},   {108, 112}, {110, 112},
                                          {118, 120}, {124, 128}, {126, 128}};
    size_t codes = 0, next = 0;
    for (uint64_t d = 0; (d = bchmin_next_distance(9, d)) && (effort() || d < 40); codes++) {
        const harvest h = gather_valid("m=9 d=%" PRIu64 " lightest=1", d);
        assert_int_equal(
            h.weight, next < COUNT_OF(heavier) && d == heavier[next][0] ? heavier[next++][1] : d);
        assert_int_equal(count_and_free(h), 1);
    }
    assert_true(!effort() || (codes == 57 && next == COUNT_OF(heavier)));
}

/* Requires that the words fit, and returns how many differ by more than a shift. */
static size_t shift_classes(harvest h) {
    static uint32_t logs[1 << 16];
    for (uint64_t j = 0, x = 1; j + 1 < (uint64_t)1 << h.field.m; j++, x = ref_mul(h.field, x, 2))
        logs[x] = (uint32_t)j;
    for (uint64_t *word = h.words; word < h.words + h.count * h.weight; word += h.weight) {
        for (size_t k = 0; k < h.weight; k++) {
            word[k] = logs[word[k]];
            REQUIRE(word[k] < h.length);
        }
        ref_sort(word, h.weight);
        for (size_t k = h.weight; k--;)
            word[k] -= word[0];
    }
    const size_t classes = sort_rows(h.words, h.weight, h.count);
    harvest_free(&h);
    return classes;
}

TEST(words_fit_the_real_shortened_codes) {
    static const char *const codes[] = {"code=nand-512",          "m=13 t=13 length=4265",
                                        "code=dvb-s2-normal-2/3", "code=nand-512 t=8",
                                        "code=dvb-s2-normal-3/5", "code=dvb-s2-short-3/5"};
    for (size_t k = 0; k < (effort() ? COUNT_OF(codes) : 3); k++)
        assert_int_equal(shift_classes(gather_valid("%s n=3", codes[k])), 3);
}

TEST(quintics_with_two_branches_fit_a_code_that_the_others_do_not) {
    if (effort())
        assert_int_equal(shift_classes(gather_valid("code=pmecc-512-t12 seed=3")), 1);
    assert_int_equal(count_and_free(gather_valid("m=10 t=12 method=composition orbits=1 n=8")), 8);
}

TEST(lightest_ends_at_the_generator_polynomial) {
    const harvest shifts = gather("m=13 t=200 length=2480 n=100 lightest=1 method=generator");
    /* The code has 2,444 check bits. */
    assert_true(shifts.status == BCHMIN_INCOMPLETE && shifts.count == 2480 - 2444);
    assert_true(ref_are_words(shifts.field, 401, shifts.words, shifts.weight, shifts.count));
    assert_int_equal(shift_classes(shifts), 1);
    const harvest extended = gather_valid("m=13 d=402 length=2480 lightest=1");
    assert_true(extended.weight % 2 == 0 && !strcmp(extended.method, "generator"));
    assert_int_equal(count_and_free(extended), 1);
}

/* In some of these fields the cheapest words have a symmetry that keeps them from ever fitting. */
TEST(small_t_fits_half_the_length_in_any_field) {
    for (unsigned m = 9; m <= (effort() ? 20 : 12); m++)
        for (unsigned t = 1; t <= 7; t++)
            assert_int_equal(
                count_and_free(gather_valid("m=%u t=%u length=%u n=5", m, t, (1U << m) / 100 * 54)),
                5);
}

TEST(a_full_list_of_a_shortened_code_is_the_words_that_fit) {
    static const unsigned cases[][3] = {
        {6, 5, 30}, {6, 5, 61}, {6, 11, 50}, {6, 7, 44}, {4, 3, 14}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        harvest whole = gather_valid("m=%u d=%u all=1", cases[c][0], cases[c][1]);
        uint64_t inside = 0;
        size_t fitting = 0;
        for (unsigned j = 0; j < cases[c][2]; j++)
            inside |= (uint64_t)1 << ref_pow(whole.field, 2, j);
        for (size_t w = 0; w < whole.count; w++) {
            bool fits = true;
            for (size_t k = 0; k < whole.weight; k++)
                fits &= inside >> whole.words[w * whole.weight + k] & 1;
            fitting += fits;
        }
        harvest_free(&whole);
        const harvest all =
            gather_valid("m=%u d=%u length=%u all=1", cases[c][0], cases[c][1], cases[c][2]);
        assert_int_equal(all.count, fitting);
        assert_true(shift_classes(all) > 0);
        assert_int_equal(count_and_free(gather_valid("m=%u d=%u length=%u n=%zu", cases[c][0],
                                                     cases[c][1], cases[c][2], fitting)),
                         fitting);
    }
}

RUN_TESTS(CASE(searches_reach_codes_that_completion_cannot),
          CASE(every_code_of_length_512_gets_its_lightest_known_word),
          CASE(quintics_with_two_branches_fit_a_code_that_the_others_do_not),
          CASE(lightest_ends_at_the_generator_polynomial),
          CASE(completion_finds_the_real_codes_under_any_primitive_polynomial),
          CASE(completion_finds_every_t_up_to_8),
          CASE(outside_the_family_auto_still_delivers_in_bulk),
          CASE(a_hopeless_request_is_answered_with_what_would_work),
          CASE(lightest_takes_a_heavier_word_only_when_it_must),
          CASE(words_fit_the_real_shortened_codes), CASE(small_t_fits_half_the_length_in_any_field),
          CASE(a_full_list_of_a_shortened_code_is_the_words_that_fit))
