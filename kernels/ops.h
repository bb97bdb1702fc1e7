/* What a back end provides: one table of operations for each lane width.
 *
 * Terms
 *   lane      One field element in memory: a uint16_t for m <= 16, a uint32_t for m <= 32, and a
 *             uint64_t above. Its bits from m up are zero.
 *   batch     An array of lanes. An operation treats each lane alike, so lane k of several batches
 *             holds the variables of problem number k.
 *   row       The lanes of one object, such as a word, side by side. Its width is their number.
 *             Rows lie end to end.
 *   stride    The lanes from the start of one batch to the start of the next. A step is the same
 *             distance in bytes, and may be negative.
 *   back end  The operations, compiled for one instruction set.
 *   padded    Said of an operation that may read and write up to FF_SLACK bytes past the end of
 *             each array. The others touch exactly their n lanes, at any alignment.
 * Maps, stencils, networks, systems and pencils are defined at their types below.
 *
 * Every back end gives the same results, and nothing here allocates. "Requires" states a
 * precondition, which a checking build asserts; see contract.h. */
#ifndef BCHMIN_KERNELS_OPS_H
#define BCHMIN_KERNELS_OPS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    FF_VECTOR = 64,          /* bytes in the widest vector of any back end */
    FF_SLACK = 256,          /* see "padded" above */
    FF_STENCIL_BYTES = 2048, /* the longest row of a stencil */
    FF_NETWORK_WIDTH = 256,  /* the longest row that a network sorts */
    FF_NETWORK_STEPS = 3839, /* comparators in Batcher's network of that width */
    FF_COLUMN_PART = 32,     /* bytes; see sum_columns */
    FF_MOST_KEPT = 2048,     /* lanes; see keep */
    FF_MAX_LIMBS = 160,      /* 64-bit limbs in a column of a matrix */
    FF_MAX_UNKNOWNS = 10,    /* field elements that a system solves for */
    FF_MAX_SOLUTIONS = 14    /* solutions that a system reports */
};

typedef struct ff_field ff_field;

/* A map is a GF(2)-linear function on the field, such as squaring or the trace. column[k] is the
 * image of x^k. prepare_map fills the tables with the back end's own forms of the columns. */
typedef struct {
    _Alignas(FF_VECTOR) unsigned char table[2048], planes[2048];
    uint64_t column[64];
} ff_map;

/* A stencil turns a short row of `inputs` lanes into a long row of `width` lanes, each of which is
 * the sum of some inputs. It has a selector for each input: a row that is all ones in the lanes
 * whose sum includes that input. For example, (a, b) -> (a, b, a + b) has the selectors (1, 0, 1)
 * and (0, 1, 1). Selectors lie `stride` bytes apart, which is a multiple of FF_VECTOR. */
typedef struct {
    size_t inputs, width, stride;
    const void *selectors;
} ff_stencil;

/* A network sorts a row in fixed steps. Each step puts one pair of places in order. */
typedef struct {
    size_t width, steps;
    uint8_t pair[FF_NETWORK_STEPS][2];
} ff_network;

/* A system is the shape of some homogeneous equations over GF(2), without their coefficients. The
 * unknowns are field elements, and each column of the matrix stands for one bit of one of them.
 * Each equation says that a field element is zero, so it is m equations over GF(2). */
typedef struct {
    size_t columns, equations, unknowns;
    size_t solutions; /* how many independent solutions to report */
    struct {
        uint8_t unknown, bit;
    } column[64 * FF_MAX_UNKNOWNS];
} ff_system;

/* A pencil is a set of short rows: `base` plus sums of the `dimension` solutions of a system.
 * Unknown k of a solution is added to lane slot[k] of the row. The bits of a number c pick a sum,
 * and that sum is a member of the pencil if bit c of `members` is set. */
typedef struct {
    const uint64_t *base;
    const void *solutions; /* [dimension][unknowns], entries `stride` lanes apart */
    size_t stride, dimension, unknowns;
    const uint8_t *slot;
    const uint64_t *members;
} ff_pencil;

/* A matrix over GF(2). Limb k of column c is limb[k * stride + c]. The stride is a whole number of
 * the widest vectors. */
typedef struct {
    uint64_t *limb;
    size_t limbs, columns, stride;
} ff_matrix;

typedef struct {
    uint32_t column, bit;
} ff_pivot;

