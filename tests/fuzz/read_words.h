/* Reads a whole input as `verify` would, and checks the first word of each batch. */
#ifndef BCHMIN_TESTS_FUZZ_READ_WORDS_H
#define BCHMIN_TESTS_FUZZ_READ_WORDS_H

#include "engine/files/read/reader.h"

static inline void read_batches(reader *r) {
    bchmin_error error;
    uint64_t word[64];
    bchmin_error misfit;
    for (bool found;
         r->any_weight && reader_next_row(r, &found, &misfit, &error) == EXIT_OK && found;)
        if (!*misfit.message)
            bchmin_check_codeword(r->code, r->rows.values, r->rows.count, &error);
    for (word_batch batch; !r->any_weight && reader_next(r, &batch, &error) == EXIT_OK &&
                           (batch.count || batch.misfit);) {
        if (batch.count && reader_is_compact(r)) {
            bchmin_check_compact(r->code, batch.words, &error);
        } else if (batch.count && r->rows.weight <= LENGTH_OF(word)) {
            batch_word(r, &batch, batch.count - 1, word);
            bchmin_check(r->code, word, r->rows.weight, &error);
        }
    }
}

/* `flags` is a command line with spaces between its words. */
static inline void read_words(const char *flags, void *data, size_t size) {
    char line[128], *argv[16] = {0}, *rest;
    int argc = 0;
    snprintf(line, sizeof line, "verify %s", flags);
    for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        argv[argc++] = word;
    arguments a;
    bchmin_error error;
    input in;
    reader r;
    set_quiet(true);
    if (parse_arguments(&a, VERIFY, argc, argv, &error) != EXIT_OK ||
        input_adopt(&in, fmemopen(data, size, "rb"), "input", &error) != EXIT_OK)
        abort();
    if (reader_open(&r, &in, &a, &error) == EXIT_OK)
        read_batches(&r);
    reader_close(&r);
    bchmin_options_free(a.options);
}

#endif
