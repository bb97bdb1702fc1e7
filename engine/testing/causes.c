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
    const bool early_zero = degree > 2 && memchr(d->zero_steps.has, true, degree - 2);
    const bool in_checks = d->position[0] < generator_degree(code);
    const bool in_data = degree && d->position[degree - 1] >= generator_degree(code);
    return only_if(d->position[0] == 0, FLIPS_FIRST) |
           only_if(degree && d->position[degree - 1] == code->length - 1, FLIPS_LAST) |
           only_if(d->count > degree, FLIPS_EXTENSION) | only_if(in_checks, FLIPS_CHECK_BIT) |
           only_if(in_data, FLIPS_DATA_BIT) | only_if(in_checks && in_data, FLIPS_BOTH_PARTS) |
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
    static const char *const texts[] = {[EXTRA_LINE] = "prints an extra line",
                                        [CLOSES] = "closes its output",
                                        [PROMPTS] = "tries to use the terminal",
                                        [UNSTEADY] = "gives two different answers",
                                        [MALFORMED] = "gives a malformed answer",
                                        [CRASHES] = "crashes",
                                        [HANGS] = "hangs",
                                        [REFUSES] = "fails where it must correct",
                                        [MISCORRECTS] = "corrects wrongly",
                                        [ACCEPTS] = "gives a word where it must fail"};
    return texts[s];
}

/* Most faults hit every word of their sort, so one right answer rules them out. The others depend
 * on the values that the decoder meets, and a decoy fools only some ways to split a locator. */
#define EVERY 1.0
#define MOST 0.5
#define SOME 0.25
#define UNKNOWN 2.0

typedef struct {
    outcome situation;
    trait trait;
    double share;
    const char *words; /* completes "words ..." */
    const char *fault; /* for a wrong answer that is well formed */
    const char *hint;  /* for a crash or a hang; may be NULL */
} cause;

static const cause causes[] = {
    {DECODES, NO_FLIPS, EVERY, "whose syndromes are all zero",
     "a word whose syndromes are all zero is not passed through", NULL},
    {DECODES, FLIPS_FIRST, EVERY, "that need a flip at position 0",
     "the root search misses the first position, 0", NULL},
    {DECODES, FLIPS_LAST, EVERY, "that need a flip at the last position",
     "the root search misses the last position, N - 1", NULL},
    {DECODES, FLIPS_EXTENSION, EVERY, "that need a flip of the extension bit",
     "an error in the extension bit is not corrected", NULL},
    {DECODES, FLIPS_CHECK_BIT, EVERY, "that need a flip among the check bits",
     "errors among the check bits are not corrected", NULL},
    {DECODES, FLIPS_DATA_BIT, EVERY, "that need a flip in the data",
     "errors in the data are not corrected", NULL},
    {DECODES, FLIPS_BOTH_PARTS, EVERY, "that need flips both in the data and among the check bits",
     "it goes wrong when errors lie both in the data and among the check bits, and corrects either "
     "alone",
     NULL},
    {DECODES, ZERO_DISCREPANCY, MOST, "with a zero discrepancy before the locator is complete",
     "Berlekamp-Massey tracks a wrong degree or shift after a zero discrepancy",
     "it may divide by that zero"},
    {DECODES, FULL_WEIGHT, EVERY, "that need t flips",
     "it corrects one error fewer than t; look for a bound that is off by one",
     "an array may be too short by one"},
    {DECODES, LOW_DEGREE, EVERY, "that need one or two flips",
     "the closed form for one or two errors is wrong", NULL},
    {DECODES, NO_TRAIT, UNKNOWN, "that can be corrected", NULL, NULL},
    {PHANTOM, ONLY_FIRST_REMOVED, EVERY, "with a root at N, the first removed position",
     "a root at N, the first removed position, counts as inside: the test is off by one", NULL},
    {PHANTOM, LOW_DEGREE, EVERY, "whose locator has degree 1 or 2 and a root in the removed part",
     "the closed form for a locator of degree 1 or 2 does not check for a root in the removed "
     "part",
     NULL},
    {PHANTOM, NO_TRAIT, MOST, "with a root in the removed part of the shortened code",
     "a root in the removed part of the shortened code is not refused",
     "it may flip a bit outside the word"},
    {NO_SPLIT, LOW_DEGREE, MOST, "whose locator has degree 2 and no root",
     "the closed form for degree 2 does not check that the locator has roots", NULL},
    {NO_SPLIT, DECOY, SOME, "that fool a root finder by gcds",
     "the root finder gives false roots, as that of Linux's lib/bch.c does: its gcd takes a "
     "constant remainder for zero",
     NULL},
    {NO_SPLIT, NO_TRAIT, MOST, "whose locator does not split",
     "a locator that does not split is not refused: its roots are not counted against its "
     "degree, or not checked in it",
     NULL},
    {TOO_LONG, SPLITS_ANYWAY, MOST, "whose locator has a degree above t, and all its roots",
     "a locator of degree above t is not refused if it has all its roots", NULL},
    {TOO_LONG, NO_TRAIT, MOST, "whose locator has a degree above t",
     "a locator of degree above t is not refused",
     "it may overrun an array, or a closed form may divide by a zero coefficient"},
    {WRONG_PARITY, NO_TRAIT, MOST, "whose parity shows one error too many",
     "the overall parity is not checked, so t + 1 errors are not always detected", NULL}};

