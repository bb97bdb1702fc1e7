#ifndef BCHMIN_FILES_DIAGNOSE_H
#define BCHMIN_FILES_DIAGNOSE_H

#include "reader.h"

/* Looks for a convention under which a bad word would be good: another well-known polynomial,
 * positions from 1, or the reversed order. Tells the task if it finds one. */
void diagnose_word(const reader *r, const uint64_t *elements);
void diagnose_misfit(const reader *r, const word_batch *batch);
/* After check_in_batch. */
void diagnose_in_batch(const reader *r, const word_batch *batch, size_t index,
                       const uint64_t *elements);

#endif
