#include "../harness.h"

static bchmin_verifier *verifier_of(const char *code) {
    bchmin_options *options = options_of("%s", code);
    bchmin_verifier *verifier;
    REQUIRE(bchmin_verifier_new(options, &verifier, NULL) == BCHMIN_OK);
    bchmin_options_free(options);
    return verifier;
}

TEST(damage_and_repeats_are_found_by_every_kernel) {
    static const char *const codes[] = {"m=13 d=27", "m=16 d=6", "m=31 d=28", "m=64 d=56",
                                        "m=12 d=496"};
    enum { N = 101 };
    const char *kernel;
    uint64_t seed = 9, verdicts[N];
    for (size_t c = 0; c < COUNT_OF(codes); c++)
        for (size_t k = 0; (kernel = bchmin_list_entry(BCHMIN_KERNELS, k, NULL)); k++) {
            harvest h = gather("%s n=%d", codes[c], N);
            const size_t row = h.size / N, bytes = row / h.weight, damaged = ref_random(&seed) % 50;
            h.bytes[damaged * row + ref_random(&seed) % row] ^=
                (unsigned char)(1 << ref_random(&seed) % 8);
            /* Word 61 comes again in another order, and word 81 holds one element twice. */
            memcpy(h.bytes + 100 * row, h.bytes + 60 * row + bytes, row - bytes);
            memcpy(h.bytes + 101 * row - bytes, h.bytes + 60 * row, bytes);
            memcpy(h.bytes + 80 * row, h.bytes + 80 * row + bytes, bytes);
            char options[64];
            snprintf(options, sizeof options, "%s kernel=%s", codes[c], kernel);
            bchmin_verifier *verifier = verifier_of(options);
            REQUIRE(bchmin_verifier_add(verifier, h.bytes, 70, NULL, verdicts, NULL) == BCHMIN_OK);
            REQUIRE(bchmin_verifier_add(verifier, h.bytes + 70 * row, N - 70, NULL, verdicts + 70,
                                        NULL) == BCHMIN_OK);
            for (size_t w = 0; w < N; w++)
                REQUIRE(verdicts[w] == (w == damaged || w == 80 ? BCHMIN_INVALID
                                        : w == 100              ? 61
                                                                : BCHMIN_VALID));
            bchmin_verifier_free(verifier);
            harvest_free(&h);
        }
}

TEST(the_last_syndrome_is_checked_and_named) {
    uint16_t raw[6];
    uint64_t verdict, word[6] = {0, 1, 2, 4, 8, 15};
    bchmin_error why;
    bchmin_verifier *verifier = verifier_of("m=8 d=6");
    for (size_t k = 0; k < 6; k++)
        raw[k] = (uint16_t)word[k];
    REQUIRE(bchmin_verifier_add(verifier, raw, 1, NULL, &verdict, NULL) == BCHMIN_OK);
    assert_true(verdict == BCHMIN_INVALID);
    assert_int_equal(bchmin_check(bchmin_verifier_code(verifier), word, 6, &why), BCHMIN_BAD_WORD);
    assert_non_null(strstr(why.message, "S3 "));
    bchmin_verifier_free(verifier);
    /* Pairs of equal elements cancel in every syndrome. */
    verifier = verifier_of("m=8 d=4");
    REQUIRE(bchmin_verifier_add(verifier, (uint16_t[]){3, 9, 3, 9}, 1, NULL, &verdict, NULL) ==
            BCHMIN_OK);
    assert_true(verdict == BCHMIN_INVALID);
    bchmin_verifier_free(verifier);
}

/* The lighter words have only their last syndromes wrong. Enough good words come with each fault
 * for the table of columns to be made. */
TEST(the_columns_let_no_near_miss_through) {
    static const unsigned codes[][3] = {
        {8, 8, 6}, {9, 7, 5}, {8, 28, 24}, {9, 56, 48}, {10, 111, 95}};
    enum { N = 200 };
    const char *kernel;
    uint64_t verdicts[N];
    for (size_t c = 0; c < COUNT_OF(codes); c++)
        for (size_t k = 0; (kernel = bchmin_list_entry(BCHMIN_KERNELS, k, NULL)); k++) {
            const unsigned m = codes[c][0], d = codes[c][1], lighter = codes[c][2];
            harvest good = gather("m=%u d=%u n=%d", m, d, N),
                    light = gather("m=%u d=%u", m, lighter);
            char options[64];
            snprintf(options, sizeof options, "m=%u d=%u kernel=%s", m, d, kernel);
            uint16_t *row = (uint16_t *)good.bytes + 7 * (size_t)d, saved[112];
            memcpy(saved, row, d * sizeof *row);
            for (unsigned fault = 0; fault < 5; fault++) {
                memcpy(row, saved, d * sizeof *row);
                for (size_t e = 0; e < d && fault == 1; e++) /* a lighter word, and pairs */
                    row[e] = e < lighter ? (uint16_t)light.words[e] : 5;
                for (size_t e = 0; e < d && fault == 2; e++) /* only pairs, and perhaps 0 */
                    row[e] = (uint16_t)(e + 1 == d && d % 2 ? 0 : 1 + e / 2);
                for (size_t e = 0; e < 2 && fault == 3; e++) /* outside the field */
                    row[e] |= (uint16_t)(1U << m);
                row[0] = fault == 4 ? row[1] : row[0];
                bchmin_verifier *verifier = verifier_of(options);
                REQUIRE(bchmin_verifier_add(verifier, good.bytes, N, NULL, verdicts, NULL) ==
                        BCHMIN_OK);
                for (size_t w = 0; w < N; w++)
                    REQUIRE(verdicts[w] == (w == 7 && fault ? BCHMIN_INVALID : BCHMIN_VALID));
                bchmin_verifier_free(verifier);
            }
            harvest_free(&good);
            harvest_free(&light);
        }
}

