/* Logarithms and powers of x, for m <= 32 and a primitive modulus. The element 0 is given the
 * logarithm 2^m - 1. */
#ifndef BCHMIN_FIELD_LOGS_H
#define BCHMIN_FIELD_LOGS_H

#include "kernels/batch.h"

typedef struct logarithms logarithms;

/* Builds nothing yet. The field must outlive the result, which is NULL without memory. */
logarithms *logarithms_new(const ff_field *f);
void logarithms_free(logarithms *logs);

/* Builds the tables, if they are not there. Any thread may call it. Returns false without memory.
 */
bool logarithms_prepare(logarithms *logs);

/* These need the tables, and values below 2^m. */
uint32_t position_of(const logarithms *logs, uint64_t element);
uint64_t element_at(const logarithms *logs, uint64_t position);
void positions_of(const logarithms *logs, uint32_t *positions, const void *elements, size_t count);
/* In place, in the field's own lanes, which must be aligned. */
void replace_by_positions(const logarithms *logs, void *elements, size_t count);

#endif
