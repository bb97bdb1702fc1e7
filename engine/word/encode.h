/* From rows to the bytes of a format. Rows are descriptions for compact, and words otherwise. */
#ifndef BCHMIN_ENGINE_ENCODE_H
#define BCHMIN_ENGINE_ENCODE_H

#include "engine/code/code.h"

typedef enum {
    FORMAT_DEFAULT,
    FORMAT_RAW,
    FORMAT_NPY,
    FORMAT_HEX,
    FORMAT_LOG,
    FORMAT_BITS,
    FORMAT_COMPACT
} format;

/* How words are written. */
typedef struct {
    format format;
    bool low_first; /* a line of bits starts with position 0 */
} layout;

typedef struct {
    const bchmin_code *code;
    format format;
    bool low_first;
    size_t most_bytes; /* that one word takes */
    ff_network network;
} encoder;

/* Both refuse a format that cannot hold the code's words. */
bchmin_status require_format(const bchmin_code *code, format wanted, bchmin_error *error);
bchmin_status encoder_init(encoder *e, const bchmin_code *code, layout as, bchmin_error *error);

/* Whether rows are already the format's bytes, and need no encode(). */
static inline bool encoder_is_raw(const encoder *e) {
    return e->format == FORMAT_RAW || e->format == FORMAT_NPY;
}

/* Returns the bytes written. Overwrites the rows, and `scratch` holds as much as they do. Padded.
 */
size_t encode(const encoder *e, void *rows, size_t count, void *scratch, char *out);

#endif
