/* Pins the words of every method to the library's STREAM_VERSION.
 *
 * streams/VERSION.tsv has a digest of the bytes of each request. If this test fails, some request
 * gives other words than it did. Either undo that, or raise STREAM_VERSION and rename the table,
 * with the digests that the failure prints. A table that was released is never edited.
 *
 * BCHMIN_TEST_KERNEL names the back end, which is otherwise the fastest. */
#include "../harness.h"

/* FNV-1a (Fowler, Noll and Vo). */
static uint64_t digest_of(const unsigned char *bytes, size_t size) {
    uint64_t digest = 0xcbf29ce484222325;
    for (size_t k = 0; k < size; k++)
        digest = (digest ^ bytes[k]) * 0x100000001b3;
    return digest;
}

static FILE *open_digests(void) {
    char name[64];
    snprintf(name, sizeof name, "../tests/engine/streams/%u.tsv", bchmin_stream_version());
    return open_table(name);
}

TEST(each_request_gives_the_pinned_bytes) {
    FILE *table = open_digests();
    const char *named = getenv("BCHMIN_TEST_KERNEL");
    const char *kernel = named ? named : bchmin_list_entry(BCHMIN_KERNELS, 0, NULL);
    size_t changed = 0;
    for (char line[512], *request; (request = table_row(table, line));) {
        const uint64_t pinned = next_number(&request);
        harvest h = gather("%s kernel=%s", request, kernel);
        REQUIRE(h.status == BCHMIN_OK);
        const uint64_t found = digest_of(h.bytes, h.size);
        if (found != pinned)
            print_error("0x%016" PRIx64 "%s", found, request);
        changed += found != pinned;
        harvest_free(&h);
    }
    assert_int_equal(changed, 0);
}

TEST(every_method_is_pinned) {
    const char *method;
    for (size_t k = 0; (method = bchmin_list_entry(BCHMIN_METHODS, k, NULL)); k++) {
        FILE *table = open_digests();
        char wanted[64], line[512];
        bool pinned = false;
        snprintf(wanted, sizeof wanted, "method=%s ", method);
        while (table_row(table, line))
            pinned |= strstr(line, wanted) != NULL;
        if (!pinned)
            fail_msg("no request has %s", wanted);
    }
}

RUN_TESTS(CASE(each_request_gives_the_pinned_bytes), CASE(every_method_is_pinned))
