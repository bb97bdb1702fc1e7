/* Shards that divide the orbits by claims. They share none if the first claim on an orbit is the
 * same from each of its words, and they save work if a shard's finds are mostly its own. */
#include "../harness.h"
#include "engine/api/options.h"
#include "engine/planner/plan.h"
#include "engine/word/canonical.h"

enum { HEAVIEST = 64, SHARDS = 5 };

/* One for each kind of claim, and each kind of symmetry within it. A low effort takes the first
 * few. */
static const char *const steered[] = {
    "m=9 t=7 n=2000 method=information-set", /* homes in the code itself */
    "m=10 t=13 n=2500 method=fold",          /* in a fold by translations */
    "m=13 t=9 n=2000 method=composition",    /* marks, with up-conversion */
    "m=14 t=10 n=600 method=composition",    /* classes of septics */
    "m=15 t=12 n=1000 method=composition",   /* of quintics */
    "m=14 t=11 n=2500 method=fold",          /* a fold by four translations */
    "m=15 t=13 n=2500 method=fold",          /* by the Frobenius map */
    "m=16 t=10 n=3000 method=fold",          /* by roots of unity */
    "m=10 t=6 n=1500 method=sieve",          "m=13 t=3 n=3000 method=sieve",
    "m=13 t=13 n=2000 method=composition",   "m=16 t=16 n=2000 method=composition",
    "m=21 t=5 n=1000 method=completion",     "m=32 t=10 n=1000 method=completion",
    "m=40 t=6 n=1000 method=completion",
};

/* The last shard's. Close it, and free the code, after use. */
static plan *plan_with_territory(const char *request, bchmin_code **code) {
    static plan p;
    goal g;
    *code = code_of("%s", request);
    bchmin_options *options =
        options_of("%s orbits=1 threads=1 shard=%d/%d", request, SHARDS - 1, SHARDS);
    REQUIRE(options_goal(options, *code, &g, NULL) == BCHMIN_OK);
    REQUIRE(plan_open(&p, &g, NULL) == BCHMIN_OK && p.territory);
    bchmin_options_free(options);
    return &p;
}

static uint64_t claim_on(const territory *t, const bchmin_code *code, const uint64_t *word) {
    uint64_t row[HEAVIEST] = {0}, canonical[HEAVIEST];
    ff_narrow(t->f, row, word, t->weight);
    const stabiliser s = canonical_word(t->f, code->d, row, t->weight, canonical);
    return t->first_claim(t, row, &s);
}

/* An element of a random subfield. Maps that are made of those often keep a word in its fold. */
static uint64_t from_subfield(ref_field f, uint64_t *seed) {
    unsigned degree = 1 + (unsigned)(ref_random(seed) % f.m);
    while (f.m % degree)
        degree++;
    uint64_t x = ref_element(f, seed), trace = 0;
    for (unsigned k = 0; k < f.m; k += degree, x = ref_frobenius(f, x, degree))
        trace ^= x;
    return trace;
}

/* Returns how many of the images were decided. */
static size_t check_images(const territory *t, const bchmin_code *code, const uint64_t *word,
                           uint64_t claim, uint64_t *seed) {
    const ref_field f = field_of(code);
    size_t decided = 0;
    for (size_t trial = 0; trial < 4; trial++) {
        const uint64_t a = from_subfield(f, seed), b = trial % 2 ? from_subfield(f, seed) : 0;
        const unsigned k = (unsigned)(ref_random(seed) % f.m);
        uint64_t image[HEAVIEST];
        for (size_t j = 0; j < t->weight; j++)
            image[(j + trial) % t->weight] =
                ref_mul(f, a ? a : 1, ref_frobenius(f, word[j], k)) ^ b;
        const uint64_t again = claim_on(t, code, image);
        REQUIRE(again == claim || again == UNDECIDED);
        decided += again == claim;
    }
    return decided;
}

