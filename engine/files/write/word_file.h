/* A file of words: the header of its format, the words, and for npy a trailer.
 *
 * Words come in through word_file_feed, which compresses them if the name ends in .gz. They go on
 * to word_file_put, unless the owner has set a sink of its own in between. */
#ifndef BCHMIN_FILES_WORD_FILE_H
#define BCHMIN_FILES_WORD_FILE_H

#include "label.h"
#include "output.h"

/* Start from zeros, with an `out.fd` of -1. */
typedef struct {
    output out;
    file_kind kind;
    bool gzip;
    size_t member_words; /* for gzip; only the last member has fewer */
    packer packer;
    char remark[REMARK_BYTES]; /* for the header */
    char *header;
    uint64_t promised; /* words that will surely come; 0 if not known */
    uint64_t words;    /* that word_file_put has taken */
    FILE *spool;       /* holds the words of a stream whose header must count them */
} word_file;

/* Decides what the path is, and touches nothing. */
bchmin_status word_file_init(word_file *w, bchmin_task *task, const char *path,
                             bchmin_error *error);

/* Says what it will hold. The layout must be settled. */
bchmin_status word_file_describe(word_file *w, const bchmin_code *code, layout as, unsigned threads,
                                 bchmin_error *error);

/* Each leaves its bytes in w->header, as the file has them, and returns their number. */
size_t word_file_header(word_file *w, uint64_t words);
size_t word_file_trailer(word_file *w);

/* The size of the first words among `words` words. */
size_t size_of_first_words(const word_file *w, const char *bytes, size_t size, size_t words,
                           size_t first);

bchmin_status word_file_create(word_file *w, bchmin_error *error);

/* Both are a bchmin_sink. After they fail, output_flush says why. */
int word_file_feed(void *file, const void *bytes, size_t size, size_t words);
int word_file_put(void *file, const void *bytes, size_t size, size_t words);

/* Feeds the header again, with another remark. */
void word_file_repeat_header(word_file *w, const char *remark);

/* Passes on the words that wait to be compressed. Returns 0, or fails as word_file_feed does. */
int word_file_drain(word_file *w);

/* Completes the header and adds the trailer, then calls output_conclude. */
bchmin_status word_file_conclude(word_file *w, bchmin_status status, char suffix[32],
                                 bchmin_error *error);

/* `keep` is as for output_close. */
void word_file_close(word_file *w, bool keep);

#endif
