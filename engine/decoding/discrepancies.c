/* Correctable patterns on which Berlekamp and Massey's algorithm meets zero discrepancies before it
 * has found the locator.
 *
 * Step k has a zero discrepancy if the first 2k syndromes are those of fewer than k errors. The two
 * patterns together are then a word of the code for t = k, so w errors allow it only up to step
 * w - 2. The steps after the w-th have zero discrepancies in any case. */
#include "recipe.h"

#include "engine/field/factors.h"

#include <math.h>

/* A locator has one root on average, which lies inside a real shortened code at least once in five
 * times. Longer searches would only delay the answer that there is none. */
enum { TRIES_FOR_A_ROOT = 32 };

/* A search for a locator with all its roots inside is made if it should take at most so many tries,
 * which is a few milliseconds, and it gets four times its share. */
enum { MOST_EXPECTED_TRIES = 1024, PATIENCE = 4 };

typedef enum { WHOLE_WORD, ONE_STEP, CHANGED_WORD, ANOTHER_STEP, LEADING_STEPS, CASES } turn;

bool zero_syndromes_takes_word(uint64_t number) {
    return number % CASES == WHOLE_WORD || number % CASES == CHANGED_WORD;
}

/* Makes `weight` random errors, and the locator of their first syndromes. */
static void draw_errors(const workshop *w, draw *d, size_t weight, size_t steps, pattern *errors,
                        single *locator) {
    syndromes s;
    errors->count = 0;
    if (w->touch)
        pattern_flip(errors, touched_position(w, &d->random));
    pattern_fill(errors, weight, w->code->length, &d->random);
    syndromes_of(w->code, errors, steps, &s);
    find_locator(&w->code->field, &s, steps, locator);
}

/* Adds roots of the locator, if `wanted` of them are inside the code and new. */
static bool add_roots(const workshop *w, const single *locator, size_t wanted, pattern *errors) {
    uint64_t roots[MAX_ROOT_DEGREE];
    const size_t weight = errors->count + wanted;
    for (size_t k = find_roots(&w->code->field, locator, roots); k--;) {
        const uint64_t position = position_of(w->code->logs, roots[k]);
        if (position < w->code->length)
            pattern_offer(errors, weight, position);
    }
    return errors->count == weight;
}

/* Up to step k, any errors look like the k roots of their locator. One more error on one of those
 * roots cancels it, and leaves k - 1. It goes through the steps at weight t, and then at each lower
 * weight. */
static bool zero_at_one_step(const workshop *w, draw *d, pattern *errors) {
    const size_t steps = min_u64(w->t - 2, MAX_DECODED_T), step = 1 + d->cursor % steps;
    const size_t weight = w->t - d->cursor++ / steps % (w->t - step - 1);
    for (size_t tries = 0; tries < TRIES_FOR_A_ROOT; tries++) {
        single locator;
        draw_errors(w, d, weight - 1, step, errors, &locator);
        if (locator.size - 1 == step && add_roots(w, &locator, 1, errors))
            return true;
    }
    return false;
}

static double expected_tries(const workshop *w, size_t roots) {
    double tries = 1;
    for (size_t k = 1; k <= roots; k++)
        tries *= (double)k * (double)w->code->field.mask / (double)w->code->length;
    return tries;
}

/* With all k roots added, the first 2k syndromes vanish. */
static bool zero_at_first_steps(const workshop *w, draw *d, size_t steps, size_t weight,
                                pattern *errors) {
    const double expected = expected_tries(w, steps);
    if (expected > MOST_EXPECTED_TRIES)
        return false;
    for (size_t tries = PATIENCE * (size_t)ceil(expected); tries--;) {
        single locator;
        draw_errors(w, d, weight - steps, steps, errors, &locator);
        if (locator.size - 1 == steps && splits(&w->code->field, &locator) &&
            add_roots(w, &locator, steps, errors))
            return true;
    }
    return false;
}

/* A word of weight 2k + 1 with c positions changed looks like c errors up to step k. So the steps
 * from c + 1 to k have zero discrepancies. */
static bool zero_at_later_steps(const workshop *w, draw *d, pattern *errors) {
    const size_t weight = errors->count, steps = weight / 2;
    if (steps < 2)
        return false;
    const size_t changed = 1 + random_below(&d->random, steps - 1);
    if (weight + changed <= w->t && next_random(&d->random) % 2)
        pattern_fill(errors, weight + changed, w->code->length, &d->random);
    else
        pattern_thin(errors, weight - changed, touched_in(w, d->word), &d->random);
    return true;
}

/* A shift of a word has the same zero syndromes, and so has their sum. */
static bool add_own_shift(const workshop *w, draw *d, pattern *errors) {
    const pattern *word = d->word;
    const uint64_t lowest = word->position[0], span = word->position[word->count - 1] - lowest;
    const uint64_t start = random_below(&d->random, w->code->length - span);
    for (size_t k = 0; k < word->count; k++)
        pattern_flip(errors, word->position[k] - lowest + start);
    return errors->count && errors->count <= w->t &&
           (!w->touch || pattern_has(errors, touched_in(w, word)));
}

bool make_zero_syndromes(workshop *w, draw *d, pattern *errors) {
    const turn now = (turn)(d->number % CASES);
    if (zero_syndromes_takes_word(d->number)) {
        if (!d->word)
            return false;
        pattern_assign(errors, d->word->position, d->word->count);
        return now == WHOLE_WORD ||
               (w->zeros ? add_own_shift(w, d, errors) : zero_at_later_steps(w, d, errors));
    }
    if (now != LEADING_STEPS && !w->zeros)
        return zero_at_one_step(w, d, errors);
    size_t reach = 1;
    while (2 * reach + 3 <= w->t && expected_tries(w, reach + 1) <= MOST_EXPECTED_TRIES)
        reach++;
    const size_t steps = w->zeros ? divide_up(w->zeros, 2) : 1 + d->spent % reach;
    const size_t lighter = d->spent++ / (w->zeros ? 1 : reach) % (w->t - 2 * steps);
    return zero_at_first_steps(w, d, steps, w->t - lighter, errors);
}
