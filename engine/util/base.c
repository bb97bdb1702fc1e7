#include "base.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

const char *bchmin_version(void) {
    return BCHMIN_VERSION;
}

void set_message(bchmin_error *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    /* Messages quote what the caller typed, and must stay one line. */
    for (char *c = error->message; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
}

void *allocate(size_t bytes) {
    return aligned_alloc(FF_VECTOR, divide_up(bytes + FF_SLACK, FF_VECTOR) * FF_VECTOR);
}

void *allocate_zeroed(size_t bytes) {
    void *memory = allocate(bytes);
    return memory ? memset(memory, 0, bytes + FF_SLACK) : NULL;
}

bool buffer_reserve(buffer *b, size_t bytes) {
    if (b->memory && b->bytes >= bytes)
        return true;
    free(b->memory);
    b->memory = allocate(bytes);
    b->bytes = bytes;
    return b->memory != NULL;
}

uint64_t gcd_u64(uint64_t a, uint64_t b) {
    return b ? gcd_u64(b, a % b) : a;
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int compare_u64(const void *a, const void *b) {
    const uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

void sort_u64(uint64_t *values, size_t count) {
    if (count > 64) {
        size_t sorted = 1;
        while (sorted < count && values[sorted - 1] <= values[sorted])
            sorted++;
        if (sorted < count)
            qsort(values, count, sizeof *values, compare_u64);
        return;
    }
    /* Most words are this short, and qsort's calls would cost more than the comparisons. */
    for (size_t k = 1; k < count; k++) {
        const uint64_t x = values[k];
        size_t place = k;
        for (; place && values[place - 1] > x; place--)
            values[place] = values[place - 1];
        values[place] = x;
    }
}
