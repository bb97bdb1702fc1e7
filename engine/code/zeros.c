#include "zeros.h"

#include "bchmin.h"

unsigned coset_size_if_leader(unsigned m, uint64_t exponent) {
    uint64_t turned = exponent;
    for (unsigned size = 1;; size++) {
        turned = (turned << 1 & low_bits(m)) | turned >> (m - 1);
        if (turned <= exponent)
            return turned == exponent ? size : 0;
    }
}

uint64_t count_leaders(unsigned m, uint64_t d) {
    uint64_t leaders = 0;
    for (uint64_t exponent = 1; exponent + 1 < d; exponent += 2)
        leaders += coset_size_if_leader(m, exponent) != 0;
    return leaders;
}

uint64_t check_bits(unsigned m, uint64_t d) {
    uint64_t bits = 0;
    for (uint64_t exponent = 1; exponent + 1 < d && d <= BCHMIN_MAX_EXPANDED; exponent += 2)
        bits += coset_size_if_leader(m, exponent);
    return bits;
}

uint64_t most_corrected(unsigned m, uint64_t checks, uint64_t *used) {
    uint64_t t = 0;
    for (*used = 0; 2 * t + 1 < low_bits(m); t++) {
        const unsigned size = coset_size_if_leader(m, 2 * t + 1);
        if (*used + size > checks)
            break;
        *used += size;
    }
    return t;
}
