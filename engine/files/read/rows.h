/* Rows of numbers from text, however it was saved: by a spreadsheet, or printed by Python, NumPy,
 * GAP or MATLAB. A row is a line, or the inside of the innermost brackets. */
#ifndef BCHMIN_FILES_ROWS_H
#define BCHMIN_FILES_ROWS_H

#include "engine/util/parse.h"
#include "input.h"

/* Any one or two elements are a word, so a shorter row shows no code, whatever it holds. */
enum { LIGHTEST_WORD = 3 };

enum { MAX_BRACKETS = 16 };

typedef enum {
    CELLS_UNKNOWN, /* only gathers the evidence below */
    CELLS_HEX,
    CELLS_DECIMAL,
    CELLS_BITS,   /* the values are the places of the ones, and `cells` counts the bits */
    CELLS_INTEGER /* the same for one hex number, which may be written in groups of digits */
} cell_kind;

typedef struct {
    input *in;
    cell_kind kind;
    uint64_t weight; /* if it is known; it helps to tell a title from a word */
    /* Gets each comment that starts with "bchmin", from that word on. */
    bchmin_status (*on_header)(void *user, char *text, bchmin_error *error);
    void *user;
    uint64_t header_line; /* a line to pass over; 0 if there is none */
    bool has_index;       /* the first cell of each row is no part of the word */
    bool has_weights;     /* that cell must be the number of the others */

    uint64_t *values; /* the last row; free it at the end */
    size_t count, capacity;
    uint64_t cells, line;
    uint64_t index; /* the cell that was passed over; UINT64_MAX if it is no decimal number */

    bool saw_hex, saw_non_binary, saw_long_cell;
    uint64_t one_bit_cells;
    uint64_t long_cell;         /* set by the caller */
    uint64_t long_binary_cells; /* the cells of 0s and 1s that are longer than that */
    uint64_t rows, title_line;

    char *cursor;
    bool index_passed;
    size_t depth, since_semicolon;
    bool wraps[MAX_BRACKETS]; /* whether a bracket only wraps a value, as in np.uint16(5) */
} row_parser;

static inline bool holds_bits(const row_parser *p) {
    return p->kind == CELLS_BITS || p->kind == CELLS_INTEGER;
}

/* Adds a value to the row. */
bchmin_status append_value(row_parser *p, uint64_t value, bchmin_error *error);

/* Sets *found, unless the text has ended. */
bchmin_status next_row(row_parser *p, bool *found, bchmin_error *error);

/* Returns false unless all of the text is a whole number below 2^64. It may be hex after 0x. */
bool parse_decimal(const char *text, size_t length, uint64_t *value);

#endif
