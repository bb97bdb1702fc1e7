/* From a description to the elements of its word.
 *
 * The elements of an extended word come in one fixed order: the points of the quadric, then that
 * list again shifted by span[0], then both shifted by span[1], and so on. A plain word is the
 * extended one moved so that its first element is 0, without that element. */
#ifndef BCHMIN_ENGINE_SUPPORT_H
#define BCHMIN_ENGINE_SUPPORT_H

#include "engine/code/code.h"

/* Point number `index` of the quadric, in that order. */
uint64_t quadric_point(const uint64_t *pairs, unsigned pair_count, uint64_t index);

/* Writes the even_weight() elements of the extended word. */
void support_list(const ff_field *f, const shape *word, const uint64_t *description, void *out);

/* Turns rows of descriptions into rows of words. */
typedef struct {
    const ff_field *f;
    shape word;
    ff_stencil stencil; /* no selectors if the word is too long for one */
} expander;

/* With `keep`, the rows stay descriptions, but those of a plain code get their final offset. */
bool expander_init(expander *e, const ff_field *f, const shape *word, bool keep);
void expander_free(expander *e);
/* Padded, like the kernel that it calls. */
void expander_run(const expander *e, void *out, const void *descriptions, size_t count);

void compact_from_description(bchmin_compact *compact, const shape *word,
                              const uint64_t *description);

/* Refuses a compact word whose sizes or elements do not fit the code. */
bchmin_status description_from_compact(const bchmin_code *code, const bchmin_compact *compact,
                                       uint64_t *description, bchmin_error *error);

#endif