/* Returns the passes, and leaves the one verdict of each word that is not BCHMIN_VALID. */
static size_t verify_in_passes(const char *options, const harvest *h, uint64_t expected,
                               uint64_t *verdicts, bchmin_status *status) {
    enum { PART = 1500 };
    bchmin_verifier *verifier = verifier_of(options);
    size_t passes = 0;
    memset(verdicts, 0, h->count * sizeof *verdicts);
    REQUIRE(bchmin_verifier_use_passes(verifier, expected, NULL) == BCHMIN_OK);
    for (int again = 1; again; passes++) {
        for (size_t first = 0; first < h->count; first += PART) {
            uint64_t part[PART];
            const size_t count = h->count - first < PART ? h->count - first : PART;
            *status = bchmin_verifier_add(verifier, h->bytes + first * (h->size / h->count), count,
                                          NULL, part, NULL);
            for (size_t k = 0; k < count; k++) {
                REQUIRE(!part[k] || !verdicts[first + k]);
                verdicts[first + k] |= part[k];
            }
        }
        REQUIRE(bchmin_verifier_end_pass(verifier, &again, NULL) == BCHMIN_OK);
    }
    bchmin_verifier_free(verifier);
    return passes;
}

TEST(passes_find_every_repeat_in_any_memory) {
    static const char *const codes[] = {"m=16 d=6", "m=12 d=11", "m=20 d=6"};
    static const char *const limits[] = {"1G", "60K", "20K"};
    enum { N = 5000 };
    static uint64_t verdicts[N], expected[N];
    uint64_t seed = 13;
    for (size_t c = 0; c < COUNT_OF(codes); c++) {
        harvest h = gather("%s n=%d", codes[c], N);
        const size_t row = h.size / N, bytes = row / h.weight;
        bchmin_status status;
        char options[64];
        assert_int_equal(verify_in_passes(codes[c], &h, 0, verdicts, &status), 1);
        memset(expected, 0, sizeof expected);
        for (size_t k = 1; k < N; k += 1 + ref_random(&seed) % 4) {
            const size_t earlier = ref_random(&seed) % k;
            memcpy(h.bytes + k * row, h.bytes + earlier * row + bytes, row - bytes);
            memcpy(h.bytes + (k + 1) * row - bytes, h.bytes + earlier * row, bytes);
            expected[k] = expected[earlier] ? expected[earlier] : earlier + 1;
            if (k % 500 < 2 && !expected[earlier]) {
                h.bytes[k * row] ^= 1;
                expected[k] = BCHMIN_INVALID;
            }
        }
        for (size_t l = 0, passes = 1; l < COUNT_OF(limits); l++) {
            snprintf(options, sizeof options, "%s memory=%s threads=%zu", codes[c], limits[l],
                     1 + l);
            const size_t now = verify_in_passes(options, &h, l * N, verdicts, &status);
            REQUIRE(status == BCHMIN_OK && now > passes && (l || now == 2));
            assert_memory_equal(verdicts, expected, sizeof expected);
            passes = now;
        }
        harvest_free(&h);
    }
}

TEST(too_many_slices_leave_only_the_first_words_compared) {
    enum { N = 20000, ROW = 12 };
    static uint64_t verdicts[N];
    const harvest h = gather("m=16 d=6 n=%d", N);
    bchmin_status status;
    memcpy(h.bytes + (size_t)(N - 2) * ROW, h.bytes + ROW, ROW);
    memcpy(h.bytes + (size_t)(N - 1) * ROW, h.bytes + (size_t)999 * ROW, ROW);
    assert_int_equal(verify_in_passes("m=16 d=6 memory=1K", &h, N, verdicts, &status), 2);
    assert_int_equal(status, BCHMIN_INCOMPLETE);
    for (size_t k = 0; k < N; k++)
        REQUIRE(verdicts[k] == (k == N - 2 ? 2 : BCHMIN_VALID));
    count_and_free(h);
}

