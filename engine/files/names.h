/* What the name of a file says about its format. */
#ifndef BCHMIN_FILES_NAMES_H
#define BCHMIN_FILES_NAMES_H

#include "engine/word/layout.h"
#include "text.h"

/* Whether the name ends in .gz. The path may be NULL, here and below. */
bool is_gzip_name(const char *path);

/* The length of the name's ending, such as .csv or .csv.gz; 0 if there is none. */
size_t ending_length(const char *path);

/* Whether the name has this extension, in any case, before any .gz. */
bool has_extension(const char *path, const char *extension);

/* FORMAT_DEFAULT if the name stands for none. */
word_format word_format_of(const char *path);

/* For a study or a census: table, csv or json, as given or else by the name. */
bchmin_status report_format(const char *given, const char *path, const char **chosen,
                            bchmin_error *error);

/* Warns if other programs would expect something else under this name than the format. */
void warn_of_name(const bchmin_task *task, const char *path, const char *format);

#endif
