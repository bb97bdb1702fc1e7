/* Errors, memory and time, for the whole engine. */
#ifndef BCHMIN_ENGINE_BASE_H
#define BCHMIN_ENGINE_BASE_H

#include "bchmin.h"
#include "kernels/batch.h"

#include <inttypes.h>
#include <stdlib.h>

typedef unsigned __int128 uint128;

/* The most words in a run. Counts that are larger are held at this value. */
#define COUNT_LIMIT ((uint64_t)1 << 63)

#define LENGTH_OF(array) (sizeof(array) / sizeof *(array))

__attribute__((format(printf, 2, 3))) void set_message(bchmin_error *error, const char *format,
                                                       ...);

/* Macros, so that a static analyser sees which status comes back. */
#define FAIL(error, status, ...) (set_message(error, __VA_ARGS__), status)
#define REFUSE(error, ...) FAIL(error, BCHMIN_BAD_REQUEST, __VA_ARGS__)
#define OUT_OF_MEMORY(error)                                                                       \
    FAIL(error, BCHMIN_NO_MEMORY, "out of memory; ask for less, or lower --memory or --threads")

/* Returns from the calling function unless the call succeeds. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const bchmin_status try_status = (call);                                                   \
        if (try_status != BCHMIN_OK)                                                               \
            return try_status;                                                                     \
    } while (0)

/* Aligned for vectors, with the slack that padded kernels need. Release with free(). */
void *allocate(size_t bytes);
void *allocate_zeroed(size_t bytes);

/* Makes *memory hold at least `bytes`, dropping what it held. Returns false without memory. */
typedef struct {
    void *memory;
    size_t bytes;
} buffer;

bool buffer_reserve(buffer *b, size_t bytes);

static inline uint64_t capped_product(uint64_t a, uint64_t b) {
    const uint128 product = (uint128)a * b;
    return product > COUNT_LIMIT ? COUNT_LIMIT : (uint64_t)product;
}

/* Where part `k` of `parts` nearly equal ones begins. */
static inline uint64_t share_start(uint64_t total, uint64_t k, uint64_t parts) {
    return (uint64_t)((uint128)total * k / parts);
}

uint64_t gcd_u64(uint64_t a, uint64_t b);
double seconds_now(void);
void sort_u64(uint64_t *values, size_t count);

#endif
