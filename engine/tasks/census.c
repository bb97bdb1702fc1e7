/* census, and census merge. */
#include "cli/commands/commands.h"

#include "cli/cluster.h"
#include "engine/files/census/merge.h"

#include <math.h>

/* With -m alone. There are 4,114 codes of length 2^16. */
enum { LARGEST_M_FOR_ALL = 16 };

/* A census that is expected to take longer than this many seconds says so at its start. */
enum { WORTH_ANNOUNCING = 60 };

static bool needs_orbits(const census_run *r) {
    return !r->out.direct || same(r->format, "json") || cluster_size() > 1;
}

static int save_progress(census_run *r, census_row *row, bchmin_census *census,
                         bchmin_error *error) {
    TRY(record_census(row, census, needs_orbits(r), error));
    return census_checkpoint_save(&r->checkpoint, &r->own, error);
}

static int work_on(census_run *r, census_row *row, bchmin_census *census, bchmin_error *error) {
    TRY(census_checkpoint_restore(&r->checkpoint, r->own.count - 1, census, error));
    int status = (int)bchmin_census_step(census, error);
    const bchmin_census_result *start = bchmin_census_result_of(census);
    if (status == EXIT_OK && start->seconds_left > WORTH_ANNOUNCING)
        note("weight %" PRIu64 " should take about %s", start->weight, start->time_left);
    progress_bar bar = progress_start("jobs", bchmin_census_get(census, BCHMIN_TRIALS));
    while (status == EXIT_OK && !bchmin_census_get(census, BCHMIN_FINISHED)) {
        status = drive_census(census, &bar, r->checkpoint.due, error);
        if (status == EXIT_OK && clock_seconds() >= r->checkpoint.due)
            TRY(save_progress(r, row, census, error));
    }
    const bool keep = status == EXIT_STOPPED ||
                      (status == EXIT_INCOMPLETE && bchmin_census_get(census, BCHMIN_TRIALS));
    r->worth_keeping |= keep;
    TRY(keep ? save_progress(r, row, census, error)
             : record_census(row, census, needs_orbits(r), error));
    return status;
}

static void set_number(census_row *row, const char *name, uint64_t value) {
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, value);
    set_setting(row, name, text);
}

static int count_own_part(census_run *r, const bchmin_code *code, uint64_t d, bchmin_error *error) {
    census_row *row = add_row(&r->own);
    bchmin_census *census;
    if (!row)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < SETTINGS; k++) {
        const char *text = flag(r->arguments, setting_names[k]);
        if (text && k && strlen(text) >= SETTING_TEXT)
            return REFUSE(error, "--%s is limited to %d characters", setting_names[k],
                          SETTING_TEXT - 1);
        set_setting(row, setting_names[k], text);
    }
    set_setting(row, "poly", bchmin_code_polynomial(code));
    set_number(row, "d", d);
    set_setting(row, "even", bchmin_code_get(code, BCHMIN_EVEN) ? "1" : NULL);
    set_number(row, "length", bchmin_code_get(code, BCHMIN_LENGTH));
    TRY(share_among_ranks(r->options, error));
    TRY(open_census(row, r->options, &census, error));
    const int status = work_on(r, row, census, error);
    bchmin_census_free(census);
    return status;
}

static int count_code(census_run *r, const bchmin_code *code, uint64_t d, bchmin_error *error) {
    bchmin_error why = {""};
    const int own = count_own_part(r, code, d, &why);
    int status = cluster_max(own == EXIT_INCOMPLETE ? EXIT_OK : own);
    if (status == EXIT_OK)
        status =
            cluster_size() > 1 ? merge_census_ranks(r, &r->own.row[r->own.count - 1], &why) : own;
    if (status != EXIT_OK && status != EXIT_INCOMPLETE)
        return *error = why, status;
    return cluster_max(report_census_row(r, status, &why, error));
}

/* Passes over the codes that have no data in this length, or no word as light as --weight. */
static int count_every_code(census_run *r, const bchmin_code *field, bchmin_error *error) {
    const unsigned m = (unsigned)bchmin_code_get(field, BCHMIN_M);
    if (m < 3 || m > LARGEST_M_FOR_ALL)
        return REFUSE(error, "a census of every code needs an m from 3 to %d; add -d D or -t T",
                      LARGEST_M_FOR_ALL);
    for (uint64_t d = 0; (d = bchmin_next_distance(m, d));) {
        bchmin_code *code;
        TRY(bchmin_options_set_number(r->arguments->options, "d", d, error));
        const bchmin_status named = bchmin_code_new(r->arguments->options, &code, error);
        bchmin_code_free(code);
        if (named != BCHMIN_OK)
            return r->own.count && named == BCHMIN_BAD_REQUEST ? EXIT_OK : (int)named;
        const size_t before = r->unfinished;
        TRY(count_code(r, field, d, error));
        if (r->unfinished > before)
            note("d = %" PRIu64 ": %.450s", d, r->shortfall.message);
    }
    return EXIT_OK;
}

static int count_codes(census_run *r, bchmin_error *error) {
    bchmin_code *code;
    TRY(cluster_max(
        census_checkpoint_open(&r->checkpoint, &r->out, flag(r->arguments, "resume"), error)));
    TRY(bchmin_code_new(r->arguments->options, &code, error));
    const uint64_t d = bchmin_code_get(code, BCHMIN_DISTANCE);
    const int status = d ? count_code(r, code, d, error) : count_every_code(r, code, error);
    bchmin_code_free(code);
    return status;
}

static int census(census_run *r, bchmin_error *error) {
    const arguments *a = r->arguments;
    const char *const naming[] = {"m", "t", "i", "s", "code", "genpoly"};
    const double start = clock_seconds();
    if (a->operand_count && !same(a->operands[0], "merge"))
        return REFUSE(error, "census does not expect '%.60s'; see 'bchmin census --help'",
                      a->operands[0]);
    if (!r->options)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < LENGTH_OF(naming); k++)
        TRY(bchmin_options_set(r->options, naming[k], NULL, error));
    TRY(cluster_max(open_census_report(r, error)));
    TRY(a->operand_count ? merge_census_files(r, error) : count_codes(r, error));
    if (r->worth_keeping)
        TRY(census_checkpoint_save(&r->checkpoint, &r->own, error));
    return finish_census_report(r, clock_seconds() - start, error);
}

int run_census(arguments *a, bchmin_error *error) {
    census_run r = {.arguments = a, .out.fd = -1};
    TRY(report_format(a, &r.format, error));
    r.options = bchmin_options_copy(a->options);
    const int status = cluster_max(census(&r, error));
    const bool done = status == EXIT_INCOMPLETE && !r.worth_keeping;
    if (r.worth_keeping && *r.checkpoint.path)
        note("the progress is in %s; the same command with --resume goes on from there",
             r.checkpoint.path);
    census_checkpoint_close(&r.checkpoint, status == EXIT_OK || (done && cluster_size() == 1));
    output_close(&r.out, false);
    bchmin_options_free(r.options);
    free_rows(&r.own);
    free_rows(&r.merged);
    return status;
}
