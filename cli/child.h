/* A user's program that answers each line with a line. It may crash, hang or say anything. */
#ifndef BCHMIN_CLI_CHILD_H
#define BCHMIN_CLI_CHILD_H

#include "cli.h"

#include <sys/types.h>

enum { COMPLAINT_BYTES = 512 };

typedef struct {
    char **command;           /* ends with NULL; no shell reads it */
    pid_t pid;                /* 0 unless it runs */
    int to, from, complaints; /* its stdin, stdout and stderr; -1 once closed */
    char *answer;
    size_t size, capacity;
    char complaint[COMPLAINT_BYTES]; /* the end of its stderr since the latest question */
    size_t complaint_size;
    bchmin_error trouble;
} child;

typedef struct {
    bchmin_reply reply;
    const char *text; /* valid until the next question */
    size_t size;
} child_reply;

/* For lines of so many bytes. Call child_free even after a failure. */
int child_init(child *c, char **command, size_t line_bytes, bchmin_error *error);
void child_free(child *c);

int child_start(child *c, bchmin_error *error);

/* The child must be running. Unless the reply is BCHMIN_ANSWERED, it no longer does. */
int child_ask(child *c, const char *line, double seconds, child_reply *reply, bchmin_error *error);

/* Closes its input, gives it so long to end, and then kills it with whatever it has started.
 * Returns the status of waitpid. */
int child_stop(child *c, double seconds);

#endif
