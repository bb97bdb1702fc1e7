/* From an open file's rows to words of its code. */
#ifndef BCHMIN_FILES_READ_BATCHES_H
#define BCHMIN_FILES_READ_BATCHES_H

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

/* Makes room for batches. Call it again after a change to `how.expand`. */
bchmin_status prepare_batches(reader *r, bchmin_error *error);

/* Gives a batch with neither words nor a misfit only at the end. */
bchmin_status reader_next(reader *r, word_batch *batch, bchmin_error *error);

/* In place of that, if r->any_weight: leaves the next word's elements in r->rows. `misfit` is empty
 * unless the row is no set of elements at all. */
bchmin_status reader_next_row(reader *r, bool *found, bchmin_error *misfit, bchmin_error *error);

/* Takes one word, and says whether it is valid. Sets *line to its line or number. */
bool next_word_is_valid(reader *r, uint64_t *line);

/* The line or the number of a word in the latest batch. */
static inline uint64_t line_in_batch(const reader *r, const word_batch *batch, size_t index) {
    return batch->lines ? batch->lines[index] : r->words - batch->count + index + 1;
}

/* Checks one word of a batch. `elements` has room for a listed word, and is left with it. */
bchmin_status check_in_batch(const reader *r, const word_batch *batch, size_t index,
                             uint64_t *elements, bchmin_error *why);

/* Widens word `index` of a batch of raw words. */
void batch_word(const reader *r, const word_batch *batch, size_t index, uint64_t *word);

#endif
