/* What a test of a decoder needs of the vectors, beyond bchmin.h. */
#ifndef BCHMIN_API_VECTORS_H
#define BCHMIN_API_VECTORS_H

#include "options.h"

/* Like bchmin_vectors_new, but `n` is of each kind, `all` includes `random`, and a kind that runs
 * out of patterns just ends. */
bchmin_status vectors_for_test(const bchmin_options *options, bchmin_vectors **vectors,
                               bchmin_error *error);

/* Whether the kind is in the mixture. */
bool vectors_have_kind(const bchmin_vectors *vectors, kind which);

/* The kind of the latest vector. */
kind vectors_latest_kind(const bchmin_vectors *vectors);

/* No more of this kind will come. */
void vectors_drop_kind(bchmin_vectors *vectors, kind which);

#endif
