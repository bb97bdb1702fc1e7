/* Memory that the kernels can work in. */
#ifndef BCHMIN_UTIL_MEMORY_H
#define BCHMIN_UTIL_MEMORY_H

#include <stdbool.h>
#include <stdlib.h>

/* Aligned for vectors, with the slack that padded kernels need. Release with free(). */
void *allocate(size_t bytes);
void *allocate_zeroed(size_t bytes);

/* Makes *memory hold at least `bytes`, dropping what it held. Returns false without memory. */
typedef struct {
    void *memory;
    size_t bytes;
} buffer;

bool buffer_reserve(buffer *b, size_t bytes);

#endif
