#include "class.h"

#include "lift.h"
#include "structure.h"

/* A sum over the set plus `shift`, which does not depend on the order of the elements. */
static uint64_t fingerprint(const uint64_t *set, size_t n, uint64_t shift) {
    uint64_t sum = 0;
    for (size_t k = 0; k < n; k++)
        sum += mix(set[k] ^ shift);
    return sum;
}

static void sorted_translate(const uint64_t *set, size_t n, uint64_t shift, uint64_t *out) {
    for (size_t k = 0; k < n; k++)
        out[k] = set[k] ^ shift;
    sort_u64(out, n);
}

static bool sorts_first(const uint64_t *set, size_t n, uint64_t shift, uint64_t other,
                        uint64_t *scratch) {
    sorted_translate(set, n, shift, scratch);
    sorted_translate(set, n, other, scratch + n);
    return memcmp(scratch, scratch + n, n * sizeof *set) < 0;
}

/* Any translate that moves a point to 0 would do, if the rule for choosing it gave the same set for
 * every member of the class. Differences do not change under translation, so only the points of the
 * closest pairs are tried, and those are neighbours in the sorted set. The translate with the least
 * fingerprint wins. That spares a sort for each, and a heavy word has hundreds of them. */
static void choose_translate(uint64_t *set, size_t n, uint64_t *scratch) {
    uint64_t closest = UINT64_MAX, best = set[0], least = 0;
    for (size_t k = 1; k < n; k++)
        closest = min_u64(closest, set[k] ^ set[k - 1]);
    bool found = false;
    for (size_t k = 0; k < n; k++) {
        const bool in_closest_pair = (k && (set[k] ^ set[k - 1]) == closest) ||
                                     (k + 1 < n && (set[k] ^ set[k + 1]) == closest);
        if (!in_closest_pair)
            continue;
        const uint64_t print = fingerprint(set, n, set[k]);
        if (!found || print < least ||
            (print == least && sorts_first(set, n, set[k], best, scratch)))
            best = set[k], least = print;
        found = true;
    }
    sorted_translate(set, n, best, set);
}

/* The periods are divided out first, since each of them would tie many pairs for the closest. */
unsigned choose_representative(uint64_t *word, size_t weight, uint64_t *scratch) {
    echelon periods;
    uint64_t basis[64];
    sort_u64(word, weight);
    const size_t cosets = divide_by_periods(word, weight, &periods);
    const unsigned span = echelon_basis(&periods, basis);
    choose_translate(word, cosets, scratch);
    append_cosets(word, cosets, basis, span);
    return span;
}
