#include "placement.h"

#include <math.h>

gap_list gaps_of(const placer *p, uint64_t *positions, size_t n, uint32_t *gap) {
    EXPECT(n >= 1 && n <= MAX_PLACED_WEIGHT);
    uint32_t twice[2 * MAX_PLACED_WEIGHT];
    sort_u64(positions, n);
    for (size_t k = 0; k < n; k++)
        twice[k] = twice[n + k] =
            (uint32_t)((k + 1 < n ? positions[k + 1] : positions[0] + p->circle) - positions[k]);
    size_t best = 0;
    for (size_t start = 1; start < n; start++) {
        size_t k = 0;
        while (k + 1 < n && twice[start + k] == twice[best + k])
            k++;
        if (twice[start + k] < twice[best + k])
            best = start;
    }
    memcpy(gap, twice + best, n * sizeof *gap);
    return (gap_list){n, gap};
}

/* The points before the list of gaps repeats. Starting from a later one gives no new shift. */
static size_t period_of(gap_list word) {
    size_t period = 1;
    while (word.points % period ||
           memcmp(word.gap, word.gap + period, (word.points - period) * sizeof *word.gap) != 0)
        period++;
    return period;
}

/* The gap that ends `back` points before this one. */
static uint64_t gap_before(gap_list word, size_t point, size_t back) {
    EXPECT(back < word.points);
    return word.gap[point > back ? point - 1 - back : point + word.points - 1 - back];
}

/* From point `lowest` to the last point but `beyond`. */
static uint64_t span_inside(const placer *p, gap_list word, size_t lowest, uint64_t beyond) {
    uint64_t span = p->circle;
    for (size_t back = 0; back <= beyond; back++)
        span -= gap_before(word, lowest, back);
    return span;
}

typedef struct {
    uint64_t first, count;
} range;

/* The positions at which point `lowest` can be the lowest of a placed word. Put it at s. Then
 *     s < the gap before it,     or another point would wrap round below it;
 *     s + inside < length,       where `inside` reaches the last point that must be in the code;
 *     s + whole >= length,       where `whole` reaches the last point, if one must be beyond. */
static range starts_for(const placer *p, gap_list word, size_t lowest, uint64_t beyond) {
    const uint64_t length = p->want.length, before = gap_before(word, lowest, 0);
    const uint64_t whole = p->circle - before, inside = span_inside(p, word, lowest, beyond);
    if (inside >= length)
        return (range){0, 0};
    uint64_t first = beyond && whole < length ? length - whole : 0;
    uint64_t end = min_u64(before, length - inside);
    if (p->want.touch == TOUCH_LAST)
        first = max_u64(first, length - 1 - inside);
    else if (p->want.touch != TOUCH_NONE)
        end = min_u64(end, p->want.touch == TOUCH_FIRST ? 1 : p->want.check_bits);
    return (range){first, end > first ? end - first : 0};
}

/* Usually one range covers every allowed number of points beyond the end. But a point at the last
 * position fixes that number, so each then has a range of its own. */
static uint64_t fewest_beyond(const placer *p) {
    return p->want.touch == TOUCH_LAST ? min_u64(p->want.beyond, 1) : p->want.beyond;
}

uint64_t count_placements(const placer *p, gap_list word) {
    uint64_t count = 0;
    for (size_t lowest = period_of(word); lowest--;) {
        /* If the word is too wide with the most points beyond the end, it is so with fewer. */
        if (span_inside(p, word, lowest, p->want.beyond) >= p->want.length)
            continue;
        for (uint64_t beyond = fewest_beyond(p); beyond <= p->want.beyond; beyond++)
            count += starts_for(p, word, lowest, beyond).count;
    }
    return count;
}

static void list_positions(gap_list word, size_t point, uint64_t position, uint64_t *positions) {
    for (size_t k = 0; k < word.points; k++, point = point + 1 < word.points ? point + 1 : 0) {
        positions[k] = position;
        position += word.gap[point];
    }
}

void place_word(const placer *p, gap_list word, uint64_t index, uint64_t *positions) {
    EXPECT(index < count_placements(p, word));
    for (size_t lowest = 0; lowest < word.points; lowest++)
        for (uint64_t beyond = fewest_beyond(p); beyond <= p->want.beyond; beyond++) {
            const range starts = starts_for(p, word, lowest, beyond);
            if (index < starts.count) {
                list_positions(word, lowest, starts.first + index, positions);
                return;
            }
            index -= starts.count;
        }
}

/* The work for a candidate, and for each of its elements, as timed at m = 13 and 24. Up to m = 20 a
 * logarithm is one look-up, and the vector filter then dismisses most candidates. With `beyond`
 * there is no filter, and every Frobenius image is sorted. */
enum {
    CANDIDATE_COST = 120,
    LOOK_UP_COST = 12,
    LOGARITHM_COST = 300,
    SORTING_COST = 40,
    LARGEST_LOOK_UP = 20
};

uint64_t candidate_cost(const request *r) {
    const uint64_t logarithm = r->word.m <= LARGEST_LOOK_UP ? LOOK_UP_COST : LOGARITHM_COST;
    return CANDIDATE_COST +
           even_weight(&r->word) * (logarithm + (r->place.beyond ? SORTING_COST * r->word.m : 0));
}

/* The ways in which random points can be placed. Start the code at one of them. Each other point
 * then falls inside with chance f, and up to `beyond` need not. */
static double ways_to_fit(const request *r, double points) {
    const double f = (double)r->place.length / (double)r->code->field.mask;
    double term = pow(f, points - 1), sum = term;
    for (uint64_t out = 1; out <= r->place.beyond; out++)
        sum += term *= (points - (double)out) / (double)out * (1 - f) / f;
    return points * sum;
}

placement_odds odds_of_placing(const request *r, double symmetry) {
    if (!r->place.length)
        return (placement_odds){1, 0};
    const double weight = (double)even_weight(&r->word), images = r->word.m;
    const double through_zero = r->place.zero == ZERO_NEVER ? 0 : weight;
    const double others = r->place.zero == ZERO_ALWAYS ? 0 : (double)r->code->field.mask;
    double fits = 0;
    if (through_zero > 0)
        fits += fmax(1, through_zero * images / symmetry) * ways_to_fit(r, weight - 1);
    if (others > 0)
        fits += fmax(1, others * images / symmetry) * ways_to_fit(r, weight);
    const double tried = fmax(weight, (through_zero + others) / fmax(1, fits));
    return (placement_odds){fits, tried * (double)candidate_cost(r)};
}
