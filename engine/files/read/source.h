/* One row after another, from whichever kind of file it is. */
#ifndef BCHMIN_FILES_READ_SOURCE_H
#define BCHMIN_FILES_READ_SOURCE_H

#include "state.h"

/* Call it once the format is known; for a raw file, once the code is. */
bchmin_status open_source(reader *r, bchmin_error *error);

/* Leaves the next word in `rows` or `next_compact`, and sets `row_waits` if there was one. */
bchmin_status read_ahead(reader *r, bchmin_error *error);

/* npy_read, and at the end of the array whatever follows it. */
bchmin_status read_array_rows(reader *r, size_t rows, unsigned char *items, unsigned char *spare,
                              size_t *got, bchmin_error *error);

#endif
