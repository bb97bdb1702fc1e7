/* What a C caller of the tasks relies on. The program's and Python's tests cover the files. */
#include "../harness.h"

#include <unistd.h>

static char folder[] = "/tmp/bchmin-tasks-XXXXXX", path[64];

static void name_a_file(void) {
    memset(folder + strlen(folder) - 6, 'X', 6);
    REQUIRE(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/words.csv.gz", folder);
}

static void count_notice(void *counts, bchmin_notice kind, const char *text) {
    ((size_t *)counts)[kind] += *text && !strchr(text, '\n');
}

TEST(one_task_writes_reads_and_verifies_with_no_error_to_fill) {
    bchmin_options *request = options_of("poly=0x187 d=27 n=3000"), *none = bchmin_options_new();
    bchmin_task *task = bchmin_task_new();
    const harvest expected = gather("poly=0x187 d=27 n=3000");
    size_t notices[3] = {0}, count, total = 0;
    name_a_file();
    bchmin_task_on_message(task, count_notice, notices);
    assert_int_equal(bchmin_task_enumerate(task, request, path, NULL), BCHMIN_OK);
    assert_string_equal(bchmin_task_file(task), path);

    bchmin_reader *reader;
    const void *words;
    REQUIRE(bchmin_reader_new(task, none, path, &reader, NULL) == BCHMIN_OK);
    assert_string_equal(bchmin_code_polynomial(bchmin_reader_code(reader)), "0x187");
    for (; bchmin_reader_next(reader, &words, &count, NULL) == BCHMIN_OK && count; total += count)
        for (size_t k = 0; k < count; k++) {
            uint64_t word[27];
            for (size_t e = 0; e < COUNT_OF(word); e++)
                word[e] = ((const uint16_t *)words)[k * COUNT_OF(word) + e];
            ref_sort(word, COUNT_OF(word));
            assert_memory_equal(word, expected.words + (total + k) * COUNT_OF(word), sizeof word);
        }
    bchmin_reader_free(reader);
    assert_int_equal(total, count_and_free(expected));

    assert_int_equal(bchmin_task_verify(task, none, (const char *[]){path, path}, 2, NULL, NULL),
                     BCHMIN_BAD_WORD);
    assert_int_equal(bchmin_task_get(task, BCHMIN_DUPLICATES), total);
    assert_memory_equal(notices, ((size_t[]){1, 0, 20}), sizeof notices);
    REQUIRE(!unlink(path) && !rmdir(folder));
    assert_int_equal(bchmin_task_verify(task, none, (const char *[]){path}, 1, NULL, NULL),
                     BCHMIN_BAD_REQUEST);
    assert_int_equal(bchmin_task_get(task, BCHMIN_DUPLICATES), 0);
    bchmin_task_free(task);
    bchmin_options_free(request);
    bchmin_options_free(none);
}

static int stop(void *user, const char *unit, uint64_t done, uint64_t total) {
    (void)user, (void)unit, (void)done, (void)total;
    return 1;
}

TEST(a_progress_hook_stops_a_task_which_leaves_no_file) {
    bchmin_options *request = options_of("m=8 t=4 kind=random n=1e15");
    bchmin_task *task = bchmin_task_new();
    name_a_file();
    bchmin_task_on_progress(task, stop, NULL);
    assert_int_equal(bchmin_task_vectors(task, request, path, NULL, NULL), BCHMIN_STOPPED);
    REQUIRE(!rmdir(folder));
    bchmin_task_free(task);
    bchmin_options_free(request);
}

RUN_TESTS(CASE(one_task_writes_reads_and_verifies_with_no_error_to_fill),
          CASE(a_progress_hook_stops_a_task_which_leaves_no_file))
