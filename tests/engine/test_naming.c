/* Naming a code by its dimensions or by its generator. */
#include "../harness.h"

typedef struct {
    bchmin_code *code;
    bchmin_error error;
    char name[BCHMIN_NAME_BYTES];
} naming;

/* The value may have spaces, which the text of the other options may not. */
static naming name_with(const char *option, const char *value, const char *others) {
    naming result = {0};
    bchmin_options *options = options_of("seed=0 %s", others);
    if (bchmin_options_set(options, option, value, &result.error) == BCHMIN_OK &&
        bchmin_code_new(options, &result.code, &result.error) == BCHMIN_OK)
        bchmin_code_name(result.code, result.name);
    bchmin_options_free(options);
    return result;
}

/* Each case is an option, its value, other options, and a part of the name or of the refusal. */
static void require_cases(const char *const cases[][4], size_t count, bool accepted) {
    for (size_t k = 0; k < count; k++) {
        const naming n = name_with(cases[k][0], cases[k][1], cases[k][2]);
        const char *text = n.code ? n.name : n.error.message;
        if ((n.code != NULL) != accepted || !strstr(text, cases[k][3]))
            fail_msg("--%s %s gives: %s", cases[k][0], cases[k][1], text);
        bchmin_code_free(n.code);
    }
}

TEST(codes_are_found_by_the_names_that_engineers_use) {
    static const char *const cases[][4] = {
        {"code", "255,239", "", "BCH(255, 239), t = 2, poly 0x11d"},
        {"code", "BCH(256, 239)", "", "extended BCH(256, 239), t = 2, poly 0x11d"},
        {"code", "250,202", "", "shortened BCH(250, 202), t = 6, poly 0x11d"},
        {"code", "72,64", "", "shortened extended BCH(72, 64), t = 1, poly 0x89"},
        {"code", "31,20", "even=1", "even-weight BCH(31, 20), t = 2"},
        {"code", "31,20", "d=6", "shortened extended BCH(31, 20), t = 2"},
        {"code", "31,11", "", "t = 5"},
        {"code", "31,11", "t=4", "t = 4"},
        {"code", "3240,3072", "poly=0x402b", "t = 12, poly 0x402b"},
        {"code", "16200,16008", "", "t = 12, poly 0x1100b"},
        {"code", "204,188", "m=8", "t = 2"},
        {"code", "nand-512", "even=1", "even-weight BCH(4149, 4096)"},
        {"genpoly", "0x769", "", "BCH(31, 21), t = 2, poly 0x25"},
        {"genpoly", "0o3551", "d=6", "extended BCH(32, 21)"},
        {"genpoly", "1897", "code=26,16", "shortened BCH(26, 16), t = 2, poly 0x25"},
        {"genpoly", "721", "", "BCH(15, 7), t = 2, poly 0x13"},
        {"genpoly", "1 1 1 0 1 1 0 1 0 0 1", "", "BCH(31, 21)"},
        {"genpoly", "[10, 9, 8, 6, 5, 3, 0]", "code=pocsag", "extended BCH(32, 21)"},
        {"genpoly", "x^10 + x^9 + x^8 + x^6 + x^5 + x^3 + 1", "even=1", "even-weight BCH(31, 20)"},
        {"genpoly", "0x9bb", "", "even-weight BCH(31, 20), t = 2, poly 0x25"},
        {"genpoly", "0x7fff", "poly=0x19", "BCH(15, 1), t = 7, poly 0x19"}};
    require_cases(cases, COUNT_OF(cases), true);
}

