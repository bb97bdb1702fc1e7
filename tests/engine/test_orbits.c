/* Canonical words, stabilisers and the words of an orbit, against the whole group by brute force.
 */
#include "../harness.h"
#include "engine/code/count.h"
#include "engine/word/canonical.h"

enum { HEAVIEST = 256 };

static void move(ref_field f, const uint64_t *set, size_t weight, uint64_t a, unsigned k,
                 uint64_t b, uint64_t *out) {
    for (size_t j = 0; j < weight; j++)
        out[j] = ref_mul(f, a, ref_frobenius(f, set[j], k)) ^ b;
}

static uint64_t non_zero(ref_field f, uint64_t *seed) {
    const uint64_t x = ref_element(f, seed);
    return x ? x : 1;
}

static stabiliser canonical(const bchmin_code *code, const uint64_t *set, size_t weight,
                            uint64_t *row) {
    memset(row, 0, HEAVIEST * sizeof *row);
    ff_narrow(&code->field, row, set, weight);
    return canonical_word(&code->field, code->d ? code->d : 2, row, weight, row);
}

/* A union of the cycles of two random maps, of which some are the identity. */
static size_t symmetric_set(ref_field f, uint64_t *seed, uint64_t *set) {
    const uint64_t q = (uint64_t)1 << f.m;
    uint64_t a[2], b[2], taken = 0;
    unsigned k[2];
    for (size_t g = 0; g < 2; g++) {
        a[g] = ref_random(seed) % 2 ? 1 : ref_pow(f, non_zero(f, seed), 1 + ref_random(seed) % 21);
        b[g] = ref_random(seed) % 2 ? 0 : ref_element(f, seed);
        k[g] = ref_random(seed) % 2 ? 0 : (unsigned)(ref_random(seed) % f.m);
    }
    size_t weight = 0;
    for (uint64_t seeds = 1 + ref_random(seed) % 5; seeds; seeds--)
        taken |= (uint64_t)1 << ref_element(f, seed);
    for (uint64_t step = 0; step < q * q * 2; step++) {
        uint64_t x = step / 2 % q;
        if (!(taken >> x & 1))
            continue;
        move(f, &x, 1, a[step % 2], k[step % 2], b[step % 2], &x);
        taken |= (uint64_t)1 << x;
    }
    for (uint64_t x = 0; x < q; x++)
        if (taken >> x & 1)
            set[weight++] = x;
    return weight;
}

static uint64_t as_mask(const uint64_t *set, size_t weight) {
    uint64_t mask = 0;
    for (size_t k = 0; k < weight; k++)
        mask |= (uint64_t)1 << set[k];
    return mask;
}

/* The library's list must be the brute-force images: all of them, or those that hold 0. */
static void check_words(const bchmin_code *code, const orbit_part *part, size_t weight,
                        const uint64_t *images, size_t count) {
    const shape word = shape_of(code->field.m, weight);
    const size_t listed = part->classes * count_translates(&word, part->stabiliser.span);
    REQUIRE(listed * weight > 0);
    uint16_t *rows = malloc(listed * weight * sizeof *rows);
    uint64_t *masks = calloc(listed, sizeof *masks);
    REQUIRE(rows && masks);
    static ff_ratio generator;
    ff_ratio_init(&code->field, &generator, code->generator);
    orbit_words(&code->field, &generator, &word, part, 0, listed / 3, rows);
    orbit_words(&code->field, &generator, &word, part, listed / 3, listed - listed / 3,
                rows + listed / 3 * weight);
    for (size_t k = 0; k < listed * weight; k++)
        masks[k / weight] |= (uint64_t)1 << rows[k] | !word.extended;
    ref_sort(masks, listed);
    size_t next = 0;
    for (size_t k = 0; k < count; k++)
        if ((!k || images[k] != images[k - 1]) && (word.extended || images[k] & 1))
            REQUIRE(next < listed && masks[next++] == images[k]);
    REQUIRE(next == listed);
    free(rows);
    free(masks);
}

static uint64_t check_orbit(const bchmin_code *code, const uint64_t *set, size_t weight,
                            uint64_t *seed) {
    static uint64_t images[64 * 63 * 6];
    const ref_field f = field_of(code);
    const uint64_t q = (uint64_t)1 << f.m;
    uint64_t row[HEAVIEST], other[HEAVIEST], image[HEAVIEST], fixing = 0;
    const stabiliser s = canonical(code, set, weight, row);
    size_t count = 0;
    for (uint64_t map = 0; map < (q - 1) * f.m; map++) {
        move(f, set, weight, 1 + map / f.m, (unsigned)(map % f.m), 0, image);
        for (uint64_t b = 0; b < q; b++) {
            for (size_t j = 0; j < weight; j++)
                image[j] ^= b ^ (b ? b - 1 : 0);
            fixing += (images[count++] = as_mask(image, weight)) == as_mask(set, weight);
        }
        if (map % 16)
            continue;
        canonical(code, image, weight, other);
        REQUIRE(!memcmp(row, other, sizeof row));
    }
    REQUIRE(stabiliser_order(&s, f.m) == fixing);
    ref_sort(images, count);
    const orbit_part part = {row, s, 0, orbit_classes(&s, f.m), non_zero(f, seed)};
    check_words(code, &part, weight, images, count);
    check_words(code, &part, weight - 1, images, count);
    return fixing;
}

