/* The paper's own words, formulas and claims. */
#include "../harness.h"
#include "engine/word/form.h"

static bchmin_status bulk_verdict(const bchmin_options *options, const uint64_t *word,
                                  size_t weight) {
    bchmin_verifier *verifier;
    uint16_t raw[27];
    uint64_t verdict;
    for (size_t k = 0; k < weight; k++)
        raw[k] = (uint16_t)word[k];
    REQUIRE(bchmin_verifier_new(options, &verifier, NULL) == BCHMIN_OK);
    REQUIRE(bchmin_verifier_add(verifier, raw, 1, NULL, &verdict, NULL) == BCHMIN_OK);
    bchmin_verifier_free(verifier);
    return verdict == BCHMIN_VALID ? BCHMIN_OK : BCHMIN_BAD_WORD;
}

TEST(the_ten_printed_words_pass_and_fail_with_any_position_changed) {
    FILE *table = open_table("paper_words.tsv");
    size_t rows = 0;
    for (char line[512], *cursor; (cursor = table_row(table, line)); rows++) {
        const uint64_t m = next_number(&cursor), poly = next_number(&cursor),
                       d = next_number(&cursor);
        bchmin_options *options =
            options_of("m=%" PRIu64 " poly=%#" PRIx64 " d=%" PRIu64, m, poly, d);
        bchmin_code *code;
        REQUIRE(bchmin_code_new(options, &code, NULL) == BCHMIN_OK && d <= 27);
        uint64_t positions[27] = {0}, word[27];
        for (size_t k = 0; k < d; k++)
            positions[k] = next_number(&cursor);
        for (size_t changed = 0; changed <= d; changed++) {
            for (size_t k = 0; k < d; k++)
                word[k] = positions[k] + (k == changed);
            REQUIRE(bchmin_to_elements(code, word, d, NULL) == BCHMIN_OK);
            assert_int_equal(bchmin_check(code, word, d, NULL),
                             changed < d ? BCHMIN_BAD_WORD : BCHMIN_OK);
            assert_int_equal(bulk_verdict(options, word, d),
                             changed < d ? BCHMIN_BAD_WORD : BCHMIN_OK);
        }
        bchmin_code_free(code);
        bchmin_options_free(options);
    }
    assert_int_equal(rows, 10);
}

/* Whether the paper's support is ours under x -> lambda x^(2^turn), for some lambda. */
static bool same_up_to_scaling(ref_field f, const uint64_t *paper, const uint64_t *ours,
                               size_t size, unsigned turn) {
    uint64_t moved[512];
    const uint64_t inverse = ref_pow(f, ref_frobenius(f, ours[0], turn), low_bits(f.m) - 1);
    for (size_t guess = 0; guess < size; guess++) {
        const uint64_t lambda = ref_mul(f, paper[guess], inverse);
        for (size_t k = 0; k < size; k++)
            moved[k] = ref_mul(f, lambda, ref_frobenius(f, ours[k], turn));
        ref_sort(moved, size);
        if (!memcmp(moved, paper, size * sizeof *moved))
            return true;
    }
    return false;
}

static void compare_routes(unsigned m, unsigned i, unsigned j, uint64_t *seed) {
    const ref_field f = ref_random_field(m, seed);
    const unsigned size = 2 * i, s = m - size - j;
    const bchmin_compact solution = one_compact("poly=%s i=%u s=%u", poly_text(f), i, m - size);
    uint64_t basis[64], copy[64], images[64], u[64], paper[512], ours[512];
    memcpy(basis, solution.quadric, size * sizeof *basis);
    do {
        for (unsigned k = size; k < m; k++)
            basis[k] = ref_element(f, seed);
        memcpy(copy, basis, m * sizeof *copy);
    } while (ref_rank(copy, m, 1) < m);
    ref_paper_route(f, basis, s, images);
    const size_t weight = ref_expand(images, size, images + size, j, paper);
    REQUIRE(ref_are_words(f, weight, paper, weight, 1));
    bchmin_code *code = code_of("poly=%s", poly_text(f));
    moore_dual(&code->field, basis, size + j, u);
    bchmin_code_free(code);
    ref_expand(u, size, u + size, j, ours);
    REQUIRE(same_up_to_scaling(f, paper, ours, weight, s + 1));
    ref_expand(basis, size, basis, 0, ours);
    REQUIRE(j || same_up_to_scaling(f, paper, ours, weight, m - i));
}

TEST(the_direct_formula_agrees_with_the_papers_route) {
    static const unsigned cases[][3] = {{4, 2, 0},  {7, 2, 1},  {7, 3, 0},  {8, 3, 2},
                                        {9, 4, 0},  {12, 4, 1}, {13, 3, 0}, {16, 2, 2},
                                        {16, 3, 1}, {31, 3, 0}, {33, 2, 3}, {64, 3, 0}};
    uint64_t seed = 1;
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        compare_routes(cases[k][0], cases[k][1], cases[k][2], &seed);
}

