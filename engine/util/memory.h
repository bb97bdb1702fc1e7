/* Memory that the kernels can work in. */
#ifndef BCHMIN_UTIL_MEMORY_H
#define BCHMIN_UTIL_MEMORY_H

#include <stdbool.h>
#include <stdlib.h>

/* Aligned for vectors, with the slack that padded kernels need. Release with free(). */
void *allocate(size_t bytes);
void *allocate_zeroed(size_t bytes);

typedef struct {
    void *memory;
    size_t bytes;
} buffer;

/* Makes the buffer hold at least `bytes`, dropping what it held. Returns false without memory. */
bool buffer_reserve(buffer *b, size_t bytes);

/* A list of `count` items that has room for *room, moved if need be so that one more fits. Without
 * memory it returns NULL, and the list stays as it was. */
void *room_for_one_more(void *list, size_t count, size_t *room, size_t item_bytes);

#endif
