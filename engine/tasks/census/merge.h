/* Joining the parts of a census, from files or from MPI ranks. Both add to r->merged. */
#ifndef BCHMIN_TASKS_CENSUS_MERGE_H
#define BCHMIN_TASKS_CENSUS_MERGE_H

#include "report.h"

/* Merges and reports every row of the files of all shards. */
bchmin_status merge_census_files(census_run *r, const char *const *paths, size_t files,
                                 bchmin_error *error);

/* Every rank must call it with its part of one row, and with its own message in `error`, if it has
 * one. */
bchmin_status merge_census_ranks(census_run *r, const census_row *own, bchmin_error *error);

#endif
