/* Up to m = 20 both directions are tables. Above that there are two ways to a logarithm.
 *
 * For even m, an element is a + b x with a and b in the subfield K of half the degree. Its
 * logarithm is that of b, plus that of a / b + x. Both come from tables of the size of K.
 *
 * For odd m, an element is written as a quotient of two polynomials of half the degree. Their
 * logarithms are remembered. Each is the sum of its factors', and that of an irreducible one is
 * found by baby and giant steps. */
#include "logs.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { TABLE_BITS = 20, SLOT_BITS = TABLE_BITS + 1 };

typedef enum { BY_TABLE, BY_SUBFIELD, BY_QUOTIENT } log_method;

struct logarithms {
    ff_map coordinates; /* BY_SUBFIELD: those of a in the low half, and those of b above */
    const ff_field *f;
    log_method method;
    pthread_mutex_t lock;
    bool ready;
    uint32_t *power;        /* x^k for k < 2^TABLE_BITS */
    uint64_t leap[1 << 12]; /* x^(k 2^TABLE_BITS) */
    /* BY_TABLE with m <= 16: by element. BY_SUBFIELD: by coordinates, to K's own generator. */
    uint16_t *short_log;
    /* BY_TABLE with m > 16: by element. BY_SUBFIELD: of r + x, by the short logarithm of r.
     * BY_QUOTIENT: a hash table of k + 1, keyed by x^k. */
    uint32_t *log;
    _Atomic uint32_t *remembered; /* log + 1 of the small polynomials, or 0 */
};

logarithms *logarithms_new(const ff_field *f) {
    logarithms *logs = aligned_alloc(_Alignof(logarithms), sizeof *logs);
    if (!logs)
        return NULL;
    *logs = (logarithms){.f = f};
    pthread_mutex_init(&logs->lock, NULL);
    return logs;
}

static void drop_tables(logarithms *logs) {
    free(logs->power);
    free(logs->short_log);
    free(logs->log);
    free((void *)logs->remembered);
    logs->power = logs->log = NULL;
    logs->short_log = NULL;
    logs->remembered = NULL;
}

void logarithms_free(logarithms *logs) {
    if (!logs)
        return;
    pthread_mutex_destroy(&logs->lock);
    drop_tables(logs);
    free(logs);
}

static size_t first_slot(uint64_t element) {
    return element * MIX_STEP >> (64 - SLOT_BITS);
}

static bool tabulate_field(const ff_field *f, logarithms *logs) {
    if (f->bytes == 2 ? !(logs->short_log = calloc(bit(f->m), sizeof *logs->short_log))
                      : !(logs->log = calloc(bit(f->m), sizeof *logs->log)))
        return false;
    void *table = f->bytes == 2 ? (void *)logs->short_log : (void *)logs->log;
    for (size_t k = 0; k < f->mask; k++)
        ff_put(f, table, logs->power[k], k);
    ff_put(f, table, 0, f->mask);
    return true;
}

/* For a and b that are not 0, given the coordinates of a + b x. */
static inline uint32_t log_of_ratio(const logarithms *logs, unsigned half, uint32_t coordinates) {
    const uint32_t a = logs->short_log[coordinates & low_bits(half)];
    const uint32_t b = logs->short_log[coordinates >> half];
    return a - b + (a < b ? (uint32_t)low_bits(half) : 0);
}

/* K's generator is g = x^(2^half + 1), and its basis the first powers of g. The powers of x up to g
 * have every ratio a / b once. */
