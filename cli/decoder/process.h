/* The process of a user's decoder. It never outlives this program, however that ends. */
#ifndef BCHMIN_CLI_DECODER_PROCESS_H
#define BCHMIN_CLI_DECODER_PROCESS_H

#include "../cli.h"

#include <sys/types.h>

enum { COMPLAINT_BYTES = 512 };

typedef struct {
    char **command;                  /* ends with NULL; no shell reads it */
    pid_t pid;                       /* 0 unless it runs */
    int to, from, complaints;        /* its stdin, stdout and stderr; -1 once closed */
    char complaint[COMPLAINT_BYTES]; /* the end of its stderr */
    size_t complaint_size;
    pid_t watchdog; /* see process.c */
    int lifeline;
} process;

#define NO_PROCESS                                                                                 \
    { .to = -1, .from = -1, .complaints = -1, .lifeline = -1 }

/* A process that has closed its output, or lost its input, is given this long to end. */
#define DYING_SECONDS 1.0

/* `p` must be NO_PROCESS. Call it before any file is opened, and call process_free even after a
 * failure. */
int process_init(process *p, char **command, bchmin_error *error);
void process_free(process *p);

int process_start(process *p, bchmin_error *error);

/* Takes what it has written to its stderr. */
void process_read_complaints(process *p);

/* Waits so long for it to end by itself, and returns whether it has. */
bool process_ends_within(process *p, double seconds);

/* Whether the terminal has stopped it, as it does any reader in the background. */
bool process_wants_terminal(const process *p);

/* Closes its input, gives it so long to end, and then kills it with whatever it has started.
 * Returns the status of waitpid. */
int process_stop(process *p, double seconds);

void close_end(int *fd);

#endif
