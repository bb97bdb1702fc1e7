/* A file of words: the header of its format, then the words. */
#ifndef BCHMIN_FILES_WORD_FILE_H
#define BCHMIN_FILES_WORD_FILE_H

#include "engine/files/names.h"
#include "output.h"

enum { HEADER_BYTES = 1400, NPY_HEADER = 128 };

typedef struct {
    output out;
    const bchmin_code *code;
    const char *format;
    bool low_first;
    const char *remark; /* more for a text header; may be NULL */
    uint64_t promised;  /* words that will surely come; 0 if not known */
    uint64_t words;
    FILE *spool; /* holds the rows of an .npy stream until their number is known */
} word_file;

bool is_binary_format(const char *format);
bool has_text_header(const char *format);

/* Returns its size. `words` matters only to npy. */
size_t word_file_header(const word_file *w, uint64_t words, char header[HEADER_BYTES]);

/* Creates the output, which must have been initialised. */
bchmin_status word_file_create(word_file *w, bchmin_error *error);

/* Has the signature of a bchmin_sink. */
int word_file_put(void *file, const void *bytes, size_t size, size_t words);

/* Completes the header, then calls output_conclude. */
bchmin_status word_file_conclude(word_file *w, bchmin_status status, char suffix[32],
                                 bchmin_error *error);

#endif
