/* The tables of data/, which the build compiles in. Each ends with a row of zeros. */
#ifndef BCHMIN_ENGINE_CATALOG_H
#define BCHMIN_ENGINE_CATALOG_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    unsigned m;
    const char *poly, *source;
} known_polynomial;

typedef struct {
    const char *name, *poly;
    unsigned t, data_bytes, length;
    bool extended, swap_bits;
    const char *source;
    const char *layout; /* how its bytes differ from those of Linux's lib/bch.c; or empty */
} preset;

typedef struct {
    unsigned m;
    uint64_t d, words;
} published_count;

extern const known_polynomial known_polynomials[];
extern const preset presets[];
extern const published_count published_counts[];

#endif
