/* The words that go to a decoder: random codewords with errors, as lines of 0s and 1s. */
#ifndef BCHMIN_TESTING_CHANNEL_H
#define BCHMIN_TESTING_CHANNEL_H

#include "engine/code/code.h"
#include "engine/decoding/pattern.h"

#include <gmp.h>

/* The order of a line's bits. Ours is the first; the others are those that decoders often have. */
typedef enum {
    HIGH_FIRST,
    LOW_FIRST,
    SWAPPED_IN_BYTES,
    CHECK_BITS_FIRST,
    EACH_PART_LOW_FIRST,
    BIT_ORDERS
} bit_order;

/* The parts of a word that may be stored inverted, as bits. */
enum { INVERTED_CHECK_BITS = 1, INVERTED_DATA = 2, INVERTED_EXTENSION = 4, INVERSIONS = 8 };

typedef struct {
    uint128 poly;
    bit_order order;
    bool extension_first;
    unsigned inverted;
    mpz_srcptr mask; /* added to the line, whose last bit is its lowest; may be NULL */
} convention;

typedef struct {
    const bchmin_code *code;
    convention convention;
    size_t bits, checks; /* of a line, and the generator's degree */
    mpz_t generator, data, word;
    char *line;
} channel;

static inline convention own_convention(const bchmin_code *code) {
    return (convention){.poly = bit(code->field.m) | code->field.poly};
}

/* Starts with our own convention. Close it even after a failure. */
bchmin_status channel_open(channel *c, const bchmin_code *code, bchmin_error *error);
void channel_close(channel *c);

/* The polynomial must be primitive, and of the code's degree. */
bchmin_status channel_adopt(channel *c, convention wanted, bchmin_error *error);

/* Where a position stands in the line. */
size_t place_in_line(const channel *c, uint64_t position);

/* Writes c->line: the codeword of this seed, or the zero word for the seed 0, plus the errors and
 * whatever the convention inverts. */
void channel_send(channel *c, uint64_t seed, const pattern *errors);

#endif
