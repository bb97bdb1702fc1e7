/* Every vector's outcome, and what each kind promises to cover, by the reference decoder. */
#include "../harness.h"
#include "../reference/decoder.h"

enum { MOST_VECTORS = 2000, MOST_T = 256 };

/* What the reference saw in the vectors of one request. */
typedef struct {
    bchmin_status status;
    ref_decoder decoder;
    const bchmin_locator *locator; /* of the vector at hand */
    size_t count, kinds, shapes, fooling;
    uint64_t digest, print[MOST_VECTORS], shape[MOST_VECTORS];
    const char *kind[16];
    bool weight[MOST_T + 2], degree[2 * MOST_T], zero_step[MOST_T + 1],
        at_first_removed[MOST_T + 1];
    size_t errors_at[2], flips_at[2], touching[2]; /* at position 0, and at the last */
    size_t bursts, in_check_bits, by_parity_alone, fewest_zeros;
} survey;

static bool is(const char *a, const char *b) {
    return !strcmp(a, b);
}

static bool holds(const uint64_t *positions, size_t count, uint64_t position) {
    for (size_t k = 0; k < count; k++)
        if (positions[k] == position)
            return true;
    return false;
}

static uint64_t print_of(const uint64_t *values, size_t count, uint64_t print) {
    for (size_t k = 0; k < count; k++)
        print = ref_random(&print) ^ values[k];
    return ref_random(&print);
}

static void check_outcome(const survey *s, const bchmin_vector *v, const ref_decoding *r) {
    const ref_decoder *d = &s->decoder;
    for (size_t k = 0; k < v->error_count; k++) {
        REQUIRE(v->errors[k] < d->length || (d->extended && v->errors[k] + 1 == 1U << d->field.m));
        REQUIRE(!k || v->errors[k] > v->errors[k - 1]);
    }
    REQUIRE(v->flip_count == r->flip_count);
    REQUIRE(!memcmp(v->flips, r->flips, r->flip_count * sizeof *r->flips));
    assert_string_equal(v->expect, r->failed               ? "fail"
                                   : !r->flip_count        ? "clean"
                                   : v->error_count > d->t ? "miscorrect"
                                                           : "correct");
}

/* The factors whose degree divides e have all their roots in GF(2^(m e)). */
static void check_factors(survey *s, const ref_decoding *r) {
    size_t degree = 0;
    REQUIRE(s->locator->degree == r->degree);
    for (size_t k = 0; k < s->locator->factor_count; k++)
        degree += s->locator->factors[k];
    REQUIRE(degree == (r->degree <= MOST_T ? r->degree : 0));
    for (unsigned e = 1; e <= r->degree && r->degree <= s->decoder.t && e <= 8; e++) {
        size_t roots = 0;
        for (size_t k = 0; k < s->locator->factor_count; k++)
            roots += e % s->locator->factors[k] ? 0 : s->locator->factors[k];
        REQUIRE(roots == ref_roots_in_extension(&s->decoder, r, e));
    }
    const uint64_t shape = print_of(s->locator->factors, s->locator->factor_count, 0);
    if (!holds(s->shape, s->shapes, shape))
        s->shape[s->shapes++] = shape;
}

static void check_discrepancies(survey *s, const bchmin_vector *v, const ref_decoding *r) {
    const size_t t = s->decoder.t;
    REQUIRE(v->zeros == r->zero_syndromes && s->locator->zero_step_count &&
            s->locator->zero_steps[0] + 2 <= v->error_count);
    for (size_t k = 1; k <= t && k <= MOST_T; k++) {
        REQUIRE(r->zero_discrepancy[k] ==
                holds(s->locator->zero_steps, s->locator->zero_step_count, k));
        s->zero_step[k] |= r->zero_discrepancy[k];
    }
    s->fewest_zeros = v->zeros < s->fewest_zeros ? v->zeros : s->fewest_zeros;
}

static void check_kind(survey *s, const bchmin_vector *v, const ref_decoding *r) {
    const size_t t = s->decoder.t;
    if (is(v->kind, "correctable") || is(v->kind, "zero-syndromes"))
        REQUIRE(v->error_count <= t);
    else if (is(v->kind, "undetected"))
        REQUIRE(is(v->expect, "clean") && v->error_count == v->weight);
    else if (is(v->kind, "miscorrect"))
        REQUIRE(v->flip_count == t && v->error_count + t == v->weight);
    else if (is(v->kind, "detected"))
        REQUIRE(r->failed && v->error_count == t + 1);
    else if (is(v->kind, "outside") || is(v->kind, "phantom"))
        REQUIRE(r->degree <= t && r->roots == r->degree && r->first_removed_root);
    else if (is(v->kind, "no-split"))
        REQUIRE(r->degree <= t && r->roots < r->degree);
    else
        REQUIRE(is(v->kind, "random") || (is(v->kind, "too-long") && r->degree > t));
    if (is(v->kind, "phantom") || is(v->kind, "no-split") || is(v->kind, "too-long"))
        check_factors(s, r);
    if (is(v->kind, "zero-syndromes"))
        check_discrepancies(s, v, r);
}

