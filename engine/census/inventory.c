#include "inventory.h"

#include "engine/code/count.h"
#include "engine/stream/work.h"
#include "engine/word/translate.h"

/* An orbit has at most 2^36 words, so 64 bits hold the sum of a step on the most threads. */
#define STEP_WORK SECONDS(0.05)
enum { MOST_AT_ONCE = 1 << 16 };

/* The work for each point of a word whose shifts are counted: a logarithm, and its share of a sort.
 */
enum { POINT_COST = 100 };

void inventory_init(inventory *it, const request *r) {
    *it = (inventory){.request = *r};
    orbit_table_init(&it->table, &r->code->field, even_weight(&r->word), r->memory);
}

double counting_cost(const request *r) {
    const double rows = (double)count_translates(&r->word, 0) * r->word.m;
    return is_shortened(r->code) ? rows * (double)r->word.weight * POINT_COST : 1;
}

/* Of the 2^m - 1 shifts of a word, how many lie in the shortened code. The positions that were cut
 * off must all fall into one gap between its points. */
static uint64_t shifts_that_fit(const request *r, const void *row) {
    const ff_field *f = &r->code->field;
    const uint64_t cut_off = f->mask - r->code->length;
    uint64_t positions[MAX_ORBIT_WEIGHT], shifts = 0;
    size_t points = 0;
    for (size_t k = 0; k < r->word.weight; k++)
        if (ff_get(f, row, k))
            positions[points++] = position_of(r->code->logs, ff_get(f, row, k));
    if (!points || (points < r->word.weight && r->place.zero == ZERO_NEVER))
        return 0;
    sort_u64(positions, points);
    for (size_t k = 0; k < points; k++) {
        const uint64_t gap =
            (k + 1 < points ? positions[k + 1] : positions[0] + f->mask) - positions[k];
        shifts += gap - min_u64(gap, cut_off);
    }
    return shifts;
}

/* Takes every translate of every Frobenius image, with all its shifts. That gives each word once
 * for each scaling that fixes its class. */
static uint64_t words_that_fit(const request *r, const orbit *o) {
    const ff_field *f = &r->code->field;
    translator t = {.f = f, .word = r->word};
    t.word.span = o->stabiliser.span;
    uint64_t row[MAX_ORBIT_WEIGHT], words = 0;
    for (uint64_t k = count_translates(&r->word, o->stabiliser.span); k--;) {
        translate_row(&t, ff_at(f, o->word, !r->word.extended), k, 1, row);
        for (unsigned image = 0; image < o->stabiliser.images; image++) {
            words += shifts_that_fit(r, row);
            ff_square_batch(f, row, row, r->word.weight);
        }
    }
    return words / o->stabiliser.roots;
}

static uint64_t words_of(const request *r, const orbit *o) {
    if (is_shortened(r->code))
        return words_that_fit(r, o);
    const uint64_t through_zero = r->place.zero == ZERO_NEVER ? r->word.weight : 0;
    const unsigned span = o->stabiliser.span;
    return orbit_classes(&o->stabiliser, r->word.m) *
           (count_translates(&r->word, span) - (through_zero >> span));
}

void inventory_count(inventory *it) {
    const request *r = &it->request;
    const uint64_t each_thread =
        min_u64(as_work((double)STEP_WORK / counting_cost(r)), MOST_AT_ONCE);
    const size_t end = min_u64(it->table.count, it->counted + each_thread * r->threads);
    uint64_t words = 0, classes = 0, orbits = 0, free_orbits = 0;
#pragma omp parallel for schedule(dynamic, 1) num_threads(r->threads) if (is_shortened(r->code)) \
    reduction(+ : words, classes, orbits, free_orbits)
    for (size_t k = it->counted; k < end; k++) {
        const orbit *o = &it->table.orbit[k];
        const uint64_t own = words_of(r, o);
        words += own;
        classes += own ? orbit_classes(&o->stabiliser, r->word.m) : 0;
        orbits += own > 0;
        free_orbits += stabiliser_order(&o->stabiliser, r->word.m) == 1;
    }
    it->counted = end;
    it->words += words;
    it->classes += classes;
    it->orbits += orbits;
    it->free_orbits += free_orbits;
}
