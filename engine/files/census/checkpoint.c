#include "checkpoint.h"

#include <math.h>
#include <unistd.h>

/* A run that is killed loses at most this many seconds, unless that would make saving take more
 * than one part in so many of its time. */
enum { SECONDS_BETWEEN = 5, TIME_FOR_A_SAVE = 20 };

bchmin_status census_checkpoint_open(census_checkpoint *c, output *out, bool resume,
                                     bchmin_error *error) {
    char suffix[32] = ".checkpoint";
    *c = (census_checkpoint){.task = out->task,
                             .due = out->direct ? INFINITY : seconds_now() + SECONDS_BETWEEN};
    if (out->direct)
        return resume ? REFUSE(error, "--resume needs the file of the earlier run; add -o FILE")
                      : BCHMIN_OK;
    if (out->task->ranks.size > 1)
        snprintf(suffix, sizeof suffix, ".checkpoint%u-of-%u", out->task->ranks.rank,
                 out->task->ranks.size);
    if (access(output_name(out, suffix, c->path), F_OK))
        return BCHMIN_OK;
    if (!resume)
        return REFUSE(error, "%.300s holds an unfinished census; add --resume, or remove it",
                      c->path);
    out->claimed = true;
    return load_census(&c->earlier, c->path, error);
}

bchmin_status census_checkpoint_restore(const census_checkpoint *c, size_t index,
                                        bchmin_census *census, bchmin_error *error) {
    if (index >= c->earlier.count)
        return BCHMIN_OK;
    const census_row *row = &c->earlier.row[index];
    if (!same(row->identity, bchmin_census_identity(census)))
        return REFUSE(error,
                      "%.150s is for another census (%.150s); repeat that command, or remove it",
                      c->path, row->identity);
    return bchmin_census_restore(census, &row->part, 1, error);
}

bchmin_status census_checkpoint_save(census_checkpoint *c, const census_rows *rows,
                                     bchmin_error *error) {
    if (!*c->path || rows->count < c->earlier.count)
        return BCHMIN_OK;
    const double start = seconds_now();
    output out;
    TRY(output_init(&out, c->task, c->path, error));
    out.claimed = true;
    bchmin_status status = output_create(&out, NULL, error);
    if (status == BCHMIN_OK) {
        print_census_json(&out, rows);
        status = output_publish(&out, "", error);
    }
    output_close(&out, false);
    c->due = seconds_now() + fmax(SECONDS_BETWEEN, TIME_FOR_A_SAVE * (seconds_now() - start));
    return status;
}

void census_checkpoint_close(census_checkpoint *c, bool discard) {
    char partial[PATH_BYTES + sizeof PARTIAL_SUFFIX];
    snprintf(partial, sizeof partial, "%s" PARTIAL_SUFFIX, c->path);
    if (discard && *c->path) {
        unlink(c->path);
        unlink(partial); /* if a run was killed as it saved */
    }
    free_rows(&c->earlier);
}