static void take_note(survey *s, const bchmin_vector *v, const ref_decoding *r, uint64_t checks) {
    const size_t t = s->decoder.t, w = v->error_count;
    size_t k = 0;
    while (k < s->kinds && !is(s->kind[k], v->kind))
        k++;
    s->kind[k] = v->kind;
    s->kinds += k == s->kinds;
    s->print[s->count] = print_of(v->errors, w, k + 1);
    REQUIRE(is(v->kind, "random") || !holds(s->print, s->count, s->print[s->count]));
    s->digest = print_of(v->flips, v->flip_count, print_of(v->errors, w, s->digest));
    s->count++;
    for (k = 0; k < 2; k++) {
        const bool error = holds(v->errors, w, k * (s->decoder.length - 1));
        const bool flip = holds(v->flips, v->flip_count, k * (s->decoder.length - 1));
        s->errors_at[k] += error;
        s->flips_at[k] += flip;
        s->touching[k] += error || flip;
    }
    if (t > MOST_T)
        return;
    s->weight[w <= t ? w : t + 1] = s->degree[r->degree] = true;
    if (r->first_removed_root == s->decoder.length && r->degree <= t)
        s->at_first_removed[r->degree] = true;
    s->bursts += w > 1 && v->errors[w - 1] - v->errors[0] == w - 1;
    s->in_check_bits += w > 1 && v->errors[w - 1] < checks;
    s->fooling += r->degree > t && r->roots_inside == r->degree;
    s->by_parity_alone += r->failed && r->degree <= t && r->roots_inside == r->degree;
}

/* The result lasts until the next call. */
FORMATTED(1) static const survey *survey_of(const char *format, ...) {
    static survey s;
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    bchmin_options *options = options_of("%s", text);
    bchmin_vectors *vectors;
    REQUIRE(bchmin_vectors_new(options, &vectors, NULL) == BCHMIN_OK);
    const bchmin_code *code = bchmin_vectors_code(vectors);
    s = (survey){.fewest_zeros = SIZE_MAX,
                 .decoder = {.field = field_of(code),
                             .t = (unsigned)(bchmin_code_get(code, BCHMIN_DISTANCE) - 1) / 2,
                             .length = (unsigned)bchmin_code_get(code, BCHMIN_LENGTH),
                             .extended = bchmin_code_get(code, BCHMIN_EXTENDED),
                             .even = bchmin_code_get(code, BCHMIN_EVEN)}};
    ref_decoder_init(&s.decoder);
    while (s.status == BCHMIN_OK && !bchmin_vectors_get(vectors, BCHMIN_FINISHED)) {
        const bchmin_vector *v;
        ref_decoding r;
        if ((s.status = bchmin_vectors_next(vectors, &v, NULL)) != BCHMIN_OK || !v)
            continue;
        REQUIRE(s.count < MOST_VECTORS);
        ref_decode(&s.decoder, v->errors, v->error_count, &r);
        s.locator = bchmin_vectors_locator(vectors);
        check_outcome(&s, v, &r);
        check_kind(&s, v, &r);
        take_note(&s, v, &r, bchmin_code_get(code, BCHMIN_CHECK_BITS));
    }
    REQUIRE(bchmin_vectors_get(vectors, BCHMIN_WORDS) == s.count);
    REQUIRE((s.status == BCHMIN_OK) == (s.count == bchmin_vectors_get(vectors, BCHMIN_PLANNED)));
    ref_decoder_free(&s.decoder);
    bchmin_vectors_free(vectors);
    bchmin_options_free(options);
    return &s;
}

static void require_each(const bool *seen, size_t first, size_t last) {
    for (size_t k = first; k <= last; k++)
        REQUIRE(seen[k]);
}

