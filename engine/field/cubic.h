/* Roots of x^3 + p x + q, in batches, for the cubics that have three.
 *
 * With q != 0 and w = p^3 / q^2, the cubic has exactly one root when Tr(w) is not Tr(1) (Berlekamp,
 * Rumsey and Solomon, 1967). The caller drops those first. Of the others, about a third have three.
 */
#ifndef BCHMIN_FIELD_CUBIC_H
#define BCHMIN_FIELD_CUBIC_H

#include "cube_root.h"

/* Solves x^2 + x = a for x, wherever Tr(a) = 0. */
void quadratic_map(const ff_field *f, ff_map *map);

typedef enum { BY_TABLE, BY_CARDANO, BY_CARDANO_IN_EXTENSION, BY_ELIMINATION } cubic_method;

/* A table has an entry for each w, and stays in the second-level cache. */
enum { MAX_CUBIC_TABLE_BITS = 15, MAX_DOUBLINGS = 4 };

typedef struct {
    ff_map quadratic, square_root;
    ff_map leap[MAX_DOUBLINGS + 1]; /* Frobenius maps: that to the 8th power, then the doublings' */
    cube_roots cube;
    cubic_method method;
    uint64_t omega;      /* for even m: a cube root of 1 */
    uint16_t table[][2]; /* two roots, up to a common factor */
} cubic_solver;

/* With its table. */
size_t cubic_solver_bytes(const ff_field *f);

/* The solver must be zeroed. */
void cubic_solver_init(const ff_field *f, cubic_solver *solver);

enum { CUBIC_SCRATCH = 6 };

/* The lanes of one problem. `scratch` is CUBIC_SCRATCH batches, `stride` lanes apart, and a stride
 * is at least n + 32. */
typedef struct {
    void *p, *q, *w, *x, *y, *test, *scratch;
    size_t stride;
} cubics;

/* The first step leaves `test` zero just where there are three roots. Once the caller has dropped
 * the other lanes from p, x and y, the second step makes x and y two of them. */
void cubic_screen(const ff_field *f, const cubic_solver *solver, const cubics *c, size_t n);
void cubic_finish(const ff_field *f, const cubic_solver *solver, const cubics *c, size_t n);

#endif
