/* The results of a study, and their forms: a table, CSV, JSON and a plot. */
#ifndef BCHMIN_FILES_STUDY_TABLE_H
#define BCHMIN_FILES_STUDY_TABLE_H

#include "engine/files/write/output.h"

enum { MAX_ROWS = 63, MAX_STUDY_CAUSES = 8, NAME_BYTES = 32 };

/* The counts are what shards add up. */
enum { TRIALS, SUCCESSES, DISTINCT, FIRST_CAUSE, STUDY_COUNTS = FIRST_CAUSE + MAX_STUDY_CAUSES };

typedef struct {
    unsigned m;
    uint64_t count[STUDY_COUNTS];
    double exact, bound; /* probabilities of failure, or NaN */
    double seconds;
} study_row;

typedef struct study_table {
    char method[NAME_BYTES];
    char request[256]; /* equal for shards of one study */
    unsigned shard, shards;
    bool distinct;
    double confidence;
    size_t causes, rows;
    const char *cause[MAX_STUDY_CAUSES];
    study_row row[MAX_ROWS];
} study_table;

/* Names the method, and with it the causes of failure, in the order of the columns. */
void set_study_method(study_table *t, const char *method);

/* The weight d of the words that were studied, from the request; 0 if that lacks it. */
uint64_t studied_distance(const study_table *t);

typedef struct {
    double rate, low, high, exact, bound;
} estimate;

/* For the successes, or for the failures: each is precise where it is small. */
estimate estimate_of(const study_table *t, const study_row *row, bool failures);

/* A report in the format table, csv or json is its rows, from 0, and then its end. */
void print_study_row(output *out, const study_table *t, const char *format, size_t index);
bchmin_status print_study_end(output *out, const study_table *t, const char *format,
                              bchmin_error *error);

void print_plot(output *out, const study_table *t);

/* Adds up the JSON files of all the shards of one study. */
bchmin_status merge_studies(study_table *t, const char *const *paths, size_t count,
                            bchmin_error *error);

#endif
