/* Looks for a smaller input with the same finding: first with zero data, and then with runs of
 * errors left out, from long runs down to single ones. */
#ifndef BCHMIN_TESTING_SHRINK_H
#define BCHMIN_TESTING_SHRINK_H

#include "findings.h"

/* Start from {0} for each finding. */
typedef struct {
    size_t asked;
    size_t run, start; /* of the errors that the next candidate leaves out */
} shrinker;

/* Writes the next input to ask about, with its decoding. Returns false if there is none. */
bool next_candidate(shrinker *s, const bchmin_code *code, const finding *f, uint64_t *seed,
                    pattern *errors, decoding *d);

/* The latest candidate has become the finding's example. */
void candidate_succeeded(shrinker *s);

#endif
