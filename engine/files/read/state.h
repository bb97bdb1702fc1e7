/* What is known about a file of words while it is read. The parts of the reader share it. */
#ifndef BCHMIN_FILES_READ_STATE_H
#define BCHMIN_FILES_READ_STATE_H

#include "engine/api/options.h"
#include "npy.h"
#include "rows.h"

/* What a file's own "# bchmin" line says. Empty strings are fields that it lacks. */
typedef struct {
    char format[24], m[24], poly[24], d[24], weight[24], length[24], order[24], even[24];
} file_header;

/* How `convert` made the words that follow a header. */
typedef struct {
    unsigned dimension; /* 0 if the header does not say */
    uint64_t basis[64];
    uint64_t shift; /* what was added to the word before it went up */
} conversion_record;

typedef struct {
    input in;
    bchmin_task *task;
    const bchmin_options *given; /* the user's */
    bchmin_options *options;     /* the same, completed from the file */
    bool converting;             /* so `format` names the output */
    bchmin_code *code;
    const char *format; /* of the container, or of the text: hex, dec, log or bits */
    bool positions, low_first;
    bool guessed_field;
    bool any_weight;   /* the rows may differ in weight, and come one by one from reader_next_row */
    size_t most_words; /* in a batch; the caller may lower it */
    uint64_t words;
    file_header header;
    conversion_record conversion; /* from the latest header */

    row_parser rows;
    bool row_waits;
    npy_file npy;
    unsigned char *items;
    size_t item_rows, item_at, item_capacity;
    bchmin_compact next_compact;
    void *batch;
    uint64_t *lines;
} reader;

static inline bool reader_is_compact(const reader *r) {
    return same(r->format, "compact");
}

#endif