static void require_same_rows(harvest h, uint64_t *expected, size_t count) {
    REQUIRE(sort_rows(expected, h.weight, count) == h.count);
    for (size_t k = 0, next = 0; k < count; k++)
        if (!k || memcmp(expected + k * h.weight, expected + (k - 1) * h.weight,
                         h.weight * sizeof *expected) != 0)
            assert_memory_equal(expected + k * h.weight, h.words + next++ * h.weight,
                                h.weight * sizeof *expected);
    harvest_free(&h);
}

TEST(gold_words_are_the_zeros_of_the_gold_functions) {
    static uint64_t expected[56 * 28];
    const harvest h = gather_valid("m=12 d=28 method=gold all=1 translates=one");
    uint64_t subfield[64], *next = expected;
    size_t size = 0;
    for (uint64_t x = 0; x < 4096; x++)
        if (ref_frobenius(h.field, x, 6) == x)
            subfield[size++] = x;
    for (size_t b = 0; b < size; b++)
        for (size_t k = 0; k < size && ref_frobenius(h.field, subfield[b], 3) != subfield[b]; k++) {
            uint64_t trace = 0;
            for (unsigned turn = 0; turn < 6; turn++)
                trace ^= ref_frobenius(
                    h.field, ref_mul(h.field, subfield[b], ref_pow(h.field, subfield[k], 9)), turn);
            if (!trace)
                *next++ = subfield[k];
        }
    require_same_rows(h, expected, 56);
}

TEST(gk_words_are_grigorescu_and_kaufmans) {
    harvest h = gather_valid("m=9 d=6 method=gk all=1 translates=one");
    size_t matched = 0;
    for (uint64_t y = 0; y < 512; y++) {
        const uint64_t y2 = ref_pow(h.field, y, 2), y3 = ref_pow(h.field, y, 3),
                       y4 = ref_pow(h.field, y, 4);
        uint64_t word[6] = {0, 1, 1 ^ y4, y ^ y2 ^ y4, y2 ^ y3 ^ y4, y ^ y3 ^ y4};
        ref_sort(word, 6);
        for (size_t k = 0; k < h.count; k++)
            if (!memcmp(word, h.words + 6 * k, sizeof word)) {
                h.words[6 * k] = 1; /* so that it counts once */
                matched++;
            }
    }
    assert_true(h.count > 64);
    assert_int_equal(matched, count_and_free(h));
}

/* The annihilator of a heavier word's span must send it onto the construction's own word. */
static void check_up_conversions(const char *method, unsigned m, unsigned base, unsigned j) {
    const harvest own = gather("m=%u d=%u method=%s", m, base, method);
    bchmin_options *options = options_of("m=%u d=%" PRIu64 " method=%s n=9 format=compact", m,
                                         (uint64_t)base << j, method);
    static bchmin_compact words[9];
    bchmin_search *search;
    size_t count;
    REQUIRE(bchmin_search_new(options, &search, NULL) == BCHMIN_OK);
    REQUIRE(bchmin_search_read(search, words, 9, &count, NULL) == BCHMIN_OK && count == 9);
    for (bchmin_compact *word = words; word < words + count; word++) {
        uint64_t points[28];
        REQUIRE(ref_expand(word->quadric, word->quadric_size, NULL, 0, points) == base);
        for (size_t k = 0; k < base; k++)
            points[k] ^= word->offset;
        for (const uint64_t *v = word->span; v < word->span + j; v++) {
            for (size_t k = 0; k < base; k++)
                points[k] = ref_mul(own.field, points[k], points[k] ^ *v);
            for (size_t k = (size_t)(v - word->span) + 1; k < j; k++)
                word->span[k] = ref_mul(own.field, word->span[k], word->span[k] ^ *v);
        }
        ref_sort(points, base);
        assert_memory_equal(points, own.words, base * sizeof *points);
    }
    count_and_free(own);
    bchmin_search_free(search);
    bchmin_options_free(options);
}

TEST(heavier_gold_and_gk_words_are_up_conversions) {
    for (unsigned m = 12; m <= 60; m += 12)
        for (unsigned j = 1; j < m - 6; j += 1 + j / 2) {
            check_up_conversions("gk", m + 1, 6, j);
            check_up_conversions("gold", m, 28, j);
        }
    /* Every subspace gives another class: [4, 2]_2 = 35 for each form. */
    const harvest all = gather_valid("m=8 d=24 method=gold all=1 translates=one");
    size_t largest;
    assert_int_equal(count_classes_of(&all, &largest), 3 * 35);
    count_and_free(all);
}