typedef struct {
    uint32_t a, b;
} ff_pair;

typedef struct {
    uint64_t (*mul_one)(const ff_field *f, uint64_t a, uint64_t b);

    /* Arithmetic in each lane. `out` may be one of the operands. */
    void (*add)(void *out, const void *a, const void *b, size_t n);
    void (*add_constant)(void *out, const void *a, uint64_t c, size_t n);
    void (*mul)(const ff_field *f, void *out, const void *a, const void *b, size_t n);
    void (*square)(const ff_field *f, void *out, const void *a, size_t n);
    void (*scale)(const ff_field *f, void *out, const void *a, uint64_t c, size_t n);
    void (*prepare_map)(ff_map *map);
    void (*map)(const ff_map *map, void *out, const void *a, size_t n);
    /* 1 where a equals c, and 0 elsewhere. */
    void (*equals)(void *out, const void *a, uint64_t c, size_t n);
    /* out = sum over k < terms of a[k * a_step] * b[k * b_step], with steps in bytes. */
    void (*dot)(const ff_field *f, void *out, const void *a, ptrdiff_t a_step, const void *b,
                ptrdiff_t b_step, size_t terms, size_t n);
    /* The same with single elements for b. */
    void (*weighted_sum)(const ff_field *f, void *out, const void *a, ptrdiff_t step,
                         const uint64_t *weights, size_t terms, size_t n);

    /* Lists the lanes that are zero, or those that are not, and returns how many.
     * Requires n <= 2^16. */
    size_t (*select)(uint16_t *index, const void *a, bool zero, size_t n);
    /* out[k] = a[index[k]]; in place if the indices ascend. */
    void (*gather)(void *out, const void *a, const uint16_t *index, size_t n);
    /* Both in place: moves the selected lanes of `count` batches to the front, and their tags, and
     * returns how many they are. `test` may be one of the batches. They and the tags must have room
     * for FF_MOST_KEPT lanes, and n is at most that. */
    size_t (*keep)(void *const *batches, size_t count, uint16_t *tags, const void *test, bool zero,
                   size_t n);

    /* Fills `fields` batches with numbers of bits[0], bits[1], ... bits. With `sweep`, lane k gets
     * combination number first + k of a seeded order in which none comes twice. Without it, the
     * lanes are independent random draws, which depend on the seed and on first + k alone. */
    void (*draw)(void *out, size_t stride, const uint8_t *bits, size_t fields, bool sweep,
                 uint64_t seed, uint64_t first, size_t n);
    /* For the sweep of one field with that seed: 1 where it draws a before each of the `rivals`
     * batches that follow a, `stride` lanes apart, and 0 elsewhere. Padded. */
    void (*comes_first)(void *out, const void *a, size_t stride, size_t rivals, unsigned bits,
                        uint64_t seed, size_t n);

    /* Solves n systems, one in each lane. `matrix` is [columns][equations] batches and `out` is
     * [solutions][unknowns] batches, all `stride` lanes apart; missing solutions are zero.
     * `scratch` holds columns * equations vectors. Padded. Requires `scratch` to be aligned to
     * FF_VECTOR, and the system to be within FF_MAX_UNKNOWNS and FF_MAX_SOLUTIONS. */
    void (*solve)(const ff_system *system, const void *matrix, void *out, size_t stride, size_t n,
                  void *scratch);
    /* Two independent roots of x^4 + p x^2 + q x, or zero for each that is missing. */
    void (*quartic_roots)(const ff_field *f, void *x, void *y, const void *p, const void *q,
                          size_t n);
    /* Makes the `members` of a pencil for each lane of solve's output. With i unknowns, a sum of
     * solutions is a member if the i lowest bits of its unknowns form an invertible matrix.
     * Each lane takes max(1, 2^solutions / 64) entries of `members`. before[k], for k up to n,
     * gets the number of members in the lanes before k. Padded. */
    void (*mark_invertible)(const ff_system *system, const void *solutions, size_t stride, size_t n,
                            uint64_t *members, uint64_t *before);

    /* Passes n short rows through a stencil. Padded. Requires long rows of at most
     * FF_STENCIL_BYTES. */
    void (*expand)(const ff_stencil *stencil, void *out, const void *rows, size_t n);
    /* The same for members first .. first + n - 1 of a pencil. Padded. */
    void (*walk)(const ff_stencil *stencil, void *out, const ff_pencil *pencil, size_t first,
                 size_t n);
    /* Turns `width` batches, `stride` lanes apart, into n rows. Padded. */
    void (*to_rows)(void *out, const void *columns, size_t stride, size_t width, size_t n);
    /* Sorts each of n rows. Padded. Requires `out` to differ from `rows`. */
    void (*sort)(const ff_network *network, void *out, const void *rows, size_t n);
    /* Sorts likewise, and sets faulty[k] if row k repeats an element, leaves the field, or has a
     * non-zero power sum among the first `sums` odd exponents. Padded. */
    void (*sort_and_sum)(const ff_field *f, const ff_network *network, size_t sums, void *out,
                         uint8_t *faulty, const void *rows, size_t n);
    /* `table` has a column of `parts` times FF_COLUMN_PART bytes for each element of the field, and
     * is aligned to that. Adds up the columns of each row's elements, and writes the first 64 bits
     * of the sum to `prints`. Returns whether, in every row, those bits are not zero and the others
     * are, and the elements lie in the field and add up to zero. Only for 16-bit lanes. */
    bool (*sum_columns)(const ff_field *f, const void *table, size_t parts, uint64_t *prints,
                        const void *rows, size_t width, size_t n);
    /* Writes each element as `digits` hex digits and a space. Padded.
     * Requires 1 <= digits <= 16. */
    void (*hex)(char *out, const void *a, unsigned digits, size_t n);
    /* Writes each of n rows as a line of decimal numbers with spaces between them, and returns the
     * bytes. Padded. It is not in the table for 64-bit lanes. */
    size_t (*decimal)(char *out, const void *rows, size_t width, size_t n);

    /* A quick filter for words that might fit a shortened code. The n points lie on a circle of
     * length 2^m - 1, which is cut into 32 equal arcs. Bit k of the result is set if, after the
     * points are doubled k times, `arcs` arcs in a row hold none. Requires m <= 32, arcs < 32. */
    uint32_t (*gapped_doublings)(const uint32_t *points, size_t n, unsigned m, unsigned arcs);

    /* Lists the elements that stand at least `times` times among the n lanes of a + b, and returns
     * how many. `counters` has an entry for each of the field's `values`, and is zero before and
     * after. Requires that no element stands more than 255 times. */
    size_t (*frequent)(uint32_t *out, const void *a, const void *b, size_t n, unsigned times,
                       uint8_t *counters, size_t values);

    /* For vectors over GF(2) of `limbs` 64-bit limbs each. Lists the k < n for which base + rows[k]
     * has from `least` to `most` ones, and returns how many those are. Requires n <= 2^16. */
    size_t (*sums_of_weight)(uint16_t *index, const uint64_t *base, const uint64_t *rows,
                             size_t limbs, size_t n, unsigned least, unsigned most);
    /* The ones in a + b + c + d. If those are more than `most`, it may return any such number. */
    unsigned (*ones_in_four)(const uint64_t *a, const uint64_t *b, const uint64_t *c,
                             const uint64_t *d, size_t limbs, unsigned most);

    /* The last two are only in the table for 64-bit lanes; see ff_limb_ops. */

    /* Gauss-Jordan elimination. A column that is independent of those before it is a pivot, and
     * keeps a single bit. Any other is left with the bits of the pivots that sum to it. Lists the
     * pivots in order, and returns how many there are. It may change a limb past the last column.
     */
    size_t (*reduce_matrix)(const ff_matrix *matrix, ff_pivot *pivots);
    /* Lists the (i, j) for which a[i] + b[j] has at most `most` ones, and returns how many those
     * are. It may read FF_VECTOR bytes past the end of a and b. */
    size_t (*light_pairs)(ff_pair *out, const uint64_t *a, size_t a_count, const uint64_t *b,
                          size_t b_count, unsigned most);
} ff_ops;

typedef struct {
    const char *name;
    const char *summary;
    bool (*runs_here)(void);
    const ff_ops *ops[3]; /* lanes of 16, 32 and 64 bits */
} ff_backend;

/* The back ends that this CPU runs, fastest first; NULL past the last. */
const ff_backend *ff_backend_at(size_t index);

/* NULL if there is none of that name, or if this CPU cannot run it. */
const ff_backend *ff_backend_named(const char *name);

#endif
