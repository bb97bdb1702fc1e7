/* Joining the parts of a census, from files or from MPI ranks. Both add to r->merged. */
#ifndef BCHMIN_CLI_CENSUS_MERGE_H
#define BCHMIN_CLI_CENSUS_MERGE_H

#include "report.h"

/* Merges and reports every row of the files that the operands name. */
int merge_census_files(census_run *r, bchmin_error *error);

/* Every rank must call it with its part of one row, and with its own message in `error`, if it has
 * one. */
int merge_census_ranks(census_run *r, const census_row *own, bchmin_error *error);

#endif
