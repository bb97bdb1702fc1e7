/* Sparse Matrix Market files of 0s and 1s, with a word in each row. */
#ifndef BCHMIN_FILES_MTX_H
#define BCHMIN_FILES_MTX_H

#include "header.h"
#include "rows.h"

#define MTX_MAGIC "%%MatrixMarket"

/* bchmin's own files go row by row, and have no limit. Any other may list its entries in any order,
 * so it is held in memory, at 8 bytes an entry. */
enum { MAX_HELD_ENTRIES = 1 << 27 };

typedef struct {
    uint64_t rows, columns, entries; /* as the file states them */
    uint64_t entries_read;
    bool has_values;
    bool waits;           /* `row` and `column` are an entry that no word has taken yet */
    uint64_t row, column; /* from 0 */
    bool is_held;
    uint64_t *held; /* row * columns + column, ascending; free it at the end */
    size_t held_count, held_taken;
} mtx_file;

bchmin_status mtx_open(mtx_file *mtx, input *in, file_labels *labels, bchmin_error *error);

/* Leaves the places of the next row's ones in `row`, as for a line of bits. */
bchmin_status mtx_next_row(mtx_file *mtx, row_parser *row, bool *found, bchmin_error *error);

#endif
