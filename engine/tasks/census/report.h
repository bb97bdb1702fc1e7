/* A run of the command, and its report. Rows go to a pipe or a terminal as they come, and to a file
 * at the end. */
#ifndef BCHMIN_TASKS_CENSUS_REPORT_H
#define BCHMIN_TASKS_CENSUS_REPORT_H

#include "engine/api/options.h"
#include "engine/files/census/checkpoint.h"
#include "engine/files/names.h"

typedef struct {
    bchmin_task *task;
    bchmin_options given;    /* the user's, with this rank's part */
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

bchmin_status open_census_report(census_run *r, bchmin_error *error);

/* For the latest row of the results, which ended with this status. One code that falls short does
 * not stop the others. */
bchmin_status report_census_row(census_run *r, bchmin_status status, const bchmin_error *why,
                                bchmin_error *error);

bchmin_status finish_census_report(census_run *r, double seconds, bchmin_error *error);

#endif
