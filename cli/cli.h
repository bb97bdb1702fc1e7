/* What every part of the program shares: exit statuses and messages. */
#ifndef BCHMIN_CLI_H
#define BCHMIN_CLI_H

#include <bchmin.h>

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Functions return one of these, and leave a message unless it is EXIT_OK. The library's statuses
 * have the same numbers. */
enum {
    EXIT_OK = BCHMIN_OK,
    EXIT_BAD_WORD = BCHMIN_BAD_WORD,
    EXIT_BAD_REQUEST = BCHMIN_BAD_REQUEST,
    EXIT_INCOMPLETE = BCHMIN_INCOMPLETE,
    EXIT_SYSTEM = BCHMIN_NO_MEMORY,       /* main also turns BCHMIN_WRITE_FAILED into it */
    EXIT_STOPPED = BCHMIN_STOPPED,        /* by a signal; main turns it into 128 + its number */
    EXIT_PIPE_CLOSED = BCHMIN_PIPE_CLOSED /* main turns it into a quiet 0 */
};

#define LENGTH_OF(array) (sizeof(array) / sizeof *(array))
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

PRINTF_LIKE(2) void put_message(bchmin_error *error, const char *format, ...);

#define FAIL(error, status, ...) (put_message(error, __VA_ARGS__), (int)(status))
#define REFUSE(error, ...) FAIL(error, EXIT_BAD_REQUEST, __VA_ARGS__)
#define OUT_OF_MEMORY(error) FAIL(error, EXIT_SYSTEM, "out of memory")

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const int try_status = (int)(call);                                                        \
        if (try_status != EXIT_OK)                                                                 \
            return try_status;                                                                     \
    } while (0)

/* A line on stderr. `note` keeps silent under -q. */
PRINTF_LIKE(1) void complain(const char *format, ...);
PRINTF_LIKE(1) void note(const char *format, ...);
void set_quiet(bool quiet);

/* Draws a bar on a terminal, once the work has taken a moment. `total` is 0 if it is not known.
 * Another unit, or a smaller count, starts a new bar. */
void progress_show(const char *unit, uint64_t done, uint64_t total);
void progress_clear(void);
double clock_seconds(void);

/* Sends a task's messages and progress to stderr. */
void report_on(bchmin_task *task);

/* From then on, SIGINT and SIGTERM only set a flag and cancel the task. A run that has not ended
 * some seconds later, or gets a second signal, is ended at once. */
void catch_signals(bchmin_task *task);
int caught_signal(void);

static inline bool same(const char *a, const char *b) {
    return a && b && !strcmp(a, b);
}

#endif
