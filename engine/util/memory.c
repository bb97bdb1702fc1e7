#include "memory.h"

#include "kernels/batch.h"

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

/* A quarter more at a time, since the lists count against --memory. */
void *room_for_one_more(void *list, size_t count, size_t *room, size_t item_bytes) {
    if (count < *room)
        return list;
    const size_t more = *room + *room / 4 + 4;
    void *grown = realloc(list, more * item_bytes);
    if (grown)
        *room = more;
    return grown;
}
