#include "task.h"

#include "engine/util/machine.h"
#include "options.h"

/* Often enough for a smooth bar and a prompt stop, and too seldom for a hook's cost to show. */
#define PROGRESS_SECONDS 0.05

bchmin_task *bchmin_task_new(void) {
    bchmin_task *task = calloc(1, sizeof *task);
    if (!task || !(task->plain = newlocale(LC_ALL_MASK, "C", (locale_t)0))) {
        free(task);
        return NULL;
    }
    task->ranks.size = 1;
    atomic_init(&task->cancelled, false);
    return task;
}

void bchmin_task_free(bchmin_task *task) {
    if (!task)
        return;
    freelocale(task->plain);
    free(task->study);
    free(task);
}

void bchmin_task_cancel(bchmin_task *task) {
    atomic_store(&task->cancelled, true);
}

void bchmin_task_on_message(bchmin_task *task, bchmin_message_hook hook, void *user) {
    task->on_message = hook;
    task->message_user = user;
}

void bchmin_task_on_progress(bchmin_task *task, bchmin_progress_hook hook, void *user) {
    task->on_progress = hook;
    task->progress_user = user;
}

void bchmin_task_on_census(bchmin_task *task, bchmin_census_hook hook, void *user) {
    task->on_census = hook;
    task->census_user = user;
}

void bchmin_task_share(bchmin_task *task, const bchmin_ranks *ranks) {
    task->ranks = ranks->size > 1 ? *ranks : (bchmin_ranks){.size = 1};
}

uint64_t bchmin_task_get(const bchmin_task *task, bchmin_statistic statistic) {
    return statistic == BCHMIN_WORDS        ? task->words
           : statistic == BCHMIN_BAD        ? task->bad
           : statistic == BCHMIN_DUPLICATES ? task->repeated
                                            : 0;
}

const char *bchmin_task_file(const bchmin_task *task) {
    return task->file;
}

bchmin_error *task_enter(bchmin_task *task, bchmin_error *error) {
    task->callers = uselocale(task->plain);
    error = error ? error : &task->unwanted;
    *error->message = 0;
    return error;
}

bchmin_status task_leave(bchmin_task *task, bchmin_status status) {
    uselocale(task->callers);
    return status;
}

bchmin_error *task_begin(bchmin_task *task, bchmin_error *error) {
    task->words = task->bad = task->repeated = 0;
    task->reported = 0;
    *task->file = 0;
    return task_enter(task, error);
}

/* Hooks run in the caller's locale. */
static void say(const bchmin_task *task, bchmin_notice level, const char *text, va_list arguments) {
    bchmin_error line;
    if (!task->on_message)
        return;
    set_message_from(&line, text, arguments);
    const locale_t own = uselocale(task->callers);
    task->on_message(task->message_user, level, line.message);
    uselocale(own);
}

#define DEFINE_MESSAGE(name, level)                                                                \
    void name(const bchmin_task *task, const char *format, ...) {                                  \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        say(task, level, format, arguments);                                                       \
        va_end(arguments);                                                                         \
    }

DEFINE_MESSAGE(task_note, BCHMIN_NOTE)
DEFINE_MESSAGE(task_warn, BCHMIN_WARNING)
DEFINE_MESSAGE(task_fault, BCHMIN_FAULT)

bchmin_status task_check(bchmin_task *task, bchmin_error *error) {
    return atomic_load(&task->cancelled) ? FAIL(error, BCHMIN_STOPPED, "interrupted") : BCHMIN_OK;
}

void task_progress(bchmin_task *task, const char *unit, uint64_t done, uint64_t total) {
    const double now = task->on_progress ? seconds_now() : 0;
    if (!task->on_progress || (unit && done != total && now - task->reported < PROGRESS_SECONDS))
        return;
    task->reported = now;
    const locale_t own = uselocale(task->callers);
    if (task->on_progress(task->progress_user, unit, done, total))
        bchmin_task_cancel(task);
    uselocale(own);
}

void task_end_progress(bchmin_task *task) {
    task_progress(task, NULL, 0, 0);
}

void task_show_census(const bchmin_task *task, bchmin_census *census) {
    if (!task->on_census)
        return;
    const locale_t own = uselocale(task->callers);
    task->on_census(task->census_user, census);
    uselocale(own);
}

bchmin_status ranks_agree(const bchmin_task *task, bchmin_status status) {
    return task->ranks.size > 1 ? (bchmin_status)task->ranks.max((int)status) : status;
}

void ranks_sum(const bchmin_task *task, uint64_t *values, size_t count) {
    if (task->ranks.size > 1)
        task->ranks.sum(values, count);
}

void ranks_take_from(const bchmin_task *task, unsigned sender, void *data, size_t bytes) {
    if (task->ranks.size > 1)
        task->ranks.broadcast(sender, data, bytes);
}

bchmin_options options_for_rank(const bchmin_task *task, const bchmin_options *options) {
    bchmin_options own = *options;
    if (task->ranks.size > 1)
        own.rank = (shard){task->ranks.rank, task->ranks.size};
    return own;
}
