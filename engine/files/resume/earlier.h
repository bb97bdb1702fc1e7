/* Unfinished runs of an earlier release. This release may choose other words for their request, so
 * it cannot count on making them again, and every whole word on the disk is kept. */
#ifndef BCHMIN_FILES_RESUME_EARLIER_H
#define BCHMIN_FILES_RESUME_EARLIER_H

#include "checkpoint.h"

bool is_from_earlier_release(const checkpoint *record);

/* FORMAT_DEFAULT if the record names none. */
word_format recorded_format(const checkpoint *record);

/* The words of a full member; 0 unless the file is gzip. */
uint64_t recorded_member_words(const checkpoint *record);

/* Whether two identities differ only in what a release decides for itself. */
bool same_options(const char *earlier, const char *identity);

/* Moves the record's marks to the end of the last valid word in its file. */
bchmin_status find_last_word(checkpoint *record, const output *out, bchmin_error *error);

/* Makes a valid file of those words, and removes the record. Returns BCHMIN_INCOMPLETE, with a
 * message that says where they are, unless that fails. */
bchmin_status close_earlier_run(checkpoint *record, word_file *file, bchmin_error *error);

/* That of an npy file of any release, which need not be finished. The file may be NULL. */
size_t size_of_npy_header(FILE *file, bool gzip);

/* Whether the next bytes are the npy header in w->header, which has `size` bytes. They may also
 * have the label as a comment, as release 0.2.0 wrote it. */
bool is_earlier_npy_header(FILE *old, const word_file *w, size_t size);

#endif
