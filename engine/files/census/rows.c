#include "rows.h"

#include "engine/files/write/code_facts.h"

const char *const setting_names[SETTINGS] = {"poly", "d",        "length",    "weight",     "seed",
                                             "miss", "estimate", "precision", "confidence", "even"};

census_row *add_row(census_rows *rows) {
    census_row *list = realloc(rows->row, (rows->count + 1) * sizeof *list);
    if (!list)
        return NULL;
    rows->row = list;
    return memset(&list[rows->count++], 0, sizeof *list);
}

void free_rows(census_rows *rows) {
    for (size_t k = 0; k < rows->count; k++) {
        free(rows->row[k].words);
        free(rows->row[k].stabilisers);
    }
    free(rows->row);
    *rows = (census_rows){0};
}

void set_setting(census_row *row, const char *name, const char *text) {
    for (size_t k = 0; k < SETTINGS; k++)
        if (same(setting_names[k], name))
            snprintf(row->setting[k], SETTING_TEXT, "%s", text ? text : "");
}

int open_census(const census_row *row, bchmin_options *options, bchmin_census **census,
                bchmin_error *error) {
    for (size_t k = 0; k < SETTINGS; k++)
        TRY(bchmin_options_set(options, setting_names[k], *row->setting[k] ? row->setting[k] : NULL,
                               error));
    return (int)bchmin_census_new(options, census, error);
}

#define COPY(to, from) snprintf(to, sizeof(to), "%s", from)

int record_census(census_row *row, bchmin_census *census, bool with_orbits, bchmin_error *error) {
    const bchmin_code *code = bchmin_census_code(census);
    const bchmin_census_result *result = bchmin_census_result_of(census);
    const code_facts facts = facts_of(code);
    row->m = facts.m;
    row->d = facts.d;
    COPY(row->n, facts.n);
    COPY(row->k, facts.k);
    row->orbits = result->orbits;
    row->has_orbits = result->has_orbits;
    row->miss = result->miss;
    COPY(row->identity, bchmin_census_identity(census));
    COPY(row->polynomial, bchmin_code_polynomial(code));
    COPY(row->status, result->status);
    COPY(row->evidence, result->evidence);
    COPY(row->count, result->words);
    COPY(row->low, result->low);
    COPY(row->high, result->high);
    bchmin_census_save(census, &row->part);
    const size_t orbits = row->part.orbits = with_orbits ? row->part.orbits : 0;
    free(row->words);
    free(row->stabilisers);
    row->part.words = row->words = calloc(orbits * elements_of_orbit(row) + 1, sizeof *row->words);
    row->stabilisers = calloc(orbits + 1, sizeof *row->stabilisers);
    if (!row->words || !row->stabilisers)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < orbits; k++)
        row->stabilisers[k] =
            bchmin_census_orbit(census, k, row->words + k * elements_of_orbit(row));
    return EXIT_OK;
}

int drive_census(bchmin_census *census, progress_bar *bar, double pause, bchmin_error *error) {
    while (!bchmin_census_get(census, BCHMIN_FINISHED) && clock_seconds() < pause) {
        if (caught_signal())
            return FAIL(error, EXIT_STOPPED, "interrupted");
        TRY(bchmin_census_step(census, error));
        const uint64_t done = bchmin_census_get(census, BCHMIN_TRIALS);
        if (done <= bar->first) /* a further weight has begun */
            *bar = progress_start(bar->unit, done);
        progress_show(bar, done, bchmin_census_get(census, BCHMIN_PLANNED));
    }
    return EXIT_OK;
}
