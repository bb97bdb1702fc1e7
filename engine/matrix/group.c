#include "group.h"

#include "engine/code/zeros.h"
#include "engine/util/binomials.h"

#include <math.h>

/* A group seldom has more twists than this that are not conjugate to each other. */
enum { MOST_TWISTS = 4 };

/* Take logarithms of the non-zero points, modulo n = (2^m - 1) / roots. A turn is then
 * y -> 2^k y + twist, and i turns fix y if (2^(ki) - 1) y + twist (2^(ki) - 1) / (2^k - 1) = 0. */
static double fixed_after(const group *h, unsigned m, unsigned turns) {
    const unsigned k = m / h->turns;
    if (h->periods)
        return (double)low_bits(turns == h->turns ? m - h->periods
                                                  : (unsigned)min_u64(k * turns, m - h->periods)) /
               (double)h->roots;
    const uint64_t solutions = gcd_u64(low_bits(m) / h->roots, low_bits(k * turns));
    return h->twist * (low_bits(k * turns) / low_bits(k)) % solutions ? 0 : (double)solutions;
}

cycle_counts guess_cycles(const group *h, unsigned m) {
    cycle_counts c = {.origin = h->roots * h->turns > 1};
    for (unsigned turns = 1; turns <= h->turns; turns++) {
        if (h->turns % turns)
            continue;
        double points = fixed_after(h, m, turns) + !c.origin;
        for (unsigned fewer = 1; fewer < turns; fewer++)
            points -= turns % fewer ? 0 : c.closing_after[fewer] * fewer;
        c.closing_after[turns] = floor(fmax(0, points / turns));
    }
    return c;
}

/* Down-conversion halves the distance for each dimension of the periods. A power sum vanishes by
 * itself unless the order of the roots divides its exponent, and the turns keep it in a subfield.
 */
uint64_t guess_checks(const group *h, unsigned m, uint64_t distance) {
    const uint64_t lowered = divide_up(distance + distance % 2, bit(h->periods));
    uint64_t checks = 0;
    for (uint64_t exponent = h->roots; exponent + 1 < lowered; exponent += 2 * h->roots)
        checks += divide_up(coset_size_if_leader(m, exponent), h->turns);
    return checks;
}

/* Those are the maps that take the group to itself, over the group. */
double fixed_words_in_orbit(const group *h, unsigned m) {
    const unsigned k = m / h->turns;
    const double scalings = (double)low_bits(h->periods ? (unsigned)gcd_u64(k, h->periods) : k);
    const double translations = h->roots > 1 ? 1 : fmax(1, ldexp(1, (int)k - (int)h->periods));
    return fmax(1, scalings / (double)gcd_u64(h->roots, low_bits(k)) * translations * k);
}

/* The twists that close after the group's turns are the multiples of `step`. Conjugating by a
 * scaling adds a multiple of 2^k - 1. */
static void add_twists(group h, unsigned m, group *list, size_t *count) {
    const uint64_t n = low_bits(m) / h.roots, subfield = low_bits(m / h.turns);
    const uint64_t step = n / gcd_u64(n, low_bits(m) / subfield);
    const uint64_t end = h.periods ? 1 : min_u64(gcd_u64(n, subfield), MOST_TWISTS * step);
    for (h.twist = 0; h.twist < end && *count < MAX_GROUPS && group_order(&h) > 1; h.twist += step)
        list[(*count)++] = h;
}

size_t groups_for_weight(unsigned m, uint64_t weight, group *list) {
    EXPECT(m <= MAX_GROUP_M && weight % 2 == 0);
    size_t count = 0;
    for (unsigned periods = 0; periods <= lowest_bit(weight) && periods < m; periods++) {
        const uint64_t cosets = weight >> periods, units = low_bits(periods ? periods : m);
        for (uint64_t roots = 1; roots <= cosets && (!periods || m % periods == 0); roots += 2) {
            if (units % roots || cosets % roots > 1)
                continue;
            for (unsigned turns = 1; turns <= m; turns++)
                if (m % turns == 0)
                    add_twists((group){.roots = roots, .periods = periods, .turns = turns}, m, list,
                               &count);
        }
    }
    return count;
}