static bool tabulate_subfield(const ff_field *f, logarithms *logs) {
    enum { CHUNK = 256 };
    const unsigned half = f->m / 2;
    const uint64_t units = low_bits(half), g = logs->power[units + 2];
    EXPECT(units > 0 && units <= UINT16_MAX);
    if (!(logs->short_log = calloc(units + 1, sizeof *logs->short_log)) ||
        !(logs->log = calloc(units, sizeof *logs->log)))
        return false;
    echelon basis = {0};
    uint64_t power = 1, overflow = 0;
    for (unsigned k = 0; k < half; k++, power = ff_mul(f, power, g)) {
        echelon_add(&basis, power, bit(k));
        echelon_add(&basis, ff_times_x(f, power), bit(half + k));
    }
    for (unsigned k = 0; k < f->m; k++)
        echelon_reduce(&basis, bit(k), &logs->coordinates.column[k]);
    f->ops->prepare_map(&logs->coordinates);
    echelon_reduce(&basis, power, &overflow);
    for (uint64_t k = 0, y = 1; k < units;
         k++, y = (y << 1 & units) ^ (y >> (half - 1) ? overflow : 0))
        logs->short_log[y] = (uint16_t)k;
    for (uint64_t first = 2; first < units + 2; first += CHUNK) {
        uint32_t coordinates[CHUNK];
        const size_t count = min_u64(CHUNK, units + 2 - first);
        f->ops->map(&logs->coordinates, coordinates, logs->power + first, count);
        for (size_t k = 0; k < count; k++)
            logs->log[log_of_ratio(logs, half, coordinates[k])] =
                (uint32_t)((first + k +
                            (units - logs->short_log[coordinates[k] >> half]) * (units + 2)) %
                           f->mask);
    }
    return true;
}

static bool tabulate_baby_steps(const ff_field *f, logarithms *logs) {
    if (!(logs->log = calloc(bit(SLOT_BITS), sizeof *logs->log)) ||
        !(logs->remembered = calloc(bit(f->m / 2 + 1), sizeof *logs->remembered)))
        return false;
    for (uint32_t k = 0; k < bit(TABLE_BITS); k++) {
        size_t slot = first_slot(logs->power[k]);
        while (logs->log[slot])
            slot = (slot + 1) & low_bits(SLOT_BITS);
        logs->log[slot] = k + 1;
    }
    return true;
}

static bool build_tables(const ff_field *f, logarithms *logs) {
    const size_t powers = min_u64(f->mask, bit(TABLE_BITS));
    drop_tables(logs);
    logs->method = f->m <= TABLE_BITS ? BY_TABLE : f->m % 2 ? BY_QUOTIENT : BY_SUBFIELD;
    if (!(logs->power = calloc(powers, sizeof *logs->power)))
        return false;
    const uint64_t top = bit(f->m - 1), modulus = bit(f->m) | f->poly;
    uint64_t x = 1;
    for (size_t k = 0; k < powers; k++, x = x << 1 ^ (x & top ? modulus : 0))
        logs->power[k] = (uint32_t)x;
    logs->leap[0] = 1;
    for (size_t k = 1; k <= f->mask >> TABLE_BITS; k++)
        logs->leap[k] = ff_mul(f, logs->leap[k - 1], x);
    return logs->method == BY_TABLE      ? tabulate_field(f, logs)
           : logs->method == BY_SUBFIELD ? tabulate_subfield(f, logs)
                                         : tabulate_baby_steps(f, logs);
}

bool logarithms_prepare(logarithms *logs) {
    pthread_mutex_lock(&logs->lock);
    const bool ready = logs->ready = logs->ready || build_tables(logs->f, logs);
    pthread_mutex_unlock(&logs->lock);
    return ready;
}

/* Some leap takes the element among the baby steps: the last gap between leaps is the shortest. */
static uint64_t log_by_steps(const ff_field *f, const logarithms *logs, uint64_t element) {
    for (uint64_t k = 0;; k++) {
        const uint64_t x = ff_mul(f, element, logs->leap[k]);
        for (size_t slot = first_slot(x); logs->log[slot]; slot = (slot + 1) & low_bits(SLOT_BITS))
            if (logs->power[logs->log[slot] - 1] == x)
                return (logs->log[slot] - 1 + f->mask - (k << TABLE_BITS)) % f->mask;
    }
}

/* A factor of a polynomial with the constant term 1, and the quotient; 0 if it is irreducible. */
static uint64_t least_factor(uint64_t polynomial, uint64_t *quotient) {
    for (uint64_t factor = 3; 2 * highest_bit(factor) <= highest_bit(polynomial); factor += 2) {
        uint64_t rest = polynomial;
        for (*quotient = 0; rest && highest_bit(rest) >= highest_bit(factor);) {
            const unsigned shift = highest_bit(rest) - highest_bit(factor);
            *quotient |= bit(shift);
            rest ^= factor << shift;
        }
        if (!rest)
            return factor;
    }
    return 0;
}

