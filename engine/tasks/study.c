/* A study over a range of fields, or the sum of its shards. */
#include "engine/api/options.h"
#include "engine/files/names.h"
#include "engine/files/study/table.h"
#include "engine/methods/method.h"

typedef struct {
    bchmin_task *task;
    bchmin_options options;
    study_table *table;
    size_t finished;        /* rows */
    uint64_t done, planned; /* this rank's trials, over all the rows */
    const char *format;
    output out, plot;
} survey;

/* Lists the rows, and has the library accept each, so that a bad one is refused before any work.
 * A range quietly passes over the fields that the method is not for. */
static bchmin_status plan_rows(survey *r, bchmin_error *error) {
    study_table *t = r->table;
    /* Without a range, m = 1 stands for the field that the other options name. */
    const uint64_t fields = r->options.fields ? r->options.fields : 1;
    set_study_method(t, r->options.method ? r->options.method->name : "auto");
    t->distinct = r->options.distinct;
    t->confidence = DEFAULT_CONFIDENCE;
    for (unsigned m = 1; m <= 64; m++) {
        const bool applies =
            bchmin_method_applies(t->method, m, 6) || bchmin_method_applies(t->method, m, 28);
        const bool last_chance = !t->rows && fields >> (m - 1) == 1;
        if (!(fields >> (m - 1) & 1) || (!applies && !last_chance))
            continue;
        bchmin_study *study;
        if (m > 1)
            r->options.code.m = m;
        TRY(bchmin_study_new(&r->options, &study, error));
        t->row[t->rows++].m = bchmin_study_code(study)->field.m;
        snprintf(t->request, sizeof t->request, "%s", bchmin_study_identity(study));
        t->shard = (unsigned)bchmin_study_get(study, BCHMIN_SHARD);
        t->shards = (unsigned)bchmin_study_get(study, BCHMIN_SHARDS);
        r->planned += bchmin_study_get(study, BCHMIN_PLANNED);
        bchmin_study_free(study);
    }
    return BCHMIN_OK;
}

static bchmin_status run_trials(survey *r, bchmin_study *study, study_row *row,
                                bchmin_error *error) {
    const double start = seconds_now();
    while (!bchmin_study_get(study, BCHMIN_FINISHED)) {
        TRY(task_check(r->task, error));
        TRY(bchmin_study_step(study, error));
        task_progress(r->task, "trials", r->done + bchmin_study_get(study, BCHMIN_TRIALS),
                      r->planned);
    }
    r->done += bchmin_study_get(study, BCHMIN_PLANNED);
    row->seconds = seconds_now() - start;
    row->count[TRIALS] = bchmin_study_get(study, BCHMIN_TRIALS);
    row->count[SUCCESSES] = bchmin_study_get(study, BCHMIN_SUCCESSES);
    row->count[DISTINCT] = bchmin_study_get(study, BCHMIN_WORDS);
    for (size_t k = 0; k < MAX_STUDY_CAUSES; k++)
        bchmin_study_cause(study, k, &row->count[FIRST_CAUSE + k]);
    bchmin_study_theory(study, &row->exact, &row->bound);
    return BCHMIN_OK;
}

static bchmin_status measure(survey *r, study_row *row, bchmin_error *error) {
    bchmin_study *study;
    r->options.code.m = row->m;
    TRY(bchmin_study_new(&r->options, &study, error));
    const bchmin_status status = run_trials(r, study, row, error);
    bchmin_study_free(study);
    return status;
}

static bchmin_status show_row(survey *r, size_t index, bchmin_error *error) {
    if (r->out.terminal)
        task_end_progress(r->task);
    print_study_row(&r->out, r->table, r->format, index);
    return output_flush(&r->out, error);
}

/* The ranks agree on each status, so that none waits for one that has given up. */
static bchmin_status run_rows(survey *r, bool merged, bchmin_error *error) {
    for (study_row *row = r->table->row; r->finished < r->table->rows; row++) {
        if (!merged) {
            TRY(ranks_agree(r->task, measure(r, row, error)));
            ranks_sum(r->task, row->count, STUDY_COUNTS);
        }
        TRY(ranks_agree(r->task, show_row(r, r->finished++, error)));
    }
    return BCHMIN_OK;
}