/* NULL if the situation has no such words. */
static const cause *cause_for(outcome situation, trait t) {
    for (const cause *c = causes; c < causes + LENGTH_OF(causes); c++)
        if (c->situation == situation && c->trait == t)
            return c;
    return NULL;
}

double share_for_a_cause(outcome situation, trait t) {
    const cause *c = cause_for(situation, t);
    return c ? c->share : UNKNOWN;
}

static const char *cause_for_any_word(symptom s, habit h) {
    static const char *const protocol[] = {
        [EXTRA_LINE] =
            "an extra line on its stdout puts its answers out of step; each word must get "
            "one line, so send any other text to stderr",
        [CLOSES] =
            "it closed its stdout and went on running, so it was killed; the answers must go there",
        [PROMPTS] = "it prompts on the terminal, as for a password, which a test cannot answer; "
                    "make it run without one",
        [UNSTEADY] =
            "its answer does not depend on the word alone: an extra line has put its answers "
            "out of step, or it keeps some state from one word to the next",
        [MALFORMED] =
            "each line of 0s and 1s must get one line, with the whole corrected word or 'fail'"};
    if (concerns_protocol(s))
        return protocol[s];
    if (h == NEVER_ANSWERS)
        return s == HANGS
                   ? "it never answered; it must flush its output after each line, and may need "
                     "a longer timeout"
                   : "it never gave a valid answer; see whether the command runs by itself";
    if (h == NEVER_CHANGES)
        return "it corrects nothing: every word comes back unchanged";
    if (h == ALWAYS_FAILS)
        return "it corrects nothing: it fails on every word that needs a flip; check the code, the "
               "bit order and any inverted bits";
    return "it never says 'fail', and gives a word even where it cannot correct; its adapter may "
           "ignore the decoder's status";
}

void describe_cause(const evidence *e, symptom s, habit h, bchmin_error *text) {
    const cause *c = cause_for(e->situation, e->trait);
    if (!c)
        set_message(text, "%s", cause_for_any_word(s, h));
    else if (!e->fits)
        set_message(text,
                    "unknown: no known cause fits. This happens on %" PRIu64 " of the %" PRIu64
                    " words %s",
                    e->wrong, e->tried, c->words);
    else if (is_well_formed(s))
        set_message(text, "%s", c->fault);
    else
        set_message(text, "it cannot handle words %s%s%s", c->words, c->hint ? "; " : "",
                    c->hint ? c->hint : "");
    if (c && !e->fits && e->situation == DECODES && e->trait == NO_TRAIT && 2 * e->wrong > e->tried)
        append_message(
            text, "; check t, the length, the polynomial, the bit order and any inverted bits");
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
        if (d->zero_steps.has[step - 1]) {
            append_message(text, "%s %zu", lead, step);
            lead = ",";
        }
}
