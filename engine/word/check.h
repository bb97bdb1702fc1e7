/* Checking one word, and saying what is wrong with it. */
#ifndef BCHMIN_ENGINE_CHECK_H
#define BCHMIN_ENGINE_CHECK_H

#include "engine/code/code.h"

/* A sorted copy of the word with its extension bit, to be freed. Refuses a wrong weight, an
 * element outside the code, and one that stands twice. */
bchmin_status extended_copy(const bchmin_code *code, const uint64_t *word, size_t weight,
                            uint64_t **set, bchmin_error *error);

/* Whether a sorted set of even_weight() elements is a word of the family. Overwrites the set. */
bool is_family_word(const ff_field *f, const shape *word, uint64_t *set);

/* Checks a compact word, and leaves its description. */
bchmin_status check_compact(const bchmin_code *code, const bchmin_compact *word,
                            uint64_t *description, bchmin_error *error);

#endif
