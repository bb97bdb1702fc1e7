/* Text, tables, Matrix Market, compact, raw and gzip. The first byte picks the flags. */
#include "read_words.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const flags[] = {
        "",
        "m=5 d=6",
        "m=5 input-format=log one-based=1",
        "m=4 d=5 input-format=bits",
        "m=64 input-format=hex",
        "m=8 t=2 length=40 input-format=log reversed=1",
        "m=20 d=4 input-format=raw",
        "m=6 d=5 input-format=dec lightest=1",
        "code=pocsag any-weight=1",
        "m=8 t=2 any-weight=1 input-format=integer order=low",
        "m=5 input-format=csv",
        "m=4 input-values=elements index=yes header=yes input-format=csv",
        "m=4 d=5 input-format=raw input-values=bits",
        "m=5 d=6 input-format=raw input-values=positions"};
    if (size > 1)
        read_words(flags[data[0] % LENGTH_OF(flags)], (void *)(data + 1), size - 1);
    return 0;
}