union_counts count_unions(const group *h, const cycle_counts *cycles, uint64_t weight) {
    union_counts u = {.most_full = weight / group_order(h)};
    enum { CLASSES = LENGTH_OF(u.log2_sets) };
    /* ways[j]: the unions of smaller cycles whose turns add up to j. */
    double ways[CLASSES * MAX_GROUP_M] = {1};
    const unsigned end = CLASSES * h->turns;
    for (unsigned turns = 1; turns < h->turns; turns++)
        for (unsigned total = end - 1; total >= turns && cycles->closing_after[turns] > 0;
             total--) {
            double choices = 1;
            for (unsigned taken = 1; taken * turns <= total; taken++) {
                choices *= fmax(0, cycles->closing_after[turns] - taken + 1) / taken;
                ways[total] += choices * ways[total - taken * turns];
            }
        }
    for (size_t k = 0; k < CLASSES; k++) {
        const uint64_t rest = ((weight % group_order(h)) + k * group_order(h)) >> h->periods;
        double small = rest % h->roots ? 0 : ways[rest / h->roots];
        if (cycles->origin && rest && (rest - 1) % h->roots == 0)
            small += ways[(rest - 1) / h->roots];
        u.log2_sets[k] =
            k > u.most_full ? -INFINITY
                            : log2(small) + log2_binomial((uint64_t)cycles->closing_after[h->turns],
                                                          u.most_full - k);
    }
    return u;
}

/* ---- The cycles themselves ---- */

typedef struct {
    uint16_t scaled[1 << MAX_GROUP_M], turned[1 << MAX_GROUP_M]; /* the image of each point */
    uint16_t found[1 << MAX_GROUP_M];                            /* cycle by cycle */
    bool seen[1 << MAX_GROUP_M];
    uint64_t by_size[1 << MAX_GROUP_M]; /* a cycle's size, then its place in `found` */
} cycle_finder;

static size_t follow_cycle(cycle_finder *c, const uint64_t *periods, unsigned dimension,
                           uint16_t first, size_t end) {
    c->seen[c->found[end] = first] = true;
    for (size_t at = end++; at < end; at++) {
        const uint16_t x = c->found[at];
        for (unsigned k = 0; k < dimension + 2; k++) {
            const uint16_t image = k < dimension    ? x ^ (uint16_t)periods[k]
                                   : k == dimension ? c->scaled[x]
                                                    : c->turned[x];
            if (!c->seen[image])
                c->seen[c->found[end++] = image] = true;
        }
    }
    return end;
}

size_t list_cycles(const bchmin_code *code, const group *h, uint64_t seed, uint64_t *points,
                   uint32_t *start) {
    const ff_field *f = &code->field;
    const size_t q = f->mask + 1;
    EXPECT(f->m <= MAX_GROUP_M);
    cycle_finder *c = malloc(sizeof *c);
    if (!c)
        return 0;
    uint64_t periods[MAX_GROUP_M];
    if (h->periods)
        ff_subfield_basis(f, h->periods, periods);
    memset(c->seen, 0, q);
    for (size_t x = 0; x < q; x++)
        c->turned[x] = (uint16_t)x;
    ff_scale_batch(f, c->scaled, c->turned, ff_pow(f, code->generator, f->mask / h->roots), q);
    for (unsigned k = 0; k < f->m / h->turns; k++)
        ff_square_batch(f, c->turned, c->turned, q);
    ff_scale_batch(f, c->turned, c->turned, ff_pow(f, code->generator, h->twist), q);
    size_t cycles = 0;
    for (size_t k = 0, end = 0; k < q; k++) {
        const uint16_t first = (uint16_t)permute(k, seed, f->m);
        if (c->seen[first])
            continue;
        const size_t begin = end;
        end = follow_cycle(c, periods, h->periods, first, end);
        c->by_size[cycles++] = (end - begin) << 32 | begin;
    }
    sort_u64(c->by_size, cycles);
    start[0] = 0;
    for (size_t k = 0; k < cycles; k++) {
        const uint32_t size = (uint32_t)(c->by_size[k] >> 32);
        ff_widen(f, points + start[k], c->found + (uint32_t)c->by_size[k], size);
        start[k + 1] = start[k] + size;
    }
    free(c);
    return cycles;
}