TEST(a_refusal_says_what_was_named_and_what_is_near) {
    static const char *const cases[][4] = {
        {"code", "255,240", "", "(255, 247) with t = 1 and (255, 239) with t = 2"},
        {"code", "255,238", "", "-m 8 --even for an even-weight subcode or -m 8 -d 6"},
        {"code", "3240,3072", "", "-m 12 (t = 14), or -m 14 (t = 12)"},
        {"code", "255,239", "t=3", "with these options"},
        {"code", "255,239", "length=200", "leave out --length"},
        {"code", "239,255", "", "length comes first"},
        {"code", "255,239,2", "", "as in 255,239"},
        {"code", "255,251", "", "Reed-Solomon"},
        {"code", "204,188", "", "Reed-Solomon"},
        {"code", "RS(255,223)", "", "Reed-Solomon"},
        {"code", "23,12", "", "non-primitive"},
        {"code", "24,12", "", "extended non-primitive"},
        {"code", "pocsag", "even=1", "leave out --even"},
        {"code", "31,1", "even=1", "no binary BCH code"},
        {"t", "15", "m=5 even=1", "no word of even weight"},
        {"genpoly", "0xae3", "", "non-primitive cyclic code, (23, 12)"},
        {"genpoly", "5343", "", "in octal generates a non-primitive cyclic code, (23, 12)"},
        {"genpoly", "0x1120d555f", "length=1022",
         "more than once, which the generator of no BCH code has; its period is 2046"},
        {"genpoly", "0x2f57", "", "its period is 124"}, /* 0x769 (x + 1)^3 */
        {"code", "1022,990", "", "G.709.2"},
        {"genpoly", "0x5df", "", "non-narrow-sense"},
        {"genpoly", "1,59,13,104", "", "Reed-Solomon"},
        {"genpoly", "x^2 + 6x + 8", "", "Reed-Solomon"},
        {"genpoly", "x^2 + a^3 x + a", "", "Reed-Solomon"},
        {"genpoly", "0x768", "", "no BCH code"},
        {"genpoly", "23", "", "write it with 0x, 0o or 0b"},
        {"genpoly", "x^8192+1", "", "limit of 8191"},
        {"genpoly", "0x", "", "not a polynomial"},
        {"genpoly", "", "", "not a polynomial"},
        {"genpoly", "0x769", "t=3", "with t = 2"},
        {"genpoly", "0x769", "poly=0x3d", "another field"},
        {"poly", "0x769", "", "write --genpoly 0x769"},
        {"poly", "3551", "m=5", "write --genpoly 0x769"},
        {"poly", "0x115f914e07b0c138741c5c4fb23", "", "--genpoly"}};
    require_cases(cases, COUNT_OF(cases), false);
}

TEST(another_likely_reading_gets_a_warning) {
    static const char *const cases[][3] = {{"poly", "211", "which is 0xd3; if it is octal"},
                                           {"poly", "1053", "write 0x1053"},
                                           {"genpoly", "3551", "read as octal"},
                                           {"genpoly", "8219", "read as decimal"},
                                           {"code", "32400,32208", "with --poly 0x1002d"},
                                           {"code", "20,8", "Golay code of DMR"},
                                           {"code", "64,48", "MPT 1327"},
                                           {"code", "26,16", "RDS"},
                                           {"poly", "8219", ""},
                                           {"poly", "0xd3", ""},
                                           {"genpoly", "1897", ""},
                                           {"code", "4200,4096", ""}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const naming n = name_with(cases[k][0], cases[k][1], "");
        REQUIRE(n.code);
        const char *warning = bchmin_code_warning(n.code);
        REQUIRE(*cases[k][2] ? strstr(warning, cases[k][2]) != NULL : !*warning);
        bchmin_code_free(n.code);
    }
}

TEST(a_refusal_names_no_field_that_fits_by_chance) {
    const naming n = name_with("code", "1022,990", "");
    REQUIRE(!n.code && !strstr(n.error.message, "-m 16"));
    bchmin_code *meant = code_of("code=20,8 m=6");
    REQUIRE(!*bchmin_code_warning(meant));
    bchmin_code_free(meant);
}

static bool is_primitive(ref_field f) {
    unsigned order = 1;
    for (uint64_t x = 2; x != 1 && order >> f.m == 0; x = ref_mul(f, x, 2))
        order++;
    return order == (1U << f.m) - 1;
}

