/* A task is the caller's side of a whole command: where messages and progress go, whether to stop,
 * and which other processes share the work. */
#ifndef BCHMIN_API_TASK_H
#define BCHMIN_API_TASK_H

#include "engine/util/error.h"

#include <limits.h>
#include <locale.h>
#include <stdatomic.h>
#include <stdbool.h>

/* A path, and a suffix such as .partial. */
enum { PATH_BYTES = PATH_MAX + 32 };

struct bchmin_task {
    bchmin_message_hook on_message;
    bchmin_progress_hook on_progress;
    bchmin_census_hook on_census;
    void *message_user, *progress_user, *census_user;
    bchmin_ranks ranks;
    atomic_bool cancelled;
    double reported; /* when progress was last passed on, by seconds_now */
    locale_t plain, callers;
    bchmin_error unwanted; /* takes the message for a caller that passes NULL */

    /* What the latest call leaves. */
    uint64_t words, bad, repeated;
    char file[PATH_BYTES];
    struct study_table *study; /* one allocation */
};

/* Every public call lies between these two, which switch this thread to the C locale and back. The
 * first returns where messages go, which is never NULL. The second returns its status. */
bchmin_error *task_enter(bchmin_task *task, bchmin_error *error);
bchmin_status task_leave(bchmin_task *task, bchmin_status status);

/* Forgets what an earlier call left, and enters. */
bchmin_error *task_begin(bchmin_task *task, bchmin_error *error);

PRINTF_LIKE(2) void task_note(const bchmin_task *task, const char *format, ...);
PRINTF_LIKE(2) void task_warn(const bchmin_task *task, const char *format, ...);
PRINTF_LIKE(2) void task_fault(const bchmin_task *task, const char *format, ...);

/* BCHMIN_STOPPED once the task is cancelled. */
bchmin_status task_check(bchmin_task *task, bchmin_error *error);

/* It may be called for every word. `total` is 0 if it is not known. */
void task_progress(bchmin_task *task, const char *unit, uint64_t done, uint64_t total);
void task_end_progress(bchmin_task *task);

void task_show_census(const bchmin_task *task, bchmin_census *census);

/* Every rank must make these calls, in the same order. The first gives all the gravest status. */
bchmin_status ranks_agree(const bchmin_task *task, bchmin_status status);
void ranks_sum(const bchmin_task *task, uint64_t *values, size_t count);
void ranks_take_from(const bchmin_task *task, unsigned sender, void *data, size_t bytes);

/* The options, with this rank's part of their shard. */
bchmin_options options_for_rank(const bchmin_task *task, const bchmin_options *options);

#endif