TEST(small_orbits_are_those_of_the_whole_group) {
    uint64_t seed = 1, set[HEAVIEST];
    size_t free_orbits = 0, large_stabilisers = 0;
    for (unsigned trial = 0; trial < 150 + 250 * effort(); trial++) {
        const ref_field f = ref_random_field(2 + trial % 5, &seed);
        bchmin_code *code = code_of("poly=%s", poly_text(f));
        const size_t weight = symmetric_set(f, &seed, set);
        const uint64_t order = weight % 2 ? 0 : check_orbit(code, set, weight, &seed);
        free_orbits += order == 1;
        large_stabilisers += order > 20;
        bchmin_code_free(code);
    }
    REQUIRE(free_orbits && large_stabilisers);
}

TEST(every_image_has_one_canonical_word_in_any_field) {
    static const char *const requests[] = {"m=13 d=10", "m=16 d=26", "m=16 d=112", "m=20 d=256",
                                           "m=31 d=28", "m=32 d=12", "m=63 d=8",   "m=64 d=24"};
    uint64_t seed = 2, image[HEAVIEST], row[HEAVIEST], other[HEAVIEST];
    for (size_t r = 0; r < COUNT_OF(requests); r++) {
        harvest h = gather_valid("%s", requests[r]);
        bchmin_code *code = code_of("%s", requests[r]);
        const stabiliser s = canonical(code, h.words, h.weight, row);
        for (unsigned k = 0; k < h.field.m; k += 3) {
            move(h.field, h.words, h.weight, non_zero(h.field, &seed), k,
                 ref_element(h.field, &seed), image);
            const stabiliser again = canonical(code, image, h.weight, other);
            REQUIRE(!memcmp(row, other, sizeof row));
            REQUIRE(stabiliser_order(&s, h.field.m) == stabiliser_order(&again, h.field.m));
        }
        ff_widen(&code->field, image, row, h.weight);
        ref_sort(image, h.weight);
        REQUIRE(ref_are_words(h.field, h.d, image, h.weight, 1));
        bchmin_code_free(code);
        harvest_free(&h);
    }
}

static int discard(void *user, const void *bytes, size_t size, size_t words) {
    (void)user, (void)bytes, (void)size, (void)words;
    return 0;
}

static uint64_t orbits_in_summary(const char *request, const char *more) {
    bchmin_options *options = options_of("%s %s", request, more);
    bchmin_search *search;
    REQUIRE(bchmin_search_new(options, &search, NULL) == BCHMIN_OK);
    REQUIRE(bchmin_search_run(search, discard, NULL, NULL, NULL) == BCHMIN_OK);
    const uint64_t orbits = bchmin_search_get(search, BCHMIN_ORBITS);
    bchmin_search_free(search);
    bchmin_options_free(options);
    return orbits;
}

/* Pools, the family's methods, shortened codes, and later ranges of each. */
TEST(a_search_counts_the_orbits_of_just_its_own_words) {
    static const char *const requests[] = {"m=8 t=6 n=700",
                                           "m=7 d=22 n=900 shard=2/3",
                                           "m=8 t=6 n=90 orbits=1 shard=1/3",
                                           "m=8 d=28 n=300",
                                           "m=8 d=8 n=500 translates=all shard=1/2",
                                           "m=12 d=27 n=200 method=i3-even shard=1/2",
                                           "m=9 t=4 length=300 n=400 translates=all",
                                           "m=8 d=10 length=200 n=50",
                                           "m=7 t=14 lightest=1 n=40",
                                           "m=5 d=8 n=30 translates=one"};
    static uint64_t rows[900 * HEAVIEST];
    for (size_t r = 0; r < COUNT_OF(requests); r++) {
        bchmin_code *code = code_of("%s", requests[r]);
        harvest h = gather("%s", requests[r]);
        REQUIRE(h.status == BCHMIN_OK && h.count > 9);
        for (size_t w = 0; w < h.count; w++) {
            uint64_t word[HEAVIEST] = {0};
            memcpy(word, h.words + w * h.weight, h.weight * sizeof *word);
            canonical(code, word, h.weight + h.weight % 2, rows + w * HEAVIEST);
        }
        const size_t orbits = sort_rows(rows, HEAVIEST, h.count);
        assert_int_equal(orbits_in_summary(requests[r], ""), orbits);
        assert_int_equal(orbits_in_summary(requests[r], "skip=9"), orbits);
        harvest_free(&h);
        bchmin_code_free(code);
    }
    assert_int_equal(orbits_in_summary("m=8 d=28 n=300", "format=compact"), 4);
    assert_int_equal(orbits_in_summary("m=16 d=28 n=1e5", ""), 0);
}

RUN_TESTS(CASE(a_search_counts_the_orbits_of_just_its_own_words),
          CASE(small_orbits_are_those_of_the_whole_group),
          CASE(every_image_has_one_canonical_word_in_any_field))
