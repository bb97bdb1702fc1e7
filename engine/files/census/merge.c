#include "merge.h"

#include "cli/cluster.h"

#include <math.h>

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
        TRY(report_census_row(r, status, &why, error));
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

int merge_census_files(census_run *r, bchmin_error *error) {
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
int merge_census_ranks(census_run *r, const census_row *own, bchmin_error *error) {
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
