#include "bits.h"

uint64_t echelon_reduce(const echelon *space, uint64_t x, uint64_t *tag) {
    uint64_t used = 0;
    while (x & space->pivots) {
        const unsigned k = highest_bit(x & space->pivots);
        x ^= space->row[k];
        used ^= space->tag[k];
    }
    if (tag)
        *tag ^= used;
    return x;
}

bool echelon_add(echelon *space, uint64_t x, uint64_t tag) {
    x = echelon_reduce(space, x, &tag);
    if (!x)
        return false;
    const unsigned k = highest_bit(x);
    space->pivots |= bit(k);
    space->row[k] = x;
    space->tag[k] = tag;
    return true;
}

bool echelon_add_all(echelon *space, const uint64_t *vectors, unsigned count) {
    bool independent = true;
    for (unsigned k = 0; k < count; k++)
        independent &= echelon_add(space, vectors[k], bit(k));
    return independent;
}

unsigned echelon_basis(const echelon *space, uint64_t *basis) {
    unsigned count = 0;
    for (uint64_t rest = space->pivots; rest; rest &= rest - 1) {
        const unsigned k = lowest_bit(rest);
        basis[count++] = bit(k) | echelon_reduce(space, space->row[k] ^ bit(k), NULL);
    }
    return count;
}

void echelon_complete(echelon *space, unsigned dimension, unsigned m, uint64_t seed,
                      uint64_t *added) {
    EXPECT(dimension <= m);
    while (bit_count(space->pivots) < dimension) {
        const uint64_t x = next_random(&seed) & low_bits(m);
        if (echelon_add(space, x, 0))
            *added++ = x;
    }
}
