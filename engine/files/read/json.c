#include "json.h"

#include "input.h"
#include "rows.h"

static bool nests_too_deep(const char *text, size_t size) {
    size_t depth = 0;
    bool quoted = false;
    for (size_t k = 0; k < size && depth <= MAX_JSON_DEPTH; k++) {
        const char c = text[k];
        if (quoted && c == '\\')
            k++;
        else if (c == '"')
            quoted = !quoted;
        else if (!quoted && (c == '[' || c == '{'))
            depth++;
        else if (!quoted && depth && (c == ']' || c == '}'))
            depth--;
    }
    return depth > MAX_JSON_DEPTH;
}

bchmin_status parse_json(const char *text, size_t size, json_t **value, bchmin_error *error) {
    json_error_t why;
    if (nests_too_deep(text, size))
        return REFUSE(error, "the JSON nests deeper than the limit of %d", MAX_JSON_DEPTH);
    if (!(*value = json_loadb(text, size, JSON_REJECT_DUPLICATES, &why)))
        return REFUSE(error, "this is not JSON (%s)", why.text);
    return BCHMIN_OK;
}

static bchmin_status parse_input(input *in, const char *path, size_t most_bytes, json_t **value,
                                 bchmin_error *error) {
    TRY(input_open(in, path, error));
    TRY(input_unzip(in, error));
    TRY(input_begin_text(in, error));
    TRY(input_fill(in, most_bytes, error));
    if (!in->ended)
        return REFUSE(error, "%.300s is larger than such a file can be (%zu bytes)", path,
                      most_bytes);
    bchmin_error why;
    if (parse_json(in->text + in->at, in->size - in->at, value, &why) != BCHMIN_OK)
        return REFUSE(error, "%.200s: %.200s; it must be what --format json writes", path,
                      why.message);
    return BCHMIN_OK;
}

bchmin_status load_json(const char *path, size_t most_bytes, json_t **value, bchmin_error *error) {
    input in;
    const bchmin_status status = parse_input(&in, path, most_bytes, value, error);
    input_close(&in);
    return status;
}

bool read_json_count(const json_t *value, uint64_t most, uint64_t *count) {
    *count = (uint64_t)json_integer_value(value);
    return json_is_integer(value) && *count <= most;
}

static bool read_element(const json_t *value, uint64_t *element) {
    if (json_is_string(value))
        return parse_hex(json_string_value(value), json_string_length(value), element);
    *element = (uint64_t)json_integer_value(value);
    return json_is_integer(value) && json_integer_value(value) >= 0;
}

static bool read_elements(const json_t *array, uint64_t *elements, size_t *count) {
    *count = json_array_size(array);
    for (size_t k = 0; k < *count; k++)
        if (k == 64 || !read_element(json_array_get(array, k), &elements[k]))
            return false;
    return json_is_array(array);
}

/* A member is text or a number. Anything else leaves a mark that no option accepts. */
static void read_field(const json_t *object, const char *name, char field[FIELD_BYTES]) {
    const json_t *value = json_object_get(object, name);
    if (json_is_integer(value))
        snprintf(field, FIELD_BYTES, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        snprintf(field, FIELD_BYTES, "%.15g", json_real_value(value));
    else if (value)
        snprintf(field, FIELD_BYTES, "%s", json_is_string(value) ? json_string_value(value) : "?");
}

static void read_label(const json_t *object, file_header *label) {
    *label = (file_header){0};
    if (!json_object_get(object, "poly"))
        return;
    memcpy(label->format, "compact", sizeof "compact");
    read_field(object, "m", label->m);
    read_field(object, "poly", label->poly);
    read_field(object, "d", label->d);
    read_field(object, "weight", label->weight);
}

bchmin_status parse_compact(const char *line, bchmin_compact *word, file_header *label,
                            bchmin_error *error) {
    size_t size = strlen(line);
    while (size && strchr(" \t,", line[size - 1]))
        size--;
    if (size > MAX_COMPACT_BYTES)
        return REFUSE(error, "a compact word is limited to %d bytes", MAX_COMPACT_BYTES);
    if (*line == '[' || size == 1)
        return REFUSE(error, "each compact word must be a JSON object on a line of its own");
    json_t *object;
    TRY(parse_json(line, size, &object, error));
    *word = (bchmin_compact){0};
    const bool valid =
        read_element(json_object_get(object, "offset"), &word->offset) &&
        read_elements(json_object_get(object, "quadric"), word->quadric, &word->quadric_size) &&
        read_elements(json_object_get(object, "span"), word->span, &word->span_size);
    read_label(object, label);
    json_decref(object);
    if (!valid)
        return REFUSE(
            error, "a compact word is {\"offset\":\"0x..\",\"quadric\":[..],\"span\":[..]}, with "
                   "at most 64 hex strings in each list");
    return BCHMIN_OK;
}
