#include "lift.h"

#include "form.h"

static bool annihilate_units(const ff_field *f, const uint64_t *basis, unsigned dimension,
                             uint64_t *images) {
    for (unsigned k = 0; k < f->m; k++)
        images[k] = bit(k);
    return annihilate(f, basis, dimension, images, f->m);
}

unsigned kernel_for_image(const ff_field *f, const echelon *image, uint64_t *kernel) {
    uint64_t basis[64], images[64];
    annihilate_units(f, basis, echelon_basis(image, basis), images);
    echelon span = {0};
    echelon_add_all(&span, images, f->m);
    return echelon_basis(&span, kernel);
}

bool tabulate_preimages(const ff_field *f, const uint64_t *kernel, unsigned dimension,
                        echelon *table) {
    uint64_t images[64];
    const bool independent = annihilate_units(f, kernel, dimension, images);
    table->pivots = 0;
    echelon_add_all(table, images, f->m);
    return independent;
}

bool take_preimages(const echelon *table, uint64_t *values, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (echelon_reduce(table, values[k], NULL))
            return false;
    for (size_t k = 0; k < count; k++) {
        uint64_t preimage = 0;
        echelon_reduce(table, values[k], &preimage);
        values[k] = preimage;
    }
    return true;
}

unsigned lift_values(const ff_field *f, const echelon *image, uint64_t *values, size_t count,
                     uint64_t *kernel) {
    echelon table;
    const unsigned dimension = kernel_for_image(f, image, kernel);
    tabulate_preimages(f, kernel, dimension, &table);
    take_preimages(&table, values, count);
    return dimension;
}

void append_cosets(uint64_t *values, size_t count, const uint64_t *basis, unsigned dimension) {
    for (unsigned k = 0; k < dimension; k++, count *= 2)
        for (size_t e = 0; e < count; e++)
            values[count + e] = values[e] ^ basis[k];
}
