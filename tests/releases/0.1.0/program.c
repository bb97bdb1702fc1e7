/* A program as a user of release 0.1.0 wrote it. It must build and pass with every later release,
 * so it is never edited. It uses each handle, and reads each struct of bchmin.h. */
#include <bchmin.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bchmin_error error;

#define CHECK(condition) check(condition, #condition)
#define CALL(call) CHECK((call) == BCHMIN_OK)

static void check(int holds, const char *what) {
    if (holds)
        return;
    fprintf(stderr, "%s is false; the last message was '%s'\n", what, error.message);
    exit(1);
}

static bchmin_options *options_from(const char *text) {
    bchmin_options *options = bchmin_options_new();
    char name[32], value[32];
    for (int used; sscanf(text, " %31[^=]=%31s%n", name, value, &used) == 2; text += used)
        CALL(bchmin_options_set(options, name, value, &error));
    return options;
}

static int count_words(void *total, const void *bytes, size_t size, size_t words) {
    *(size_t *)total += words;
    return !bytes || !size;
}

static void search_and_verify(void) {
    static uint16_t words[1000][28];
    static uint64_t verdicts[1000];
    bchmin_options *options = options_from("m=16 d=28 threads=2");
    bchmin_search *search;
    bchmin_verifier *verifier;
    CALL(bchmin_options_set_number(options, "n", 1000, &error));
    CALL(bchmin_search_new(options, &search, &error));
    CHECK(bchmin_search_get(search, BCHMIN_PLANNED) == 1000);
    CHECK(bchmin_search_get(search, BCHMIN_CERTAIN) == 1);
    CHECK(strcmp(bchmin_search_method(search), "auto") != 0);
    CHECK(strstr(bchmin_search_identity(search), "d=28") != NULL);
    for (size_t done = 0, count; !bchmin_search_get(search, BCHMIN_FINISHED); done += count)
        CALL(bchmin_search_read(search, words + done, 1000 - done, &count, &error));
    bchmin_search_free(search);
    memcpy(words[999], words[4], sizeof *words);
    words[7][0] ^= 1;
    CALL(bchmin_verifier_new(options, &verifier, &error));
    CALL(bchmin_verifier_add(verifier, words, 1000, NULL, verdicts, &error));
    for (size_t k = 0; k < 1000; k++)
        CHECK(verdicts[k] == (k == 7 ? BCHMIN_INVALID : k == 999 ? 5 : BCHMIN_VALID));
    bchmin_verifier_free(verifier);
    bchmin_options_free(options);
}

static void search_to_the_end(void) {
    bchmin_options *options = options_from("m=8 d=28 method=i3-even n=100 format=hex");
    bchmin_search *search;
    size_t total = 0;
    CALL(bchmin_search_new(options, &search, &error));
    CHECK(bchmin_search_run(search, count_words, NULL, &total, &error) == BCHMIN_INCOMPLETE);
    CHECK(total == 12 && bchmin_search_get(search, BCHMIN_EXHAUSTED));
    bchmin_search_free(search);
    bchmin_options_free(options);
}

/* The weight must be known before the first word, since it sizes the array. */
static void take_the_lightest(void) {
    bchmin_options *options = options_from("m=5 t=4 lightest=1");
    bchmin_search *search;
    uint16_t raw[11];
    uint64_t word[11];
    CALL(bchmin_search_new(options, &search, &error));
    const bchmin_code *code = bchmin_search_code(search);
    CHECK(bchmin_code_get(code, BCHMIN_DISTANCE) == 9);
    CHECK(bchmin_code_get(code, BCHMIN_WEIGHT) == 11);
    for (size_t count = 0; !count;)
        CALL(bchmin_search_read(search, raw, 1, &count, &error));
    for (size_t k = 0; k < 11; k++)
        word[k] = raw[k];
    CALL(bchmin_check(code, word, 11, &error));
    bchmin_search_free(search);
    bchmin_options_free(options);
}

static void use_single_words(void) {
    bchmin_options *options = options_from("poly=0x11d d=12 format=compact");
    bchmin_search *search;
    bchmin_writer *writer;
    bchmin_code *code;
    bchmin_compact compact;
    bchmin_count count;
    bchmin_conversion down = {.up = 0, .dimension = 1};
    uint64_t word[12], half[6];
    size_t written = 0;
    CALL(bchmin_code_new(options, &code, &error));
    CHECK(strcmp(bchmin_code_polynomial(code), "0x11d") == 0);
    CALL(bchmin_code_count(code, &count, &error));
    CHECK(strcmp(count.words, "43182720") == 0 && !count.is_total);
    CALL(bchmin_search_new(options, &search, &error));
    for (size_t found = 0; !found;)
        CALL(bchmin_search_read(search, &compact, 1, &found, &error));
    CHECK(compact.quadric_size == 4 && compact.span_size == 1);
    CALL(bchmin_expand(code, &compact, word, 12, &error));
    CALL(bchmin_convert(code, &down, word, 12, half, 6, &error));
    CHECK(down.basis[0] == compact.span[0]);
    CALL(bchmin_writer_new(options, &writer, &error));
    CALL(bchmin_writer_put(writer, word, NULL, count_words, &written, &error));
    CHECK(written == 1);
    CALL(bchmin_to_positions(code, word, 12, &error));
    CALL(bchmin_to_elements(code, word, 12, &error));
    CALL(bchmin_check(code, word, 12, &error));
    bchmin_writer_free(writer);
    bchmin_search_free(search);
    bchmin_code_free(code);
    bchmin_options_free(options);
}

static void run_a_study(void) {
    bchmin_options *options = options_from("method=i3-even m=10 exhaustive=1");
    bchmin_study *study;
    uint64_t failures;
    double low, high;
    CALL(bchmin_study_new(options, &study, &error));
    while (!bchmin_study_get(study, BCHMIN_FINISHED))
        CALL(bchmin_study_step(study, &error));
    CHECK(bchmin_study_get(study, BCHMIN_SUCCESSES) == 360);
    CHECK(bchmin_code_get(bchmin_study_code(study), BCHMIN_WEIGHT) == 28);
    CHECK(strcmp(bchmin_study_cause(study, 0, &failures), "in_gf4") == 0 && failures == 4);
    CALL(bchmin_interval(360, 1024, 0.95, &low, &high, &error));
    CHECK(low < 360 / 1024.0 && 360 / 1024.0 < high);
    bchmin_study_free(study);
    bchmin_options_free(options);
}

static void make_vectors(void) {
    bchmin_options *options = options_from("code=nand-512 kind=miscorrect n=3");
    bchmin_vectors *vectors;
    CALL(bchmin_vectors_new(options, &vectors, &error));
    while (!bchmin_vectors_get(vectors, BCHMIN_FINISHED)) {
        const bchmin_vector *v;
        CALL(bchmin_vectors_next(vectors, &v, &error));
        CHECK(!v || (strcmp(v->expect, "miscorrect") == 0 && v->weight == 9 &&
                     v->error_count == 5 && v->flip_count == 4 && v->errors[4] < 4148));
    }
    CHECK(bchmin_vectors_get(vectors, BCHMIN_WORDS) == 3);
    bchmin_vectors_free(vectors);
    bchmin_options_free(options);
}

int main(void) {
    CHECK(strcmp(bchmin_list_entry(BCHMIN_METHODS, 0, NULL), "auto") == 0);
    CHECK(bchmin_method_applies("i3-even", 16, 28) && !bchmin_method_applies("i3-even", 15, 28));
    search_and_verify();
    search_to_the_end();
    take_the_lightest();
    use_single_words();
    run_a_study();
    make_vectors();
    return 0;
}
