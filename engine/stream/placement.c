#include "placement.h"

#include <math.h>

void placer_init(placer *p, const request *r) {
    *p = (placer){.want = r->place,
                  .circle = r->code->field.mask,
                  .check_bits = bchmin_code_get(r->code, BCHMIN_CHECK_BITS),
                  .points = even_weight(&r->word) - 1};
}

void gaps_of(const placer *p, uint64_t *positions, uint32_t *gap) {
    const size_t n = p->points;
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
}

/* The points before the list of gaps repeats. */
static size_t period_of(const placer *p, const uint32_t *gap) {
    size_t period = 1;
    while (p->points % period || memcmp(gap, gap + period, (p->points - period) * sizeof *gap) != 0)
        period++;
    return period;
}

typedef struct {
    uint64_t first, count;
} range;

/* The positions at which point `lowest` can be the lowest of a placed word. */
static range starts_for(const placer *p, const uint32_t *gap, size_t lowest) {
    const uint64_t length = p->want.length, before = gap[(lowest ? lowest : p->points) - 1];
    const uint64_t whole = p->circle - before;
    uint64_t inside = whole;
    for (size_t k = 0; k < p->want.beyond; k++)
        inside -= gap[(lowest + 2 * p->points - 2 - k) % p->points];
    if (inside >= length)
        return (range){0, 0};
    uint64_t first = p->want.beyond && whole < length ? length - whole : 0;
    uint64_t end = min_u64(before, length - inside);
    if (p->want.touch == TOUCH_LAST)
        first = max_u64(first, length - 1 - inside);
    else if (p->want.touch != TOUCH_NONE)
        end = min_u64(end, p->want.touch == TOUCH_FIRST ? 1 : p->check_bits);
    return (range){first, end > first ? end - first : 0};
}

uint64_t count_placements(const placer *p, const uint32_t *gap) {
    uint64_t count = 0;
    for (size_t lowest = period_of(p, gap); lowest--;)
        count += starts_for(p, gap, lowest).count;
    return count;
}

void place_word(const placer *p, const uint32_t *gap, uint64_t index, uint64_t *positions) {
    size_t point = 0;
    range starts = starts_for(p, gap, 0);
    while (index >= starts.count) {
        index -= starts.count;
        starts = starts_for(p, gap, ++point);
    }
    uint64_t position = starts.first + index;
    for (size_t k = 0; k < p->points; k++, point = point + 1 < p->points ? point + 1 : 0) {
        positions[k] = position;
        position += gap[point];
    }
}

/* Start the window at one of the d points. Each other point falls in it with chance f. */
double placement_chance(const request *r, double symmetry) {
    if (!r->place.length)
        return 1;
    const double points = (double)even_weight(&r->word) - 1;
    const double f = (double)r->place.length / (double)r->code->field.mask;
    double term = pow(f, points - 1), sum = term;
    for (uint64_t out = 1; out <= r->place.beyond; out++)
        sum += term *= (points - (double)out) / (double)out * (1 - f) / f;
    const double candidates = fmax(1, (points + 1) * r->word.m / symmetry);
    return fmin(1, candidates * points * sum);
}

double placement_cost(const request *r) {
    const double points = (double)even_weight(&r->word);
    if (!r->place.length)
        return 0;
    /* Past m = 20 a logarithm is no longer one look-up, and `beyond` bypasses the vector filter. */
    return points * points *
           ((r->word.m > 20 ? 300 : 5) + (r->place.beyond ? 40.0 * r->word.m : 0));
}
