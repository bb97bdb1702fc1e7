/* Which elements of a batch are cubes, and their inverse cube roots. */
#ifndef BCHMIN_ENGINE_CUBE_ROOT_H
#define BCHMIN_ENGINE_CUBE_ROOT_H

#include "engine/util/integers.h"
#include "kernels/batch.h"

/* 81 is the highest power of 3 that divides any 2^m - 1 with m <= 64. */
enum { MAX_CUBES = 27 };

typedef struct {
    ff_power guess;
    ff_map leap[5]; /* for even m: x -> x^(4^n), where n is m / 2 halved k + 1 times */
    size_t cubes;
    uint64_t cube[MAX_CUBES], correction[MAX_CUBES];
} cube_roots;

void cube_roots_init(const ff_field *f, cube_roots *roots);

/* For even m, where a third of the elements are cubes: leaves `out` zero just where a is one, and
 * is not 0. `out` must not be `a`. `scratch` holds n lanes. */
void test_for_cubes(const ff_field *f, const cube_roots *roots, void *out, const void *a, size_t n,
                    void *scratch);

/* For cubes a: a d with a d^3 = 1, or 0 for 0. `out` must not be `a`. `scratch` holds 4 n lanes. */
void inverse_cube_root(const ff_field *f, const cube_roots *roots, void *out, const void *a,
                       size_t n, void *scratch);

#endif
