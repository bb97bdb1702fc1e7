/* Reads a census's JSON. Only the options, the progress and the words are taken; the library checks
 * the words, and works out the rest again. */
#include "rows.h"

#include "engine/files/read/json.h"
#include "engine/files/read/rows.h"

/* Some ten million orbits. Parsing takes about six times as much memory. */
enum { MAX_CENSUS_BYTES = 1 << 30, MAX_CENSUS_ROWS = 1 << 13 };

static bool read_settings(const json_t *options, census_row *row) {
    size_t given = 0;
    for (size_t k = 0; k < SETTINGS; k++) {
        const json_t *value = json_object_get(options, setting_names[k]);
        if (!value)
            continue;
        if (!json_is_string(value) || json_string_length(value) >= SETTING_TEXT)
            return false;
        snprintf(row->setting[k], SETTING_TEXT, "%s", json_string_value(value));
        given++;
    }
    return given == json_object_size(options) && *row->setting[0];
}

static bool read_progress(const json_t *object, bchmin_census_part *part) {
    const json_t *progress = json_object_get(object, "progress");
    const char *const names[] = {"shard", "shards", "jobs", "trials", "finds", "squares"};
    uint64_t *const values[] = {&part->shard,  &part->shards, &part->jobs,
                                &part->trials, &part->finds,  &part->squares};
    for (size_t k = 0; k < LENGTH_OF(names); k++)
        if (!read_json_count(json_object_get(progress, names[k]), INT64_MAX, values[k]))
            return false;
    return read_json_count(json_object_get(object, "weight"), INT64_MAX, &part->weight);
}

static bool read_word(const char *text, size_t elements, uint64_t *word) {
    for (size_t k = 0; k < elements; k++) {
        const size_t length = strcspn(text, " ");
        if (!parse_hex(text, length, &word[k]))
            return false;
        text += length + (text[length] && k + 1 < elements);
    }
    return !*text;
}

/* An element takes two bytes or more, so the words are allocated only if the file can hold them. */
static bchmin_status read_row(const json_t *object, census_row *row, bchmin_error *error) {
    const json_t *orbits = json_object_get(object, "representatives");
    const json_t *request = json_object_get(object, "request");
    if (!json_is_array(orbits) || !json_is_string(request) ||
        !read_settings(json_object_get(object, "options"), row) ||
        !read_progress(object, &row->part))
        return REFUSE(error, "it lacks a weight, a request, options, progress or representatives");
    snprintf(row->identity, sizeof row->identity, "%s", json_string_value(request));
    const size_t count = row->part.orbits = json_array_size(orbits), width = elements_of_orbit(row);
    for (size_t k = 0; k < count; k++)
        if (json_string_length(json_object_get(json_array_get(orbits, k), "word")) < width)
            return REFUSE(error, "representative %zu has no word of %zu elements", k + 1, width);
    if (!(row->part.words = row->words = calloc(count * width + 1, sizeof *row->words)))
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < count; k++) {
        const char *text = json_string_value(json_object_get(json_array_get(orbits, k), "word"));
        if (!text || !read_word(text, width, row->words + k * width))
            return REFUSE(error, "representative %zu is not %zu elements in hex", k + 1, width);
    }
    return BCHMIN_OK;
}

static bchmin_status read_rows(census_rows *rows, json_t *file, const char *path,
                               bchmin_error *error) {
    const char *format;
    int version;
    json_t *list;
    if (json_unpack(file, "{sssiso}", "format", &format, "version", &version, "rows", &list) ||
        !same(format, "bchmin-census") || version != 1 || !json_array_size(list) ||
        json_array_size(list) > MAX_CENSUS_ROWS)
        return REFUSE(error, "%.300s is not a census in version 1 of the JSON format", path);
    for (size_t k = 0; k < json_array_size(list); k++) {
        census_row *row = add_row(rows);
        bchmin_error why;
        const bchmin_status status =
            row ? read_row(json_array_get(list, k), row, &why) : OUT_OF_MEMORY(&why);
        if (status != BCHMIN_OK)
            return FAIL(error, status, "%.250s, row %zu: %.200s", path, k + 1, why.message);
    }
    return BCHMIN_OK;
}

bchmin_status load_census(census_rows *rows, const char *path, bchmin_error *error) {
    json_t *file;
    TRY(load_json(path, MAX_CENSUS_BYTES, &file, error));
    const bchmin_status status = read_rows(rows, file, path, error);
    json_decref(file);
    return status;
}
