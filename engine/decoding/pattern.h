/* An error pattern: a set of positions, in which 2^m - 1 is the extension bit. */
#ifndef BCHMIN_DECODING_PATTERN_H
#define BCHMIN_DECODING_PATTERN_H

#include "engine/util/integers.h"

/* The most errors that a code may correct, where its patterns must be decoded. Some flash
 * controllers go past 128. */
enum { MAX_DECODED_T = 256 };

/* Such a code has at most 32 t + 1 check bits. A pattern may hold all of them, and five shifts of
 * the generator besides. */
enum { MAX_PATTERN = 6 * (32 * MAX_DECODED_T + 3) };

typedef struct {
    size_t count;
    uint64_t position[MAX_PATTERN]; /* ascending */
} pattern;

bool pattern_has(const pattern *p, uint64_t position);
void pattern_flip(pattern *p, uint64_t position);
void pattern_assign(pattern *p, const uint64_t *ascending, size_t count);

/* Adds the position, unless the pattern has it, or has `weight` positions already. */
void pattern_offer(pattern *p, size_t weight, uint64_t position);

/* Adds random positions below `end` until it has `weight`. There must be enough of them. */
void pattern_fill(pattern *p, size_t weight, uint64_t end, uint64_t *random);

/* Takes out random positions other than `kept` until it has `weight`, which must be at least 1. */
void pattern_thin(pattern *p, size_t weight, uint64_t kept, uint64_t *random);

#endif
