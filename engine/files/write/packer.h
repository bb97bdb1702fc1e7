/* Writes gzip. A gzip file may be a series of members, each compressed alone, and every reader
 * joins them. That lets all threads compress, and gives a run places to resume from. */
#ifndef BCHMIN_FILES_PACKER_H
#define BCHMIN_FILES_PACKER_H

#include "engine/files/text.h"
#include "engine/util/memory.h"

/* The size that a member should have before it is compressed. It is 32 times deflate's window, so
 * a fresh start loses little, and a resumed run has little to do again. */
enum { MEMBER_BYTES = 1 << 20 };

typedef struct {
    buffer plain, packed;
    size_t size, packed_size, words;
} member;

/* Set the first four, and zero the rest. */
typedef struct {
    bchmin_sink sink; /* gets each member, in order, with the number of its words */
    void *user;
    unsigned threads;
    bool random; /* the bytes have no repeats that are worth looking for */

    member *members; /* the finished ones, and then the one that is being filled */
    size_t finished;
    bool out_of_memory;
} packer;

/* These return false once the sink has stopped, or memory has run out. */
bool packer_add(packer *p, const void *bytes, size_t size, size_t words);
bool packer_end_member(packer *p);
bool packer_finish(packer *p);

/* The member that is being filled. */
member packer_open_member(const packer *p);

void packer_free(packer *p);

/* A member that is not compressed, and whose size therefore depends on `size` alone. `out` takes
 * most_stored_bytes. Returns the bytes written, or 0 without memory. */
size_t store_member(const void *bytes, size_t size, void *out);
size_t most_stored_bytes(size_t size);

/* What such a member of up to 64 KiB has before its bytes, and after them. */
enum { STORED_START = 15, STORED_END = 8 };

#endif
