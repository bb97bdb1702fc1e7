/* The reference decoder, as a command for test-decoder:
 *     reference-decoder POLY T LENGTH plain|extended|even [FAULT] */
#include "decoder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const fault_names[FAULTS] = {[NO_FAULT] = "none",
                                                [ACCEPTS_REMOVED_ROOTS] = "accepts-removed-roots",
                                                [ACCEPTS_FIRST_REMOVED] = "accepts-first-removed",
                                                [THROWS_AT_LOW_DEGREES] = "throws-at-low-degrees",
                                                [MISSES_LAST_POSITION] = "misses-last-position",
                                                [MISSES_FIRST_POSITION] = "misses-first-position",
                                                [DIVIDES_BY_ZERO] = "divides-by-zero",
                                                [TRACKS_WRONG_DEGREE] = "tracks-wrong-degree",
                                                [DOES_NOT_COUNT_ROOTS] = "does-not-count-roots",
                                                [TAKES_CONSTANT_FOR_ZERO] =
                                                    "takes-constant-for-zero",
                                                [ACCEPTS_LONG_LOCATORS] = "accepts-long-locators",
                                                [IGNORES_PARITY] = "ignores-parity"};

static void serve(const ref_decoder *d, char *line, uint64_t *ones) {
    const uint64_t extension = ((uint64_t)1 << d->field.m) - 1;
    while (fgets(line, (int)d->length + 3, stdin)) {
        ref_decoding result;
        size_t count = 0;
        for (size_t k = 0; k < d->length + d->extended; k++)
            if (line[k] == '1')
                ones[count++] = k < d->length ? d->length - 1 - k : extension;
        ref_decode(d, ones, count, &result);
        if (result.threw)
            exit(3);
        for (size_t k = 0; k < result.flip_count; k++)
            line[result.flips[k] == extension ? d->length : d->length - 1 - result.flips[k]] ^= 1;
        fputs(result.failed ? "fail\n" : line, stdout);
        fflush(stdout);
    }
}

int main(int argc, char **argv) {
    if (argc < 5)
        return 2;
    const uint64_t poly = strtoull(argv[1], NULL, 0);
    const unsigned m = 63 - (unsigned)__builtin_clzll(poly);
    ref_decoder d = {.field = {m, poly ^ (uint64_t)1 << m},
                     .t = (unsigned)strtoul(argv[2], NULL, 0),
                     .length = (unsigned)strtoul(argv[3], NULL, 0),
                     .extended = !strcmp(argv[4], "extended"),
                     .even = !strcmp(argv[4], "even")};
    while (argc > 5 && strcmp(argv[5], fault_names[d.fault]) != 0)
        if (++d.fault == FAULTS)
            return 2;
    ref_decoder_init(&d);
    char *line = malloc(d.length + 3);
    uint64_t *ones = malloc((d.length + 1) * sizeof *ones);
    if (line && ones)
        serve(&d, line, ones);
    free(line);
    free(ones);
    ref_decoder_free(&d);
    return 0;
}
