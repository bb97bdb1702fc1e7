#include "pattern.h"

#include <string.h>

/* The number of positions below this one. */
static size_t place_of(const pattern *p, uint64_t position) {
    size_t low = 0;
    for (size_t high = p->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (p->position[middle] < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool pattern_has(const pattern *p, uint64_t position) {
    const size_t place = place_of(p, position);
    return place < p->count && p->position[place] == position;
}

void pattern_flip(pattern *p, uint64_t position) {
    const size_t place = place_of(p, position);
    uint64_t *at = p->position + place;
    if (place < p->count && *at == position) {
        memmove(at, at + 1, (--p->count - place) * sizeof *at);
        return;
    }
    EXPECT(p->count < MAX_PATTERN);
    memmove(at + 1, at, (p->count++ - place) * sizeof *at);
    *at = position;
}

void pattern_assign(pattern *p, const uint64_t *ascending, size_t count) {
    EXPECT(count <= MAX_PATTERN);
    memmove(p->position, ascending, (p->count = count) * sizeof *ascending);
}

void pattern_offer(pattern *p, size_t weight, uint64_t position) {
    if (p->count < weight && !pattern_has(p, position))
        pattern_flip(p, position);
}

void pattern_fill(pattern *p, size_t weight, uint64_t end, uint64_t *random) {
    EXPECT(weight <= end);
    while (p->count < weight)
        pattern_offer(p, weight, random_below(random, end));
}

void pattern_thin(pattern *p, size_t weight, uint64_t kept, uint64_t *random) {
    EXPECT(weight >= 1);
    while (p->count > weight) {
        const uint64_t position = p->position[random_below(random, p->count)];
        if (position != kept)
            pattern_flip(p, position);
    }
}