static void require_round_trip(ref_field f, unsigned t, bool even) {
    unsigned degree;
    const ref_bits plain = ref_generator(f, 2 * t + 1, &degree),
                   g = even ? plain ^ plain << 1 : plain;
    const unsigned n = (1U << f.m) - 1, k = n - degree - even;
    char hex[40], shown[40];
    if (!k || degree + even > 127)
        return;
    snprintf(hex, sizeof hex, g >> 64 ? "0x%" PRIx64 "%016" PRIx64 : "0x%.0" PRIx64 "%" PRIx64,
             (uint64_t)(g >> 64), (uint64_t)g);
    bchmin_code *codes[] = {code_of("genpoly=%s", hex),
                            code_of("code=%u,%u poly=%s even=%d", n, k, poly_text(f), even)};
    for (size_t c = 0; c < 2; c++) {
        REQUIRE(bchmin_code_generator(codes[c], shown, sizeof shown, NULL) == BCHMIN_OK);
        assert_string_equal(shown, hex);
        REQUIRE(bchmin_code_get(codes[c], BCHMIN_LENGTH) == n);
        REQUIRE(bchmin_code_get(codes[c], BCHMIN_DISTANCE) >= 2 * t + 1 + even);
        REQUIRE(bchmin_code_get(codes[c], BCHMIN_EVEN) == even);
        bchmin_code_free(codes[c]);
    }
}

TEST(every_small_code_is_found_by_its_generator_and_by_its_dimensions) {
    size_t fields = 0;
    for (unsigned m = 3; m <= (effort() ? 7 : 5); m++)
        for (ref_field f = {m, 1}; f.poly >> m == 0; f.poly += 2) {
            fields += is_primitive(f);
            for (unsigned t = 1; is_primitive(f) && 2 * t < (1U << m) - 1; t++) {
                require_round_trip(f, t, false);
                require_round_trip(f, t, true);
            }
        }
    assert_int_equal(fields, effort() ? 2 + 2 + 6 + 6 + 18 : 2 + 2 + 6);
}

TEST(every_preset_is_found_by_its_generator) {
    const char *name;
    for (size_t k = 0; (name = bchmin_list_entry(BCHMIN_CODES, k, NULL)); k++) {
        bchmin_code *preset = code_of("code=%s", name);
        char hex[256];
        REQUIRE(bchmin_code_generator(preset, hex, sizeof hex, NULL) == BCHMIN_OK);
        const naming n = name_with("genpoly", hex, "");
        REQUIRE(n.code);
        assert_string_equal(bchmin_code_polynomial(n.code), bchmin_code_polynomial(preset));
        REQUIRE(bchmin_code_get(n.code, BCHMIN_DISTANCE) ==
                bchmin_code_get(preset, BCHMIN_DISTANCE) -
                    bchmin_code_get(preset, BCHMIN_EXTENDED));
        bchmin_code_free(n.code);
        bchmin_code_free(preset);
    }
}

/* --resume goes on with a file only if the identities are equal. */
TEST(a_run_of_the_even_subcode_is_not_one_of_the_extended_code) {
    char identity[2][400];
    for (size_t even = 0; even < 2; even++) {
        bchmin_options *options = options_of("m=6 d=6 length=50 method=exhaustive even=%zu", even);
        bchmin_search *search;
        REQUIRE(bchmin_search_new(options, &search, NULL) == BCHMIN_OK);
        snprintf(identity[even], sizeof *identity, "%s", bchmin_search_identity(search));
        bchmin_search_free(search);
        bchmin_options_free(options);
    }
    assert_string_not_equal(identity[0], identity[1]);
}

RUN_TESTS(CASE(a_run_of_the_even_subcode_is_not_one_of_the_extended_code),
          CASE(codes_are_found_by_the_names_that_engineers_use),
          CASE(a_refusal_says_what_was_named_and_what_is_near),
          CASE(a_refusal_names_no_field_that_fits_by_chance),
          CASE(another_likely_reading_gets_a_warning),
          CASE(every_small_code_is_found_by_its_generator_and_by_its_dimensions),
          CASE(every_preset_is_found_by_its_generator))
