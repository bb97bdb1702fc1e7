#include "findings.h"

#include <math.h>

/* A trait explains wrong answers only if they are this many times as frequent with it as without,
 * and if chance would put so many of them on its words less often than the second figure. */
enum { CONTRAST = 4 };
#define SIGNIFICANCE 0.05

/* The words of one situation that have the same traits. */
struct bucket {
    outcome situation;
    unsigned traits;
    uint64_t tried, right;
    failures wrong[SYMPTOMS];
};

bool set_example(example *e, uint64_t seed, const pattern *errors, const decoding *d,
                 const verdict *v) {
    uint64_t *copy = malloc((errors->count + 1) * sizeof *copy);
    if (!copy)
        return false;
    free(e->errors);
    *e = (example){seed, locator_degree(d), errors->count,
                   memcpy(copy, errors->position, errors->count * sizeof *copy), *v};
    return true;
}

static bool is_smaller(size_t degree, size_t count, const failures *than) {
    const example *e = &than->smallest;
    return !than->words || degree < e->degree || (degree == e->degree && count < e->count);
}

static void add_failures(failures *sum, uint64_t words, uint64_t kinds, size_t least, size_t most) {
    sum->least_degree = sum->words ? min_u64(sum->least_degree, least) : least;
    sum->most_degree = max_u64(sum->most_degree, most);
    sum->words += words;
    sum->kinds |= kinds;
}

static bucket *bucket_for(findings *f, outcome situation, unsigned traits) {
    for (size_t k = 0; k < f->bucket_count; k++)
        if (f->buckets[k].situation == situation && f->buckets[k].traits == traits)
            return &f->buckets[k];
    bucket *list = room_for_one_more(f->buckets, f->bucket_count, &f->bucket_room, sizeof *list);
    if (!list)
        return NULL;
    f->buckets = list;
    list[f->bucket_count] = (bucket){.situation = situation, .traits = traits};
    return &list[f->bucket_count++];
}

bool count_answer(findings *f, const bchmin_code *code, size_t kind, uint64_t seed,
                  const pattern *errors, const decoding *d, const verdict *v) {
    const size_t degree = locator_degree(d);
    bucket *b = concerns_protocol(v->symptom) ? bucket_for(f, ANY_OUTCOME, 0)
                                              : bucket_for(f, d->outcome, traits_of(code, d));
    if (!b)
        return false;
    if (is_well_formed(v->symptom)) {
        const bool needs_flips = d->outcome == DECODES && d->count;
        f->answered++;
        f->failed += v->failed;
        f->changed += !v->failed && !v->unchanged;
        f->needed_flips += needs_flips;
        f->refused_flips += needs_flips && v->failed;
    }
    b->tried++;
    b->right += v->symptom == RIGHT;
    if (v->symptom == RIGHT)
        return true;
    failures *wrong = &b->wrong[v->symptom];
    if (is_smaller(degree, errors->count, wrong) &&
        !set_example(&wrong->smallest, seed, errors, d, v))
        return false;
    add_failures(wrong, 1, bit((unsigned)kind), degree, degree);
    return true;
}

/* Some buckets: those of a situation, or of any, that have a trait and none of some others. */
typedef struct {
    outcome situation;
    trait trait;
    unsigned without;
} selection;

static bool is_selected(const bucket *b, selection s) {
    return (s.situation == ANY_OUTCOME || b->situation == s.situation) &&
           (s.trait == NO_TRAIT || b->traits >> s.trait & 1) && !(b->traits & s.without);
}

typedef struct {
    double tried, right, wrong; /* the last counts one symptom */
} tally_of_words;

static tally_of_words tally_of(const findings *f, selection which, symptom s) {
    tally_of_words sum = {0};
    for (const bucket *b = f->buckets; b < f->buckets + f->bucket_count; b++)
        if (is_selected(b, which)) {
            sum.tried += (double)b->tried;
            sum.right += (double)b->right;
            sum.wrong += (double)b->wrong[s].words;
        }
    return sum;
}

static bool cause_fits(selection which, tally_of_words words) {
    return words.tried - words.right >=
           share_for_a_cause(which.situation, which.trait) * words.tried;
}

/* The trait that stands out most among the words that have none of `without`: by the wrong answers
 * that it would explain, times the share of its words that are wrong. NO_TRAIT if none does. */
static trait best_trait(const findings *f, outcome situation, symptom s, unsigned without,
                        bool must_fit) {
    const tally_of_words all = tally_of(f, (selection){situation, NO_TRAIT, without}, s);
    trait best = NO_TRAIT;
    double most = 0;
    for (trait t = 0; t < TRAITS; t++) {
        const selection which = {situation, t, without};
        const tally_of_words with = tally_of(f, which, s);
        const bool stands_out = with.wrong * (all.tried - with.tried) >
                                    CONTRAST * (all.wrong - with.wrong) * with.tried &&
                                pow(with.tried / all.tried, with.wrong) < SIGNIFICANCE;
        if (stands_out && (!must_fit || cause_fits(which, with)) &&
            with.wrong * with.wrong > most * with.tried) {
            most = with.wrong * with.wrong / with.tried;
            best = t;
        }
    }
    return best;
}

