/* construct and enumerate. */
#include "cli/commands/commands.h"

#include "cli/cluster.h"
#include "engine/files/resume/run_file.h"

#include <unistd.h>

typedef struct {
    bchmin_search *search;
    run_file run;
    progress_bar bar;
    double planning_seconds; /* which may include the search for the first word */
    char methods[128];       /* those that have given words */
    const char *method;
    int status; /* why a callback stopped the search */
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
    return j->status = run_file_put(&j->run, bytes, size, words, &j->why);
}

static int on_progress(void *user, const bchmin_search *search) {
    job *j = user;
    /* A bar would cut into words that go to the same terminal. */
    if (!(j->run.file.words && isatty(j->run.file.out.fd)))
        progress_show(&j->bar, bchmin_search_get(search, BCHMIN_WORDS),
                      bchmin_search_get(search, BCHMIN_PLANNED));
    else
        progress_clear();
    if (!j->status && output_is_abandoned(&j->run.file.out))
        j->status = EXIT_PIPE_CLOSED;
    return j->status || caught_signal();
}

/* Under MPI, words.npy becomes words.0-of-3.npy and so on. */
static int open_target(job *j, const char *path, bchmin_error *error) {
    TRY(output_init(&j->run.file.out, path, error));
    if (cluster_size() == 1 || same(path, "/dev/null"))
        return EXIT_OK;
    if (j->run.file.out.direct)
        return REFUSE(error, "each rank writes a file of its own; add -o FILE");
    char name[PATH_BYTES];
    const size_t ending = *extension_of(path) ? strlen(extension_of(path)) + 1 : 0;
    snprintf(name, sizeof name, "%.*s.%u-of-%u%s", (int)(strlen(path) - ending), path,
             cluster_rank(), cluster_size(), path + strlen(path) - ending);
    return output_init(&j->run.file.out, name, error);
}

static int begin(job *j, arguments *a, bchmin_error *error) {
    word_file *file = &j->run.file;
    const char *format = word_format(flag(a, "format"), flag(a, "output"));
    file->format = format ? format : "hex";
    file->low_first = same(flag(a, "order"), "low");
    if (a->command == ENUMERATE && !flag(a, "n") && !flag(a, "all"))
        return REFUSE(error, "say how many words: add -n N or --all");
    TRY(bchmin_options_set(a->options, "format", file->format, error));
    TRY(open_target(j, flag(a, "output"), error));
    if (flag(a, "resume"))
        TRY(run_file_resume(&j->run, a->options, error));
    const double start = clock_seconds();
    TRY(bchmin_search_new(a->options, &j->search, error));
    j->planning_seconds = clock_seconds() - start;
    return run_file_begin(&j->run, j->search, error);
}

static int run_search(job *j, bchmin_error *error) {
    j->bar = progress_start("words", bchmin_search_get(j->search, BCHMIN_WORDS));
    j->bar.start -= j->planning_seconds;
    cancel_on_signal(j->search);
    const int status = (int)bchmin_search_run(j->search, on_words, on_progress, j, error);
    cancel_on_signal(NULL);
    if (j->status)
        *error = j->why;
    else if (status == EXIT_STOPPED)
        put_message(error, "interrupted");
    return j->status ? j->status : status;
}

static void summarise(const job *j, int status) {
    const bchmin_statistic wanted[] = {BCHMIN_WORDS,      BCHMIN_TRIALS,  BCHMIN_SUCCESSES,
                                       BCHMIN_DUPLICATES, BCHMIN_THREADS, BCHMIN_ORBITS};
    uint64_t totals[LENGTH_OF(wanted) + 1] = {[LENGTH_OF(wanted)] = j->bar.first};
    for (size_t k = 0; k < LENGTH_OF(wanted) && j->search; k++)
        totals[k] = bchmin_search_get(j->search, wanted[k]);
    cluster_sum(totals, LENGTH_OF(totals));
    if (!j->bar.unit || j->run.mode == JOINING ||
        (status != EXIT_OK && status != EXIT_INCOMPLETE && status != EXIT_STOPPED))
        return;
    const bchmin_code *code = j->run.file.code;
    const double seconds = progress_seconds(&j->bar);
    char ranks[32] = "", orbits[48] = "", name[BCHMIN_NAME_BYTES];
    bchmin_code_name(code, name);
    if (totals[5] && cluster_size() == 1)
        snprintf(orbits, sizeof orbits, " from %" PRIu64 " orbit%s", totals[5],
                 totals[5] == 1 ? "" : "s");
    if (cluster_size() > 1)
        snprintf(ranks, sizeof ranks, ", ranks %u", cluster_size());
    note("%" PRIu64 " word%s of weight %" PRIu64
         "%s in %.3g s, %.3g words/s; method %s, trials %" PRIu64 ", successes %" PRIu64
         ", duplicates %" PRIu64 "; kernel %s, threads %" PRIu64 "%s; %s",
         totals[0], totals[0] == 1 ? "" : "s", bchmin_code_get(code, BCHMIN_WEIGHT), orbits,
         seconds, (double)(totals[0] - totals[6]) / seconds,
         *j->methods ? j->methods : bchmin_search_method(j->search), totals[1], totals[2],
         totals[3], bchmin_code_kernel(code), totals[4], ranks, name);
    if (*bchmin_search_remark(j->search))
        note("%s", bchmin_search_remark(j->search));
}

int run_enumerate(arguments *a, bchmin_error *error) {
    job j = {.run = EMPTY_RUN_FILE};
    int status = begin(&j, a, error);
    if (status == EXIT_OK)
        status = run_search(&j, error);
    status = run_file_conclude(&j.run, status, error);
    if (a->command == ENUMERATE || cluster_size() == 1)
        summarise(&j, status);
    bchmin_search_free(j.search);
    return status;
}
