/* A fold is the shorter code of the words that a group fixes. It has a column for each cycle: the
 * sum of its points' columns in the extended code's parity-check matrix. A word is a set of columns
 * that sum to zero. The code itself is the fold by the group without symmetry.
 *
 * The few cycles that are smaller than the rest would make the number of a word's columns hard to
 * foresee. So they are made free: the checks that they can satisfy are taken out of the matrix, and
 * a search picks only the other columns. Those then decide which free ones the word takes.
 *
 * M4RI could do the elimination, but it is under the GPL, and aborts when it runs out of memory. */
#ifndef BCHMIN_MATRIX_FOLD_H
#define BCHMIN_MATRIX_FOLD_H

#include "group.h"

/* An elimination with this many checks takes a twentieth of a second. */
enum { MAX_FOLD_CHECKS = 2048, MAX_FOLD_COLUMNS = 1 << 16 };

typedef struct {
    /* Its first `checks` independent columns are the unit vectors, in order. */
    ff_matrix matrix;
    size_t checks, free_columns;
    uint64_t *free_part; /* by column: the free ones that go with it, as bits */

    uint32_t *cycle; /* of each free column, and then of each other one */
    uint32_t *start; /* of each cycle among the points */
    uint64_t *points;
} fold;

/* Whether the columns of a code are short enough to be written down. */
bool can_be_folded(unsigned m, uint64_t distance);

/* The most columns that are kept with so many checks. A fold that has more keeps a random part. */
size_t most_columns(uint64_t checks);

/* How many of the small cycles are made free, if they are independent. */
size_t most_free_columns(uint64_t checks);

/* Both return false without memory, and need fold_free even so. The second makes the code on some
 * different points, of which the first is 0 and is free. It takes over their array. */
bool fold_by_group(fold *out, const bchmin_code *code, uint64_t distance, const group *h,
                   uint64_t seed);
bool fold_on_points(fold *out, const ff_field *f, uint64_t distance, uint64_t *points,
                    size_t count);
void fold_free(fold *it);

/* Bounds on how many columns a word of this weight has, without the free ones. */
void columns_in_word(const fold *it, uint64_t weight, unsigned *least, unsigned *most);

/* For columns that sum to zero: whether their word has this weight. If so, and `word` is not NULL,
 * it writes the points. */
bool fold_word(const fold *it, const uint32_t *columns, size_t count, uint64_t weight,
               uint64_t *word);

static inline size_t limbs_for(uint64_t bits) {
    return max_u64(divide_up(bits, 64), 1);
}

static inline size_t stride_for(size_t columns) {
    return divide_up(columns + 1, FF_VECTOR / 8) * (FF_VECTOR / 8);
}

/* The work of an elimination, and of making a fold from so many points. */
double elimination_cost(double checks, double columns);
double folding_cost(double points, uint64_t distance, double checks, double columns);

#endif
