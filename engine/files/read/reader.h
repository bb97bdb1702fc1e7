/* Words from a user's file. Opening it works out the format and the code; batches.h has the rest.
 */
#ifndef BCHMIN_FILES_READER_H
#define BCHMIN_FILES_READER_H

#include "batches.h"

/* `in` must be open, and the reader takes it over. A file with no words fails. Call reader_close
 * even after a failure. */
bchmin_status reader_open(reader *r, reading how, const input *in, bchmin_error *error);
/* The same for a file, or for stdin if the path is "-". */
bchmin_status reader_open_path(reader *r, reading how, const char *path, bchmin_error *error);
void reader_close(reader *r);

/* Tells the task which lines and columns are passed over. */
void note_what_is_skipped(const reader *r);

/* After a batch: about how many words there are in all. It is 0 unless the input is a named,
 * regular file. Such a file can be opened again. */
uint64_t reader_expected_words(const reader *r);

/* How many words the file says that it has; 0 if it does not say. */
static inline uint64_t reader_stated_words(const reader *r) {
    return r->npy.rows + r->mtx.rows;
}

/* What r->lines counts: "line" or "word". */
static inline const char *reader_unit(const reader *r) {
    return r->source == FROM_ARRAY || r->source == FROM_MTX ? "word" : "line";
}

#endif