/* Takes the wrong answers of some buckets, if there are any. */
static bool add_finding(findings *f, selection which, symptom s, evidence why) {
    if (tally_of(f, which, s).wrong == 0)
        return true;
    finding *list = room_for_one_more(f->finding, f->count, &f->room, sizeof *list);
    if (!list)
        return false;
    f->finding = list;
    list[f->count] = (finding){.evidence = why};
    failures *sum = &list[f->count++].failures;
    for (bucket *b = f->buckets; b < f->buckets + f->bucket_count; b++) {
        failures *part = &b->wrong[s];
        if (!is_selected(b, which) || !part->words)
            continue;
        if (is_smaller(part->smallest.degree, part->smallest.count, sum)) {
            const example larger = sum->smallest;
            sum->smallest = part->smallest;
            part->smallest = larger;
        }
        add_failures(sum, part->words, part->kinds, part->least_degree, part->most_degree);
    }
    return true;
}

static evidence evidence_of(const findings *f, selection which, symptom s, bool fits) {
    const tally_of_words words = tally_of(f, which, s);
    return (evidence){which.situation, which.trait, fits, (uint64_t)words.wrong,
                      (uint64_t)words.tried};
}

/* Traits are named only if together they explain every wrong answer. One that explains some may
 * just be part of a wider fault: a decoder that stops at t - 2 errors also fails on every word with
 * t. */
static bool explain(findings *f, outcome situation, symptom s) {
    const selection all = {situation, NO_TRAIT, 0};
    selection found[TRAITS], rest = all;
    size_t count = 0;
    for (trait t; (t = best_trait(f, situation, s, rest.without, true)) != NO_TRAIT;
         rest.without |= 1U << t)
        found[count++] = (selection){situation, t, rest.without};
    if (tally_of(f, rest, s).wrong > 0) {
        const bool fits = cause_fits(all, tally_of(f, all, s));
        const selection commonest = {situation,
                                     fits ? NO_TRAIT : best_trait(f, situation, s, 0, false), 0};
        const bool holds_all = tally_of(f, commonest, s).wrong == tally_of(f, all, s).wrong;
        return add_finding(f, all, s, evidence_of(f, holds_all ? commonest : all, s, fits));
    }
    for (size_t k = 0; k < count; k++)
        if (!add_finding(f, found[k], s, evidence_of(f, found[k], s, true)))
            return false;
    return true;
}

/* A decoder that gives words in just one situation where it must fail has a fault in that one. */
static habit habit_of(const findings *f) {
    unsigned accepting = 0;
    for (outcome situation = 0; situation < OUTCOMES; situation++)
        accepting += tally_of(f, (selection){situation, NO_TRAIT, 0}, ACCEPTS).wrong > 0;
    if (!f->answered)
        return NEVER_ANSWERS;
    if (f->varied && f->needed_flips && !f->failed && !f->changed)
        return NEVER_CHANGES;
    if (f->varied && f->needed_flips > 1 && f->refused_flips == f->needed_flips && !accepting)
        return ALWAYS_FAILS;
    return f->needed_flips && !f->failed && accepting > 1 ? NEVER_FAILS : NO_HABIT;
}

static bool habit_explains(habit h, symptom s) {
    return h == NEVER_ANSWERS ||
           (h == NEVER_FAILS ? s == ACCEPTS : h != NO_HABIT && is_well_formed(s));
}

bool group_findings(findings *f) {
    const selection any = {ANY_OUTCOME, NO_TRAIT, 0};
    if (f->grouped)
        return true;
    f->grouped = true;
    f->habit = habit_of(f);
    for (symptom s = 0; s < SYMPTOMS; s++) {
        const bool general = concerns_protocol(s) || habit_explains(f->habit, s);
        if (general && !add_finding(f, any, s, evidence_of(f, any, s, true)))
            return false;
        for (outcome situation = 0; situation < OUTCOMES && !general; situation++)
            if (!explain(f, situation, s))
                return false;
    }
    /* qsort need not keep equal ones in order, and the report must be the same everywhere. */
    for (size_t k = 1; k < f->count; k++)
        for (finding *at = f->finding + k;
             at > f->finding && at[-1].failures.words < at->failures.words; at--) {
            const finding before = at[-1];
            at[-1] = *at;
            *at = before;
        }
    return true;
}

void findings_free(findings *f) {
    for (size_t k = 0; k < f->bucket_count; k++)
        for (size_t s = 0; s < SYMPTOMS; s++)
            free(f->buckets[k].wrong[s].smallest.errors);
    for (size_t k = 0; k < f->count; k++)
        free(f->finding[k].failures.smallest.errors);
    free(f->buckets);
    free(f->finding);
}
