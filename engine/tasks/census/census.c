/* census, and census merge. */
#include "merge.h"

#include <math.h>

/* With -m alone. There are 4,114 codes of length 2^16. */
enum { LARGEST_M_FOR_ALL = 16 };

/* A census that is expected to take longer than this many seconds says so at its start. */
enum { WORTH_ANNOUNCING = 60 };

static bool needs_orbits(const census_run *r) {
    return !r->out.direct || same(r->format, "json") || r->task->ranks.size > 1;
}

static bchmin_status save_progress(census_run *r, census_row *row, bchmin_census *census,
                                   bchmin_error *error) {
    TRY(record_census(row, census, needs_orbits(r), error));
    return census_checkpoint_save(&r->checkpoint, &r->own, error);
}

static bchmin_status work_on(census_run *r, census_row *row, bchmin_census *census,
                             bchmin_error *error) {
    TRY(census_checkpoint_restore(&r->checkpoint, r->own.count - 1, census, error));
    bchmin_status status = bchmin_census_step(census, error);
    const bchmin_census_result *start = bchmin_census_result_of(census);
    if (status == BCHMIN_OK && start->seconds_left > WORTH_ANNOUNCING)
        task_note(r->task, "weight %" PRIu64 " should take about %s", start->weight,
                  start->time_left);
    while (status == BCHMIN_OK && !bchmin_census_get(census, BCHMIN_FINISHED)) {
        status = drive_census(r->task, census, r->checkpoint.due, error);
        if (status == BCHMIN_OK && seconds_now() >= r->checkpoint.due)
            TRY(save_progress(r, row, census, error));
    }
    const bool keep = status == BCHMIN_STOPPED ||
                      (status == BCHMIN_INCOMPLETE && bchmin_census_get(census, BCHMIN_TRIALS) &&
                       !bchmin_census_get(census, BCHMIN_FINISHED));
    r->worth_keeping |= keep;
    TRY(keep ? save_progress(r, row, census, error)
             : record_census(row, census, needs_orbits(r), error));
    return status;
}

static bchmin_status count_own_part(census_run *r, const bchmin_code *code, uint64_t d,
                                    bchmin_error *error) {
    census_row *row = add_row(&r->own);
    bchmin_census *census;
    if (!row)
        return OUT_OF_MEMORY(error);
    set_number(row, "weight", r->given.code.weight);
    set_number(row, "seed", r->given.seed);
    set_number(row, "estimate", r->given.estimate);
    set_probability(row, "miss", r->given.miss);
    set_probability(row, "precision", r->given.precision);
    set_probability(row, "confidence", r->given.confidence);
    set_setting(row, "poly", bchmin_code_polynomial(code));
    set_number(row, "d", d);
    set_number(row, "even", bchmin_code_get(code, BCHMIN_EVEN));
    set_number(row, "length", bchmin_code_get(code, BCHMIN_LENGTH));
    r->options->rank = r->given.rank;
    TRY(open_census(row, r->options, &census, error));
    const bchmin_status status = work_on(r, row, census, error);
    if (r->task->ranks.size == 1 && (status == BCHMIN_OK || status == BCHMIN_INCOMPLETE))
        task_show_census(r->task, census);
    bchmin_census_free(census);
    return status;
}

static bchmin_status count_code(census_run *r, const bchmin_code *code, uint64_t d,
                                bchmin_error *error) {
    bchmin_error why = {""};
    const bchmin_status own = count_own_part(r, code, d, &why);
    bchmin_status status = ranks_agree(r->task, own == BCHMIN_INCOMPLETE ? BCHMIN_OK : own);
    if (status == BCHMIN_OK)
        status = r->task->ranks.size > 1
                     ? merge_census_ranks(r, &r->own.row[r->own.count - 1], &why)
                     : own;
    if (status != BCHMIN_OK && status != BCHMIN_INCOMPLETE)
        return *error = why, status;
    return ranks_agree(r->task, report_census_row(r, status, &why, error));
}

/* Passes over the codes that have no data in this length, or no word as light as --weight. */
static bchmin_status count_every_code(census_run *r, const bchmin_code *field,
                                      bchmin_error *error) {
    const unsigned m = (unsigned)bchmin_code_get(field, BCHMIN_M);
    if (m < 3 || m > LARGEST_M_FOR_ALL)
        return REFUSE(error, "a census of every code needs an m from 3 to %d; add -d D or -t T",
                      LARGEST_M_FOR_ALL);
    for (uint64_t d = 0; (d = bchmin_next_distance(m, d));) {
        bchmin_code *code;
        r->given.code.d = d;
        const bchmin_status named = bchmin_code_new(&r->given, &code, error);
        if (named != BCHMIN_OK)
            return r->own.count && named == BCHMIN_BAD_REQUEST ? BCHMIN_OK : named;
        const size_t before = r->unfinished;
        const bchmin_status status = count_code(r, code, d, error);
        bchmin_code_free(code);
        TRY(status);
        if (r->unfinished > before)
            task_note(r->task, "d = %" PRIu64 ": %.450s", d, r->shortfall.message);
    }
    return BCHMIN_OK;
}

static bchmin_status count_codes(census_run *r, bchmin_error *error) {
    bchmin_code *code;
    TRY(bchmin_code_new(&r->given, &code, error));
    const uint64_t d = bchmin_code_get(code, BCHMIN_DISTANCE);
    const bchmin_status status =
        d ? count_code(r, code, d, error) : count_every_code(r, code, error);
    bchmin_code_free(code);
    return status;
}

static bchmin_status run(census_run *r, const char *const *shards, size_t count, const char *path,
                         bchmin_error *error) {
    const char *const naming[] = {"m", "t", "i", "s", "code", "genpoly", "data-bytes"};
    const double start = seconds_now();
    TRY(report_format(r->format, path, &r->format, error));
    if (!r->options)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < LENGTH_OF(naming); k++)
        TRY(bchmin_options_set(r->options, naming[k], NULL, error));
    TRY(ranks_agree(r->task, output_init(&r->out, r->task, path, error)));
    if (!count)
        TRY(ranks_agree(r->task,
                        census_checkpoint_open(&r->checkpoint, &r->out, r->given.resume, error)));
    TRY(ranks_agree(r->task, open_census_report(r, error)));
    TRY(count ? merge_census_files(r, shards, count, error) : count_codes(r, error));
    if (r->worth_keeping)
        TRY(census_checkpoint_save(&r->checkpoint, &r->own, error));
    return finish_census_report(r, seconds_now() - start, error);
}

bchmin_status bchmin_task_census(bchmin_task *task, const bchmin_options *options,
                                 const char *const *shards, size_t count, const char *path,
                                 const char *chosen, bchmin_error *error) {
    census_run r = {.task = task,
                    .given = options_for_rank(task, options),
                    .options = bchmin_options_copy(options),
                    .format = chosen,
                    .out.fd = -1};
    error = task_begin(task, error);
    const bchmin_status status = ranks_agree(task, run(&r, shards, count, path, error));
    const bool done = status == BCHMIN_INCOMPLETE && !r.worth_keeping;
    if (r.worth_keeping && *r.checkpoint.path)
        task_note(task, "the progress is in %s; the same command with --resume goes on from there",
                  r.checkpoint.path);
    census_checkpoint_close(&r.checkpoint, status == BCHMIN_OK || (done && task->ranks.size == 1));
    output_close(&r.out, false);
    bchmin_options_free(r.options);
    free_rows(&r.own);
    free_rows(&r.merged);
    return task_leave(task, status);
}
