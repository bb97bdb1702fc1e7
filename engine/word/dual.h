/* Two functions of form.h, with a different problem in each of n lanes. Their batches lie end to
 * end.
 */
#ifndef BCHMIN_WORD_DUAL_H
#define BCHMIN_WORD_DUAL_H

#include "kernels/batch.h"

/* The batches of scratch that moore_dual_batch needs. It needs 64 lanes more. */
static inline size_t dual_scratch(size_t count) {
    return count * (count + 1) / 2 + 4 * count;
}

/* Replaces `count` batches e by their u; see moore_dual. */
void moore_dual_batch(const ff_field *f, void *e, size_t count, size_t n, void *scratch);

/* The first `dimension` batches are a basis, and the next is a value. Applies the annihilator to
 * that value, and spoils the basis. `scratch` holds one batch. */
void annihilate_batch(const ff_field *f, void *basis, size_t dimension, size_t n, void *scratch);

#endif
