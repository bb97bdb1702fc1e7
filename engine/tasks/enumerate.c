/* construct and enumerate. */
#include "engine/api/options.h"
#include "engine/files/resume/run_file.h"

typedef struct {
    bchmin_task *task;
    bchmin_options options;
    bchmin_search *search;
    run_file run;
    char own_path[PATH_BYTES];
    bool running;
    double start;      /* before planning, which may include the search for the first word */
    uint64_t skipped;  /* words that an earlier run made */
    char methods[128]; /* those that have given words */
    const char *method;
    bchmin_status status; /* why a callback stopped the search */
    bchmin_error why;
} job;

static void note_method(job *j) {
    const char *method = bchmin_search_method(j->search);
    const size_t used = strlen(j->methods);
    if (method != j->method && !strstr(j->methods, method))
        snprintf(j->methods + used, sizeof j->methods - used, "%s%s", used ? "+" : "", method);
    j->method = method;
}

static int on_words(void *user, const void *bytes, size_t size, size_t words) {
    job *j = user;
    note_method(j);
    j->status = task_check(j->task, &j->why);
    if (j->status == BCHMIN_OK)
        j->status = run_file_put(&j->run, bytes, size, words, &j->why);
    return j->status != BCHMIN_OK;
}

static void show_progress(const job *j) {
    if (!(j->run.file.words && j->run.file.out.terminal))
        task_progress(j->task, "words", bchmin_search_get(j->search, BCHMIN_WORDS),
                      bchmin_search_get(j->search, BCHMIN_PLANNED));
    else
        task_end_progress(j->task);
}

static int on_progress(void *user, const bchmin_search *search) {
    job *j = user;
    (void)search;
    show_progress(j);
    if (j->status == BCHMIN_OK)
        j->status = output_is_wanted(&j->run.file.out, &j->why);
    if (j->status == BCHMIN_OK)
        j->status = task_check(j->task, &j->why);
    return j->status != BCHMIN_OK;
}

/* Under MPI, words.npy becomes words.0-of-3.npy and so on. */
static bchmin_status open_target(job *j, const char *path, bchmin_error *error) {
    TRY(word_file_init(&j->run.file, j->task, path, error));
    if (j->task->ranks.size == 1 || same(path, "/dev/null"))
        return BCHMIN_OK;
    if (j->run.file.out.direct)
        return REFUSE(error, "each rank writes a file of its own; add -o FILE");
    const size_t ending = ending_length(path);
    snprintf(j->own_path, sizeof j->own_path, "%.*s.%u-of-%u%s", (int)(strlen(path) - ending), path,
             j->task->ranks.rank, j->task->ranks.size, path + strlen(path) - ending);
    return word_file_init(&j->run.file, j->task, j->own_path, error);
}

static bchmin_status begin(job *j, const char *path, bchmin_error *error) {
    const word_format by_name = word_format_of(path);
    if (!(j->run.format_given = j->options.format))
        j->options.format = by_name ? by_name : FORMAT_HEX;
    TRY(open_target(j, path, error));
    if (j->options.resume)
        TRY(run_file_resume(&j->run, &j->options, error));
    j->start = seconds_now();
    TRY(bchmin_search_new(&j->options, &j->search, error));
    return run_file_begin(&j->run, j->search, error);
}

static bchmin_status run_search(job *j, bchmin_error *error) {
    j->running = true;
    j->skipped = bchmin_search_get(j->search, BCHMIN_WORDS);
    const bchmin_status status = bchmin_search_run(j->search, on_words, on_progress, j, error);
    if (status == BCHMIN_OK)
        show_progress(j);
    /* A stop that comes after the last word has nothing left to stop. */
    if (j->status == BCHMIN_OK || (j->status == BCHMIN_STOPPED && status != BCHMIN_STOPPED))
        return status;
    *error = j->why;
    return j->status;
}

static void summarise(const job *j, bchmin_status status) {
    const bchmin_statistic wanted[] = {BCHMIN_WORDS,      BCHMIN_TRIALS,  BCHMIN_SUCCESSES,
                                       BCHMIN_DUPLICATES, BCHMIN_THREADS, BCHMIN_ORBITS};
    uint64_t totals[LENGTH_OF(wanted) + 1] = {[LENGTH_OF(wanted)] = j->skipped};
    for (size_t k = 0; k < LENGTH_OF(wanted) && j->search; k++)
        totals[k] = bchmin_search_get(j->search, wanted[k]);
    ranks_sum(j->task, totals, LENGTH_OF(totals));
    j->task->words = totals[0];
    if (!j->running || j->run.mode == JOINING ||
        (status != BCHMIN_OK && status != BCHMIN_INCOMPLETE && status != BCHMIN_STOPPED))
        return;
    const bchmin_code *code = bchmin_search_code(j->search);
    const double seconds = seconds_now() - j->start;
    char ranks[32] = "", part[64] = "", orbits[48] = "", name[BCHMIN_NAME_BYTES];
    bchmin_code_name(code, name);
    if (totals[5] && j->task->ranks.size == 1)
        snprintf(orbits, sizeof orbits, " from %" PRIu64 " orbit%s", totals[5],
                 totals[5] == 1 ? "" : "s");
    if (j->task->ranks.size > 1)
        snprintf(ranks, sizeof ranks, ", ranks %u", j->task->ranks.size);
    if (j->options.shard.count > 1)
        snprintf(part, sizeof part, ", shard %" PRIu64 "/%" PRIu64, j->options.shard.index,
                 j->options.shard.count);
    task_note(j->task,
              "%" PRIu64 " word%s of weight %" PRIu64
              "%s in %.3g s, %.3g words/s; method %s, trials %" PRIu64 ", successes %" PRIu64
              ", duplicates %" PRIu64 "; kernel %s, threads %" PRIu64 "%s%s; %s",
              totals[0], totals[0] == 1 ? "" : "s", bchmin_code_get(code, BCHMIN_WEIGHT), orbits,
              seconds, (double)(totals[0] - totals[6]) / seconds,
              *j->methods ? j->methods : bchmin_search_method(j->search), totals[1], totals[2],
              totals[3], bchmin_code_kernel(code), totals[4], ranks, part, name);
    if (*bchmin_search_remark(j->search))
        task_note(j->task, "%s", bchmin_search_remark(j->search));
}

bchmin_status bchmin_task_enumerate(bchmin_task *task, const bchmin_options *options,
                                    const char *path, bchmin_error *error) {
    job j = {.task = task, .options = options_for_rank(task, options), .run = EMPTY_RUN_FILE};
    error = task_begin(task, error);
    bchmin_status status = begin(&j, path, error);
    if (status == BCHMIN_OK)
        status = run_search(&j, error);
    status = run_file_conclude(&j.run, status, error);
    summarise(&j, status);
    bchmin_search_free(j.search);
    return task_leave(task, status);
}
