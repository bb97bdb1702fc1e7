/* What a request gives does not depend on how it is run. */
#include "../harness.h"

#include <pthread.h>

static const char *const requests[] = {
    "m=16 d=28 n=30000",
    "m=13 d=27 n=20000",
    "m=32 d=56 n=6000",
    "m=64 d=120 n=3000",
    "m=20 d=2016 n=40",
    "m=10 d=28 n=20000",
    "m=7 d=24 n=9000",
    "m=6 d=11 all=1",
    "m=7 d=28 all=1 method=linear",
    "m=16 d=24 n=40000 translates=all",
    "m=40 d=8 n=20000",
    "m=6 d=4 all=1",
    "m=14 d=28 n=900 method=i3-even",
    "m=12 d=28 all=1 translates=one method=i3-even",
    "m=31 d=28 n=6000 method=i3-heuristic",
    "m=9 d=6 n=9000 method=i2-odd",
    "m=5 d=6 all=1 method=i2-odd",
    "m=12 d=47 n=500 method=gk",
    "m=12 d=14 n=300",
    "m=13 t=4 n=3000",
    "m=10 t=5 n=300 method=completion",
    "m=13 t=4 length=4148 n=100",
    "m=7 d=5 length=40 all=1",
    /* In these, methods take over from one another, or shifts and translates make up the rest. */
    "m=6 d=8 n=20000",
    "m=6 d=14 n=8064",
    "m=12 d=585 n=40",
    "m=16 d=3 length=500 n=30",
    "m=7 d=7 length=70 n=600",
    "m=7 d=6 length=40 n=200",
    "m=8 d=5 length=26 lightest=1 n=3",
    "m=6 d=10 all=1",
    /* Orbits: from each search, in slices, by marks, and one word of each. */
    "m=9 t=5 n=40000 method=sieve",
    "m=11 t=7 n=3000 method=composition translates=all",
    "m=8 d=22 n=50 method=information-set",
    "m=9 d=42 n=2000 method=fold",
    "m=7 d=22 all=1 translates=one",
    "m=7 d=12 all=1 orbits=1",
    "m=12 t=6 n=60 orbits=1 method=sieve",
    "m=13 t=13 n=30 orbits=1 method=composition",
    "m=12 t=200 length=2500 n=20 lightest=1 method=generator",
    /* One orbit of heavy words, whose translates make up the rest. */
    "m=12 d=1365 n=40",
};

/* Under sanitizers, the last would take as long as all the others. */
static size_t count_requests(void) {
    return COUNT_OF(requests) - !effort();
}

static void require_same_bytes(const harvest *expected, harvest h) {
    REQUIRE(h.status == BCHMIN_OK && h.size == expected->size &&
            !memcmp(h.bytes, expected->bytes, h.size));
    harvest_free(&h);
}

TEST(threads_and_kernels_give_the_same_bytes) {
    for (size_t r = 0; r < count_requests(); r++)
        for (int text = 0; text < 2; text++) {
            const char *format = text ? "hex" : "raw", *kernel;
            harvest first = gather("%s format=%s threads=1", requests[r], format);
            require_same_bytes(&first, gather("%s format=%s threads=5", requests[r], format));
            for (size_t k = 1; (kernel = bchmin_list_entry(BCHMIN_KERNELS, k, NULL)); k++)
                if (effort() || (r + k + (size_t)text) % 4 == 0)
                    require_same_bytes(&first, gather("%s format=%s threads=2 kernel=%s",
                                                      requests[r], format, kernel));
            harvest_free(&first);
        }
}

TEST(a_seed_changes_the_words) {
    for (size_t r = 0; r < count_requests(); r++) {
        harvest a = gather("%s", requests[r]), b = gather("%s seed=7", requests[r]);
        REQUIRE(a.size == b.size &&
                (strstr(requests[r], "all=1") || memcmp(a.bytes, b.bytes, a.size) != 0));
        harvest_free(&a);
        harvest_free(&b);
    }
}

TEST(skipping_gives_the_tail) {
    uint64_t seed = 6;
    for (size_t r = 0; r < count_requests(); r++) {
        harvest whole = gather("%s shard=1/2", requests[r]);
        const size_t skipped = ref_random(&seed) % whole.count,
                     bytes = skipped * (whole.size / whole.count);
        require_same_bytes(&(harvest){.bytes = whole.bytes + bytes, .size = whole.size - bytes},
                           gather("%s shard=1/2 skip=%zu", requests[r], skipped));
        harvest_free(&whole);
    }
}

TEST(shards_are_disjoint_and_add_up) {
    for (size_t r = 0; r < count_requests(); r++) {
        harvest whole = gather("%s", requests[r]);
        const size_t row = whole.weight * sizeof(uint64_t);
        uint64_t *joined = malloc(whole.count * row);
        size_t count = 0;
        REQUIRE(joined);
        for (unsigned k = 0; k < 3; k++) {
            harvest part = gather("%s shard=%u/3", requests[r], k);
            REQUIRE(part.status == BCHMIN_OK && part.count && count + part.count <= whole.count);
            REQUIRE(ref_are_words(part.field, part.d, part.words, part.weight,
                                  part.weight > 1000 ? 1 : part.count / 50 + 1));
            memcpy(joined + count * whole.weight, part.words, part.count * row);
            count += count_and_free(part);
        }
        REQUIRE(count == whole.count && sort_rows(joined, whole.weight, count) == count);
        sort_rows(whole.words, whole.weight, count);
        REQUIRE(!strstr(requests[r], "all=1") || !memcmp(joined, whole.words, count * row));
        free(joined);
        harvest_free(&whole);
    }
}

