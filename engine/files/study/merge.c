#include "engine/files/read/json.h"
#include "engine/util/shard_set.h"
#include "table.h"

#include <math.h>

enum { MAX_STUDY_BYTES = 1 << 20 };

static bool read_count(const json_t *value, uint64_t *count) {
    return read_json_count(value, (uint64_t)1 << 53, count);
}

static double real_or_nan(const json_t *row, const char *name) {
    const json_t *value = json_object_get(row, name);
    const double real = json_number_value(value);
    return json_is_number(value) && real >= 0 && real <= 1 ? real : NAN;
}

/* JSON does not order an object's keys, so each cause is looked up by its name. Every trial is a
 * success or has one cause, which catches a count that was lost or edited. */
static bool read_counts(const study_table *t, const json_t *object, study_row *row) {
    const json_t *failures = json_object_get(object, "failures");
    if (!read_count(json_object_get(object, "trials"), &row->count[TRIALS]) ||
        !read_count(json_object_get(object, "successes"), &row->count[SUCCESSES]) ||
        json_object_size(failures) != t->causes)
        return false;
    uint64_t outcomes = row->count[SUCCESSES];
    for (size_t k = 0; k < t->causes; k++) {
        if (!read_count(json_object_get(failures, t->cause[k]), &row->count[FIRST_CAUSE + k]))
            return false;
        outcomes += row->count[FIRST_CAUSE + k];
    }
    return outcomes == row->count[TRIALS];
}

static bool read_row(study_table *t, json_t *object, study_row *row) {
    json_t *distinct;
    int m;
    if (json_unpack(object, "{sisos?F}", "m", &m, "distinct", &distinct, "seconds",
                    &row->seconds) ||
        m < 2 || m > 64)
        return false;
    row->m = (unsigned)m;
    row->exact = real_or_nan(object, "failure_exact");
    row->bound = real_or_nan(object, "failure_bound");
    const bool counted = read_count(distinct, &row->count[DISTINCT]);
    t->distinct = counted && (row == t->row || t->distinct);
    return (counted || json_is_null(distinct)) && read_counts(t, object, row);
}

static bool read_table(study_table *t, json_t *study) {
    const char *format, *method, *request;
    int version, shard, shards;
    json_t *rows;
    if (json_unpack(study, "{sssisssssisiso}", "format", &format, "version", &version, "method",
                    &method, "request", &request, "shard", &shard, "shards", &shards, "rows",
                    &rows) ||
        !same(format, "bchmin-study") || version != 1 || shard < 0 || shard >= shards ||
        shards > MAX_SHARDS || strlen(request) >= sizeof t->request)
        return false;
    /* The method's name goes into CSV and SVG as it is, so it must be one of the library's. */
    set_study_method(t, method);
    if (!t->causes)
        return false;
    snprintf(t->request, sizeof t->request, "%s", request);
    if (!studied_distance(t) || studied_distance(t) >= COUNT_LIMIT)
        return false;
    t->shard = (unsigned)shard;
    t->shards = (unsigned)shards;
    t->confidence = real_or_nan(study, "confidence");
    t->rows = json_array_size(rows);
    for (size_t k = 0; k < t->rows; k++)
        if (k == MAX_ROWS || !read_row(t, json_array_get(rows, k), &t->row[k]))
            return false;
    return t->rows && t->confidence > 0 && t->confidence < 1;
}

static bchmin_status load(study_table *t, const char *path, bchmin_error *error) {
    json_t *study;
    TRY(load_json(path, MAX_STUDY_BYTES, &study, error));
    const bool valid = read_table(t, study);
    json_decref(study);
    return valid ? BCHMIN_OK
                 : REFUSE(error,
                          "%.300s is not a study in version 1 of the JSON format, or its counts do "
                          "not add up",
                          path);
}

static bool add_shard(study_table *sum, const study_table *part) {
    bool alike = same(sum->method, part->method) && same(sum->request, part->request) &&
                 sum->shards == part->shards && sum->rows == part->rows &&
                 sum->distinct == part->distinct;
    for (size_t k = 0; k < sum->rows && alike; k++) {
        alike = sum->row[k].m == part->row[k].m;
        sum->row[k].seconds += part->row[k].seconds;
        for (size_t c = 0; c < STUDY_COUNTS; c++)
            sum->row[k].count[c] += part->row[k].count[c];
    }
    return alike;
}

static bchmin_status merge(study_table *t, const char *const *paths, size_t count, shard *given,
                           bchmin_error *error) {
    for (size_t k = 0; k < count; k++) {
        study_table part = {0};
        TRY(load(&part, paths[k], error));
        if (!k)
            *t = part;
        else if (!add_shard(t, &part))
            return REFUSE(error, "%.200s and %.200s are from different studies", paths[0],
                          paths[k]);
        given[k] = (shard){part.shard, part.shards};
    }
    TRY(require_every_shard(given, paths, count, error));
    t->shard = 0;
    t->shards = 1;
    return BCHMIN_OK;
}

bchmin_status merge_studies(study_table *t, const char *const *paths, size_t count,
                            bchmin_error *error) {
    shard *given = calloc(count, sizeof *given);
    const bchmin_status status =
        given ? merge(t, paths, count, given, error) : OUT_OF_MEMORY(error);
    free(given);
    return status;
}
