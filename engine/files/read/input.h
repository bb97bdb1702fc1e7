/* Bytes from a file, and text from them: the one place that knows gzip, encodings and line
 * ends. */
#ifndef BCHMIN_FILES_INPUT_H
#define BCHMIN_FILES_INPUT_H

#include "gunzip.h"

#include <iconv.h>

/* The heaviest listed word, with 0x before each element, takes 76 MiB. */
enum { MAX_LINE_BYTES = 80 << 20, INPUT_CHUNK = GUNZIP_CHUNK };

typedef struct {
    FILE *file;
    const char *name;
    gunzip *gzip; /* NULL unless it is compressed */
    bool decoding, ended;
    bool can_reopen; /* by its name */
    iconv_t decoder;
    char *encoded; /* bytes that wait for the decoder */
    size_t encoded_size;
    char *text; /* what is read but not taken lies from `at` to `size` */
    size_t at, size, capacity;
    uint64_t line;
} input;

/* "-" is stdin. Reads the first chunk. Call input_close even after a failure. */
bchmin_status input_open(input *in, const char *path, bchmin_error *error);
/* The same for a stream, which it takes over. */
bchmin_status input_adopt(input *in, FILE *file, const char *name, bchmin_error *error);
/* Decompresses it from now on, if it starts as gzip does. Call it before anything is taken. */
bchmin_status input_unzip(input *in, bchmin_error *error);
/* A second input that holds only what the first has read ahead, up to the last whole line or cell.
 */
bchmin_status input_preview(const input *in, input *copy, bchmin_error *error);
void input_close(input *in);

/* Reads on until `wanted` bytes are at hand, or the file has ended. */
bchmin_status input_fill(input *in, size_t wanted, bchmin_error *error);

/* Reads on until so many lines are at hand, or `most` bytes. */
bchmin_status input_fill_lines(input *in, size_t lines, size_t most, bchmin_error *error);

/* For a regular file: its size, and about how much of that has been taken. Both are 0 otherwise. */
void input_extent(const input *in, double *size, double *taken);

/* For binary data. *got is less than `size` only at the end. */
bchmin_status input_read(input *in, void *data, size_t size, size_t *got, bchmin_error *error);

/* Goes on from a temporary copy of the rest, in which one can seek. It stops copying soon after
 * `most` bytes. */
bchmin_status input_copy_rest(input *in, uint64_t most, bchmin_error *error);

/* Where the next byte lies in the file; negative for a pipe or gzip. */
off_t input_offset(const input *in);

/* Drops a byte-order mark, and decodes UTF-16 or UTF-32 from then on if the file is that. */
bchmin_status input_begin_text(input *in, bchmin_error *error);

/* The next line without its end, valid until the next call; NULL after the last. */
bchmin_status input_line(input *in, char **line, bchmin_error *error);

#endif
