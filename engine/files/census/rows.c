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

void set_number(census_row *row, const char *name, uint64_t value) {
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, value);
    set_setting(row, name, value ? text : NULL);
}

/* Fifteen digits give back what the user typed. */
void set_probability(census_row *row, const char *name, double value) {
    char text[32];
    snprintf(text, sizeof text, "%.15g", value);
    set_setting(row, name, value > 0 ? text : NULL);
}

bchmin_status open_census(const census_row *row, bchmin_options *options, bchmin_census **census,
                          bchmin_error *error) {
    for (size_t k = 0; k < SETTINGS; k++)
        TRY(bchmin_options_set(options, setting_names[k], *row->setting[k] ? row->setting[k] : NULL,
                               error));
    return bchmin_census_new(options, census, error);
}

#define COPY(to, from) snprintf(to, sizeof(to), "%s", from)

bchmin_status record_census(census_row *row, bchmin_census *census, bool with_orbits,
                            bchmin_error *error) {
    const bchmin_code *code = bchmin_census_code(census);
    const bchmin_census_result *result = bchmin_census_result_of(census);
    const code_facts facts = facts_of(code);
    bchmin_code_name(code, row->name);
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
    return BCHMIN_OK;
}

bchmin_status drive_census(bchmin_task *task, bchmin_census *census, double pause,
                           bchmin_error *error) {
    while (!bchmin_census_get(census, BCHMIN_FINISHED) && seconds_now() < pause) {
        TRY(task_check(task, error));
        TRY(bchmin_census_step(census, error));
        task_progress(task, "jobs", bchmin_census_get(census, BCHMIN_TRIALS),
                      bchmin_census_get(census, BCHMIN_PLANNED));
    }
    return BCHMIN_OK;
}
