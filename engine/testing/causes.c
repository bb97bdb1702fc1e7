#include "causes.h"

#include "engine/decoding/decoy.h"
#include "engine/field/factors.h"

static unsigned only_if(bool condition, trait t) {
    return (unsigned)condition << t;
}

static unsigned traits_of_flips(const bchmin_code *code, const decoding *d) {
    const size_t degree = locator_degree(d);
    if (!d->count)
        return 1U << NO_FLIPS;
    const bool early_zero = degree > 2 && memchr(d->zero_steps, true, degree - 2);
    return only_if(d->position[0] == 0, FLIPS_FIRST) |
           only_if(degree && d->position[degree - 1] == code->length - 1, FLIPS_LAST) |
           only_if(d->count > degree, FLIPS_EXTENSION) |
           only_if(d->position[0] < generator_degree(code), FLIPS_CHECK_BIT) |
           only_if(early_zero, ZERO_DISCREPANCY) |
           only_if(d->count == errors_corrected(code), FULL_WEIGHT);
}

unsigned traits_of(const bchmin_code *code, const decoding *d) {
    const size_t degree = locator_degree(d);
    const unsigned low = only_if(degree == 1 || degree == 2, LOW_DEGREE);
    switch (d->outcome) {
    case DECODES:
        return low | traits_of_flips(code, d);
    case PHANTOM:
        return low | only_if(d->position[degree - 1] == code->length, ONLY_FIRST_REMOVED);
    case NO_SPLIT:
        return low | only_if(is_decoy(code, &d->locator), DECOY);
    case TOO_LONG:
        return only_if(degree <= MAX_ROOT_DEGREE && splits(&code->field, &d->locator),
                       SPLITS_ANYWAY);
    default:
        return 0;
    }
}

const char *symptom_text(symptom s) {
    static const char *const texts[] = {[CRASHES] = "crashes",
                                        [HANGS] = "hangs",
                                        [MALFORMED] = "gives a malformed answer",
                                        [REFUSES] = "fails where it must correct",
                                        [MISCORRECTS] = "corrects wrongly",
                                        [ACCEPTS] = "gives a word where it must fail"};
    return texts[s];
}

/* The first row that fits is taken, and each situation ends with one for any trait. */
static const struct {
    outcome situation;
    trait trait;
    const char *text;
} causes[] = {
    {DECODES, NO_FLIPS, "a word whose syndromes are all zero is not passed through"},
    {DECODES, FLIPS_FIRST, "the root search misses the first position, 0"},
    {DECODES, FLIPS_LAST, "the root search misses the last position, N - 1"},
    {DECODES, FLIPS_EXTENSION, "an error in the extension bit is not corrected"},
    {DECODES, FLIPS_CHECK_BIT, "errors among the check bits are not corrected"},
    {DECODES, ZERO_DISCREPANCY,
     "Berlekamp-Massey tracks a wrong degree or shift after a zero discrepancy"},
    {DECODES, FULL_WEIGHT,
     "it corrects one error fewer than t; look for a bound that is off by one"},
    {DECODES, LOW_DEGREE, "the closed form for one or two errors is wrong"},
    {DECODES, NO_TRAIT,
     "correctable words go wrong, with nothing rare in common; check t, the length, the "
     "polynomial and the bit order"},
    {PHANTOM, ONLY_FIRST_REMOVED,
     "a root at N, the first removed position, counts as inside: the test is off by one"},
    {PHANTOM, LOW_DEGREE,
     "the closed form for a locator of degree 1 or 2 does not check for a root in the removed "
     "part"},
    {PHANTOM, NO_TRAIT, "a root in the removed part of the shortened code is not refused"},
    {NO_SPLIT, LOW_DEGREE,
     "the closed form for degree 2 does not check that the locator has roots"},
    {NO_SPLIT, DECOY,
     "the root finder gives false roots, as that of Linux's lib/bch.c does: its gcd takes a "
     "constant remainder for zero"},
    {NO_SPLIT, NO_TRAIT,
     "a locator that does not split is not refused: its roots are not counted against its "
     "degree, or not checked in it"},
    {TOO_LONG, SPLITS_ANYWAY, "a locator of degree above t is not refused if it has all its roots"},
    {TOO_LONG, NO_TRAIT,
     "a locator of degree above t is not refused; it may overrun an array, or a closed form may "
     "divide by a zero coefficient"},
    {WRONG_PARITY, NO_TRAIT,
     "the overall parity is not checked, so t + 1 errors are not always detected"}};

void describe_cause(outcome situation, trait t, symptom s, bool answered, bchmin_error *text) {
    size_t k = 0;
    while (causes[k].situation != situation ||
           (causes[k].trait != t && causes[k].trait != NO_TRAIT))
        k++;
    if (answered)
        set_message(text, "%s", causes[k].text);
    else if (s == HANGS)
        set_message(text,
                    "it never answered; it must flush its output after each line, and may need "
                    "a longer timeout");
    else
        set_message(text, "it never gave a valid answer; each line of 0s and 1s must get one line, "
                          "with the whole corrected word or 'fail'");
}

void describe_locator(const bchmin_code *code, const decoding *d, bchmin_error *text) {
    uint64_t factors[MAX_ROOT_DEGREE];
    const size_t count = locator_shape(&code->field, d, factors), degree = locator_degree(d);
    set_message(text, "degree %zu", degree);
    for (size_t k = 0; k < count; k++)
        append_message(text, "%s%" PRIu64, k ? "+" : ", with factors of degree ", factors[k]);
    if (d->outcome == PHANTOM)
        append_message(text, "; a root at the removed position %" PRIu64, d->position[degree - 1]);
    if (d->outcome == WRONG_PARITY)
        append_message(text, "; the parity shows one error more");
    const char *lead = "; zero discrepancy at step";
    for (size_t step = 1; step + 2 <= degree && step <= errors_corrected(code); step++)
        if (d->zero_steps[step - 1]) {
            append_message(text, "%s %zu", lead, step);
            lead = ",";
        }
}
