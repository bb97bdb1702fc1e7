#include "dual.h"

void moore_dual_batch(const ff_field *f, void *e, size_t count, size_t n, void *scratch) {
    const ptrdiff_t step = (ptrdiff_t)(n * f->bytes);
    char *diagonal = scratch, *row = ff_at(f, scratch, 4 * count * n + 64);
    /* Row t holds A_t(e_k) for k from t on. */
    ff_copy(f, row, e, count * n);
    for (size_t t = 0; t < count; t++) {
        const size_t later = count - t - 1;
        char *next = ff_at(f, row, (later + 1) * n);
        ff_copy(f, ff_at(f, diagonal, t * n), row, n);
        for (size_t k = 0; k < later; k++)
            ff_add_batch(f, ff_at(f, next, k * n), ff_at(f, row, (k + 1) * n), row, n);
        ff_mul_batch(f, next, next, row + step, later * n);
        row = next;
    }
    ff_invert_batch(f, e, diagonal, count * n, ff_at(f, scratch, count * n));
    row -= step;
    for (size_t later = 1; later < count; later++) {
        char *u = ff_at(f, e, (count - 1 - later) * n);
        row -= (ptrdiff_t)(later + 1) * step;
        f->ops->dot(f, diagonal, u + step, step, row + step, step, later, n);
        ff_mul_batch(f, u, u, diagonal, n);
    }
}

void annihilate_batch(const ff_field *f, void *basis, size_t dimension, size_t n, void *scratch) {
    for (size_t t = 0; t < dimension; t++)
        for (size_t k = t + 1; k <= dimension; k++) {
            void *value = ff_at(f, basis, k * n);
            ff_add_batch(f, scratch, value, ff_at(f, basis, t * n), n);
            ff_mul_batch(f, value, value, scratch, n);
        }
}
