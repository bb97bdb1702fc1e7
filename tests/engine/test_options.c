#include "../harness.h"
#include "engine/util/parse.h"

static bchmin_status code_with(const char *m, const char *poly, char result[512]) {
    bchmin_options *options = bchmin_options_new();
    bchmin_code *code = NULL;
    bchmin_error error;
    bchmin_options_set(options, "m", m, NULL);
    bchmin_status status = bchmin_options_set(options, "poly", poly, &error);
    if (status == BCHMIN_OK)
        status = bchmin_code_new(options, &code, &error);
    snprintf(result, 512, "%s", code ? bchmin_code_polynomial(code) : error.message);
    bchmin_code_free(code);
    bchmin_options_free(options);
    return status;
}

TEST(polynomials_are_read_as_people_copy_them) {
    static const char *const spellings[] = {"0x201b",
                                            "0X201B",
                                            "201b",
                                            "8219",
                                            "0b10000000011011",
                                            "10000000011011",
                                            "0o20033",
                                            "x^13+x^4+x^3+x+1",
                                            "1 + D + D^3 + D^4 + D^13",
                                            "X**13 + X**4 + X**3 + X + 1",
                                            "x^{13}+x^{4}+x^3+x^1+x^0",
                                            "x13+x4+x3+x+1"};
    char result[512];
    for (size_t k = 0; k < COUNT_OF(spellings); k++) {
        assert_int_equal(code_with(NULL, spellings[k], result), BCHMIN_OK);
        assert_string_equal(result, "0x201b");
    }
    assert_int_equal(code_with(NULL, "18446744073709551643", result), BCHMIN_OK);
    assert_string_equal(result, "0x1000000000000001b");
}

TEST(a_wrong_polynomial_gets_its_cause_and_its_fix) {
    static const char *const cases[][3] = {{"16", "0x100b", "write 0x1100b"},
                                           {"64", "0x1b", "0x1000000000000001b"},
                                           {NULL, "0x11f", "reducible"},
                                           {"14", "4443", "write 0x4443"},
                                           {NULL, "20033", "octal, as in textbooks, write 0x201b"},
                                           {"8", "0x201b", "degree 13"},
                                           {NULL, "x^65+x+1", "limit of 64"},
                                           {NULL, "x^4+x+x+1", "each term once"},
                                           {NULL, "", "not a polynomial"},
                                           {NULL, "3", "below 2"}};
    char result[512];
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_int_equal(code_with(cases[k][0], cases[k][1], result), BCHMIN_BAD_REQUEST);
        REQUIRE(strstr(result, cases[k][2]));
    }
}

TEST(counts_and_sizes_are_exact_or_refused) {
    static const struct {
        const char *text;
        parse_result result;
        uint64_t value;
    } cases[] = {{"1e6", PARSED, 1000000},
                 {"2^20", PARSED, 1 << 20},
                 {"2**20", PARSED, 1 << 20},
                 {"2.5e3", PARSED, 2500},
                 {"1_000", PARSED, 1000},
                 {"18446744073709551615", PARSED, UINT64_MAX},
                 {"1.5G", PARSED, 3U << 29},
                 {"64MiB", PARSED, 64 << 20},
                 {"2^64", PARSE_OVERFLOW, 0},
                 {"1e30", PARSE_OVERFLOW, 0},
                 {"1e999999999999999999999", PARSE_OVERFLOW, 0},
                 {"1.5", PARSE_MALFORMED, 0},
                 {"-1", PARSE_MALFORMED, 0},
                 {"1e", PARSE_MALFORMED, 0},
                 {"", PARSE_MALFORMED, 0},
                 {"G", PARSE_MALFORMED, 0}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        uint64_t value = 0;
        assert_int_equal(parse_size(cases[k].text, &value), cases[k].result);
        assert_true(cases[k].result != PARSED || value == cases[k].value);
    }
}

/* x has order 2^m - 1 when no (2^m - 1) / p kills it. Trial division leaves at most two primes. */
static bool is_primitive(ref_field f) {
    const uint64_t order = UINT64_MAX >> (64 - f.m);
    uint64_t rest = order;
    bool primitive = ref_irreducible(f);
    for (uint64_t p = 3; p < 1000000 && rest > 1; p += 2)
        for (; rest % p == 0; rest /= p)
            primitive &= ref_pow(f, 2, order / p) != 1;
    if (f.m == 62) {
        primitive &= ref_pow(f, 2, order / 715827883) != 1;
        rest /= 715827883;
    }
    return primitive && (rest <= 1 || ref_pow(f, 2, order / rest) != 1);
}

TEST(every_listed_polynomial_is_primitive) {
    const char *poly;
    uint64_t fields = 0;
    for (size_t k = 0; (poly = bchmin_list_entry(BCHMIN_POLYNOMIALS, k, NULL)); k++) {
        bchmin_code *code = code_of("poly=%s", poly);
        REQUIRE(is_primitive(field_of(code)));
        fields |= (uint64_t)1 << (field_of(code).m - 1);
        bchmin_code_free(code);
    }
    assert_true(fields == UINT64_MAX - 1);
}

TEST(positions_need_a_primitive_polynomial_and_elements_do_not) {
    assert_int_equal(count_and_free(gather_valid("poly=0x11b d=28 n=3000")), 3000);
    assert_int_equal(count_and_free(gather_valid("poly=0x11b d=17 n=15 method=subgroup")), 15);
    const harvest refused = gather("poly=0x11b d=28 format=log");
    assert_int_equal(refused.status, BCHMIN_BAD_REQUEST);
    assert_non_null(strstr(refused.error.message, "not primitive"));
}

TEST(presets_have_their_lengths) {
    static const struct {
        const char *options;
        uint64_t d, length;
    } cases[] = {{"code=nand-512", 9, 4148},
                 {"code=nand-512 t=8", 17, 4200},
                 {"code=allwinner-1024-t64", 129, 9120},
                 {"code=pocsag", 6, 31},
                 {"m=8 d=6 length=256", 6, 255},
                 {"m=16 i=3 s=10", 28, 65535}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        bchmin_code *code = code_of("%s", cases[k].options);
        assert_int_equal(bchmin_code_get(code, BCHMIN_DISTANCE), cases[k].d);
        assert_int_equal(bchmin_code_get(code, BCHMIN_LENGTH), cases[k].length);
        bchmin_code_free(code);
    }
}

RUN_TESTS(CASE(polynomials_are_read_as_people_copy_them),
          CASE(a_wrong_polynomial_gets_its_cause_and_its_fix),
          CASE(counts_and_sizes_are_exact_or_refused), CASE(every_listed_polynomial_is_primitive),
          CASE(positions_need_a_primitive_polynomial_and_elements_do_not),
          CASE(presets_have_their_lengths))
