/* The reference decoder for nand-256, as functions for test-decoder --library. */
#include "decoder.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#define EXPORTED __attribute__((visibility("default")))

enum { LENGTH = 2096 };

EXPORTED int decode(unsigned char *bits, size_t count);
EXPORTED int crash(unsigned char *bits, size_t count);
EXPORTED int hang(unsigned char *bits, size_t count);

int decode(unsigned char *bits, size_t count) {
    static ref_decoder d = {.field = {12, 0x53}, .t = 4, .length = LENGTH};
    static ref_decoding result;
    uint64_t ones[LENGTH];
    size_t weight = 0;
    if (!d.power)
        ref_decoder_init(&d);
    for (size_t k = 0; k < count && count == LENGTH; k++)
        if (bits[k])
            ones[weight++] = count - 1 - k;
    ref_decode(&d, ones, weight, &result);
    for (size_t k = 0; k < result.flip_count; k++)
        bits[count - 1 - result.flips[k]] ^= 1;
    puts("this must not be taken for an answer");
    fflush(stdout);
    return result.failed ? -1 : (int)result.flip_count;
}

/* These two go wrong where the decoder must fail. */

int crash(unsigned char *bits, size_t count) {
    return decode(bits, count) < 0 ? raise(SIGILL) : 0;
}

int hang(unsigned char *bits, size_t count) {
    return decode(bits, count) < 0 ? pause() : 0;
}
