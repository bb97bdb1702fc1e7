/* What a file of words has before and after them. The label is the part that names the code:
 * "bchmin format=hex m=16 poly=0x1100b d=28". */
#ifndef BCHMIN_FILES_LABEL_H
#define BCHMIN_FILES_LABEL_H

#include "engine/files/text.h"
#include "engine/word/layout.h"

/* A remark is more fields for a label. This holds a subspace of 63 dimensions, and a shift. */
enum { REMARK_BYTES = 1200 };

/* The size that NumPy gives the header of any array of ours, and the largest that an earlier
 * release wrote. */
enum { NPY_HEADER = 128, LONGEST_NPY_HEADER = 256 };

/* An .npy header has no place for a label that all its readers accept, but they all stop at the end
 * of the data. So the label follows the data, as a line that begins so. */
#define NPY_TRAILER_START "\n# bchmin "
enum { MOST_TRAILER_BYTES = 512 };

typedef struct {
    const bchmin_code *code;
    layout as;
    size_t npy_header; /* the size of the header, in a file that is begun already; else 0 */
} file_kind;

/* Whether the header holds the number of words. It then has the same size for every number. */
static inline bool header_counts(word_format format) {
    return format == FORMAT_NPY || format == FORMAT_MTX;
}

/* Whether the header is a comment, which may come again between two words. */
static inline bool header_repeats(word_format format) {
    return format == FORMAT_HEX || format == FORMAT_DEC || format == FORMAT_LOG ||
           format == FORMAT_BITS;
}

/* It bounds a trailer too. */
size_t most_header_bytes(const file_kind *kind);

/* Returns its size, which is 0 for raw and compact. */
size_t write_header(const file_kind *kind, uint64_t words, const char *remark, char *header);

/* Writes what follows the words as a string, and returns its size. That is 0 except for npy. */
size_t write_trailer(const file_kind *kind, char *trailer);

#endif
