/* A census that writes to FILE keeps its progress in FILE.checkpoint, in the JSON format. */
#ifndef BCHMIN_FILES_CENSUS_CHECKPOINT_H
#define BCHMIN_FILES_CENSUS_CHECKPOINT_H

#include "rows.h"

typedef struct {
    bchmin_task *task;
    char path[PATH_BYTES]; /* empty if there is no file to keep it beside */
    census_rows earlier;   /* what an earlier run left */
    double due;            /* by seconds_now */
} census_checkpoint;

/* Refuses to pass over an earlier run's progress, unless `resume` takes it up. */
bchmin_status census_checkpoint_open(census_checkpoint *c, output *out, bool resume,
                                     bchmin_error *error);

/* Gives a new census the progress that was saved for the row at this place, if there is any. */
bchmin_status census_checkpoint_restore(const census_checkpoint *c, size_t index,
                                        bchmin_census *census, bchmin_error *error);

/* Does nothing until the rows have caught up with the earlier run's, so that none of those is lost.
 */
bchmin_status census_checkpoint_save(census_checkpoint *c, const census_rows *rows,
                                     bchmin_error *error);

void census_checkpoint_close(census_checkpoint *c, bool discard);

#endif
