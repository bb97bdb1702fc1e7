/* Gives a line to a user's decoder, and takes one back. It may crash, hang or say anything. */
#ifndef BCHMIN_CLI_DECODER_DIALOGUE_H
#define BCHMIN_CLI_DECODER_DIALOGUE_H

#include "process.h"

typedef struct {
    process process;
    char *answer;
    size_t size, capacity;
    double usual_seconds; /* what the latest answer took */
    bchmin_error trouble;
} dialogue;

typedef struct {
    bchmin_reply reply;
    const char *text; /* valid until the next question */
    size_t size;
} decoder_reply;

/* For lines of so many bytes. d->process must be NO_PROCESS. Call dialogue_free even after a
 * failure. */
int dialogue_init(dialogue *d, char **command, size_t line_bytes, bchmin_error *error);
void dialogue_free(dialogue *d);

/* The process must be running. Unless the reply looks like an answer, it no longer does. */
int dialogue_ask(dialogue *d, const char *line, double seconds, decoder_reply *reply,
                 bchmin_error *error);

#endif
