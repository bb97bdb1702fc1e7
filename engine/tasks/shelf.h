/* The files of one `verify`. All are opened at the start, so that one which is missing or of
 * another code is refused before any long work. */
#ifndef BCHMIN_TASKS_SHELF_H
#define BCHMIN_TASKS_SHELF_H

#include "engine/files/read/reader.h"

/* A word is known by its file and its line, in one number: the file is in the bits from here up. */
enum { FILE_SHIFT = 44, MAX_FILES = (1 << (64 - FILE_SHIFT)) - 1 };

typedef struct {
    const char *name, *unit;
    reader *open; /* a pipe stays open, since it cannot be read again */
    bool is_empty, is_compact;
} shelved_file;

/* Set `how` and zero the rest. */
typedef struct {
    reading how;
    shelved_file *files;
    size_t count;
    bchmin_code *code;
    bchmin_options options; /* those that name the code */
    const char *first;      /* the file that settled it */
    uint64_t expected;      /* about how many words; 0 unless every file can be read again */
    uint64_t stated;        /* how many exactly; 0 unless every file says */
} shelf;

bchmin_status shelf_open(shelf *s, const char *const *paths, size_t count, bchmin_error *error);

/* Gives a reader at the file's first word. Give it back even after a failure. */
bchmin_status shelf_take(shelf *s, size_t index, reader **r, bchmin_error *error);
void shelf_give_back(reader *r);

void shelf_close(shelf *s);

#endif
