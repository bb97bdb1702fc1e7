/* One word that stands for a whole orbit. */
#ifndef BCHMIN_WORD_CANONICAL_H
#define BCHMIN_WORD_CANONICAL_H

#include "orbit.h"

/* Writes the word that depends on the orbit of `row` alone, as orbit_part needs it. `out` may be
 * `row`. Requires a word of the extended code of that distance, of weight 2 to MAX_ORBIT_WEIGHT. */
stabiliser canonical_word(const ff_field *f, uint64_t distance, const void *row, size_t weight,
                          void *out);

/* About how many products that takes, with the rest of the work counted as products too. */
uint64_t canonical_cost(unsigned m, uint64_t weight);

#endif
