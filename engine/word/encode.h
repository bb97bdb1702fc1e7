/* From rows to the bytes of a format. Rows are descriptions for compact, and words otherwise. */
#ifndef BCHMIN_ENGINE_ENCODE_H
#define BCHMIN_ENGINE_ENCODE_H

#include "layout.h"

typedef struct {
    const bchmin_code *code;
    layout as;         /* settled */
    size_t most_bytes; /* that one word takes */
    ff_network network;
    char ending[128]; /* of a compact word: the members that name its code */
    size_t ending_size;
} encoder;

/* Refuses a layout that cannot hold the code's words. */
bchmin_status encoder_init(encoder *e, const bchmin_code *code, layout as, bchmin_error *error);

/* Whether the bytes take the rows' own place, so that encode() may have `out` equal to `rows`. */
static inline bool encodes_in_place(const encoder *e) {
    return is_binary(e->as.format) && e->as.values != VALUES_BITS;
}

/* Returns the bytes written. Overwrites the rows, and `scratch` holds as much as they do. `before`
 * counts the words that came earlier, since mtx numbers them. Text is padded. */
size_t encode(const encoder *e, void *rows, size_t count, uint64_t before, void *scratch,
              char *out);

#endif
