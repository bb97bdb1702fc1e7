/* A run of the command, and its report. Rows go to a pipe or a terminal as they come, and to a file
 * at the end. */
#ifndef BCHMIN_CLI_CENSUS_REPORT_H
#define BCHMIN_CLI_CENSUS_REPORT_H

#include "checkpoint.h"
#include "cli/arguments.h"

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

int open_census_report(census_run *r, bchmin_error *error);

/* For the latest row of the results, which ended with this status. One code that falls short does
 * not stop the others. */
int report_census_row(census_run *r, int status, const bchmin_error *why, bchmin_error *error);

int finish_census_report(census_run *r, double seconds, bchmin_error *error);

#endif