TEST(correctable_has_every_weight_both_ends_check_bits_and_bursts) {
    require_each(survey_of("code=omap-t8 kind=correctable n=9")->weight, 0, 8);
    require_each(survey_of("code=7,4 kind=correctable n=2")->weight, 0, 1);
    const survey *s = survey_of("code=ofec kind=correctable n=12");
    require_each(s->weight, 0, 2);
    REQUIRE(s->flips_at[0] && s->flips_at[1] && s->bursts && s->in_check_bits);
    /* 1 + 32 + 32 * 31 / 2 */
    s = survey_of("code=pocsag kind=correctable n=600");
    REQUIRE(s->count == 529 && s->status == BCHMIN_INCOMPLETE);
    REQUIRE(survey_of("m=10 t=200 kind=correctable n=30")->count == 30);
}

/* The degrees 2 to 8 have 65 partitions, of which 7 are all ones. */
TEST(no_split_has_every_shape) {
    REQUIRE(survey_of("code=omap-t8 kind=no-split n=62")->shapes == 58);
    REQUIRE(survey_of("code=pocsag kind=no-split n=5")->shapes == 1);
    require_each(survey_of("code=dvb-s2-short-1/4 kind=no-split n=12")->degree, 2, 12);
    require_each(survey_of("m=6 t=5 kind=no-split n=20")->degree, 3, 5);
    REQUIRE(survey_of("code=p25-nid kind=no-split n=50")->count == 50);
    REQUIRE(survey_of("code=7,1 kind=no-split")->status == BCHMIN_INCOMPLETE);
}

/* bchlib 2.1.3 reports eight corrections for these. */
TEST(the_reference_refuses_a_locator_with_three_roots_of_eight) {
    static const uint64_t errors[] = {174, 616, 778, 1415, 2699, 2789, 2843, 3876, 4020};
    ref_decoder decoder = {.field = {13, 0x1b}, .t = 8, .length = 4200};
    ref_decoding r;
    ref_decoder_init(&decoder);
    ref_decode(&decoder, errors, COUNT_OF(errors), &r);
    REQUIRE(r.failed && r.degree == 8 && r.roots == 3);
    ref_decoder_free(&decoder);
}

TEST(phantom_has_the_first_removed_position_at_every_degree) {
    require_each(survey_of("code=omap-t8 kind=phantom n=8")->at_first_removed, 1, 8);
    require_each(survey_of("m=6 d=24 length=62 kind=phantom n=11")->at_first_removed, 1, 11);
    REQUIRE(survey_of("code=6,3 kind=phantom n=4")->count == 4);
}

TEST(too_long_has_every_degree_and_locators_that_split) {
    require_each(survey_of("code=omap-t8 kind=too-long n=7")->degree, 9, 15);
    static const char *const codes[] = {"255,231",       "255,239",          "nand-256",
                                        "g975-i3-outer", "pmecc-512-t4 t=5", "1023,973"};
    for (size_t k = 0; k < COUNT_OF(codes); k++)
        REQUIRE(survey_of("code=%s kind=too-long n=8", codes[k])->fooling);
    /* 15 divides 2^16 - 1, and no search would find fifteen roots. */
    REQUIRE(survey_of("m=16 t=8 kind=too-long n=7")->fooling);
}

TEST(detected_has_patterns_that_only_the_parity_gives_away) {
    static const char *const codes[] = {"code=pocsag", "code=31,20 even=1", "code=omap-t8 even=1",
                                        "m=14 d=130 length=5000"};
    for (size_t k = 0; k < COUNT_OF(codes); k++)
        REQUIRE(survey_of("%s kind=detected n=6", codes[k])->by_parity_alone);
}

TEST(zero_syndromes_reach_weight_t_and_every_step) {
    static const unsigned codes[][3] = {
        {13, 8, 4200}, {8, 6, 250}, {16, 12, 16200}, {14, 24, 8528}};
    for (size_t k = 0; k < COUNT_OF(codes) - !effort(); k++) {
        const unsigned t = codes[k][1];
        const survey *s = survey_of("m=%u t=%u length=%u kind=zero-syndromes n=%u", codes[k][0], t,
                                    codes[k][2], 5 * t);
        REQUIRE(s->weight[t] && s->weight[t - 1] && !s->fewest_zeros);
        require_each(s->zero_step, 1, t);
    }
    const survey *s = survey_of("code=pmecc-512-t12 kind=zero-syndromes zeros=5 n=30");
    REQUIRE(s->fewest_zeros == 6 && s->weight[12] && s->weight[7]);
    REQUIRE(survey_of("m=10 t=170 kind=zero-syndromes zeros=30 n=10")->fewest_zeros >= 30);
}

TEST(a_touched_position_is_an_error_or_a_flip) {
    for (size_t k = 0; k < 2; k++) {
        const char *where = k ? "last" : "first";
        const survey *s = survey_of("code=nand-512 kind=miscorrect touch=%s n=10", where);
        REQUIRE(s->errors_at[k] == 5 && s->flips_at[k] == 5);
        s = survey_of("m=8 d=12 length=200 kind=all touch=%s n=180", where);
        REQUIRE(s->kinds == 9 && s->touching[k] == 180);
    }
}

