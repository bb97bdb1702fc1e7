/* Zeroed memory for large tables, straight from the system. A random probe into small pages would
 * miss the TLB as well as the cache, so these may be huge ones. */
#ifndef BCHMIN_UTIL_PAGES_H
#define BCHMIN_UTIL_PAGES_H

#include <stdbool.h>
#include <stddef.h>

enum { HUGE_PAGE = 2 << 20 };

/* NULL without memory. A page takes memory only once it is touched. */
void *map_pages(size_t bytes, bool huge);

/* Touches each huge page from one thread: two that met on it later would both clear it. */
void touch_pages(void *memory, size_t bytes, unsigned threads);

/* Gives back the memory of the whole pages in a range, which then read as zero. */
void drop_pages(void *memory, size_t bytes);

/* NULL is allowed. */
void unmap_pages(void *memory, size_t bytes);

#endif
