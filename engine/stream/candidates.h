/* From classes to the translates that might fit a shortened code.
 *
 * A translate that holds 0 has one position fewer to fit, so those come early. A class has only a
 * few of them, and about 2^m others. */
#ifndef BCHMIN_STREAM_CANDIDATES_H
#define BCHMIN_STREAM_CANDIDATES_H

#include "source.h"

/* Wraps a source of extended classes, which it then owns. Each row of the result is one translate.
 * With `sampled`, a class gives a single one; otherwise it gives all that r->place.zero allows. */
bchmin_status candidates_of(const request *r, bool sampled, source **s, bchmin_error *error);

#endif
