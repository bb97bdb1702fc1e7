#include "result.h"

#include "engine/code/bounds.h"
#include "engine/code/count.h"

#include <math.h>
#include <stdio.h>

/* An estimate keeps so many digits, and the rest are zeros. */
enum { ESTIMATE_DIGITS = 6 };

/* The measured hits are taken at the top of their interval of so many standard deviations, so that
 * only a real shortfall counts against the model. */
enum { DEVIATIONS = 3 };

#define WRITE(text, ...) snprintf(text, sizeof(text), __VA_ARGS__)

bool count_by_formula(const request *r, bchmin_count *count) {
    return !is_shortened(r->code) && r->place.zero != ZERO_NEVER &&
           bose_distance(r->word.m, r->distance) == even_weight(&r->word) &&
           count_closed_form(&r->word, count);
}

static void write_count(uint128 value, char *text) {
    char digits[40];
    size_t count = 0;
    do
        digits[count++] = (char)('0' + value % 10);
    while (value /= 10);
    while (count)
        *text++ = digits[--count];
    *text = 0;
}

/* Both are in decimal, without zeros in front. */
static int compare_counts(const char *a, const char *b) {
    return strlen(a) != strlen(b) ? (strlen(a) > strlen(b) ? 1 : -1) : strcmp(a, b);
}

static bool is_whole(const stage *s) {
    return stage_is_finished(s) && (s->way == BY_PROOF || s->request.shard.count == 1);
}

/* Whether the request's words include those of the family. If so, it writes their number. */
static bool count_of_family(const request *r, bchmin_count *family) {
    count_family(&r->word, family);
    return !is_shortened(r->code) && r->place.zero != ZERO_NEVER;
}

bool agrees_with_formulas(const stage *s, bchmin_error *error) {
    bchmin_count formula;
    char found[sizeof formula.words];
    const bool closed = count_by_formula(&s->request, &formula);
    if (s->way == BY_SAMPLING || (!closed && !count_of_family(&s->request, &formula)))
        return true;
    write_count(s->inventory.words, found);
    const int excess = compare_counts(found, formula.words);
    if (excess > 0 ? !closed : !excess || !is_whole(s))
        return true;
    set_message(
        error, "the search found %.40s words of weight %" PRIu64 ", but %s %.200s; %s", found,
        s->request.word.weight, closed ? "a closed form gives" : "the Kasami-Lin family alone has",
        formula.words,
        excess < 0 && s->way == BY_SCHEDULE
            ? "it has missed an orbit, so run it again with a lower --miss or another --seed"
            : "a saved file lacks an orbit, or this is a fault in bchmin");
    return false;
}

/* `direction` is floor, round or ceil. */
static void write_rounded(double value, double (*direction)(double), char *text) {
    size_t zeros = 0;
    for (; value >= pow(10, ESTIMATE_DIGITS); zeros++)
        value /= 10;
    write_count((uint128)direction(value), text);
    text += strlen(text);
    memset(text, '0', zeros);
    text[zeros] = 0;
}

/* The jobs are independent, but the words within one may not be. So the count is scaled down to a
 * Poisson count of the same relative variance, which has an exact interval. The variance that the
 * jobs showed may be low by chance. It is taken to be at least that of trials which find one word
 * or none, or of Poisson counts if they find more, and never below half of the latter. */
static void describe_sample(const stage *s, double confidence, census_result *out) {
    enum { TRIALS_AN_EVENT = 1 << 16 };
    const request *r = &s->request;
    const double finds = (double)s->done.finds, jobs = (double)s->done.jobs;
    const double variance = ((double)s->done.squares - finds * finds / jobs) / (jobs - 1);
    const double rate = finds / (double)s->done.trials;
    const double least_clump = rate < 1 ? fmax(0.5, 1 - rate) : 1;
    const double clump = finds > 0 ? fmax(least_clump, variance * jobs / finds) : 1;
    const uint64_t events = (uint64_t)ceil(finds / clump), trials = (events + 1) * TRIALS_AN_EVENT;
    double low, high;
    bchmin_interval(events, trials, confidence, &low, &high, NULL);
    const double through_zero = ldexp((double)even_weight(&r->word), -(int)r->word.m);
    const double share = r->place.zero == ZERO_EITHER   ? 1
                         : r->place.zero == ZERO_ALWAYS ? through_zero
                                                        : 1 - through_zero;
    const double words_a_find = share * exp2(-s->log2_chance) / (double)s->done.trials;
    const double scale = words_a_find * (double)trials * (events ? finds / (double)events : 1);
    if (events)
        write_rounded(finds * words_a_find, round, out->count.words);
    write_rounded(low * scale, floor, out->low);
    write_rounded(high * scale, ceil, out->high);
    out->shown.status = "estimate";
    WRITE(out->count.evidence, "a sample of %" PRIu64 " trials found %" PRIu64 " words",
          s->done.trials, s->done.finds);
}

