/* A census as a table, as CSV and as JSON. No text in them is the user's own: the settings are
 * values that the library has parsed. */
#include "rows.h"

#include <math.h>

typedef struct {
    char dimension[24], orbits[24], miss[24];
} cells;

/* `unknown` stands for a figure that is not known. */
static cells cells_of(const census_row *row, const char *unknown) {
    cells c;
    snprintf(c.dimension, sizeof c.dimension, "%s", *row->k ? row->k : unknown);
    snprintf(c.orbits, sizeof c.orbits, "%s", unknown);
    snprintf(c.miss, sizeof c.miss, "%s", unknown);
    if (row->has_orbits)
        snprintf(c.orbits, sizeof c.orbits, "%" PRIu64, row->orbits);
    if (!isnan(row->miss))
        snprintf(c.miss, sizeof c.miss, "%.3g", row->miss);
    return c;
}

void print_census_table_row(output *out, const census_rows *rows, size_t index) {
    const census_row *row = &rows->row[index];
    const cells c = cells_of(row, "-");
    if (!index)
        output_printf(out, "# m %6s %6s %6s %6s %18s %9s  status\n", "n", "k", "d", "weight",
                      "words", "orbits");
    output_printf(out, "%3" PRIu64 " %6s %6s %6" PRIu64 " %6" PRIu64 " %18s %9s  %s", row->m,
                  row->n, c.dimension, row->d, row->part.weight, *row->count ? row->count : "-",
                  c.orbits, row->status);
    if (!isnan(row->miss))
        output_printf(out, ", miss %s", c.miss);
    if (*row->high)
        output_printf(out, ", %s to %s", row->low, row->high);
    output_printf(out, "\n");
}

void print_census_csv_row(output *out, const census_rows *rows, size_t index) {
    const census_row *row = &rows->row[index];
    const cells c = cells_of(row, "");
    if (!index)
        output_printf(out, "m,d,k,weight,words,orbits,status,miss,low,high,n,poly\n");
    output_printf(out, "%" PRIu64 ",%" PRIu64 ",%s,%" PRIu64 ",%s,%s,%s,%s,%s,%s,%s,%s\n", row->m,
                  row->d, c.dimension, row->part.weight, row->count, c.orbits, row->status, c.miss,
                  row->low, row->high, row->n, row->polynomial);
}

/* Counts are strings, since they can be past what a JSON reader holds exactly. */
static void print_count(output *out, const char *name, const char *count) {
    output_printf(out, *count ? " \"%s\": \"%s\"," : " \"%s\": null%s,", name, count);
}

static void print_orbits(output *out, const census_row *row) {
    const size_t width = elements_of_orbit(row);
    output_printf(out, "   \"representatives\": [");
    for (size_t k = 0; k < row->part.orbits; k++) {
        output_printf(out, "%s\n    {\"stabiliser\": %" PRIu64 ", \"word\": \"", k ? "," : "",
                      row->stabilisers[k]);
        for (size_t e = 0; e < width; e++)
            output_printf(out, "%s%0*" PRIx64, e ? " " : "", (int)(row->m + 3) / 4,
                          row->words[k * width + e]);
        output_printf(out, "\"}");
    }
    output_printf(out, "]");
}

static void print_json_row(output *out, const census_row *row) {
    const cells c = cells_of(row, "null");
    const bchmin_census_part *part = &row->part;
    output_printf(out,
                  "  {\"m\": %" PRIu64 ", \"poly\": \"%s\", \"d\": %" PRIu64
                  ", \"weight\": %" PRIu64 ",",
                  row->m, row->polynomial, row->d, part->weight);
    print_count(out, "n", row->n);
    print_count(out, "k", row->k);
    output_printf(out, "\n  ");
    print_count(out, "words", row->count);
    output_printf(out, " \"orbits\": %s, \"status\": \"%s\", \"miss\": %s,", c.orbits, row->status,
                  c.miss);
    print_count(out, "low", row->low);
    print_count(out, "high", row->high);
    output_printf(out, "\n   \"evidence\": \"%s\",\n   \"request\": \"%s\",\n   \"options\": {",
                  row->evidence, row->identity);
    for (size_t k = 0; k < SETTINGS; k++)
        if (*row->setting[k])
            output_printf(out, "%s\"%s\": \"%s\"", k ? ", " : "", setting_names[k],
                          row->setting[k]);
    output_printf(out,
                  "},\n   \"progress\": {\"shard\": %" PRIu64 ", \"shards\": %" PRIu64
                  ", \"jobs\": %" PRIu64 ", \"trials\": %" PRIu64 ", \"finds\": %" PRIu64
                  ", \"squares\": %" PRIu64 "},\n",
                  part->shard, part->shards, part->jobs, part->trials, part->finds, part->squares);
    print_orbits(out, row);
    output_printf(out, "}");
}

/* Jansson would hold every orbit as objects in memory first, at twenty times the size. */
void print_census_json(output *out, const census_rows *rows) {
    output_printf(out, "{\"format\": \"bchmin-census\", \"version\": 1,\n \"rows\": [\n");
    for (size_t k = 0; k < rows->count; k++) {
        print_json_row(out, &rows->row[k]);
        output_printf(out, k + 1 < rows->count ? ",\n" : "\n");
    }
    output_printf(out, "]}\n");
}
