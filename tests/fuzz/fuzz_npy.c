/* .npy files. The input is the header, a newline, and the data, so that no mutation is spent on
 * keeping the header's length right. One that starts with the magic string is taken as it is. */
#include "read_words.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const flags[] = {"", "m=5 d=6", "m=5 input-format=log"};
    const uint8_t *end = memchr(data, '\n', size);
    const size_t header = end ? (size_t)(end - data) + 1 : size;
    const uint8_t prefix[10] = {
        0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (uint8_t)header, (uint8_t)(header >> 8)};
    const size_t added = size && data[0] == 0x93 ? 0 : sizeof prefix;
    uint8_t *file = malloc(added + size);
    memcpy(file, prefix, added);
    memcpy(file + added, data, size);
    read_words(flags[size % LENGTH_OF(flags)], file, added + size);
    free(file);
    return 0;
}
