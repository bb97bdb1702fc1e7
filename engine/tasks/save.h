/* A file for words that no search made. */
#ifndef BCHMIN_TASKS_SAVE_H
#define BCHMIN_TASKS_SAVE_H

#include "engine/api/options.h"
#include "engine/files/write/word_file.h"

typedef struct {
    word_file file;
    bchmin_writer *writer;
    uint64_t *elements;
    uint64_t words;
} saver;

#define EMPTY_SAVER                                                                                \
    { .file.out.fd = -1 }

/* The options name the code and the layout. Without a `format` there or in the name, it is hex, or
 * compact for words that are too heavy to list. */
bchmin_status save_open(saver *s, bchmin_task *task, const bchmin_options *options,
                        const char *path, bchmin_error *error);

/* Checks one word, as bchmin_writer_put does. */
bchmin_status save_word(saver *s, const uint64_t *word, const bchmin_compact *compact,
                        bchmin_error *error);

/* Takes valid words, raw or compact. After a failure, s->words shows how far it came. */
bchmin_status save_valid(saver *s, const void *words, size_t count, bool compact,
                         bchmin_error *error);

/* Call it whatever the status of the work was. Returns the final one. */
bchmin_status save_conclude(saver *s, bchmin_status status, bchmin_error *error);
void save_close(saver *s);

#endif
