/* Gaussian elimination over GF(2), with a different system in every lane. */
#ifndef BCHMIN_LANES_SOLVE_H
#define BCHMIN_LANES_SOLVE_H

#include "primitives.h"

INLINE condition shares_a_bit(const vec *column, const vec *bits, size_t equations) {
    if (equations == 1)
        return overlap(column[0], bits[0]);
    vec common = {0};
    for (size_t e = 0; e < equations; e++)
        common |= column[e] & bits[e];
    return overlap(common, common);
}

/* Takes the lowest unused bit of a column as its pivot. Returns all ones where there is none. */
INLINE vec choose_pivot(const vec *column, vec *unused, vec *pivot, size_t equations) {
    vec missing = ~splat(0);
    for (size_t e = 0; e < equations; e++) {
        const vec live = column[e] & unused[e];
        pivot[e] = live & -live & missing;
        missing &= (vec)(live == 0);
        unused[e] ^= pivot[e];
    }
    return missing;
}

/* The solutions so far: each is a column's own bit, plus the columns whose pivots it records. */
typedef struct {
    vec count;
    vec record[FF_MAX_SOLUTIONS][FF_MAX_UNKNOWNS];
    vec value[FF_MAX_SOLUTIONS][FF_MAX_UNKNOWNS];
} solution_set;

INLINE void note_solution(const ff_system *system, solution_set *set, size_t c, const vec *column,
                          vec dependent, size_t equations) {
    const vec own = splat(bit(system->column[c].bit));
    for (size_t s = 0; s < system->solutions; s++) {
        const vec take = dependent & (vec)(set->count == splat(s));
        for (size_t e = 0; e < equations; e++)
            set->record[s][e] |= column[e] & take;
        set->value[s][system->column[c].unknown] |= own & take;
    }
    set->count -= dependent;
}

/* A column that is ready to be added to later ones: its pivot bit, and its other bits. */
typedef struct {
    vec bit[FF_MAX_UNKNOWNS], rest[FF_MAX_UNKNOWNS];
} pivot_column;

INLINE void take_pivot(const ff_system *system, solution_set *set, size_t c, vec *column,
                       vec *unused, pivot_column *pivot, size_t equations) {
    const vec dependent = choose_pivot(column, unused, pivot->bit, equations);
    if (non_zero_lanes(dependent))
        note_solution(system, set, c, column, dependent, equations);
    for (size_t e = 0; e < equations; e++) {
        pivot->rest[e] = column[e] ^ pivot->bit[e];
        column[e] = pivot->bit[e];
    }
}

INLINE void add_pivot(vec *column, const pivot_column *pivot, size_t equations) {
    const condition hit = shares_a_bit(column, pivot->bit, equations);
    for (size_t e = 0; e < equations; e++)
        column[e] = add_where(column[e], hit, pivot->rest[e]);
}

/* Eliminates in place, with no identity matrix alongside. Adding a pivot column would clear its
 * pivot bit, so that bit is left set instead, as the record that the column was added.
 * Each pass over the later columns applies `together` pivots, which saves loads and stores. */
INLINE void eliminate(const ff_system *system, vec *matrix, solution_set *set, size_t equations,
                      size_t together) {
    const size_t columns = system->columns;
    vec unused[FF_MAX_UNKNOWNS];
    for (size_t e = 0; e < equations; e++)
        unused[e] = ~splat(0);
    set->count = splat(0);
    for (size_t s = 0; s < system->solutions; s++) {
        for (size_t e = 0; e < equations; e++)
            set->record[s][e] = splat(0);
        for (size_t u = 0; u < system->unknowns; u++)
            set->value[s][u] = splat(0);
    }
    for (size_t c = 0; c < columns; c += together) {
        pivot_column pivot[4];
        for (size_t k = 0; k < together; k++) {
            if (c + k == columns)
                return;
            vec *column = matrix + (c + k) * equations;
            for (size_t earlier = 0; earlier < k; earlier++)
                add_pivot(column, &pivot[earlier], equations);
            take_pivot(system, set, c + k, column, unused, &pivot[k], equations);
        }
        for (vec *later = matrix + (c + together) * equations; later < matrix + columns * equations;
             later += equations)
            for (size_t k = 0; k < together; k++)
                add_pivot(later, &pivot[k], equations);
    }
}

/* Adds to each solution the columns that it records. */
INLINE void decode(const ff_system *system, const vec *matrix, solution_set *set,
                   size_t equations) {
    const size_t columns = system->columns;
    for (size_t c = 0; c < columns; c++) {
        const vec own = splat(bit(system->column[c].bit));
        const size_t u = system->unknowns > 1 ? system->column[c].unknown : 0;
        for (size_t s = 0; s < system->solutions; s++)
            set->value[s][u] =
                add_where(set->value[s][u],
                          shares_a_bit(set->record[s], matrix + c * equations, equations), own);
    }
}

INLINE void find_solutions(const ff_system *system, vec *matrix, solution_set *set,
                           size_t equations, size_t together) {
    eliminate(system, matrix, set, equations, together);
    decode(system, matrix, set, equations);
}

static void solve(const ff_system *system, const void *matrix, void *out, size_t stride, size_t n,
                  void *scratch) {
    EXPECT((uintptr_t)scratch % FF_VECTOR == 0);
    EXPECT(system->unknowns <= FF_MAX_UNKNOWNS && system->solutions <= FF_MAX_SOLUTIONS);
    solution_set set;
    vec *local = scratch;
    for (size_t k = 0; k < n; k += LANES) {
        for (size_t entry = 0; entry < system->columns * system->equations; entry++)
            local[entry] = load_lanes(matrix, entry * stride + k, LANES);
        /* A constant number of equations keeps the pivot column in registers. */
        if (system->equations == 1)
            find_solutions(system, local, &set, 1, 4);
        else if (system->equations == 2)
            find_solutions(system, local, &set, 2, 2);
        else if (system->equations == 3)
            find_solutions(system, local, &set, 3, 2);
        else
            find_solutions(system, local, &set, system->equations, 1);
        for (size_t s = 0; s < system->solutions; s++)
            for (size_t u = 0; u < system->unknowns; u++)
                store_lanes(out, (s * system->unknowns + u) * stride + k, LANES, set.value[s][u]);
    }
}

static void quartic_roots(const ff_field *f, void *x, void *y, const void *p, const void *q,
                          size_t n) {
    ff_system system = {.columns = f->m, .equations = 1, .unknowns = 1, .solutions = 2};
    uint64_t fourth[LANE_BITS], power = 1;
    for (unsigned c = 0; c < f->m; c++) {
        system.column[c].bit = (uint8_t)c;
        fourth[c] = power;
        power = ff_times_x(f, ff_times_x(f, ff_times_x(f, ff_times_x(f, power))));
    }
    const vec top = splat(bit(f->m - 1)), modulus = splat(f->poly ^ bit(f->m - 1) << 1);
    for (size_t k = 0; k < n; k += LANES) {
        const size_t count = min_u64(LANES, n - k);
        vec matrix[LANE_BITS], second = load_lanes(p, k, count), first = load_lanes(q, k, count);
        for (unsigned c = 0; c < f->m; c++) {
            matrix[c] = splat(fourth[c]) ^ second ^ first;
            first = add_where(first + first, overlap(first, top), modulus);
            second = add_where(second + second, overlap(second, top), modulus);
            second = add_where(second + second, overlap(second, top), modulus);
        }
        solution_set set;
        find_solutions(&system, matrix, &set, 1, 4);
        store_lanes(x, k, count, set.value[0][0]);
        store_lanes(y, k, count, set.value[1][0]);
    }
}

#endif