/* If the orbits without symmetry came less often than the model says, all are taken to have. */
static void describe_schedule(const stage *s, census_result *out) {
    const double finds = (double)s->done.finds, free_orbits = (double)s->inventory.free_orbits;
    const double most = finds + DEVIATIONS * sqrt(finds) + DEVIATIONS * DEVIATIONS;
    const double trust = free_orbits > 0 ? fmin(1, most / free_orbits / s->schedule.free_hits) : 1;
    out->shown.status = "probable";
    out->shown.miss = fmax(s->request.miss, exp(-s->schedule.hits * trust));
    if (free_orbits > 0)
        WRITE(out->count.evidence,
              "orbits without symmetry came %.1f times each, and the model expects %.1f",
              finds / free_orbits, s->schedule.free_hits);
    else
        WRITE(out->count.evidence, "the model expects any orbit to come at least %.0f times",
              s->schedule.hits);
}

/* A lower bound of 0 would say nothing, and might be taken for the total. */
static void describe_partial(const stage *s, census_result *out) {
    bchmin_count family;
    if (count_of_family(&s->request, &family) &&
        compare_counts(family.words, out->count.words) > 0) {
        out->count = family;
        WRITE(out->count.evidence, "these are the words of the Kasami-Lin family");
    } else {
        WRITE(out->count.evidence, "%s",
              stage_is_finished(s) ? "this is one shard of the search"
              : s->done.jobs       ? "the search is not finished"
                                   : "no search was run to its end");
    }
    if (!strcmp(out->count.words, "0"))
        out->count.words[0] = out->count.classes[0] = 0;
}

void describe_stage(const stage *s, const circumstances *known, census_result *out) {
    const request *r = &s->request;
    const inventory *found = &s->inventory;
    const bool whole = is_whole(s);
    bchmin_census_result *shown = &out->shown;
    *out = (census_result){
        .shown = {.weight = r->word.weight,
                  .status = "partial",
                  .words = out->count.words,
                  .classes = out->count.classes,
                  .low = out->low,
                  .high = out->high,
                  .evidence = out->count.evidence,
                  .orbits = found->orbits,
                  .has_orbits = !s->in_place && s->way != BY_SAMPLING && (whole || found->orbits),
                  .miss = NAN}};
    if (s->way == BY_SAMPLING) {
        if (s->done.jobs > 1)
            describe_sample(s, known->confidence, out);
        else
            describe_partial(s, out);
        return;
    }
    write_count(s->in_place ? s->done.finds : found->words, out->count.words);
    if (!is_shortened(r->code))
        write_count(found->classes, out->count.classes);
    bchmin_count formula;
    if (known->ruled_out) {
        shown->status = "exact";
        shown->has_orbits = true;
        WRITE(out->count.evidence, "a bound on the weights rules this one out");
    } else if (!agrees_with_formulas(s, NULL)) {
        WRITE(out->count.evidence, "these words were found, but a formula gives another number");
    } else if (count_by_formula(r, &formula)) {
        shown->status = "exact";
        if (!(shown->has_orbits = !strcmp(formula.words, out->count.words)))
            out->count = formula;
        WRITE(out->count.evidence, "%.100s%s", formula.evidence,
              shown->has_orbits ? ", which the orbits that were found add up to" : "");
    } else if (!whole) {
        describe_partial(s, out);
    } else if (s->way == BY_SCHEDULE) {
        describe_schedule(s, out);
    } else {
        shown->status = known->lighter_is_doubtful ? "probable" : "exact";
        shown->miss = known->lighter_is_doubtful ? r->miss : NAN;
        WRITE(out->count.evidence, "an exhaustive search%s",
              known->lighter_is_doubtful ? ", after a random one of a lighter weight" : "");
    }
}
