#include "marks.h"

#include <math.h>

/* The work of a test, for each pair and triple of the word's points, and for each point and each
 * bit of the field once a triple matches an anchor. */
enum { TEST_COST = 3000, PAIR_COST = 40, TRIPLE_COST = 5, MATCH_COST = 12 };

/* The tables have this many slots for each entry, so that few triples have to follow a chain. */
enum { SLOTS_AN_ENTRY = 128, MOST_SLOT_BITS = 20 };

/* The work of making an entry, and the most of them, which take 24 MiB. */
enum { ENTRY_COST = 200, MOST_ENTRIES = 1 << 20 };

enum { MOST_PAIRS = MAX_MARKED_WEIGHT * (MAX_MARKED_WEIGHT - 1) / 2, TRIPLE_ORDERS = 6 };

/* ---- The model ---- */

static double cost_of_test(unsigned m, double weight, double anchors, double claims) {
    const double pairs = weight * (weight - 1) / 2, triples = pairs * (weight - 2) / 3;
    const double matches = TRIPLE_ORDERS * anchors * ldexp(m, -(int)m);
    const double match_cost = (weight + m) * MATCH_COST + weight * weight * ldexp(claims, -(int)m);
    return TEST_COST + pairs * PAIR_COST + triples * (TRIPLE_COST + matches * match_cost);
}

/* Any two points of a word can be moved to the first two marks. The other marks may then lie in it
 * by chance, whatever its structure. */
static double chance_of_accident(unsigned m, double weight, unsigned count) {
    double chance = m * weight * (weight - 1);
    for (unsigned k = 2; k < count; k++)
        chance *= ldexp(weight - k, -(int)m);
    return chance;
}

void price_marking(const division *d, const claim_model *one, marking *how) {
    const unsigned m = d->request.word.m;
    const uint64_t weight = d->request.word.weight >> how->lifts, shards = d->request.shard.count;
    how->cost = INFINITY;
    if (weight > MAX_MARKED_WEIGHT || how->count <= how->third + how->one_anchor)
        return;
    const double clash =
        one->clash + fmax(one->share, chance_of_accident(m, (double)weight, how->count));
    for (size_t each = 1; each <= MAX_CLAIMS / shards; each += each / 2 + 1) {
        const double own = (double)each, claims = own * (double)shards;
        const double anchors = how->one_anchor ? 1 : claims;
        if (anchors * m * TRIPLE_ORDERS > MOST_ENTRIES)
            break;
        const claim_model all = {
            .orbits = own * one->orbits,
            .share = own * one->share,
            .clash = own * clash,
            .find_cost = one->find_cost,
            .test_cost = cost_of_test(m, (double)weight, anchors, claims),
            .setup_cost = anchors * m * TRIPLE_ORDERS * ENTRY_COST + one->setup_cost +
                          claims * (how->draw_cost + cost_of_test(m, how->count, anchors, claims))};
        const float cost = cost_with_claims(d, &all);
        if (cost < how->cost)
            how->each = each, how->cost = cost, how->test_cost = all.test_cost;
    }
}

/* ---- The test ---- */

/* Of the pair a < b, when the pairs are listed by a and then by b. */
static size_t pair_number(size_t weight, size_t a, size_t b) {
    return a * (2 * weight - a - 1) / 2 + b - a - 1;
}

static bool holds(const ff_field *f, const void *word, size_t weight, uint64_t point) {
    while (weight && ff_get(f, word, weight - 1) != point)
        weight--;
    return weight;
}

/* The first claim before `first` whose marks lie in the word, once three of its points are moved
 * onto an anchor. */
static uint64_t claim_at_anchor(const marks *all, const anchor *at, const void *word, size_t weight,
                                const size_t *triple, const void *inverses, uint64_t first) {
    const ff_field *f = all->base.f;
    const size_t origin = triple[at->origin], unit = triple[at->unit];
    const size_t pair = pair_number(weight, min_u64(origin, unit), max_u64(origin, unit));
    uint64_t image[MAX_MARKED_WEIGHT];
    f->ops->add_constant(image, word, ff_get(f, word, origin), weight);
    ff_scale_batch(f, image, image, ff_get(f, inverses, pair), weight);
    for (unsigned k = 0; k < at->squarings; k++)
        ff_square_batch(f, image, image, weight);
    ff_scale_batch(f, image, image, at->second_mark, weight);
    for (size_t k = 0; k < weight; k++)
        for (uint32_t link = all->by_last_mark[ff_get(f, image, k) & all->slot_mask]; link;
             link = all->next_claim[link - 1]) {
            const uint64_t *points = all->points + (size_t)(link - 1) * all->how.count;
            size_t missing = all->how.count;
            while (link - 1 < first && missing && holds(f, image, weight, points[missing - 1]))
                missing--;
            first = missing ? first : link - 1;
        }
    return first;
}

