#include "fold.h"

#include "engine/code/zeros.h"

#include <math.h>

/* A matrix is kept within this many limbs times checks, but always has enough columns beyond its
 * checks for the longest lists of a round. */
enum { ELIMINATION_LIMBS = 1 << 28, SPARE_COLUMNS = 1100 };

/* As timed at m = 8 to 14: the work for each pivot and for each limb that it goes over; and for
 * each point, and each of its powers. */
#define PIVOT_COST 60
#define LIMB_COST 0.35
#define POINT_COST 150
#define POWER_COST 3

bool can_be_folded(unsigned m, uint64_t distance) {
    return distance <= 64 * FF_MAX_LIMBS && 1 + m * count_leaders(m, distance) <= 64 * FF_MAX_LIMBS;
}

size_t most_columns(uint64_t checks) {
    const uint64_t affordable = ELIMINATION_LIMBS / (limbs_for(checks) * (checks + 1));
    return min_u64(max_u64(affordable, checks + SPARE_COLUMNS), MAX_FOLD_COLUMNS);
}

/* Half the checks stay, or a search would have too few to tell words from other sets. */
size_t most_free_columns(uint64_t checks) {
    return min_u64(max_u64(checks / 2, 1), 64);
}

static size_t size_of_cycle(const fold *it, size_t cycle) {
    return it->start[cycle + 1] - it->start[cycle];
}

static bool matrix_init(ff_matrix *matrix, size_t bits, size_t columns) {
    *matrix =
        (ff_matrix){.limbs = limbs_for(bits), .columns = columns, .stride = stride_for(columns)};
    matrix->limb = allocate_zeroed(matrix->limbs * matrix->stride * sizeof(uint64_t));
    return matrix->limb;
}

/* A column is the cycle's parity, and then its power sums at the leaders, in m bits each. */
static bool write_columns(const fold *it, const ff_field *f, uint64_t distance, uint64_t roots,
                          const ff_matrix *matrix) {
    const size_t count = it->start[matrix->columns];
    void *powers = allocate(2 * count * f->bytes);
    if (!powers)
        return false;
    void *squares = ff_at(f, powers, count);
    ff_narrow(f, powers, it->points, count);
    ff_square_batch(f, squares, powers, count);
    for (size_t c = 0; c < matrix->columns; c++)
        matrix->limb[c] = size_of_cycle(it, c) % 2;
    for (uint64_t exponent = 1, at = 1; exponent + 1 < distance; exponent += 2) {
        if (exponent % roots == 0 && coset_size_if_leader(f->m, exponent)) {
            uint64_t *limb = matrix->limb + at / 64 * matrix->stride;
            for (size_t c = 0; c < matrix->columns; c++) {
                uint64_t sum = 0;
                for (size_t k = it->start[c]; k < it->start[c + 1]; k++)
                    sum ^= ff_get(f, powers, k);
                limb[c] |= sum << at % 64;
                if (at % 64 + f->m > 64)
                    limb[matrix->stride + c] |= sum >> (64 - at % 64);
            }
            at += f->m;
        }
        ff_mul_batch(f, powers, powers, squares, count);
    }
    free(powers);
    return true;
}

/* Numbers the pivots from 0, and keeps just their bits. The first few become the free columns. */
static bool pack_columns(fold *it, const ff_matrix *wide, const ff_pivot *pivots, size_t rank,
                         size_t small_cycles) {
    uint16_t number[64 * FF_MAX_LIMBS] = {0};
    for (size_t k = 0; k < rank; k++) {
        number[pivots[k].bit] = (uint16_t)k;
        it->free_columns += pivots[k].column < small_cycles && k < most_free_columns(rank);
    }
    const size_t skipped = it->free_columns;
    it->checks = rank - skipped;
    it->cycle = calloc(wide->columns + 1, sizeof *it->cycle);
    it->free_part = calloc(wide->columns + 1, sizeof *it->free_part);
    if (!matrix_init(&it->matrix, it->checks, wide->columns - skipped) || !it->cycle ||
        !it->free_part)
        return false;
    for (uint32_t cycle = 0, freed = 0; cycle < wide->columns; cycle++) {
        if (freed < skipped && pivots[freed].column == cycle) {
            it->cycle[freed++] = cycle;
            continue;
        }
        const size_t column = cycle - freed;
        it->cycle[skipped + column] = cycle;
        for (size_t k = 0; k < wide->limbs; k++)
            for (uint64_t rest = wide->limb[k * wide->stride + cycle]; rest; rest &= rest - 1) {
                const size_t pivot = number[64 * k + lowest_bit(rest)];
                if (pivot < skipped)
                    it->free_part[column] |= bit((unsigned)pivot);
                else
                    it->matrix.limb[(pivot - skipped) / 64 * it->matrix.stride + column] |=
                        bit((pivot - skipped) % 64);
            }
    }
    return true;
}

