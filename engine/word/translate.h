/* The translates of a class. Number 0 is the class's own row.
 *
 * In the extended code they are the row plus each element with zeros at the pivots of the span.
 * In the plain code they are the extended word plus each point of its quadric, without the 0. */
#ifndef BCHMIN_ENGINE_TRANSLATE_H
#define BCHMIN_ENGINE_TRANSLATE_H

#include "engine/code/code.h"

typedef struct {
    const ff_field *f;
    shape word; /* its span is that of the rows at hand */
    bool descriptions;
} translator;

/* Writes translates first .. first + count - 1 of a row. */
void translate_row(const translator *t, const void *row, uint64_t first, size_t count, void *out);

#endif
