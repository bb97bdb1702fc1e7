#include "gunzip.h"

#include <zlib.h>

struct gunzip {
    z_stream z;
    bool inside; /* a member has begun, and not ended */
    bool padded; /* zeros have followed the last member, as on a tape, and nothing else may */
    uint64_t packed, plain;
    unsigned char chunk[GUNZIP_CHUNK];
};

gunzip *gunzip_new(const void *start, size_t size) {
    gunzip *g = calloc(1, sizeof *g);
    /* Adding 16 asks for gzip's frame. */
    if (!g || inflateInit2(&g->z, MAX_WBITS + 16) != Z_OK) {
        free(g);
        return NULL;
    }
    g->z.next_in = memcpy(g->chunk, start, size);
    g->z.avail_in = (uInt)size;
    g->packed = size;
    return g;
}

void gunzip_free(gunzip *g) {
    if (g)
        inflateEnd(&g->z);
    free(g);
}

bchmin_status gunzip_read(gunzip *g, FILE *file, const char *name, void *data, size_t size,
                          size_t *got, bchmin_error *error) {
    z_stream *z = &g->z;
    for (*got = 0; *got < size;) {
        if (!z->avail_in) {
            z->next_in = g->chunk;
            g->packed += z->avail_in = (uInt)fread(g->chunk, 1, sizeof g->chunk, file);
        }
        if (!z->avail_in && (!g->inside || ferror(file)))
            return BCHMIN_OK;
        if (!g->inside && (g->padded |= !*z->next_in)) {
            z->avail_in--;
            if (*z->next_in++)
                return REFUSE(error, "%.300s has damaged gzip data (more follows its padding)",
                              name);
            continue;
        }
        const uInt room = z->avail_out = (uInt)min_u64(size - *got, UINT_MAX);
        z->next_out = (unsigned char *)data + *got;
        const int result = inflate(z, Z_NO_FLUSH);
        *got += room - z->avail_out;
        g->plain += room - z->avail_out;
        if (!(g->inside = result != Z_STREAM_END))
            inflateReset(z);
        else if (result == Z_MEM_ERROR)
            return OUT_OF_MEMORY(error);
        else if (result == Z_BUF_ERROR)
            return REFUSE(error, "%.300s is cut short: its gzip data has no end", name);
        else if (result != Z_OK)
            return REFUSE(error, "%.300s has damaged gzip data (%s)", name,
                          z->msg ? z->msg : "unknown");
    }
    return BCHMIN_OK;
}

double gunzip_packed_bytes(const gunzip *g, uint64_t unread) {
    return (double)(g->packed - g->z.avail_in) * (1 - (double)unread / (double)(g->plain + 1));
}
