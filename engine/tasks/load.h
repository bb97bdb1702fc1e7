/* A reader that gives valid words only, and refuses the file at the first that is not. */
#ifndef BCHMIN_TASKS_LOAD_H
#define BCHMIN_TASKS_LOAD_H

#include "engine/files/read/reader.h"

struct bchmin_reader {
    bchmin_options given;
    reader reader;
    bchmin_verifier *verifier;
    uint64_t *verdicts;
    char path[PATH_BYTES];
};

/* Call load_close even after a failure. */
bchmin_status load_open(bchmin_reader *l, reading how, const char *path, bchmin_error *error);
void load_close(bchmin_reader *l);

/* The batch is empty only at the end, and has no misfit. */
bchmin_status load_next(bchmin_reader *l, word_batch *batch, bchmin_error *error);

/* Puts the file and the line of a word in the latest batch before the message. */
void locate_message(const reader *r, uint64_t line, bchmin_error *error);

#endif
