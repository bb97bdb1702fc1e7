/* JSON from users' files, through Jansson. */
#ifndef BCHMIN_FILES_JSON_H
#define BCHMIN_FILES_JSON_H

#include "header.h"

#include <jansson.h>

enum { MAX_JSON_DEPTH = 16, MAX_COMPACT_BYTES = 1 << 16 };

/* Refuses deep nesting before it parses. Release *value with json_decref. */
bchmin_status parse_json(const char *text, size_t size, json_t **value, bchmin_error *error);

/* The same for a whole file that --format json wrote, of at most so many bytes. */
bchmin_status load_json(const char *path, size_t most_bytes, json_t **value, bchmin_error *error);

/* Whether the value is a whole number from 0 to `most`. */
bool read_json_count(const json_t *value, uint64_t most, uint64_t *count);

/* `label` has no format unless the word names its code. */
bchmin_status parse_compact(const char *line, bchmin_compact *word, file_header *label,
                            bchmin_error *error);

#endif