/* Only the first rank writes. */
static bchmin_status open_outputs(survey *r, const char *path, const char *plot,
                                  bchmin_error *error) {
    const bool first = !r->task->ranks.rank;
    TRY(output_init(&r->plot, r->task, first ? plot : NULL, error));
    TRY(output_init(&r->out, r->task, first ? path : NULL, error));
    TRY(output_create(&r->out, r->format, error));
    return output_create(&r->plot, "svg", error);
}

/* The rows of a study that was cut short are a shorter result, which replaces no file. */
static bchmin_status publish(output *out, bool whole, bchmin_error *error) {
    char suffix[32];
    const bchmin_status status =
        output_conclude(out, whole ? BCHMIN_OK : BCHMIN_INCOMPLETE, suffix, error);
    return status == BCHMIN_INCOMPLETE ? BCHMIN_OK : status;
}

static bchmin_status conclude(survey *r, bchmin_status status, bchmin_error *error) {
    const size_t planned = r->table->rows;
    r->table->rows = r->finished;
    if (!r->finished ||
        (status != BCHMIN_OK && status != BCHMIN_STOPPED && status != BCHMIN_INCOMPLETE))
        return status;
    if (status != BCHMIN_OK && *error->message)
        append_message(error, "; %zu of the %zu rows are finished, and kept", r->finished, planned);
    task_end_progress(r->task);
    print_plot(&r->plot, r->table);
    TRY(publish(&r->plot, status == BCHMIN_OK, error));
    TRY(print_study_end(&r->out, r->table, r->format, error));
    TRY(publish(&r->out, status == BCHMIN_OK, error));
    return status;
}

static bchmin_status prepare(survey *r, const char *const *shards, size_t count,
                             bchmin_error *error) {
    free(r->task->study);
    if (!(r->task->study = r->table = calloc(1, sizeof *r->table)))
        return OUT_OF_MEMORY(error);
    TRY(count ? merge_studies(r->table, shards, count, error) : plan_rows(r, error));
    if (r->options.confidence > 0)
        r->table->confidence = r->options.confidence;
    return BCHMIN_OK;
}

bchmin_status bchmin_task_study(bchmin_task *task, const bchmin_options *options,
                                const char *const *shards, size_t count, const char *path,
                                const char *chosen, const char *plot, bchmin_error *error) {
    survey r = {
        .task = task, .options = options_for_rank(task, options), .out.fd = -1, .plot.fd = -1};
    error = task_begin(task, error);
    bchmin_status status = report_format(chosen, path, &r.format, error);
    if (status == BCHMIN_OK)
        status = ranks_agree(task, prepare(&r, shards, count, error));
    if (status == BCHMIN_OK)
        status = ranks_agree(task, open_outputs(&r, path, plot, error));
    if (status == BCHMIN_OK)
        status = conclude(&r, run_rows(&r, count, error), error);
    else if (task->study)
        task->study->rows = 0;
    output_close(&r.out, false);
    output_close(&r.plot, false);
    return task_leave(task, status);
}

static bchmin_status render(output *out, const study_table *t, const char *chosen,
                            bchmin_error *error) {
    if (!t || !t->rows)
        return REFUSE(error, "this task has no finished row of a study");
    if (same(chosen, "svg")) {
        print_plot(out, t);
    } else {
        TRY(report_format(chosen, NULL, &chosen, error));
        for (size_t k = 0; k < t->rows; k++)
            print_study_row(out, t, chosen, k);
        TRY(print_study_end(out, t, chosen, error));
    }
    return output_flush(out, error);
}

bchmin_status bchmin_task_study_report(bchmin_task *task, const char *chosen, bchmin_sink sink,
                                       void *user, bchmin_error *error) {
    output out;
    output_to_sink(&out, sink, user);
    return task_leave(task, render(&out, task->study, chosen, task_enter(task, error)));
}
