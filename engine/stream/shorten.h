/* The source of words that are placed in a shortened code. */
#ifndef BCHMIN_ENGINE_SHORTEN_H
#define BCHMIN_ENGINE_SHORTEN_H

#include "source.h"

/* The request for the classes to look through. */
request request_for_candidates(const request *r);

/* Wraps their source, which it then owns. Here a class is one word, and `slides` says how many
 * shifts of a word to use: one, all that fit, or as few as will do. */
bchmin_status shorten_source(const request *r, const struct method *named, translates slides,
                             source **s, bchmin_error *error);

#endif
