/* A file's label: "# bchmin format=hex m=16 poly=0x1100b d=28". Unknown fields are passed over. */
#ifndef BCHMIN_FILES_READ_HEADER_H
#define BCHMIN_FILES_READ_HEADER_H

#include "engine/files/text.h"

enum { FIELD_BYTES = 24 };

/* Empty strings are fields that it lacks. */
typedef struct {
    char format[FIELD_BYTES], values[FIELD_BYTES], order[FIELD_BYTES];
    char m[FIELD_BYTES], poly[FIELD_BYTES], d[FIELD_BYTES];
    char weight[FIELD_BYTES], length[FIELD_BYTES], even[FIELD_BYTES];
} file_header;

/* How `convert` made the words that follow a header. */
typedef struct {
    unsigned dimension; /* 0 if the header does not say */
    uint64_t basis[64];
    uint64_t shift; /* what was added to the word before it went up */
} conversion_record;

/* What the labels of one file have said so far. */
typedef struct {
    const char *name;           /* of the file */
    const char *implied_format; /* for a container that shows its format; else NULL */
    file_header header;
    conversion_record conversion; /* from the latest one */
} file_labels;

static inline bool is_labelled(const file_labels *labels) {
    return *labels->header.format;
}

/* Takes the text from the word "bchmin" on, and overwrites it. It is the `on_header` of a
 * row_parser whose `user` is a file_labels. */
bchmin_status take_header(void *labels, char *text, bchmin_error *error);

/* Refuses one that differs from an earlier one. Its strings must be padded with zeros. */
bchmin_status accept_header(file_labels *labels, const file_header *header, bchmin_error *error);

#endif
