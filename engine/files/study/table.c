#include "table.h"

#include <jansson.h>
#include <math.h>

void set_study_method(study_table *t, const char *method) {
    const char *cause;
    snprintf(t->method, sizeof t->method, "%s", method);
    for (t->causes = 0;
         t->causes < MAX_STUDY_CAUSES && (cause = bchmin_method_cause(method, t->causes));)
        t->cause[t->causes++] = cause;
}

uint64_t studied_distance(const study_table *t) {
    const char *field = strstr(t->request, " d=");
    return field ? strtoull(field + strlen(" d="), NULL, 10) : 0;
}

estimate estimate_of(const study_table *t, const study_row *row, bool failures) {
    const uint64_t trials = row->count[TRIALS];
    const uint64_t events = failures ? trials - row->count[SUCCESSES] : row->count[SUCCESSES];
    estimate e = {.rate = trials ? (double)events / (double)trials : NAN,
                  .low = NAN,
                  .high = NAN,
                  .exact = failures ? row->exact : 1 - row->exact,
                  .bound = failures ? row->bound : 1 - row->bound};
    bchmin_interval(events, trials, t->confidence, &e.low, &e.high, NULL);
    return e;
}

static double trials_a_second(const study_row *row) {
    return row->seconds > 0 ? (double)row->count[TRIALS] / row->seconds : NAN;
}

static void print_probability(output *out, double success, double failure) {
    char text[32] = "-";
    if (failure > 0 && failure < 1e-5)
        snprintf(text, sizeof text, "1-%.2e", failure);
    else if (!isnan(success))
        snprintf(text, sizeof text, success > 0 && success < 1e-4 ? "%.3e" : "%.8f", success);
    output_printf(out, " %10s", text);
}

static void print_table_row(output *out, const study_table *t, size_t index) {
    const study_row *row = &t->row[index];
    if (!index) {
        const uint64_t d = studied_distance(t);
        output_printf(
            out, "# %s, d = %" PRIu64 ", t = %" PRIu64 ", with %g%% Clopper-Pearson intervals\n",
            t->method, d, (d - 1) / 2, 100 * t->confidence);
        output_printf(out, "# m %13s %13s %10s %10s %10s %10s %10s %9s\n", "trials", "successes",
                      "rate", "low", "high", "exact", "bound", "trials/s");
    }
    const estimate good = estimate_of(t, row, false), bad = estimate_of(t, row, true);
    output_printf(out, "%3u %13" PRIu64 " %13" PRIu64, row->m, row->count[TRIALS],
                  row->count[SUCCESSES]);
    print_probability(out, good.rate, bad.rate);
    print_probability(out, good.low, bad.high);
    print_probability(out, good.high, bad.low);
    print_probability(out, good.exact, bad.exact);
    print_probability(out, good.bound, bad.bound);
    output_printf(out, " %9.3g\n", trials_a_second(row));
}

/* These columns would make the table wider than 100, so they follow it. They are comments, so that
 * a script still finds one line for each m. */
static void print_causes(output *out, const study_table *t) {
    output_printf(out, "#\n# how the other trials failed%s\n#   m",
                  t->distinct ? ", and how many successes were new words" : "");
    for (size_t k = 0; k < t->causes; k++)
        output_printf(out, " %15s", t->cause[k]);
    output_printf(out, t->distinct ? " %15s\n" : "\n", "distinct");
    for (const study_row *row = t->row; row < t->row + t->rows; row++) {
        output_printf(out, "# %3u", row->m);
        for (size_t k = 0; k < t->causes; k++)
            output_printf(out, " %15" PRIu64, row->count[FIRST_CAUSE + k]);
        output_printf(out, t->distinct ? " %15" PRIu64 "\n" : "\n", row->count[DISTINCT]);
    }
}

/* CSV and JSON have the same real-valued fields. */
static const char *const real_names[] = {
    "rate",          "ci_low",        "ci_high",          "exact",
    "bound",         "failure_rate",  "failure_low",      "failure_high",
    "failure_exact", "failure_bound", "trials_per_second"};

