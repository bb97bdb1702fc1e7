#ifndef BCHMIN_ENGINE_SEARCH_H
#define BCHMIN_ENGINE_SEARCH_H

#include "engine/stream/source.h"

/* bchmin_search_new for the words and placement of the caller's choice. It takes over the code,
 * even if it fails. */
bchmin_status search_open(const bchmin_options *options, bchmin_code *code, placement place,
                          bchmin_search **search, bchmin_error *error);

#endif
