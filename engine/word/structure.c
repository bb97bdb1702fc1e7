#include "structure.h"

#include "form.h"

static bool contains(const uint64_t *set, size_t count, uint64_t x) {
    size_t low = 0;
    for (size_t size = count; size > 1; size -= size / 2)
        low += set[low + size / 2] <= x ? size / 2 : 0;
    return set[low] == x;
}

/* A set of more than PROBES elements first gets that many probes. They are a prime apart, which
 * scatters them at any size. */
enum { PROBES = 64 };
#define PROBE_STEP 2654435761U

/* Scattered probes refute most candidates at once. The element that refuted the last one goes
 * first, or a word with one damaged element would cost a full pass for each near-period. */
static bool is_period(const uint64_t *set, size_t count, uint64_t v, size_t *witness) {
    const size_t probes = count > PROBES ? PROBES : 0;
    for (size_t k = 0; k < probes + count; k++) {
        if (!contains(set, count, set[*witness] ^ v))
            return false;
        *witness = (*witness + (k < probes ? PROBE_STEP : 1)) % count;
    }
    return true;
}

/* A period takes set[0] to some set[k], so those differences are the candidates. When one is found,
 * the half of the set with its top bit clear remains. The candidates that were refuted and are in
 * that half need no second try. */
size_t divide_by_periods(uint64_t *set, size_t count, echelon *periods) {
    size_t witness = 0;
    periods->pivots = 0;
    for (size_t k = 1; k < count && count % 2 == 0; k++) {
        const uint64_t v = set[0] ^ set[k];
        if (!is_period(set, count, v, &witness))
            continue;
        echelon_add(periods, v, 0);
        size_t kept = 0, refuted = 0;
        for (size_t e = 0; e < count; e++)
            if (!(set[e] & bit(highest_bit(v)))) {
                set[kept++] = set[e];
                refuted += e && e < k;
            }
        count = kept;
        witness = 0;
        k = refuted;
    }
    return count;
}

typedef struct {
    membership member;
    const void *context;
    bool at_zero;
} quadratic;

static bool value_at(const quadratic *q, uint64_t x) {
    return q->member(q->context, x) != q->at_zero;
}

/* Symplectic Gram-Schmidt, which keeps each vector's value beside it. In the basis that it finds,
 * the function is the standard quadric plus a linear one, and a translate removes that. */
bool quadric_from_members(membership member, const void *context, const uint64_t *basis,
                          unsigned pair_count, uint64_t *description) {
    const quadratic q = {member, context, member(context, 0)};
    const unsigned size = 2 * pair_count;
    uint64_t *v = description + 1;
    bool value[64];
    description[0] = 0;
    for (unsigned k = 0; k < size; k++)
        value[k] = value_at(&q, v[k] = basis[k]);
    for (unsigned a = 0, b = 1; a < size; a += 2, b += 2) {
        unsigned partner = b;
        while (partner < size && value_at(&q, v[a] ^ v[partner]) == (value[a] ^ value[partner]))
            partner++;
        if (partner == size)
            return false;
        const uint64_t found = v[partner];
        const bool found_value = value[partner];
        v[partner] = v[b], value[partner] = value[b];
        v[b] = found, value[b] = found_value;
        for (unsigned k = b + 1; k < size; k++) {
            const bool with_a = value_at(&q, v[k] ^ v[a]) ^ value[k] ^ value[a];
            const bool with_b = value_at(&q, v[k] ^ v[b]) ^ value[k] ^ value[b];
            v[k] ^= (with_b ? v[a] : 0) ^ (with_a ? v[b] : 0);
            value[k] = value_at(&q, v[k]);
        }
        description[0] ^= (value[b] ? v[a] : 0) ^ (value[a] ? v[b] : 0);
    }
    return true;
}

typedef struct {
    const uint64_t *set;
    size_t count;
} listed_set;

static bool in_listed_set(const void *context, uint64_t x) {
    const listed_set *listed = context;
    return contains(listed->set, listed->count, x ^ listed->set[0]);
}

/* The set has as many points as a quadric, so it is this one if every point lies on it. */
static bool is_quadric(const listed_set *listed, unsigned pair_count, uint64_t *description) {
    echelon hull = {0}, coordinates = {0};
    uint64_t basis[64];
    for (size_t k = 1; k < listed->count; k++)
        echelon_add(&hull, listed->set[k] ^ listed->set[0], 0);
    if (echelon_basis(&hull, basis) != 2 * pair_count ||
        !quadric_from_members(in_listed_set, listed, basis, pair_count, description))
        return false;
    description[0] ^= listed->set[0];
    echelon_add_all(&coordinates, description + 1, 2 * pair_count);
    for (size_t k = 0; k < listed->count && pair_count; k++) {
        uint64_t at = 0;
        if (echelon_reduce(&coordinates, listed->set[k] ^ description[0], &at) ||
            !quadric_value(at))
            return false;
    }
    return true;
}

bchmin_status describe_set(const shape *word, uint64_t *set, uint64_t *description,
                           bchmin_error *error) {
    echelon periods = {0};
    const listed_set listed = {set, divide_by_periods(set, even_weight(word), &periods)};
    if (!word->in_family || listed.count != quadric_points(word->pairs) ||
        !is_quadric(&listed, word->pairs, description))
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "the word is not a quadric plus a subspace, so it has no compact form");
    echelon_basis(&periods, description + 1 + 2 * (size_t)word->pairs);
    return BCHMIN_OK;
}

void normalise_description(const shape *word, uint64_t *description) {
    const unsigned size = 2 * word->pairs;
    uint64_t *pairs = description + 1, matrix[64] = {0};
    echelon span = {0}, old = {0};
    echelon_add_all(&span, pairs + size, word->span);
    echelon_basis(&span, pairs + size);
    for (unsigned k = 0; k <= size; k++)
        description[k] = echelon_reduce(&span, description[k], NULL);
    echelon_add_all(&old, pairs, size);
    for (unsigned k = 0; k < size; k += 2)
        form_add_wedge(matrix, pairs[k], pairs[k + 1]);
    form_split(matrix, pairs);
    /* The old quadric differs from the new one by a linear function, so by a translate. */
    for (unsigned k = 0; k < size; k++) {
        uint64_t coordinates = 0;
        echelon_reduce(&old, pairs[k], &coordinates);
        description[0] ^= quadric_value(coordinates) ? pairs[k ^ 1] : 0;
    }
}
