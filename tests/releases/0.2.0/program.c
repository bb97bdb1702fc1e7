/* A program as a user of release 0.2.0 wrote it. It must build and pass with every later release,
 * so it is never edited. It uses the handles and the structs that the release added. */
#include <bchmin.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bchmin_error error;

#define CHECK(condition) ((condition) ? (void)0 : fail(#condition))
#define CALL(call) CHECK((call) == BCHMIN_OK)

_Noreturn static void fail(const char *what) {
    fprintf(stderr, "%s is false; the last message was '%s'\n", what, error.message);
    exit(1);
}

/* Names and values in turn. */
static bchmin_options *options_from(const char *const *pairs) {
    bchmin_options *options = bchmin_options_new();
    for (; *pairs; pairs += 2)
        CALL(bchmin_options_set(options, pairs[0], pairs[1], &error));
    return options;
}

#define OPTIONS(...) options_from((const char *const[]){__VA_ARGS__, NULL})

static void name_a_code(void) {
    bchmin_options *options = OPTIONS("genpoly", "0x769", "length", "30");
    bchmin_code *code;
    char name[BCHMIN_NAME_BYTES], generator[8];
    CALL(bchmin_code_new(options, &code, &error));
    bchmin_code_name(code, name);
    CALL(bchmin_code_generator(code, generator, sizeof generator, &error));
    CHECK(strstr(name, "BCH(30, 20)") && !strcmp(generator, "0x769"));
    CHECK(!bchmin_code_get(code, BCHMIN_EXTENDED) && !*bchmin_code_warning(code));
    bchmin_code_free(code);
    bchmin_options_free(options);
}

static void take_a_census(void) {
    bchmin_options *options = OPTIONS("m", "7", "d", "22");
    bchmin_census *census, *again;
    bchmin_census_part part;
    uint64_t words[3][22];
    CALL(bchmin_census_new(options, &census, &error));
    while (!bchmin_census_get(census, BCHMIN_FINISHED))
        CALL(bchmin_census_step(census, &error));
    bchmin_census_save(census, &part);
    CHECK(part.orbits == 3);
    for (size_t k = 0; k < part.orbits; k++)
        CHECK(bchmin_census_orbit(census, k, words[k]) > 0);
    part.words = words[0];
    CALL(bchmin_census_new(options, &again, &error));
    CALL(bchmin_census_restore(again, &part, 1, &error));
    const bchmin_census_result *result = bchmin_census_result_of(again);
    CHECK(result->weight == 22 && result->has_orbits && result->orbits == 3);
    CHECK(!strcmp(result->words, "243840") && !strcmp(result->status, "probable"));
    bchmin_census_free(again);
    bchmin_census_free(census);
    bchmin_options_free(options);
}

static void test_a_decoder_that_always_fails(void) {
    bchmin_options *options = OPTIONS("code", "pocsag", "kind", "correctable", "n", "9");
    bchmin_tester *tester;
    CALL(bchmin_tester_new(options, &tester, &error));
    while (!bchmin_tester_get(tester, BCHMIN_FINISHED)) {
        const char *word;
        CALL(bchmin_tester_next(tester, &word, &error));
        if (word)
            CALL(bchmin_tester_answer(tester, BCHMIN_ANSWERED, "fail", 4, &error));
    }
    const bchmin_score *score = bchmin_tester_score(tester, 0);
    const bchmin_finding *finding = bchmin_tester_finding(tester, 0);
    CHECK(score->tried == 9 && score->wrong == 9 && score->first_wrong == 1);
    CHECK(finding->words == 9 && !strcmp(finding->answer, "fail") && strlen(finding->word) == 32);
    bchmin_tester_free(tester);
    bchmin_options_free(options);
}

static void count_notes(void *notes, bchmin_notice kind, const char *text) {
    *(int *)notes += kind == BCHMIN_NOTE && *text;
}

static void write_and_read_a_file(void) {
    const char *path = "release-0.2.0.npy";
    bchmin_options *options = OPTIONS("code", "250,202", "n", "100", "values", "positions");
    bchmin_options *none = bchmin_options_new();
    bchmin_task *task = bchmin_task_new();
    bchmin_reader *reader;
    const void *words;
    size_t total = 0;
    int notes = 0;
    bchmin_task_on_message(task, count_notes, &notes);
    CALL(bchmin_task_enumerate(task, options, path, &error));
    CHECK(notes > 0 && !strcmp(bchmin_task_file(task), path));
    CALL(bchmin_task_verify(task, none, &path, 1, NULL, &error));
    CHECK(bchmin_task_get(task, BCHMIN_WORDS) == 100 && !bchmin_task_get(task, BCHMIN_BAD));
    CALL(bchmin_reader_new(task, none, path, &reader, &error));
    CHECK(bchmin_code_get(bchmin_reader_code(reader), BCHMIN_LENGTH) == 250);
    for (size_t count = 1; count; total += count)
        CALL(bchmin_reader_next(reader, &words, &count, &error));
    CHECK(total == 100 && !remove(path));
    bchmin_reader_free(reader);
    bchmin_task_free(task);
    bchmin_options_free(none);
    bchmin_options_free(options);
}

int main(void) {
    name_a_code();
    take_a_census();
    test_a_decoder_that_always_fails();
    write_and_read_a_file();
    return 0;
}
