/* Words from a user's file. It works out the format and the code, then gives batches. */
#ifndef BCHMIN_FILES_READER_H
#define BCHMIN_FILES_READER_H

#include "state.h"

typedef struct {
    size_t count;
    const void *words;     /* raw, or bchmin_compact */
    const uint64_t *lines; /* NULL if the words are just numbered */
    /* A row after them that is no word of the code at all; NULL if there is none. */
    const uint64_t *misfit;
    size_t misfit_size;
    uint64_t misfit_line;
    bchmin_error misfit_reason;
} word_batch;

/* Start from a reader that has only `task`, `given` and `converting`. `in` must be open; the reader
 * takes it over. Call reader_close even after a failure. */
bchmin_status reader_open(reader *r, const input *in, bchmin_error *error);
/* The same for a file, or for stdin if the path is "-". */
bchmin_status reader_open_path(reader *r, const char *path, bchmin_error *error);
void reader_close(reader *r);

/* After a batch: about how many words there are in all. It is 0 unless the input is a named,
 * regular file. Such a file can be read again from its start. */
uint64_t reader_expected_words(const reader *r);
bchmin_status reader_reopen(reader *r, bchmin_error *error);

/* Gives a batch with neither words nor a misfit only at the end. A file with no words fails. */
bchmin_status reader_next(reader *r, word_batch *batch, bchmin_error *error);

/* In place of that, if r->any_weight: leaves the next word's elements in r->rows. `misfit` is empty
 * unless the row is no set of elements at all. */
bchmin_status reader_next_row(reader *r, bool *found, bchmin_error *misfit, bchmin_error *error);

/* "line" for text, and "word" for binary files. */
const char *reader_unit(const reader *r);

/* Widens word `index` of a batch of raw words. */
void batch_word(const reader *r, const word_batch *batch, size_t index, uint64_t *word);

#endif
