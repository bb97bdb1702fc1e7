/* Cardano's formula: if t^2 + q t + p^3 = 0 and u^3 = t, then u + p / u is a root. Here t = q s
 * with s^2 + s = w. For odd m, s lies in GF(2^2m), whose elements are written a + b omega with
 * omega^2 = omega + 1. docs/sweeps.md derives the steps. */
#include "cubic.h"

void quadratic_map(const ff_field *f, ff_map *map) {
    echelon images = {0};
    for (unsigned k = 0; k < f->m; k++)
        echelon_add(&images, ff_mul(f, bit(k), bit(k) ^ 1), bit(k));
    memset(map->column, 0, sizeof map->column);
    for (unsigned k = 0; k < f->m; k++)
        echelon_reduce(&images, bit(k), &map->column[k]);
    f->ops->prepare_map(map);
}

/* If m is an odd multiple of 3, then 9 divides 2^m + 1, and a cube root is no single power. */
static cubic_method method_for(unsigned m) {
    if (m % 2 == 0)
        return BY_CARDANO;
    return m <= MAX_CUBIC_TABLE_BITS ? BY_TABLE : m % 3 ? BY_CARDANO_IN_EXTENSION : BY_ELIMINATION;
}

size_t cubic_solver_bytes(const ff_field *f) {
    return sizeof(cubic_solver) + (method_for(f->m) == BY_TABLE ? sizeof(uint16_t[2]) << f->m : 0);
}

/* The roots are q / p times the z with z^3 / (z + 1) = w. */
static void fill_table(const ff_field *f, cubic_solver *solver) {
    enum { CHUNK = 512 };
    uint16_t z[CHUNK], w[CHUNK], scratch[3 * CHUNK + 64];
    const size_t n = min_u64(CHUNK, bit(f->m));
    for (size_t first = 0; first <= f->mask; first += n) {
        for (size_t k = 0; k < n; k++)
            z[k] = (uint16_t)(first + k);
        f->ops->add_constant(w, z, 1, n);
        ff_invert_batch(f, w, w, n, scratch);
        for (size_t k = 0; k < 3; k++)
            ff_mul_batch(f, w, w, z, n);
        for (size_t k = 0; k < n; k++) {
            solver->table[w[k]][1] = solver->table[w[k]][0];
            solver->table[w[k]][0] = z[k];
        }
    }
}

/* How many powers of -8 make up the exponent of a cube root. */
static unsigned terms_of(unsigned m) {
    return (m + 1) / 3;
}

void cubic_solver_init(const ff_field *f, cubic_solver *solver) {
    solver->method = method_for(f->m);
    quadratic_map(f, &solver->quadratic);
    ff_map_frobenius(f, &solver->square_root, f->m - 1);
    if (solver->method == BY_TABLE) {
        fill_table(f, solver);
    } else if (solver->method == BY_CARDANO) {
        solver->omega = ff_apply(&solver->quadratic, 1);
        cube_roots_init(f, &solver->cube);
    } else if (solver->method == BY_CARDANO_IN_EXTENSION) {
        const unsigned terms = terms_of(f->m);
        ff_map_frobenius(f, &solver->leap[0], 3);
        for (unsigned k = 1; terms >> k; k++)
            ff_map_frobenius(f, &solver->leap[k], 3 * (terms >> k));
    }
}

static void *spare(const ff_field *f, const cubics *c, size_t k) {
    return ff_at(f, c->scratch, k * c->stride);
}

/* Leaves t in x. Of the two values of s, this one is not 0 when w is. */
static void screen_even(const ff_field *f, const cubic_solver *solver, const cubics *c, size_t n) {
    f->ops->map(&solver->quadratic, c->x, c->w, n);
    f->ops->add_constant(c->x, c->x, 1, n);
    ff_mul_batch(f, c->x, c->x, c->q, n);
    test_for_cubes(f, &solver->cube, c->test, c->x, n, c->scratch);
}

static void finish_even(const ff_field *f, const cubic_solver *solver, const cubics *c, size_t n) {
    void *u = spare(f, c, 0), *other = spare(f, c, 1);
    inverse_cube_root(f, &solver->cube, c->y, c->x, n, c->scratch);
    ff_square_batch(f, u, c->y, n);
    ff_mul_batch(f, u, u, c->x, n);
    ff_mul_batch(f, other, c->p, c->y, n);
    ff_add_batch(f, c->x, u, other, n);
    ff_scale_batch(f, c->y, c->x, solver->omega, n);
    ff_add_batch(f, c->y, c->y, other, n);
}

/* Multiplies x + y omega by its own image under a Frobenius map of both parts, in three products.
 */
static void double_terms(const ff_field *f, const ff_map *leap, const cubics *c, size_t n) {
    void *a = spare(f, c, 1), *b = spare(f, c, 2), *sum = spare(f, c, 3), *other = spare(f, c, 4);
    f->ops->map(leap, a, c->x, n);
    f->ops->map(leap, b, c->y, n);
    ff_add_batch(f, sum, c->x, c->y, n);
    ff_add_batch(f, other, a, b, n);
    ff_mul_batch(f, a, a, c->x, n);
    ff_mul_batch(f, b, b, c->y, n);
    ff_mul_batch(f, sum, sum, other, n);
    ff_add_batch(f, c->x, a, b, n);
    ff_add_batch(f, c->y, a, sum, n);
}

