#include "pages.h"

#include "integers.h"

#include <sys/mman.h>
#include <unistd.h>

/* Linux aligns a mapping to huge pages if its length is a multiple of them. */
static size_t mapped_bytes(size_t bytes) {
    return divide_up(bytes, HUGE_PAGE) * HUGE_PAGE;
}

void *map_pages(size_t bytes, bool huge) {
    char *memory =
        mmap(NULL, mapped_bytes(bytes), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
    if (huge)
        madvise(memory, bytes - bytes % HUGE_PAGE, MADV_HUGEPAGE);
    return memory;
}

void touch_pages(void *memory, size_t bytes, unsigned threads) {
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (bytes > HUGE_PAGE)
    for (size_t offset = 0; offset < bytes; offset += HUGE_PAGE)
        ((char *)memory)[offset] = 0;
}

void drop_pages(void *memory, size_t bytes) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), skipped = -(uintptr_t)memory % page;
    if (bytes >= skipped + page)
        madvise((char *)memory + skipped, (bytes - skipped) / page * page, MADV_DONTNEED);
}

void unmap_pages(void *memory, size_t bytes) {
    if (memory)
        munmap(memory, mapped_bytes(bytes));
}
