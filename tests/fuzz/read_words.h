/* Reads a whole input as `verify` would, and checks the first word of each batch. */
#ifndef BCHMIN_TESTS_FUZZ_READ_WORDS_H
#define BCHMIN_TESTS_FUZZ_READ_WORDS_H

#include "engine/files/read/reader.h"

static inline void read_batches(reader *r) {
    bchmin_error error;
    uint64_t word[64];
    bchmin_error misfit;
    for (bool found;
         r->any_weight && reader_next_row(r, &found, &misfit, &error) == BCHMIN_OK && found;)
        if (!*misfit.message)
            bchmin_check_codeword(r->code, r->rows.values, r->rows.count, &error);
    for (word_batch batch; !r->any_weight && reader_next(r, &batch, &error) == BCHMIN_OK &&
                           (batch.count || batch.misfit);) {
        if (batch.count && gives_compact(r)) {
            bchmin_check_compact(r->code, batch.words, &error);
        } else if (batch.count && r->rows.weight <= LENGTH_OF(word)) {
            batch_word(r, &batch, batch.count - 1, word);
            bchmin_check(r->code, word, r->rows.weight, &error);
        }
    }
}

/* `settings` are options as name=value, with spaces between them. */
static inline void read_words(const char *settings, void *data, size_t size) {
    char line[128], *rest;
    bchmin_options options = {0};
    bchmin_error error;
    snprintf(line, sizeof line, "%s", settings);
    for (char *name = strtok_r(line, "=", &rest); name; name = strtok_r(NULL, "=", &rest))
        if (bchmin_options_set(&options, name, strtok_r(NULL, " ", &rest), &error) != BCHMIN_OK)
            abort();
    input in;
    reader r;
    const reading how = {.task = bchmin_task_new(), .given = &options, .expand = size % 2};
    if (input_adopt(&in, fmemopen(data, size, "rb"), "input", &error) != BCHMIN_OK)
        abort();
    if (reader_open(&r, how, &in, &error) == BCHMIN_OK)
        read_batches(&r);
    reader_close(&r);
    bchmin_task_free(how.task);
}

#endif