TEST(the_ranks_of_a_shard_give_that_shards_words) {
    for (size_t r = 0; r < count_requests(); r++) {
        harvest whole = gather("%s shard=1/2", requests[r]);
        uint64_t *joined = malloc(whole.count * whole.weight * sizeof *joined);
        size_t count = 0;
        REQUIRE(joined);
        for (unsigned k = 0; k < 3; k++) {
            harvest part = gather("%s shard=1/2 rank=%u/3", requests[r], k);
            REQUIRE(part.status == BCHMIN_OK && count + part.count <= whole.count);
            memcpy(joined + count * whole.weight, part.words,
                   part.count * whole.weight * sizeof *joined);
            count += count_and_free(part);
        }
        REQUIRE(count == whole.count && sort_rows(joined, whole.weight, count) == count);
        sort_rows(whole.words, whole.weight, count);
        REQUIRE(!memcmp(joined, whole.words, count * whole.weight * sizeof *joined));
        free(joined);
        harvest_free(&whole);
    }
}

TEST(a_shard_of_auto_does_its_share_of_the_work) {
    harvest whole = gather("m=16 d=28 n=4e7 skip=39999999"),
            part = gather("m=16 d=28 n=4e7 shard=7/8 skip=4999999");
    assert_true(part.trials < whole.trials / 6);
    harvest_free(&whole);
    harvest_free(&part);
}

TEST(compact_words_are_the_listed_ones) {
    static const char *const cases[] = {"m=16 d=28", "m=9 d=23 translates=all",
                                        "m=9 d=24 translates=all", "m=8 d=8 translates=all"};
    static bchmin_compact words[300];
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        harvest listed = gather("%s n=300", cases[c]);
        bchmin_options *options = options_of("%s n=300 format=compact", cases[c]);
        bchmin_search *search;
        REQUIRE(bchmin_search_new(options, &search, NULL) == BCHMIN_OK);
        for (size_t done = 0, count; !bchmin_search_get(search, BCHMIN_FINISHED); done += count)
            REQUIRE(bchmin_search_read(search, words + done, done + 7 < 300 ? 7 : 300 - done,
                                       &count, NULL) == BCHMIN_OK);
        for (size_t k = 0; k < 300; k++) {
            uint64_t expanded[28];
            REQUIRE(bchmin_expand(bchmin_search_code(search), &words[k], expanded, 28, NULL) ==
                    BCHMIN_OK);
            REQUIRE(!memcmp(expanded, listed.words + k * listed.weight,
                            listed.weight * sizeof *expanded));
        }
        bchmin_search_free(search);
        bchmin_options_free(options);
        harvest_free(&listed);
    }
}

static void *gather_in_thread(void *result) {
    *(harvest *)result = gather("m=31 d=28 n=20000 method=i3-heuristic threads=2");
    return NULL;
}

TEST(two_searches_run_at_once) {
    harvest results[3];
    pthread_t threads[2];
    for (size_t k = 0; k < 2; k++)
        pthread_create(&threads[k], NULL, gather_in_thread, &results[k]);
    for (size_t k = 0; k < 2; k++)
        pthread_join(threads[k], NULL);
    gather_in_thread(&results[2]);
    require_same_bytes(&results[2], results[0]);
    require_same_bytes(&results[2], results[1]);
    harvest_free(&results[2]);
}

typedef struct {
    bchmin_search *search;
    uint64_t words;
    int how; /* 0 cancels, 1 stops from the sink, and 2 from the progress callback */
} stopper;

static int count_then_stop(void *user, const void *bytes, size_t size, size_t words) {
    stopper *s = user;
    (void)bytes, (void)size;
    if (s->words && s->how == 1)
        return 1;
    s->words += words;
    if (s->how == 0)
        bchmin_search_cancel(s->search);
    return 0;
}

static int stop_if_asked(void *user, const bchmin_search *search) {
    return ((stopper *)user)->how == 2 && bchmin_search_get(search, BCHMIN_WORDS);
}

TEST(a_search_stops_when_told_and_knows_what_it_delivered) {
    bchmin_options *options = options_of("m=32 d=28 n=1e15 threads=3");
    for (int how = 0; how < 3; how++) {
        stopper s = {.how = how};
        REQUIRE(bchmin_search_new(options, &s.search, NULL) == BCHMIN_OK);
        assert_int_equal(bchmin_search_run(s.search, count_then_stop, stop_if_asked, &s, NULL),
                         BCHMIN_STOPPED);
        assert_int_equal(bchmin_search_get(s.search, BCHMIN_WORDS), s.words);
        bchmin_search_free(s.search);
    }
    bchmin_options_free(options);
}

RUN_TESTS(CASE(threads_and_kernels_give_the_same_bytes), CASE(a_seed_changes_the_words),
          CASE(skipping_gives_the_tail), CASE(shards_are_disjoint_and_add_up),
          CASE(the_ranks_of_a_shard_give_that_shards_words),
          CASE(a_shard_of_auto_does_its_share_of_the_work), CASE(compact_words_are_the_listed_ones),
          CASE(two_searches_run_at_once),
          CASE(a_search_stops_when_told_and_knows_what_it_delivered))
