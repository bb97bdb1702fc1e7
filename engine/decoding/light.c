/* Patterns that are chosen by where their errors lie. */
#include "recipe.h"

typedef enum {
    BOTH_ENDS,
    AMONG_CHECK_BITS,
    BURST,
    WITH_EXTENSION,
    AT_FIRST,
    AT_LAST,
    BURST_INTO_CHECK_BITS,
    BURST_AT_FIRST,
    BURST_AT_LAST,
    ANYWHERE,
    STYLES
} style;

uint64_t touched_position(const workshop *w, uint64_t *random) {
    return w->touch == TOUCH_NONE    ? NO_POSITION
           : w->touch == TOUCH_FIRST ? 0
           : w->touch == TOUCH_LAST  ? w->code->length - 1
                                     : random_below(random, generator_degree(w->code));
}

uint64_t touched_in(const workshop *w, const pattern *word) {
    return w->touch == TOUCH_NONE   ? NO_POSITION
           : w->touch == TOUCH_LAST ? w->code->length - 1
                                    : word->position[0];
}

static uint64_t start_of_burst(const workshop *w, style s, size_t weight, uint64_t *random) {
    const uint64_t last = w->code->length - weight;
    if (s == BURST_INTO_CHECK_BITS)
        return min_u64(generator_degree(w->code) - random_below(random, weight), last);
    return s == BURST_AT_FIRST ? 0 : s == BURST_AT_LAST ? last : random_below(random, last + 1);
}

/* Every position is as likely, the extension bit too. */
static void scatter(const bchmin_code *code, size_t weight, uint64_t *random, pattern *errors) {
    while (errors->count < weight) {
        const uint64_t j = random_below(random, bits_in_word(code));
        pattern_offer(errors, weight, j < code->length ? j : code->field.mask);
    }
}

/* The weight is at most t + 1, so it fits among the check bits. */
static bool place_errors(const workshop *w, style s, size_t weight, uint64_t *random,
                         pattern *errors) {
    const bchmin_code *code = w->code;
    if (!weight)
        return !w->touch;
    if (w->touch)
        pattern_flip(errors, touched_position(w, random));
    if (s == BOTH_ENDS || s == AT_LAST)
        pattern_offer(errors, weight, code->length - 1);
    if (s == BOTH_ENDS || s == AT_FIRST)
        pattern_offer(errors, weight, 0);
    if (s == WITH_EXTENSION && is_extended(code))
        pattern_offer(errors, weight, code->field.mask);
    if (s == BURST || s == BURST_INTO_CHECK_BITS || s == BURST_AT_FIRST || s == BURST_AT_LAST)
        for (uint64_t j = start_of_burst(w, s, weight, random); errors->count < weight; j++)
            pattern_offer(errors, weight, j);
    if (s == AMONG_CHECK_BITS)
        pattern_fill(errors, weight, generator_degree(code), random);
    scatter(code, weight, random, errors);
    return true;
}

/* Any t + 1 in a row have every weight, and STYLES times as many have every style of each.
 * Once those are used up, as in a small code, the remaining patterns may lie anywhere. */
bool make_correctable(workshop *w, draw *d, pattern *errors) {
    const uint64_t lighter = d->number % (w->t + 1), round = d->number / (w->t + 1);
    const style s = d->misses > STYLES ? ANYWHERE : (style)((lighter + round) % STYLES);
    return place_errors(w, s, w->t - lighter, &d->random, errors);
}

bool detected_takes_word(uint64_t number) {
    return number % 3 == 0;
}

/* Most patterns of t + 1 errors fail by their locator already. Two sorts fail by the parity alone:
 * t + 1 positions of a plain word of weight 2t + 1, and t errors beside the extension bit. */
bool make_detected(workshop *w, draw *d, pattern *errors) {
    if (!d->word) {
        const style s = d->number % 3 == 1 ? WITH_EXTENSION : (style)(d->number / 3 % STYLES);
        return place_errors(w, s, w->t + 1, &d->random, errors);
    }
    pattern_assign(errors, d->word->position, d->word->count);
    pattern_thin(errors, w->t + 1, touched_in(w, d->word), &d->random);
    return true;
}

/* Each weight from 0 to 2t + 1 is as likely, so half of the patterns can be corrected. */
bool make_random(workshop *w, draw *d, pattern *errors) {
    const size_t weight = random_below(&d->random, 2 * w->t + 2);
    if (w->touch)
        pattern_flip(errors, touched_position(w, &d->random));
    scatter(w->code, weight, &d->random, errors);
    return true;
}
