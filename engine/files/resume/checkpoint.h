/* FILE.resume: how far FILE.partial is good, and what request it answers.
 *
 * It holds two marks. The synced one is on the disk. The written one is only in the system's cache,
 * which survives any end of the process, and so it counts until the machine restarts. */
#ifndef BCHMIN_FILES_CHECKPOINT_H
#define BCHMIN_FILES_CHECKPOINT_H

#include "engine/files/write/word_file.h"

enum { IDENTITY_BYTES = 512 };

typedef struct {
    uint64_t words, bytes;
} mark;

typedef struct {
    int fd;
    char identity[IDENTITY_BYTES];
    char suffix[32]; /* of the file that holds the words */
    char boot[40];
    mark synced, written;
    double last_sync;
} checkpoint;

/* Sets *found if there is one, and then the output's head; `written` is the mark to go on from. */
bchmin_status checkpoint_load(checkpoint *c, output *o, bool *found, bchmin_error *error);

/* Takes up the record, at the marks that `c` holds. Its size is fixed, so a full disk cannot keep
 * it from being updated. */
bchmin_status checkpoint_begin(checkpoint *c, const word_file *w, const char *identity,
                               bchmin_error *error);

/* Moves the marks to the words that the file has flushed. A failed sync becomes the failure of
 * the file's output. */
void checkpoint_advance(checkpoint *c, word_file *w);

/* Writes the record a last time. Returns an errno, or 0. */
int checkpoint_keep(checkpoint *c, const word_file *w, const char *suffix);

void checkpoint_remove(checkpoint *c, const output *o);

#endif