TEST(finds_are_mostly_the_shards_own_from_whichever_word_they_are_seen) {
    enum { FINDS = 32 };
    uint64_t seed = 1;
    for (size_t r = 0; r < (effort() ? COUNT_OF(steered) : 4); r++) {
        bchmin_code *code;
        plan *p = plan_with_territory(steered[r], &code);
        source *s = p->relay.leg[0].source;
        size_t own = 0, decided = 0;
        for (size_t finds = 0, at = 0; finds < FINDS; finds++, at++) {
            for (; at == s->size; at = 0)
                REQUIRE(!s->dry && s->advance(s, FINDS, NULL) == BCHMIN_OK);
            uint64_t row[2 * HEAVIEST], word[HEAVIEST];
            s->fetch(s, at, 1, row);
            ff_widen(&code->field, word, row, p->territory->weight);
            const uint64_t claim = claim_on(p->territory, code, word);
            REQUIRE(claim != UNDECIDED);
            own += claim != UNCLAIMED && claim % SHARDS == SHARDS - 1;
            decided += check_images(p->territory, code, word, claim, &seed);
        }
        REQUIRE(own > FINDS / 2 && decided > FINDS / 2);
        plan_close(p);
        bchmin_code_free(code);
    }
}

/* Returns how many orbits there are among the words of all shards. */
static size_t orbits_of_shards(const char *request, size_t *words) {
    static uint64_t rows[3000 * HEAVIEST];
    bchmin_code *code;
    plan_close(plan_with_territory(request, &code));
    *words = 0;
    for (unsigned k = 0; k < SHARDS; k++) {
        harvest h = gather_valid("%s orbits=1 shard=%u/%d", request, k, SHARDS);
        for (size_t w = 0; w < h.count; w++) {
            uint64_t word[HEAVIEST] = {0}, *row = rows + (*words)++ * HEAVIEST;
            memcpy(word + 1, h.words + w * h.weight, h.weight * sizeof *word);
            ff_narrow(&code->field, memset(row, 0, sizeof word), word, h.weight + 1);
            canonical_word(&code->field, code->d, row, h.weight + 1, row);
        }
        harvest_free(&h);
    }
    bchmin_code_free(code);
    return sort_rows(rows, HEAVIEST, *words);
}

/* These take so many of the orbits that shards without a rule would share dozens. */
TEST(shards_share_no_orbit) {
    static const char *const requests[] = {
        "m=10 t=5 n=3000 method=sieve", "m=10 t=13 n=2500 method=fold",
        "m=9 t=7 n=2000 method=information-set", "m=14 t=10 n=600 method=composition"};
    for (size_t r = 0; r < (effort() ? COUNT_OF(requests) : 1); r++) {
        size_t words;
        const size_t orbits = orbits_of_shards(requests[r], &words);
        REQUIRE(words >= 300 && orbits == words);
    }
}

TEST(a_shard_does_its_share_where_orbits_are_plentiful) {
    static const char *const searches[] = {"m=13 t=10 n=4000 method=composition",
                                           "m=9 t=7 n=4000 method=information-set",
                                           "m=9 t=7 n=600 method=information-set orbits=1",
                                           "m=9 t=7 n=4000 orbits=1",
                                           "m=10 t=13 n=2500 method=fold orbits=1",
                                           "m=31 t=5 n=1000 method=completion orbits=1",
                                           "m=13 t=8 n=600 orbits=1",
                                           "m=13 t=16 n=48 orbits=1",
                                           "m=13 t=8 n=2e9 skip=",
                                           "m=13 t=8 length=4200 n=4000"};
    for (size_t k = 0; k < (effort() ? COUNT_OF(searches) : 1); k++) {
        const bool skips = strstr(searches[k], "skip");
        harvest whole = gather("%s%s", searches[k], skips ? "1999999999" : "");
        harvest part = gather("%s%s shard=5/8 threads=1", searches[k], skips ? "249999999" : "");
        REQUIRE(whole.status == BCHMIN_OK && part.status == BCHMIN_OK);
        REQUIRE(part.successes < whole.successes / 3);
        harvest_free(&whole);
        harvest_free(&part);
    }
}

/* Here the claims of eight shards would take most of each other's finds. */
TEST(a_shard_that_cannot_be_steered_does_no_more_than_the_whole) {
    harvest whole = gather("m=14 t=12 n=2000 orbits=1");
    harvest last = gather("m=14 t=12 n=2000 orbits=1 shard=7/8");
    REQUIRE(last.count == 250 && last.successes < 3 * whole.successes / 2);
    harvest_free(&whole);
    harvest_free(&last);
}

RUN_TESTS(CASE(a_shard_that_cannot_be_steered_does_no_more_than_the_whole),
          CASE(finds_are_mostly_the_shards_own_from_whichever_word_they_are_seen),
          CASE(shards_share_no_orbit), CASE(a_shard_does_its_share_where_orbits_are_plentiful))
