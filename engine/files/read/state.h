/* What is known about a file of words while it is read. The parts of the reader share it. */
#ifndef BCHMIN_FILES_READ_STATE_H
#define BCHMIN_FILES_READ_STATE_H

#include "mtx.h"
#include "npy.h"
#include "table_edges.h"

/* What the owner of a reader sets. */
typedef struct {
    bchmin_task *task;
    const bchmin_options *given;
    const code_spec *like; /* the code of a file that has no label; may be NULL */
    bool converting;       /* so the option `format` is that of an output */
    bool expand;           /* compact words are given as listed ones */
} reading;

typedef enum { FROM_TEXT, FROM_COMPACT, FROM_ARRAY, FROM_MTX } word_source;

typedef struct {
    reading how;
    input in;
    bchmin_options options; /* the given ones, completed from the file */
    bchmin_code *code;
    word_source source;
    const char *format; /* of the container, or of the text: hex, dec, log, bits or integer */
    value_kind values;  /* VALUES_DEFAULT until the first row of an array has shown them */
    bool low_first;
    bool guessed_field;
    bool assumed_positions; /* since it is CSV, and nothing says what it holds */
    bool named_as_output;   /* only the output's format told its own */
    bool is_empty;          /* it is whole and has a label, but no words */
    bool any_weight;        /* the rows may differ in weight, and come from reader_next_row */
    size_t most_words;      /* in a batch; the caller may lower it */
    uint64_t words;
    file_labels labels;
    table_edges edges;

    row_parser rows; /* holds the latest row, whatever the source */
    bool row_waits;
    npy_file npy;
    mtx_file mtx;
    unsigned char *items;
    size_t item_rows, item_at, item_capacity;
    bchmin_compact next_compact;
    void *batch;
    uint64_t *lines;
} reader;

/* A batch has about so many bytes, and at most so many words. */
enum { BATCH_BYTES = 4 << 20, BATCH_WORDS = 1 << 17 };

static inline size_t rows_in_batch(size_t bytes) {
    return bytes < BATCH_BYTES / BATCH_WORDS ? BATCH_WORDS : BATCH_BYTES / bytes + 1;
}

/* Whether the rows give positions, as numbers or as bits. */
static inline bool has_positions(const reader *r) {
    return r->values >= VALUES_POSITIONS;
}

static inline bool gives_compact(const reader *r) {
    return r->source == FROM_COMPACT && !r->how.expand;
}

#endif
