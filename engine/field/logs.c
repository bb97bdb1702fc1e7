/* Up to m = 20 both directions are tables. Above, an element is written as a quotient of two
 * polynomials of half the degree, and only those need logarithms: at most 2^17 of them, found by
 * baby and giant steps and remembered. */
#include "logs.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { TABLE_BITS = 20, SLOT_BITS = TABLE_BITS + 1 };

struct logarithms {
    const ff_field *f;
    pthread_mutex_t lock;
    bool ready;
    uint32_t *power;              /* x^k for k < 2^TABLE_BITS */
    uint32_t *log;                /* by element; or a hash table of k + 1, keyed by x^k */
    uint64_t leap[1 << 12];       /* x^(k 2^TABLE_BITS) */
    _Atomic uint32_t *remembered; /* log + 1 of the small polynomials, or 0 */
};

logarithms *logarithms_new(const ff_field *f) {
    logarithms *logs = calloc(1, sizeof *logs);
    if (!logs)
        return NULL;
    logs->f = f;
    pthread_mutex_init(&logs->lock, NULL);
    return logs;
}

static void drop_tables(logarithms *logs) {
    free(logs->power);
    free(logs->log);
    free((void *)logs->remembered);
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

static bool build_tables(const ff_field *f, logarithms *logs) {
    const bool whole = f->m <= TABLE_BITS;
    const size_t powers = whole ? f->mask : bit(TABLE_BITS);
    drop_tables(logs);
    logs->power = malloc(powers * sizeof(uint32_t));
    logs->log = calloc(whole ? bit(f->m) : bit(SLOT_BITS), sizeof(uint32_t));
    logs->remembered = calloc(bit(f->m / 2 + 1), sizeof *logs->remembered);
    if (!logs->power || !logs->log || !logs->remembered)
        return false;
    uint64_t x = 1;
    for (uint32_t k = 0; k < powers; k++, x = ff_times_x(f, x)) {
        logs->power[k] = (uint32_t)x;
        size_t slot = whole ? x : first_slot(x);
        while (logs->log[slot])
            slot = (slot + 1) & low_bits(SLOT_BITS);
        logs->log[slot] = k + !whole;
    }
    if (whole)
        logs->log[0] = (uint32_t)f->mask;
    logs->leap[0] = 1;
    for (size_t k = 1; k <= f->mask >> TABLE_BITS; k++)
        logs->leap[k] = ff_mul(f, logs->leap[k - 1], x);
    return true;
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

/* Threads that race here store the same value. */
static uint64_t log_of_small(const ff_field *f, const logarithms *logs, uint64_t small) {
    const unsigned shift = lowest_bit(small);
    _Atomic uint32_t *entry = &logs->remembered[small >> shift];
    uint32_t known = atomic_load_explicit(entry, memory_order_relaxed);
    if (!known) {
        known = (uint32_t)log_by_steps(f, logs, small >> shift) + 1;
        atomic_store_explicit(entry, known, memory_order_relaxed);
    }
    return (uint64_t)known - 1 + shift;
}

uint32_t position_of(const logarithms *logs, uint64_t element) {
    EXPECT(logs->ready && element <= logs->f->mask);
    const ff_field *f = logs->f;
    if (f->m <= TABLE_BITS)
        return logs->log[element];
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

void positions_of(const logarithms *logs, uint32_t *positions, const void *elements, size_t count) {
    const ff_field *f = logs->f;
    if (f->bytes == 2)
        for (size_t k = 0; k < count; k++) {
            uint16_t element;
            memcpy(&element, (const char *)elements + 2 * k, sizeof element);
            positions[k] = logs->log[element];
        }
    else
        for (size_t k = 0; k < count; k++)
            positions[k] = position_of(logs, ff_get(f, elements, k));
}

uint64_t element_at(const logarithms *logs, uint64_t position) {
    EXPECT(logs->ready && position <= logs->f->mask);
    if (position == logs->f->mask)
        return 0;
    const uint64_t low = logs->power[position & low_bits(TABLE_BITS)];
    return position >> TABLE_BITS ? ff_mul(logs->f, low, logs->leap[position >> TABLE_BITS]) : low;
}
