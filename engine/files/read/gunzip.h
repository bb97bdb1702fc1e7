/* Reads gzip, with any number of members. */
#ifndef BCHMIN_FILES_GUNZIP_H
#define BCHMIN_FILES_GUNZIP_H

#include "engine/files/text.h"

#define GZIP_MAGIC "\x1f\x8b\x08"

enum { GUNZIP_CHUNK = 1 << 16 };

typedef struct gunzip gunzip;

/* `start` is what was read of the file already, at most GUNZIP_CHUNK bytes. NULL without memory. */
gunzip *gunzip_new(const void *start, size_t size);
void gunzip_free(gunzip *g);

/* *got is less than `size` only at the end. The caller looks for a read error of the file. */
bchmin_status gunzip_read(gunzip *g, FILE *file, const char *name, void *data, size_t size,
                          size_t *got, bchmin_error *error);

/* About how many bytes of the file gave the data so far, less its last `unread` bytes. */
double gunzip_packed_bytes(const gunzip *g, uint64_t unread);

#endif