static bool make_matrix(fold *it, const ff_field *f, uint64_t distance, uint64_t roots,
                        size_t cycles, size_t small_cycles) {
    EXPECT(can_be_folded(f->m, distance) && cycles <= MAX_FOLD_COLUMNS + 1);
    ff_matrix wide;
    ff_pivot *pivots = calloc(cycles + 1, sizeof *pivots);
    const bool fine =
        matrix_init(&wide, 1 + f->m * count_leaders(f->m, distance), cycles) && pivots &&
        write_columns(it, f, distance, roots, &wide) &&
        pack_columns(it, &wide, pivots, ff_limb_ops(f)->reduce_matrix(&wide, pivots), small_cycles);
    free(wide.limb);
    free(pivots);
    return fine;
}

bool fold_by_group(fold *out, const bchmin_code *code, uint64_t distance, const group *h,
                   uint64_t seed) {
    const ff_field *f = &code->field;
    *out = (fold){.points = calloc(f->mask + 1, sizeof *out->points),
                  .start = calloc(f->mask + 2, sizeof *out->start)};
    size_t cycles = 0, small = 0;
    if (!out->points || !out->start ||
        !(cycles = list_cycles(code, h, seed, out->points, out->start)))
        return false;
    while (small < cycles && size_of_cycle(out, small) < group_order(h))
        small++;
    cycles = min_u64(cycles, most_columns(guess_checks(h, f->m, distance)));
    return make_matrix(out, f, distance, h->roots, cycles, small);
}

bool fold_on_points(fold *out, const ff_field *f, uint64_t distance, uint64_t *points,
                    size_t count) {
    *out = (fold){.points = points, .start = calloc(count + 1, sizeof *out->start)};
    if (!out->start)
        return false;
    EXPECT(points[0] == 0);
    for (uint32_t k = 0; k <= count; k++)
        out->start[k] = k;
    return make_matrix(out, f, distance, 1, count, 1);
}

void fold_free(fold *it) {
    free(it->matrix.limb);
    free(it->free_part);
    free(it->cycle);
    free(it->start);
    free(it->points);
    *it = (fold){0};
}

/* The cycles ascend in size, so the first ones make a word of the most columns. */
void columns_in_word(const fold *it, uint64_t weight, unsigned *least, unsigned *most) {
    const size_t end = it->free_columns + it->matrix.columns;
    uint64_t left = weight;
    *most = *least = 0;
    for (size_t k = it->free_columns; k < end && size_of_cycle(it, it->cycle[k]) <= left;
         k++, ++*most)
        left -= size_of_cycle(it, it->cycle[k]);
    for (size_t k = 0; k < it->free_columns; k++)
        weight -= min_u64(weight, size_of_cycle(it, it->cycle[k]));
    *least = (unsigned)max_u64(divide_up(weight, size_of_cycle(it, it->cycle[end - 1])), 1);
}

static uint64_t *append_cycle(const fold *it, size_t cycle, uint64_t *word) {
    memcpy(word, it->points + it->start[cycle], size_of_cycle(it, cycle) * sizeof *word);
    return word + size_of_cycle(it, cycle);
}

bool fold_word(const fold *it, const uint32_t *columns, size_t count, uint64_t weight,
               uint64_t *word) {
    const uint32_t *cycle_of = it->cycle + it->free_columns;
    uint64_t free_ones = 0, points = 0;
    for (size_t k = 0; k < count; k++) {
        free_ones ^= it->free_part[columns[k]];
        points += size_of_cycle(it, cycle_of[columns[k]]);
    }
    for (uint64_t rest = free_ones; rest; rest &= rest - 1)
        points += size_of_cycle(it, it->cycle[lowest_bit(rest)]);
    if (points != weight || !word)
        return points == weight;
    for (size_t k = 0; k < count; k++)
        word = append_cycle(it, cycle_of[columns[k]], word);
    for (uint64_t rest = free_ones; rest; rest &= rest - 1)
        word = append_cycle(it, it->cycle[lowest_bit(rest)], word);
    return true;
}

double elimination_cost(double checks, double columns) {
    const double limbs = (double)limbs_for((uint64_t)checks);
    return checks * (PIVOT_COST + LIMB_COST * limbs * fmax(columns - checks / 2, 8));
}

double folding_cost(double points, uint64_t distance, double checks, double columns) {
    return points * (POINT_COST + POWER_COST * (double)distance / 2) +
           2 * elimination_cost(checks, columns) + 2 * checks * columns;
}
