/* What the name of a file says about its format. */
#ifndef BCHMIN_FILES_NAMES_H
#define BCHMIN_FILES_NAMES_H

#include "text.h"

/* The length of the ending that tells the format, with its dot; 0 if there is none. */
size_t ending_length(const char *path);

/* Whether the name has this extension, in any case. The path may be NULL. */
bool has_extension(const char *path, const char *extension);

/* The format of words that the name stands for, or NULL. */
const char *word_format_of(const char *path);

/* For a study or a census: table, csv or json, as given or else by the name. */
bchmin_status report_format(const char *given, const char *path, const char **chosen,
                            bchmin_error *error);

#endif