/* Replaces x + y omega by its image under the map, times h + omega. */
static void add_term(const ff_field *f, const ff_map *leap, const void *h, const cubics *c,
                     size_t n) {
    void *a = spare(f, c, 1), *b = spare(f, c, 2);
    f->ops->map(leap, a, c->x, n);
    f->ops->map(leap, b, c->y, n);
    ff_mul_batch(f, c->x, a, h, n);
    ff_mul_batch(f, c->y, b, h, n);
    ff_add_batch(f, c->x, c->x, b, n);
    ff_add_batch(f, a, a, b, n);
    ff_add_batch(f, c->y, c->y, a, n);
}

/* Leaves x + y omega a multiple of a cube root of s = h + omega, if it has one. The power is a
 * product of conjugates of s or of s^2, whose number is doubled or raised by one at each step. */
static void raise_in_extension(const ff_field *f, const cubic_solver *solver, const cubics *c,
                               const void *h, size_t n) {
    const unsigned terms = terms_of(f->m), top = highest_bit(terms);
    const void *base = h;
    if (f->m % 3 == 1) {
        void *square = spare(f, c, 5);
        ff_square_batch(f, square, h, n);
        f->ops->add_constant(square, square, 1, n);
        base = square;
    }
    f->ops->map(&solver->leap[0], c->y, base, n);
    ff_mul_batch(f, c->x, c->y, base, n);
    ff_add_batch(f, c->y, c->y, base, n);
    f->ops->add_constant(c->x, c->x, 1, n);
    f->ops->add_constant(c->y, c->y, 1, n);
    for (unsigned k = top; k; k--) {
        if (k < top)
            double_terms(f, &solver->leap[k], c, n);
        if (terms >> (k - 1) & 1)
            add_term(f, &solver->leap[0], base, c, n);
    }
}

/* The cube is a multiple of h + omega when x (x + y) (x + y + h y) = y^3. */
static void screen_in_extension(const ff_field *f, const cubic_solver *solver, const cubics *c,
                                size_t n) {
    void *h = spare(f, c, 0), *sum = spare(f, c, 1), *left = spare(f, c, 2),
         *right = spare(f, c, 3);
    f->ops->add_constant(h, c->w, 1, n);
    f->ops->map(&solver->quadratic, h, h, n);
    raise_in_extension(f, solver, c, h, n);
    ff_add_batch(f, sum, c->x, c->y, n);
    ff_mul_batch(f, left, h, c->y, n);
    ff_add_batch(f, left, left, sum, n);
    ff_mul_batch(f, sum, sum, c->x, n);
    ff_square_batch(f, right, c->y, n);
    f->ops->dot(f, c->test, left, (char *)right - (char *)left, sum, (char *)c->y - (char *)sum, 2,
                n);
}

void cubic_screen(const ff_field *f, const cubic_solver *solver, const cubics *c, size_t n) {
    if (solver->method == BY_TABLE) {
        uint16_t *restrict x = c->x, *restrict y = c->y;
        for (size_t k = 0; k < n; k++) {
            const uint16_t *roots = solver->table[((const uint16_t *)c->w)[k]];
            x[k] = roots[0];
            y[k] = roots[1];
        }
        f->ops->equals(c->test, c->y, 0, n);
    } else if (solver->method == BY_CARDANO) {
        screen_even(f, solver, c, n);
    } else if (solver->method == BY_CARDANO_IN_EXTENSION) {
        screen_in_extension(f, solver, c, n);
    } else {
        f->ops->quartic_roots(f, c->x, c->y, c->p, c->q, n);
        f->ops->equals(c->test, c->y, 0, n);
    }
}

/* Two roots have x^2 + x y + y^2 = p, which gives their common factor. */
static void finish_odd(const ff_field *f, const cubic_solver *solver, const cubics *c, size_t n) {
    void *factor = spare(f, c, 0), *square = spare(f, c, 1);
    ff_add_batch(f, factor, c->x, c->y, n);
    ff_mul_batch(f, factor, factor, c->x, n);
    ff_square_batch(f, square, c->y, n);
    ff_add_batch(f, factor, factor, square, n);
    ff_invert_batch(f, factor, factor, n, square);
    ff_mul_batch(f, factor, factor, c->p, n);
    f->ops->map(&solver->square_root, factor, factor, n);
    ff_mul_batch(f, c->x, c->x, factor, n);
    ff_mul_batch(f, c->y, c->y, factor, n);
}

void cubic_finish(const ff_field *f, const cubic_solver *solver, const cubics *c, size_t n) {
    if (solver->method == BY_CARDANO)
        finish_even(f, solver, c, n);
    else if (solver->method != BY_ELIMINATION)
        finish_odd(f, solver, c, n);
}
