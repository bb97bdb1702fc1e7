/* What a file of words begins with. The label is the part that names the code:
 * "bchmin format=hex m=16 poly=0x1100b d=28". */
#ifndef BCHMIN_FILES_LABEL_H
#define BCHMIN_FILES_LABEL_H

#include "engine/files/text.h"
#include "engine/word/layout.h"

/* A remark is more fields for a label. This holds a subspace of 63 dimensions, and a shift. */
enum { REMARK_BYTES = 1200 };

/* That of release 0.1.0, and the least that NumPy writes. */
enum { SHORT_NPY_HEADER = 128 };

typedef struct {
    const bchmin_code *code;
    layout as;
    bool short_npy; /* the header must stay at SHORT_NPY_HEADER, even if the label does not fit */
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

size_t most_header_bytes(const file_kind *kind);

/* Returns its size, which is 0 for raw and compact. */
size_t write_header(const file_kind *kind, uint64_t words, const char *remark, char *header);

#endif
