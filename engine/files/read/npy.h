/* NumPy's .npy files, versions 1 to 3: numbers of any size, sign and byte order, in C or Fortran
 * order, as one word or a word in each row. A raw file is the data of one, without its header. */
#ifndef BCHMIN_FILES_NPY_H
#define BCHMIN_FILES_NPY_H

#include "header.h"
#include "input.h"

#define NPY_MAGIC "\x93NUMPY"

enum { MAX_NPY_HEADER = 1 << 16 };

typedef struct {
    uint64_t rows, columns, rows_read;
    size_t item_bytes;
    char kind; /* NumPy's letter: u, i, b for booleans, or f */
    bool big_endian, fortran;
    bool headerless; /* it has as many rows as there are */
    off_t start;     /* of the data, for Fortran order */
} npy_file;

/* Without `needs_label`, the label of a long pipe is left for npy_finish. */
bchmin_status npy_open(npy_file *npy, input *in, const bchmin_task *task, bool needs_label,
                       file_labels *labels, bchmin_error *error);

/* Reads up to `rows` rows into `items`, in C order. `spare` holds as much. */
bchmin_status npy_read(npy_file *npy, input *in, size_t rows, unsigned char *items,
                       unsigned char *spare, size_t *got, bchmin_error *error);

/* After the last row: takes a label, and refuses anything else. */
bchmin_status npy_finish(const npy_file *npy, input *in, file_labels *labels, bchmin_error *error);

/* Returns false for a negative number, and for a float other than 0 and 1. */
bool npy_item(const npy_file *npy, const unsigned char *items, size_t index, uint64_t *value);

#endif
