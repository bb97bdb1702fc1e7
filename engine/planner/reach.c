#include "reach.h"

#include "engine/code/count.h"
#include "engine/code/zeros.h"
#include "engine/methods/completion/completion.h"
#include "engine/methods/method.h"
#include "engine/stream/placement.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* A word of weight d has S_d != 0, by the BCH bound. But if d is conjugate to a smaller exponent,
 * S_d vanishes with that one. */
bool no_word_exists(const shape *word) {
    return !coset_size_if_leader(word->m, even_weight(word) - 1);
}

static reach by_completion(const request *r) {
    completion_plan plans[MAX_PLANS];
    const size_t count = completion_plans(r, plans);
    reach estimate = {count ? plans[0].cost / PRODUCTS_A_SECOND : INFINITY, 0, true};
    for (size_t k = 0; k < count; k++)
        estimate.orbits += plans[k].useful_orbits;
    return estimate;
}

reach estimate_reach(const request *r, const method *how) {
    const shape *word = &r->word;
    const bool placed = r->place.length;
    if (no_word_exists(word) || (how && !how->applies(word)) ||
        (placed && word->weight > MAX_PLACED_WEIGHT))
        return (reach){INFINITY, 0, false};
    if (!how && !word->in_family && !placed && !completion_method.applies(word) &&
        subgroup_method.applies(word))
        how = &subgroup_method;
    if (how == &completion_method || (!how && !word->in_family))
        return by_completion(r);
    const double chance = placement_chance(r, ldexp(1, (int)word->span));
    double orbits = chance;
    if (how != &subgroup_method)
        orbits *= fmax(1, forms_real(word->m, word->pairs) *
                              gaussian_real(word->m - 2 * word->pairs, word->span, 1) /
                              (word->m * (double)r->code->field.mask));
    if (!placed)
        return (reach){0, orbits, false};
    /* In a small field the family may have no word that fits where the code has many. */
    if (!how && !r->all && orbits < 100 && word->weight > 6 && by_completion(r).seconds < 1)
        return by_completion(r);
    return (reach){(placement_cost(r) + 1000) / chance / fmin(1, orbits) / PRODUCTS_A_SECOND,
                   orbits, false};
}

/* Past the weights that completion tries, only the family's are candidates. */
static uint64_t step_weight(unsigned m, uint64_t even, bool up) {
    if (even <= MAX_COMPLETED_WEIGHT - (up ? 2 : 0))
        return up ? even + 2 : even - 2;
    uint64_t below = 0, d;
    unsigned i, s;
    for (size_t k = 0; (d = bchmin_distance_at(m, k, &i, &s)) && d < even + up; k++)
        below = d;
    return up ? d : below;
}

uint64_t nearest_in_reach(const request *r, const method *how, bool up) {
    request other = *r;
    uint64_t even = even_weight(&r->word);
    /* A heavier word fits less often, so a long run of failures will not end. */
    for (unsigned tries = 0; !(up && r->place.length && tries > 64); tries++) {
        even = step_weight(r->word.m, even, up);
        if (!even || even - 1 > r->code->field.mask || even <= 2 * r->place.beyond)
            break;
        other.word = shape_of(r->word.m, even - !r->word.extended);
        if (estimate_reach(&other, how).seconds <= COMFORTABLE_SECONDS)
            return other.word.weight;
    }
    return 0;
}

__attribute__((format(printf, 3, 4))) static void append(char *text, size_t size,
                                                         const char *format, ...) {
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}

/* The least length within reach, by bisection; 0 if not even the full one is. */
static uint64_t shortest_in_reach(const request *r) {
    request other = *r;
    uint64_t low = r->place.length, high = r->code->field.mask + 1;
    while (high - low > 1) {
        other.place.length = low + (high - low) / 2;
        *(estimate_reach(&other, NULL).seconds <= COMFORTABLE_SECONDS ? &high : &low) =
            other.place.length;
    }
    return high <= r->code->field.mask ? high : 0;
}

void write_advice(const request *r, char *text, size_t size) {
    const double seconds = estimate_reach(r, NULL).seconds;
    text[0] = 0;
    if (no_word_exists(&r->word))
        append(text, size, "no such word exists, as the code's true distance is larger");
    else if (isinf(seconds))
        append(text, size, "no method applies, so the estimated cost is unbounded");
    else
        append(text, size, "the estimated cost is %.2g seconds a word", seconds);
    const uint64_t near[2] = {nearest_in_reach(r, NULL, false), nearest_in_reach(r, NULL, true)};
    const char *lead = "; the nearest distances that work:";
    for (size_t k = 0; k < 2; k++)
        if (near[k]) {
            append(text, size, "%s d = %" PRIu64 " (t = %" PRIu64 ")", lead, near[k],
                   (near[k] - 1) / 2);
            lead = " and";
        }
    if (near[1])
        append(text, size, "; --lightest accepts the heavier word");
    const uint64_t length = r->place.length ? shortest_in_reach(r) : 0;
    if (length && seconds > COMFORTABLE_SECONDS)
        append(text, size, "; this distance works from about length %" PRIu64, length);
}