static void real_fields(const study_table *t, const study_row *row, double *values) {
    for (size_t side = 0; side < 2; side++) {
        const estimate e = estimate_of(t, row, side);
        memcpy(values + 5 * side, (double[]){e.rate, e.low, e.high, e.exact, e.bound},
               5 * sizeof *values);
    }
    values[10] = round(trials_a_second(row));
}

static void print_csv_row(output *out, const study_table *t, size_t index) {
    const study_row *row = &t->row[index];
    double values[LENGTH_OF(real_names)];
    if (!index) {
        output_printf(out, "method,m,trials,successes");
        for (size_t k = 0; k < LENGTH_OF(real_names); k++)
            output_printf(out, ",%s", real_names[k]);
        output_printf(out, ",distinct");
        for (size_t k = 0; k < t->causes; k++)
            output_printf(out, ",failed_%s", t->cause[k]);
        output_printf(out, ",d,t\n");
    }
    real_fields(t, row, values);
    output_printf(out, "%s,%u,%" PRIu64 ",%" PRIu64, t->method, row->m, row->count[TRIALS],
                  row->count[SUCCESSES]);
    for (size_t k = 0; k < LENGTH_OF(values); k++)
        output_printf(out, isnan(values[k]) ? "," : ",%.17g", values[k]);
    output_printf(out, t->distinct ? ",%" PRIu64 : ",", row->count[DISTINCT]);
    for (size_t k = 0; k < t->causes; k++)
        output_printf(out, ",%" PRIu64, row->count[FIRST_CAUSE + k]);
    const uint64_t d = studied_distance(t);
    output_printf(out, ",%" PRIu64 ",%" PRIu64 "\n", d, (d - 1) / 2);
}

static json_t *row_as_json(const study_table *t, const study_row *row) {
    double values[LENGTH_OF(real_names)];
    json_t *causes = json_object();
    for (size_t k = 0; k < t->causes; k++)
        json_object_set_new(causes, t->cause[k],
                            json_integer((json_int_t)row->count[FIRST_CAUSE + k]));
    json_t *object =
        json_pack("{sisIsIsososf}", "m", (int)row->m, "trials", (json_int_t)row->count[TRIALS],
                  "successes", (json_int_t)row->count[SUCCESSES], "distinct",
                  t->distinct ? json_integer((json_int_t)row->count[DISTINCT]) : json_null(),
                  "failures", causes, "seconds", row->seconds);
    const json_int_t d = (json_int_t)studied_distance(t);
    json_object_set_new(object, "d", json_integer(d));
    json_object_set_new(object, "t", json_integer((d - 1) / 2));
    real_fields(t, row, values);
    for (size_t k = 0; k < LENGTH_OF(values); k++)
        json_object_set_new(object, real_names[k],
                            isnan(values[k]) ? json_null() : json_real(values[k]));
    return object;
}

static bchmin_status print_json(output *out, const study_table *t, bchmin_error *error) {
    json_t *rows = json_array();
    for (size_t k = 0; k < t->rows; k++)
        json_array_append_new(rows, row_as_json(t, &t->row[k]));
    json_t *study = json_pack("{sssisssssisisfso}", "format", "bchmin-study", "version", 1,
                              "method", t->method, "request", t->request, "shard", (int)t->shard,
                              "shards", (int)t->shards, "confidence", t->confidence, "rows", rows);
    char *text = json_dumps(study, JSON_INDENT(2));
    json_decref(study);
    if (!text)
        return OUT_OF_MEMORY(error);
    output_write(out, text, strlen(text));
    output_printf(out, "\n");
    free(text);
    return BCHMIN_OK;
}

void print_study_row(output *out, const study_table *t, const char *format, size_t index) {
    if (!same(format, "json"))
        (same(format, "csv") ? print_csv_row : print_table_row)(out, t, index);
}

bchmin_status print_study_end(output *out, const study_table *t, const char *format,
                              bchmin_error *error) {
    if (same(format, "table"))
        print_causes(out, t);
    return same(format, "json") ? print_json(out, t, error) : BCHMIN_OK;
}
