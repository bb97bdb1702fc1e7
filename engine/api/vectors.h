/* What a test of a decoder needs of the vectors, beyond bchmin.h. */
#ifndef BCHMIN_API_VECTORS_H
#define BCHMIN_API_VECTORS_H

#include "options.h"

/* Like bchmin_vectors_new, but `n` is of each kind, `all` includes `random`, and a kind that runs
 * out of patterns just ends. The vectors do not describe their locators or discrepancies.
 * It refuses a code that is past the limits of a test. */
bchmin_status vectors_for_test(const bchmin_options *options, bchmin_vectors **vectors,
                               bchmin_error *error);

/* The name of each kind in the mixture; NULL past the last. The other two number them so too. */
const char *vectors_kind_at(const bchmin_vectors *vectors, size_t index);
size_t vectors_latest_kind(const bchmin_vectors *vectors);

/* Writes a line if heavier words stand in for the kind's, or if it ran out; and else nothing. */
void vectors_describe_kind(const bchmin_vectors *vectors, size_t index, bchmin_error *text);
bool vectors_kind_is_open(const bchmin_vectors *vectors, size_t index);

/* No more of this kind will come. Returns whether more would have. */
bool vectors_drop_kind(bchmin_vectors *vectors, size_t index);

#endif
