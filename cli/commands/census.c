/* census, and census merge. */
#include "commands.h"

#include "../census/checkpoint.h"
#include "../cluster.h"

#include <math.h>

/* With -m alone. There are 4,114 codes of length 2^16. */
enum { LARGEST_M_FOR_ALL = 16 };

/* A census that is expected to take longer than this many seconds says so at its start. */
enum { WORTH_ANNOUNCING = 60 };

typedef struct {
    const arguments *arguments;
    bchmin_options *options; /* all but those that name the code, which are the rows' */
    const char *format;
    output out;
    census_checkpoint checkpoint;
    census_rows own;    /* this rank's parts */
    census_rows merged; /* the results, if they come from several parts */
    size_t unfinished;
    bool worth_keeping; /* the checkpoint has progress on a row that is not finished */
    bchmin_error shortfall;
} census_run;

static const census_rows *results(const census_run *r) {
    return r->merged.count ? &r->merged : &r->own;
}

static bool needs_orbits(const census_run *r) {
    return !r->out.direct || same(r->format, "json") || cluster_size() > 1;
}

static void print_row(census_run *r, size_t index) {
    (same(r->format, "csv") ? print_census_csv_row : print_census_table_row)(&r->out, results(r),
                                                                             index);
}

/* One code that falls short does not stop the others. */
static int show_row(census_run *r, int status, const bchmin_error *why, bchmin_error *error) {
    const census_rows *rows = results(r);
    if (status == EXIT_INCOMPLETE) {
        r->shortfall = *why;
        r->unfinished++;
    }
    if (!r->out.direct || same(r->format, "json") || cluster_rank())
        return EXIT_OK;
    progress_clear();
    print_row(r, rows->count - 1);
    return output_flush(&r->out, error);
}

/* ---- Merging ---- */

/* `parts` are the rows of all shards, in order. Leaves the reason for EXIT_INCOMPLETE in `error`.
 */
static int merge_parts(census_run *r, const census_row *first, const bchmin_census_part *parts,
                       size_t count, bchmin_error *error) {
    bchmin_census *census;
    census_row *row = add_row(&r->merged);
    if (!row)
        return OUT_OF_MEMORY(error);
    memcpy(row->setting, first->setting, sizeof row->setting);
    if (flag(r->arguments, "confidence"))
        set_setting(row, "confidence", flag(r->arguments, "confidence"));
    TRY(bchmin_options_set(r->options, "rank", NULL, error));
    TRY(open_census(row, r->options, &census, error));
    progress_bar bar = progress_start("jobs", 0);
    int status = same(first->identity, bchmin_census_identity(census))
                     ? (int)bchmin_census_restore(census, parts, count, error)
                     : REFUSE(error, "the census '%.200s' was changed, or is from another release",
                              first->identity);
    if (status == EXIT_OK)
        status = drive_census(census, &bar, INFINITY, error);
    const int recorded = record_census(row, census, same(r->format, "json"), error);
    bchmin_census_free(census);
    return recorded ? recorded : status;
}

static int by_shard(const void *a, const void *b) {
    const bchmin_census_part *x = a, *y = b;
    return (x->shard > y->shard) - (x->shard < y->shard);
}

/* `all` has the rows of one file after the other. */
static int merge_rows(census_run *r, const census_rows *all, bchmin_census_part *parts,
                      bchmin_error *error) {
    const size_t files = r->arguments->operand_count - 1, each = all->count / files;
    for (size_t k = 0; k < each; k++) {
        for (size_t file = 0; file < files; file++) {
            const census_row *row = &all->row[file * each + k];
            if (!same(row->identity, all->row[k].identity))
                return REFUSE(error, "%.200s and %.200s are from different censuses",
                              r->arguments->operands[1], r->arguments->operands[1 + file]);
            parts[file] = row->part;
        }
        qsort(parts, files, sizeof *parts, by_shard);
        bchmin_error why;
        const int status = merge_parts(r, &all->row[k], parts, files, &why);
        if (status != EXIT_OK && status != EXIT_INCOMPLETE)
            return *error = why, status;
        TRY(show_row(r, status, &why, error));
    }
    return EXIT_OK;
}

static int load_files(const arguments *a, census_rows *all, bchmin_error *error) {
    if (a->operand_count < 2)
        return REFUSE(error, "name the shards' JSON files: bchmin census merge FILE...");
    for (size_t k = 1, each = 0; k < a->operand_count; k++) {
        TRY(load_census(all, a->operands[k], error));
        each = each ? each : all->count;
        if (all->count != k * each)
            return REFUSE(error, "%.200s and %.200s have different codes", a->operands[1],
                          a->operands[k]);
    }
    return EXIT_OK;
}