TEST(a_pass_with_other_words_is_refused) {
    const harvest h = gather("m=16 d=6 n=3");
    bchmin_verifier *verifier = verifier_of("m=16 d=6");
    bchmin_error why;
    uint64_t verdict;
    int again;
    REQUIRE(bchmin_verifier_use_passes(verifier, 2, NULL) == BCHMIN_OK);
    for (size_t k = 0; k < 4; k++) {
        REQUIRE(bchmin_verifier_add(verifier, h.bytes + 12 * (k / 3), 1, NULL, &verdict, NULL) ==
                BCHMIN_OK);
        REQUIRE(k != 1 || (bchmin_verifier_end_pass(verifier, &again, NULL) == BCHMIN_OK && again));
    }
    assert_int_equal(bchmin_verifier_use_passes(verifier, 2, NULL), BCHMIN_BAD_REQUEST);
    assert_int_equal(bchmin_verifier_end_pass(verifier, &again, &why), BCHMIN_BAD_REQUEST);
    assert_true(!again && strstr(why.message, "changed"));
    assert_int_equal(bchmin_verifier_add(verifier, h.bytes, 1, NULL, &verdict, NULL),
                     BCHMIN_BAD_REQUEST);
    bchmin_verifier_free(verifier);
    count_and_free(h);
}

TEST(a_heavy_word_is_checked_through_its_structure) {
    enum { WEIGHT = 120 << 8 };
    static uint64_t word[WEIGHT];
    bchmin_code *code = code_of("m=20 d=%d", WEIGHT);
    bchmin_compact compact = one_compact("m=20 d=%d", WEIGHT);
    REQUIRE(bchmin_expand(code, &compact, word, WEIGHT, NULL) == BCHMIN_OK);
    assert_int_equal(bchmin_check(code, word, WEIGHT, NULL), BCHMIN_OK);
    word[777] ^= 1;
    assert_int_equal(bchmin_check(code, word, WEIGHT, NULL), BCHMIN_BAD_WORD);
    /* The right shape, but no solution of the equations. */
    compact.quadric[0] ^= 1;
    assert_int_equal(ref_expand(compact.quadric, 8, compact.span, 8, word), WEIGHT);
    assert_int_equal(bchmin_check(code, word, WEIGHT, NULL), BCHMIN_BAD_WORD);
    bchmin_code_free(code);
}

/* In a small field a random change often leaves a valid word, and often the same one. */
TEST(compact_verdicts_agree_with_the_listed_words) {
    enum { N = 20000 };
    static bchmin_compact words[N];
    static uint64_t listed[N][12], verdicts[N];
    bchmin_verifier *verifier = verifier_of("m=5 d=12");
    const ref_field f = field_of(bchmin_verifier_code(verifier));
    uint64_t seed = 10;
    size_t kinds[3] = {0};
    for (size_t k = 0; k < N; k++) {
        words[k] = (bchmin_compact){.offset = ref_element(f, &seed),
                                    .quadric_size = 4,
                                    .span_size = 1,
                                    .span = {ref_element(f, &seed)}};
        for (size_t e = 0; e < 4; e++)
            words[k].quadric[e] = ref_element(f, &seed);
        ref_expand(words[k].quadric, 4, words[k].span, 1, listed[k]);
        for (size_t e = 0; e < 12; e++)
            listed[k][e] ^= words[k].offset;
        ref_sort(listed[k], 12);
    }
    REQUIRE(bchmin_verifier_add_compact(verifier, words, N, NULL, verdicts, NULL) == BCHMIN_OK);
    for (size_t k = 0; k < N; k++) {
        const bool valid = ref_are_words(f, 12, listed[k], 12, 1);
        size_t first = 0;
        while (valid && memcmp(listed[first], listed[k], sizeof *listed) != 0)
            first++;
        const size_t kind = !valid ? 0 : first < k ? 1 : 2;
        REQUIRE(verdicts[k] == (kind == 0 ? BCHMIN_INVALID : kind == 1 ? first + 1 : BCHMIN_VALID));
        kinds[kind]++;
    }
    assert_true(kinds[0] && kinds[1] && kinds[2]);
    bchmin_verifier_free(verifier);
}

TEST(positions_and_elements_convert_both_ways) {
    uint64_t seed = 11;
    for (unsigned m = 2; m <= 32; m += effort() || m < 20 ? 1 : 6) {
        bchmin_code *code = code_of("m=%u", m);
        const ref_field f = field_of(code);
        const uint64_t last = ((uint64_t)1 << m) - 1;
        for (uint64_t k = 0; k < 20; k++) {
            const uint64_t position = k < 3 ? (last - 1 + k) % (last + 1) : ref_element(f, &seed);
            uint64_t value = position;
            REQUIRE(bchmin_to_elements(code, &value, 1, NULL) == BCHMIN_OK);
            REQUIRE(value == (position == last ? 0 : ref_pow(f, 2, position)));
            REQUIRE(bchmin_to_positions(code, &value, 1, NULL) == BCHMIN_OK && value == position);
        }
        bchmin_code_free(code);
    }
}

RUN_TESTS(CASE(damage_and_repeats_are_found_by_every_kernel),
          CASE(the_last_syndrome_is_checked_and_named), CASE(the_columns_let_no_near_miss_through),
          CASE(passes_find_every_repeat_in_any_memory),
          CASE(too_many_slices_leave_only_the_first_words_compared),
          CASE(a_pass_with_other_words_is_refused),
          CASE(a_heavy_word_is_checked_through_its_structure),
          CASE(compact_verdicts_agree_with_the_listed_words),
          CASE(positions_and_elements_convert_both_ways))
