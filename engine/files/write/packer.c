#include "packer.h"

#include "engine/util/integers.h"

#include <omp.h>
#define ZLIB_CONST
#include <zlib.h>

/* Members that are compressed together. The cap bounds the memory that they wait in. */
enum { MEMBERS_A_THREAD = 2, MOST_MEMBERS = 64 };

/* zlib's largest window, with 16 added to ask for gzip's frame; and its default use of memory. */
enum { GZIP_WINDOW = 15 + 16, MEMORY_LEVEL = 8 };

size_t most_stored_bytes(size_t size) {
    enum { GZIP_FRAME = 18 };
    return compressBound(size) + GZIP_FRAME;
}

/* Returns the bytes written, or 0 without memory. A member holds well under 2^32 bytes. */
static size_t deflate_member(const void *bytes, size_t size, int level, int strategy, void *out) {
    z_stream z = {.next_in = bytes,
                  .avail_in = (uInt)size,
                  .next_out = out,
                  .avail_out = (uInt)most_stored_bytes(size)};
    if (deflateInit2(&z, level, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL, strategy) != Z_OK)
        return 0;
    const int result = deflate(&z, Z_FINISH);
    deflateEnd(&z);
    return result == Z_STREAM_END ? z.total_out : 0;
}

size_t store_member(const void *bytes, size_t size, void *out) {
    return deflate_member(bytes, size, Z_NO_COMPRESSION, Z_DEFAULT_STRATEGY, out);
}

static size_t members_at_once(const packer *p) {
    return min_u64(MEMBERS_A_THREAD * max_u64(p->threads, 1), MOST_MEMBERS);
}

member packer_open_member(const packer *p) {
    return p->members ? p->members[p->finished] : (member){0};
}

static bool run_out(packer *p) {
    p->out_of_memory = true;
    return false;
}

bool packer_add(packer *p, const void *bytes, size_t size, size_t words) {
    if (!p->members && !(p->members = calloc(members_at_once(p), sizeof *p->members)))
        return run_out(p);
    member *m = &p->members[p->finished];
    if (m->size + size > m->plain.bytes) {
        const size_t room = max_u64(2 * m->plain.bytes, m->size + size);
        void *grown = realloc(m->plain.memory, room);
        if (!grown)
            return run_out(p);
        m->plain = (buffer){grown, room};
    }
    if (size)
        memcpy((char *)m->plain.memory + m->size, bytes, size);
    m->size += size;
    m->words += words;
    return true;
}

/* A search calls this from within its own team, whose other threads soon wait for it. So one more
 * level of threads is allowed here. */
static void compress_finished(packer *p) {
    const int levels = omp_get_max_active_levels();
    const int strategy = p->random ? Z_HUFFMAN_ONLY : Z_DEFAULT_STRATEGY;
    omp_set_max_active_levels(omp_get_active_level() + 1);
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(members_at_once(p) / MEMBERS_A_THREAD) if (p->finished > 1)
    for (size_t k = 0; k < p->finished; k++) {
        member *m = &p->members[k];
        m->packed_size =
            buffer_reserve(&m->packed, most_stored_bytes(m->size))
                ? deflate_member(m->plain.memory, m->size, Z_BEST_SPEED, strategy, m->packed.memory)
                : 0;
    }
    omp_set_max_active_levels(levels);
}

static bool deliver(packer *p) {
    bool more = true;
    compress_finished(p);
    for (member *m = p->members; m < p->members + p->finished; m++) {
        more =
            more && (m->packed_size ? !p->sink(p->user, m->packed.memory, m->packed_size, m->words)
                                    : run_out(p));
        m->size = m->words = 0;
    }
    p->finished = 0;
    return more;
}

bool packer_end_member(packer *p) {
    return packer_add(p, "", 0, 0) && (++p->finished < members_at_once(p) || deliver(p));
}

bool packer_finish(packer *p) {
    p->finished += packer_open_member(p).size > 0;
    return !p->out_of_memory && (!p->finished || deliver(p));
}

void packer_free(packer *p) {
    for (size_t k = 0; k < members_at_once(p) && p->members; k++) {
        free(p->members[k].plain.memory);
        free(p->members[k].packed.memory);
    }
    free(p->members);
    p->members = NULL;
}
