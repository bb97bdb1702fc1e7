/* Up-conversion: preimages under the annihilator A of a subspace V. */
#ifndef BCHMIN_ENGINE_LIFT_H
#define BCHMIN_ENGINE_LIFT_H

#include "engine/code/code.h"

/* Writes a basis of the V whose annihilator has the given image, and returns its dimension.
 * The two annihilators compose to x^(2^m) + x, so V is the image of the other one. */
unsigned kernel_for_image(const ff_field *f, const echelon *image, uint64_t *kernel);

/* Tabulates A: reducing y by `table` leaves 0 if y is in the image, and a preimage as the tag.
 * Returns false if the basis is dependent. */
bool tabulate_preimages(const ff_field *f, const uint64_t *kernel, unsigned dimension,
                        echelon *table);

/* Replaces values by preimages. Returns false, and changes nothing, if one has none. */
bool take_preimages(const echelon *table, uint64_t *values, size_t count);

/* Both steps, for values that lie in `image`. Returns the dimension of V. */
unsigned lift_values(const ff_field *f, const echelon *image, uint64_t *values, size_t count,
                     uint64_t *kernel);

/* Follows `count` values by their shifts through the span of the basis. */
void append_cosets(uint64_t *values, size_t count, const uint64_t *basis, unsigned dimension);

#endif
