/* The results of censuses, one row for each code, with all that is needed to go on with them. */
#ifndef BCHMIN_FILES_CENSUS_ROWS_H
#define BCHMIN_FILES_CENSUS_ROWS_H

#include "engine/files/write/output.h"

/* The options that decide a census, and that its file therefore holds. */
enum { SETTINGS = 10, SETTING_TEXT = 64 };
extern const char *const setting_names[SETTINGS];

typedef struct {
    char setting[SETTINGS][SETTING_TEXT]; /* empty if it was not given */
    char identity[256];
    bchmin_census_part part;
    uint64_t *words, *stabilisers; /* of the part's orbits; the row owns them */

    /* The rest is not read back from a file, but worked out again. */
    uint64_t m, d;
    char n[24], k[24]; /* as code_facts has them */
    uint64_t orbits;
    bool has_orbits;
    double miss;
    char name[BCHMIN_NAME_BYTES], polynomial[32], status[16], evidence[160];
    char count[400], low[400], high[400];
} census_row;

typedef struct {
    census_row *row;
    size_t count;
} census_rows;

/* Appends an empty row. NULL without memory. */
census_row *add_row(census_rows *rows);
void free_rows(census_rows *rows);

static inline size_t elements_of_orbit(const census_row *row) {
    return row->part.weight + row->part.weight % 2;
}

/* NULL and 0 take it back to the default. */
void set_setting(census_row *row, const char *name, const char *text);
void set_number(census_row *row, const char *name, uint64_t value);
void set_probability(census_row *row, const char *name, double value);

/* Opens the census of a row's settings. The other options are those given, which this changes. */
bchmin_status open_census(const census_row *row, bchmin_options *options, bchmin_census **census,
                          bchmin_error *error);

/* Sets all but the row's settings. Without `with_orbits` it keeps no words, and cannot be saved. */
bchmin_status record_census(census_row *row, bchmin_census *census, bool with_orbits,
                            bchmin_error *error);

/* Steps the census until it ends, or until seconds_now() is `pause`. */
bchmin_status drive_census(bchmin_task *task, bchmin_census *census, double pause,
                           bchmin_error *error);

/* The first two print the heading before row 0. */
void print_census_table_row(output *out, const census_rows *rows, size_t index);
void print_census_csv_row(output *out, const census_rows *rows, size_t index);
void print_census_json(output *out, const census_rows *rows);

/* Appends the rows of a JSON file. */
bchmin_status load_census(census_rows *rows, const char *path, bchmin_error *error);

#endif
