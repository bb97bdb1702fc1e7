#ifndef BCHMIN_FILES_TITLE_H
#define BCHMIN_FILES_TITLE_H

#include "engine/files/text.h"

/* Whether a line before the first word is a title or a row of column names. In doubt it is not,
 * so that a damaged word is reported rather than skipped. `weight` is 0 if it is not known. */
bool is_title(const char *line, uint64_t weight);

/* Where each word is one number: whether a line that reads as a title could be a damaged word. */
bool could_be_one_number(const char *line);

#endif
