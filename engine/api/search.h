/* What the test vectors and the tasks need of a search, beyond bchmin.h. */
#ifndef BCHMIN_API_SEARCH_H
#define BCHMIN_API_SEARCH_H

#include "options.h"

/* bchmin_search_new for a goal of the caller's making. It takes over the goal's code, even if it
 * fails. */
bchmin_status search_open(const bchmin_options *options, bchmin_code *code, const goal *g,
                          bchmin_search **search, bchmin_error *error);

layout search_layout(const bchmin_search *search);

#endif