/* Looks up the ratio of each triple a < b < c. */
static uint64_t claim_among(const marks *all, const uint64_t *points, size_t weight) {
    const ff_field *f = all->base.f;
    uint64_t word[MAX_MARKED_WEIGHT] = {0}, sums[MOST_PAIRS], inverses[MOST_PAIRS];
    uint64_t ratios[3 * MOST_PAIRS + FF_VECTOR], first = UNCLAIMED;
    ff_narrow(f, word, points, weight);
    f->ops->add_constant(sums, ff_at(f, word, 1), points[0], weight - 1);
    for (size_t a = 1; a + 1 < weight; a++)
        f->ops->add_constant(ff_at(f, sums, pair_number(weight, a, a + 1)), ff_at(f, word, a + 1),
                             points[a], weight - a - 1);
    ff_invert_batch(f, inverses, sums, weight * (weight - 1) / 2, ratios);
    for (size_t a = 0, pair = 0; a < weight; a++)
        for (size_t b = a + 1; b < weight; b++, pair++) {
            const size_t later = weight - b - 1;
            ff_scale_batch(f, ratios, ff_at(f, sums, pair + 1), ff_get(f, inverses, pair), later);
            for (size_t k = 0; k < later; k++) {
                const uint64_t ratio = ff_get(f, ratios, k);
                for (uint32_t link = all->by_ratio[ratio & all->slot_mask]; link;
                     link = all->anchor[link - 1].next)
                    if (all->anchor[link - 1].ratio == ratio)
                        first = claim_at_anchor(all, &all->anchor[link - 1], word, weight,
                                                (size_t[]){a, b, b + 1 + k}, inverses, first);
            }
        }
    return first;
}

static uint64_t first_claim(const territory *t, const void *word, const stabiliser *s) {
    const marks *all = (const marks *)t;
    uint64_t points[MAX_ORBIT_WEIGHT];
    const size_t weight = lighter_word(t, word, s, all->how.lifts, points);
    return weight ? claim_among(all, points, weight) : UNCLAIMED;
}

/* ---- Drawing the claims ---- */

static void release(territory *t) {
    marks *all = (marks *)t;
    free(all->points);
    free(all->anchor);
    free(all->by_ratio);
    free(all->by_last_mark);
    free(all->next_claim);
}

void *marks_new(const division *d, const marking *how, size_t bytes) {
    marks *all = territory_new(d, bytes, how->test_cost);
    if (!all)
        return NULL;
    const unsigned m = d->request.word.m;
    const size_t claims = how->each * d->request.shard.count;
    const size_t anchors = (how->one_anchor ? 1 : claims) * m * TRIPLE_ORDERS;
    const unsigned bits = highest_bit(max_u64(anchors, claims) * SLOTS_AN_ENTRY);
    all->base.first_claim = first_claim;
    all->base.release = release;
    all->how = *how;
    all->slot_mask = low_bits((unsigned)min_u64(min_u64(bits, MOST_SLOT_BITS), m));
    EXPECT(all->slot_mask < bit(MOST_SLOT_BITS));
    all->points = calloc(claims * how->count, sizeof *all->points);
    all->anchor = calloc(anchors, sizeof *all->anchor);
    all->by_ratio = calloc(all->slot_mask + 1, sizeof *all->by_ratio);
    all->by_last_mark = calloc(all->slot_mask + 1, sizeof *all->by_last_mark);
    all->next_claim = calloc(claims, sizeof *all->next_claim);
    if (all->points && all->anchor && all->by_ratio && all->by_last_mark && all->next_claim)
        return all;
    territory_close(&all->base);
    return NULL;
}

static void add_anchor(marks *all, const uint64_t *points) {
    static const uint8_t orders[TRIPLE_ORDERS][ANCHOR_MARKS] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                                                {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    const ff_field *f = all->base.f;
    for (size_t order = 0; order < TRIPLE_ORDERS; order++) {
        uint64_t triple[ANCHOR_MARKS];
        for (size_t k = 0; k < ANCHOR_MARKS; k++)
            triple[orders[order][k]] = points[k < 2 ? k : all->how.third];
        uint64_t ratio = ff_mul(f, triple[0] ^ triple[2], ff_inverse(f, triple[0] ^ triple[1]));
        for (unsigned k = 0; k < f->m; k++, ratio = ff_mul(f, ratio, ratio)) {
            uint32_t *slot = &all->by_ratio[ratio & all->slot_mask];
            all->anchor[all->anchors] = (anchor){ratio,
                                                 points[1],
                                                 *slot,
                                                 orders[order][0],
                                                 orders[order][1],
                                                 (uint8_t)((f->m - k) % f->m)};
            *slot = (uint32_t)++all->anchors;
        }
    }
}

static bool are_different(const uint64_t *points, size_t count) {
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < a; b++)
            if (points[a] == points[b])
                return false;
    return true;
}

void draw_claims(division *d, marks *all, mark_drawer *draw, void *context) {
    enum { DRAWS_A_CLAIM = 8, SPARE_DRAWS = 64 };
    const size_t count = all->how.count, claims = all->how.each * all->base.shard.count;
    for (size_t k = 0; k < DRAWS_A_CLAIM * claims + SPARE_DRAWS && all->claims < claims; k++) {
        uint64_t *points = all->points + all->claims * count;
        if (!draw(context, derive_seed(d->request.seed, k), points) ||
            !are_different(points, count) || claim_among(all, points, count) != UNCLAIMED)
            continue;
        EXPECT(points[0] == 0);
        if (all->how.one_anchor && all->claims)
            EXPECT(!memcmp(points, all->points, (all->how.third + 1) * sizeof *points));
        else
            add_anchor(all, points);
        uint32_t *slot = &all->by_last_mark[points[count - 1] & all->slot_mask];
        all->next_claim[all->claims] = *slot;
        *slot = (uint32_t)++all->claims;
    }
    if (all->claims == claims)
        adopt_territory(d, &all->base, all->how.cost);
    else
        territory_close(&all->base);
}