/* The result may exceed 2^m - 1 by less than m. Threads that race here store the same value. */
static uint64_t log_of_small(const ff_field *f, const logarithms *logs, uint64_t small) {
    const unsigned shift = lowest_bit(small);
    _Atomic uint32_t *entry = &logs->remembered[small >> shift];
    uint32_t known = atomic_load_explicit(entry, memory_order_relaxed);
    if (!known) {
        uint64_t quotient = 0;
        const uint64_t factor = least_factor(small >> shift, &quotient);
        known =
            1 + (uint32_t)(factor
                               ? (log_of_small(f, logs, factor) + log_of_small(f, logs, quotient)) %
                                     f->mask
                               : log_by_steps(f, logs, small >> shift));
        atomic_store_explicit(entry, known, memory_order_relaxed);
    }
    return (uint64_t)known - 1 + shift;
}

static uint32_t log_by_quotient(const logarithms *logs, uint64_t element) {
    const ff_field *f = logs->f;
    if (!element)
        return (uint32_t)f->mask;
    /* Half of Euclid's algorithm, keeping u = s * element and v = t * element. */
    uint64_t u = bit(f->m) | f->poly, s = 0, v = element, t = 1;
    while (v >> (f->m / 2 + 1)) {
        while (highest_bit(u) >= highest_bit(v)) {
            const unsigned shift = highest_bit(u) - highest_bit(v);
            u ^= v << shift;
            s ^= t << shift;
        }
        const uint64_t rest = u, factor = s;
        u = v, s = t;
        v = rest, t = factor;
    }
    return (uint32_t)((log_of_small(f, logs, v) + 2 * f->mask - log_of_small(f, logs, t)) %
                      f->mask);
}

static inline uint32_t log_by_subfield(const logarithms *logs, unsigned half,
                                       uint32_t coordinates) {
    const uint64_t mask = low_bits(2 * half), step = bit(half) + 1;
    const uint32_t a = (uint32_t)(coordinates & low_bits(half)), b = coordinates >> half;
    if (!b)
        return (uint32_t)(a ? logs->short_log[a] * step : mask);
    const uint64_t sum =
        logs->short_log[b] * step + (a ? logs->log[log_of_ratio(logs, half, coordinates)] : 1);
    return (uint32_t)(sum < mask ? sum : sum - mask);
}

uint32_t position_of(const logarithms *logs, uint64_t element) {
    EXPECT(logs->ready && element <= logs->f->mask);
    if (logs->method == BY_TABLE)
        return logs->short_log ? logs->short_log[element] : logs->log[element];
    return logs->method == BY_QUOTIENT
               ? log_by_quotient(logs, element)
               : log_by_subfield(logs, logs->f->m / 2,
                                 (uint32_t)ff_apply(&logs->coordinates, element));
}

void replace_by_positions(const logarithms *logs, void *elements, size_t count) {
    const ff_field *f = logs->f;
    uint32_t *lanes = elements;
    EXPECT(logs->ready);
    if (f->bytes == 2) {
        const uint16_t *restrict table = logs->short_log;
#pragma GCC unroll 4
        for (uint16_t *restrict x = elements, *end = x + count; x < end; x++)
            *x = table[*x];
    } else if (logs->method == BY_SUBFIELD) {
        const unsigned half = f->m / 2;
        f->ops->map(&logs->coordinates, lanes, lanes, count);
        for (size_t k = 0; k < count; k++)
            lanes[k] = log_by_subfield(logs, half, lanes[k]);
    } else {
        for (size_t k = 0; k < count; k++)
            lanes[k] = position_of(logs, lanes[k]);
    }
}

void positions_of(const logarithms *logs, uint32_t *positions, const void *elements, size_t count) {
    const ff_field *f = logs->f;
    if (f->bytes > 2) {
        replace_by_positions(logs, memcpy(positions, elements, count * sizeof *positions), count);
        return;
    }
    for (size_t k = 0; k < count; k++) {
        uint16_t element;
        memcpy(&element, (const char *)elements + 2 * k, sizeof element);
        positions[k] = logs->short_log[element];
    }
}

uint64_t element_at(const logarithms *logs, uint64_t position) {
    EXPECT(logs->ready && position <= logs->f->mask);
    if (position == logs->f->mask)
        return 0;
    const uint64_t low = logs->power[position & low_bits(TABLE_BITS)];
    return position >> TABLE_BITS ? ff_mul(logs->f, low, logs->leap[position >> TABLE_BITS]) : low;
}