TEST(threads_and_kernels_change_nothing_and_shards_add_up) {
    static const char *const requests[] = {"code=nand-512 kind=all", "code=15,5 kind=all",
                                           "code=omap-t8 even=1 kind=all"};
    for (size_t k = 0; k < COUNT_OF(requests); k++) {
        const survey *s = survey_of("%s n=90 threads=1", requests[k]);
        const uint64_t digest = s->digest;
        REQUIRE(survey_of("%s n=90 threads=3 kernel=portable", requests[k])->digest == digest);
        REQUIRE(survey_of("%s n=90 seed=1", requests[k])->digest != digest);
    }
    uint64_t whole[30];
    memcpy(whole, survey_of("code=nand-512 kind=no-split n=30")->print, sizeof whole);
    for (size_t k = 0; k < 3; k++) {
        const survey *s = survey_of("code=nand-512 kind=no-split n=30 shard=%zu/3", k);
        REQUIRE(s->count == 10 && !memcmp(s->print, whole + 10 * k, 10 * sizeof *whole));
    }
}

TEST(every_outcome_holds_in_small_codes_of_every_sort) {
    static const char *const touches[] = {"", "", "touch=first", "touch=last", "touch=parity"};
    uint64_t seed = 13;
    for (unsigned done = 0; done < (effort() ? 60 * effort() : 15);) {
        const unsigned m = 2 + (unsigned)(ref_random(&seed) % 6), n = (1U << m) - 1;
        const unsigned t = 1 + (unsigned)(ref_random(&seed) % (n / 2 < 7 ? n / 2 : 7));
        const unsigned sort = (unsigned)(ref_random(&seed) % 3);
        unsigned checks;
        bchmin_code *field = code_of("m=%u", m);
        ref_generator(field_of(field), 2 * t + 1, &checks);
        bchmin_code_free(field);
        if ((checks += sort == 2) >= n)
            continue;
        const unsigned length =
            done % 3 ? checks + 1 + (unsigned)(ref_random(&seed) % (n - checks)) : n;
        for (size_t k = 0; k < 2; k++)
            REQUIRE(survey_of("m=%u d=%u even=%d length=%u kind=%s n=60 %s", m,
                              2 * t + 1 + (sort > 0), sort == 2, length, k ? "random" : "all",
                              touches[done % 5])
                        ->count);
        done++;
    }
}

/* The words of the longer codes take seconds to find, so scripts/check-decoders does those. */
TEST(every_kind_that_applies_comes_for_the_presets) {
    const char *name;
    for (size_t k = 0; (name = bchmin_list_entry(BCHMIN_CODES, k, NULL)); k += effort() ? 1 : 9) {
        bchmin_code *code = code_of("code=%s", name);
        const uint64_t t = (bchmin_code_get(code, BCHMIN_DISTANCE) - 1) / 2;
        const bool shortened =
            (bchmin_code_get(code, BCHMIN_LENGTH) + 1) >> bchmin_code_get(code, BCHMIN_M) == 0;
        const size_t kinds = 5U + (t > 2) + 2U * shortened + bchmin_code_get(code, BCHMIN_EXTENDED);
        bchmin_code_free(code);
        if (t < 12 || effort() > 1) {
            const size_t n = effort() > 1 ? 1000 : 20;
            const survey *s = survey_of("code=%s kind=all n=%zu", name, n);
            REQUIRE(s->count == n && s->kinds == kinds);
        } else {
            REQUIRE(survey_of("code=%s kind=%s n=4", name,
                              k % 3 ? k % 3 == 1 ? "no-split" : "phantom" : "too-long")
                        ->count == 4);
        }
    }
}

RUN_TESTS(CASE(correctable_has_every_weight_both_ends_check_bits_and_bursts),
          CASE(no_split_has_every_shape),
          CASE(the_reference_refuses_a_locator_with_three_roots_of_eight),
          CASE(phantom_has_the_first_removed_position_at_every_degree),
          CASE(too_long_has_every_degree_and_locators_that_split),
          CASE(detected_has_patterns_that_only_the_parity_gives_away),
          CASE(zero_syndromes_reach_weight_t_and_every_step),
          CASE(a_touched_position_is_an_error_or_a_flip),
          CASE(threads_and_kernels_change_nothing_and_shards_add_up),
          CASE(every_outcome_holds_in_small_codes_of_every_sort),
          CASE(every_kind_that_applies_comes_for_the_presets))
