/* Text, compact and raw words. The first byte picks the flags. */
#include "read_words.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const flags[] = {"",
                                        "-m 5 -d 6",
                                        "-m 5 --format log --one-based",
                                        "-m 4 -d 5 --format bits",
                                        "-m 64 --format hex",
                                        "-m 8 -t 2 --length 40 --format log --reversed",
                                        "-m 20 -d 4 --format raw",
                                        "-m 6 -d 5 --format dec --lightest",
                                        "--code pocsag --any-weight",
                                        "-m 8 -t 2 --any-weight --format integer --order low"};
    if (size > 1)
        read_words(flags[data[0] % LENGTH_OF(flags)], (void *)(data + 1), size - 1);
    return 0;
}