static int merge_files(census_run *r, bchmin_error *error) {
    census_rows all = {0};
    bchmin_census_part *parts = calloc(r->arguments->operand_count, sizeof *parts);
    int status = parts ? load_files(r->arguments, &all, error) : OUT_OF_MEMORY(error);
    if (status == EXIT_OK)
        status = merge_rows(r, &all, parts, error);
    free(parts);
    free_rows(&all);
    return status;
}

static int gather_parts(const census_row *own, bchmin_census_part *parts, bchmin_error *error) {
    for (unsigned rank = 0; rank < cluster_size(); rank++) {
        census_row theirs = {.part = own->part};
        cluster_take_from(rank, &theirs.part, sizeof theirs.part);
        const size_t bytes = theirs.part.orbits * elements_of_orbit(&theirs) * sizeof(uint64_t);
        uint64_t *words = malloc(bytes + 1);
        parts[rank] = theirs.part;
        parts[rank].words = words;
        TRY(cluster_max(words ? EXIT_OK : OUT_OF_MEMORY(error)));
        if (words && rank == cluster_rank())
            memcpy(words, own->words, bytes);
        cluster_take_from(rank, words, bytes);
    }
    return EXIT_OK;
}

/* The first rank merges. If a rank fell short, its own message says more than the merge's. */
static int merge_ranks(census_run *r, const census_row *own, bchmin_error *error) {
    bchmin_census_part *parts = calloc(cluster_size(), sizeof *parts);
    bchmin_error why = {""};
    int status = cluster_max(parts ? EXIT_OK : OUT_OF_MEMORY(&why));
    if (status == EXIT_OK && parts)
        status = gather_parts(own, parts, &why);
    if (status == EXIT_OK && !cluster_rank())
        status = merge_parts(r, own, parts, cluster_size(), &why);
    for (unsigned rank = 0; rank < cluster_size() && parts; rank++)
        free((void *)parts[rank].words);
    free(parts);
    if (status != EXIT_OK && (status != EXIT_INCOMPLETE || !*error->message))
        *error = why;
    return cluster_max(status);
}

/* ---- Counting ---- */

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
        status = cluster_size() > 1 ? merge_ranks(r, &r->own.row[r->own.count - 1], &why) : own;
    if (status != EXIT_OK && status != EXIT_INCOMPLETE)
        return *error = why, status;
    return cluster_max(show_row(r, status, &why, error));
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

/* ---- The report ---- */

/* A file is written only at the end, so this finds out at the start whether it can be. */
static int open_report(census_run *r, bchmin_error *error) {
    TRY(output_init(&r->out, flag(r->arguments, "output"), error));
    if (cluster_rank())
        return EXIT_OK;
    TRY(output_create(&r->out, error));
    if (!r->out.direct)
        output_close(&r->out, false);
    return EXIT_OK;
}

static int finish_report(census_run *r, double seconds, bchmin_error *error) {
    const census_rows *rows = results(r);
    char suffix[32];
    if (cluster_rank())
        return r->unfinished ? EXIT_INCOMPLETE : EXIT_OK;
    TRY(output_create(&r->out, error));
    if (same(r->format, "json"))
        print_census_json(&r->out, rows);
    for (size_t k = 0; k < rows->count && !r->out.direct && !same(r->format, "json"); k++)
        print_row(r, k);
    if (rows->count > 1)
        put_message(error, "%zu of the %zu codes are not finished", r->unfinished, rows->count);
    else
        *error = r->shortfall;
    const int status =
        output_conclude(&r->out, r->unfinished ? EXIT_INCOMPLETE : EXIT_OK, suffix, error);
    if (rows->count > 1)
        note("%zu codes in %.3g s", rows->count, seconds);
    else if (!r->unfinished)
        note("%s, in %.3g s: %s", rows->row->status, seconds, rows->row->evidence);
    return status;
}

static int census(census_run *r, bchmin_error *error) {
    const arguments *a = r->arguments;
    const char *const naming[] = {"m", "t", "i", "s", "code"};
    const double start = clock_seconds();
    if (a->operand_count && !same(a->operands[0], "merge"))
        return REFUSE(error, "census does not expect '%.60s'; see 'bchmin census --help'",
                      a->operands[0]);
    if (!r->options)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < LENGTH_OF(naming); k++)
        TRY(bchmin_options_set(r->options, naming[k], NULL, error));
    TRY(cluster_max(open_report(r, error)));
    TRY(a->operand_count ? merge_files(r, error) : count_codes(r, error));
    if (r->worth_keeping)
        TRY(census_checkpoint_save(&r->checkpoint, &r->own, error));
    return finish_report(r, clock_seconds() - start, error);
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