TEST(a_word_is_the_papers_x_plus_the_span_of_b) {
    bchmin_code *code = code_of("m=14 d=112");
    const bchmin_compact word = one_compact("m=14 d=112");
    uint64_t x[28], size, sums[112], listed[112];
    assert_int_equal(bchmin_paper_set(code, &word, NULL, 0, &size, NULL), BCHMIN_OK);
    assert_int_equal(size, 28);
    assert_int_equal(bchmin_paper_set(code, &word, x, 27, &size, NULL), BCHMIN_BAD_REQUEST);
    REQUIRE(bchmin_paper_set(code, &word, x, 28, &size, NULL) == BCHMIN_OK);
    for (size_t k = 0; k < 112; k++)
        sums[k] = x[k / 4] ^ (k & 1) * word.span[0] ^ (k >> 1 & 1) * word.span[1];
    ref_sort(sums, 112);
    assert_true(ref_are_words(field_of(code), 112, sums, 112, 1));
    assert_int_equal(bchmin_expand(code, &word, listed, 112, NULL), BCHMIN_OK);
    assert_memory_equal(sums, listed, sizeof sums);
    bchmin_code_free(code);
}

/* The rank of the images under x -> a x + b. Those of 4 n random maps span the orbit. */
static size_t orbit_rank(ref_field f, const uint64_t *word, size_t weight, uint64_t *seed) {
    const size_t maps = (size_t)4 << f.m, words = divide_up(bit(f.m), 64);
    uint64_t *rows = calloc(maps * words, sizeof *rows);
    REQUIRE(rows);
    for (size_t k = 0; k < maps; k++) {
        const uint64_t a = ref_random(seed) % low_bits(f.m) + 1, b = ref_element(f, seed);
        for (size_t e = 0; e < weight; e++) {
            const uint64_t x = ref_mul(f, a, word[e]) ^ b;
            rows[k * words + x / 64] |= bit(x % 64);
        }
    }
    const size_t rank = ref_rank(rows, maps, words);
    free(rows);
    return rank;
}

static size_t dimension_of(const bchmin_code *code) {
    return bchmin_code_get(code, BCHMIN_LENGTH) - bchmin_code_get(code, BCHMIN_CHECK_BITS);
}

TEST(the_generator_test_agrees_with_the_orbits_rank) {
    uint64_t seed = 2;
    size_t answers[2] = {0};
    for (unsigned m = 4; m <= 8; m++)
        for (int gk = 0; gk < 2; gk++) {
            harvest h = gk ? gather_valid("m=%u d=6 method=gk all=1 translates=one", m)
                           : gather_valid("m=%u d=6 n=40", m);
            bchmin_code *code = code_of("m=%u d=6", m);
            for (size_t k = 0; k < h.count; k++) {
                int spans;
                REQUIRE(bchmin_is_generator(code, h.words + 6 * k, 6, &spans, NULL) == BCHMIN_OK);
                assert_int_equal(spans, orbit_rank(h.field, h.words + 6 * k, 6, &seed) ==
                                            dimension_of(code));
                answers[spans]++;
            }
            bchmin_code_free(code);
            harvest_free(&h);
        }
    assert_true(answers[0] && answers[1]);
}

/* The paper claims this for large m only, and in small fields such words do span the code. */
TEST(heavier_words_do_not_span_the_code) {
    uint64_t seed = 3;
    static const unsigned distances[] = {12, 24, 28, 48, 56, 96, 112, 120, 192};
    for (size_t k = 0; k < COUNT_OF(distances); k++) {
        harvest h = gather_valid("m=10 d=%u", distances[k]);
        bchmin_code *code = code_of("m=10 d=%u", distances[k]);
        REQUIRE(orbit_rank(h.field, h.words, h.weight, &seed) < dimension_of(code));
        bchmin_code_free(code);
        harvest_free(&h);
    }
    harvest small = gather_valid("m=6 d=28");
    assert_int_equal(orbit_rank(small.field, small.words, 28, &seed), 10);
    harvest_free(&small);
}

RUN_TESTS(CASE(the_ten_printed_words_pass_and_fail_with_any_position_changed),
          CASE(the_direct_formula_agrees_with_the_papers_route),
          CASE(gold_words_are_the_zeros_of_the_gold_functions),
          CASE(gk_words_are_grigorescu_and_kaufmans),
          CASE(heavier_gold_and_gk_words_are_up_conversions),
          CASE(a_word_is_the_papers_x_plus_the_span_of_b),
          CASE(the_generator_test_agrees_with_the_orbits_rank),
          CASE(heavier_words_do_not_span_the_code))
