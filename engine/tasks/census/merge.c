#include "merge.h"

#include "engine/util/shard_set.h"

#include <math.h>

/* `parts` are the rows of all shards, in order. Leaves the reason for BCHMIN_INCOMPLETE in `error`.
 */
static bchmin_status merge_parts(census_run *r, const census_row *first,
                                 const bchmin_census_part *parts, size_t count,
                                 bchmin_error *error) {
    bchmin_census *census;
    census_row *row = add_row(&r->merged);
    if (!row)
        return OUT_OF_MEMORY(error);
    memcpy(row->setting, first->setting, sizeof row->setting);
    if (r->given.confidence > 0)
        set_probability(row, "confidence", r->given.confidence);
    TRY(bchmin_options_set(r->options, "rank", NULL, error));
    TRY(open_census(row, r->options, &census, error));
    bchmin_status status =
        same(first->identity, bchmin_census_identity(census))
            ? bchmin_census_restore(census, parts, count, error)
            : REFUSE(error, "the census '%.200s' was changed, or is from another release",
                     first->identity);
    if (status == BCHMIN_OK)
        status = drive_census(r->task, census, INFINITY, error);
    if (status == BCHMIN_OK || status == BCHMIN_INCOMPLETE)
        task_show_census(r->task, census);
    const bchmin_status recorded = record_census(row, census, same(r->format, "json"), error);
    bchmin_census_free(census);
    return recorded ? recorded : status;
}

static int by_shard(const void *a, const void *b) {
    const bchmin_census_part *x = a, *y = b;
    return (x->shard > y->shard) - (x->shard < y->shard);
}

/* With --shard, the files are the parts of that shard alone. */
static bchmin_status require_whole(const census_run *r, const char *const *paths, size_t files,
                                   const bchmin_census_part *parts, bchmin_error *error) {
    if (r->given.shard.count)
        return BCHMIN_OK;
    shard *given = calloc(files, sizeof *given);
    if (!given)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < files; k++)
        given[k] = (shard){parts[k].shard, parts[k].shards};
    const bchmin_status status = require_every_shard(given, paths, files, error);
    free(given);
    return status;
}

/* `all` has the rows of one file after the other. */
static bchmin_status merge_rows(census_run *r, const char *const *paths, size_t files,
                                const census_rows *all, bchmin_census_part *parts,
                                bchmin_error *error) {
    const size_t each = all->count / files;
    for (size_t k = 0; k < each; k++) {
        for (size_t file = 0; file < files; file++) {
            const census_row *row = &all->row[file * each + k];
            if (!same(row->identity, all->row[k].identity))
                return REFUSE(error, "%.200s and %.200s are from different censuses", paths[0],
                              paths[file]);
            parts[file] = row->part;
        }
        TRY(require_whole(r, paths, files, parts, error));
        qsort(parts, files, sizeof *parts, by_shard);
        bchmin_error why;
        const bchmin_status status = merge_parts(r, &all->row[k], parts, files, &why);
        if (status != BCHMIN_OK && status != BCHMIN_INCOMPLETE)
            return *error = why, status;
        TRY(report_census_row(r, status, &why, error));
    }
    return BCHMIN_OK;
}

static bchmin_status load_files(const char *const *paths, size_t files, census_rows *all,
                                bchmin_error *error) {
    for (size_t k = 0, each = 0; k < files; k++) {
        TRY(load_census(all, paths[k], error));
        each = each ? each : all->count;
        if (all->count != (k + 1) * each)
            return REFUSE(error, "%.200s and %.200s have different codes", paths[0], paths[k]);
    }
    return BCHMIN_OK;
}

bchmin_status merge_census_files(census_run *r, const char *const *paths, size_t files,
                                 bchmin_error *error) {
    census_rows all = {0};
    bchmin_census_part *parts = calloc(files, sizeof *parts);
    bchmin_status status = parts ? load_files(paths, files, &all, error) : OUT_OF_MEMORY(error);
    if (status == BCHMIN_OK)
        status = merge_rows(r, paths, files, &all, parts, error);
    free(parts);
    free_rows(&all);
    return status;
}

static bchmin_status gather_parts(const census_run *r, const census_row *own,
                                  bchmin_census_part *parts, bchmin_error *error) {
    for (unsigned rank = 0; rank < r->task->ranks.size; rank++) {
        census_row theirs = {.part = own->part};
        ranks_take_from(r->task, rank, &theirs.part, sizeof theirs.part);
        const size_t bytes = theirs.part.orbits * elements_of_orbit(&theirs) * sizeof(uint64_t);
        uint64_t *words = malloc(bytes + 1);
        parts[rank] = theirs.part;
        parts[rank].words = words;
        TRY(ranks_agree(r->task, words ? BCHMIN_OK : OUT_OF_MEMORY(error)));
        if (words && rank == r->task->ranks.rank)
            memcpy(words, own->words, bytes);
        ranks_take_from(r->task, rank, words, bytes);
    }
    return BCHMIN_OK;
}

/* The first rank merges. If a rank fell short, its own message says more than the merge's. */
bchmin_status merge_census_ranks(census_run *r, const census_row *own, bchmin_error *error) {
    bchmin_census_part *parts = calloc(r->task->ranks.size, sizeof *parts);
    bchmin_error why = {""};
    bchmin_status status = ranks_agree(r->task, parts ? BCHMIN_OK : OUT_OF_MEMORY(&why));
    if (status == BCHMIN_OK && parts)
        status = gather_parts(r, own, parts, &why);
    if (status == BCHMIN_OK && !r->task->ranks.rank)
        status = merge_parts(r, own, parts, r->task->ranks.size, &why);
    for (unsigned rank = 0; rank < r->task->ranks.size && parts; rank++)
        free((void *)parts[rank].words);
    free(parts);
    if (status != BCHMIN_OK && (status != BCHMIN_INCOMPLETE || !*error->message))
        *error = why;
    return ranks_agree(r->task, status);
}
