#include "findings.h"

/* A trait explains wrong answers only if they are this many times as frequent with it as without.
 */
enum { CONTRAST = 4 };

/* The words of one situation that have the same traits. */
struct bucket {
    outcome situation;
    unsigned traits;
    uint64_t tried;
    failures wrong[SYMPTOMS];
    bool explained[SYMPTOMS];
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
    bucket *b = bucket_for(f, d->outcome, traits_of(code, d));
    if (!b)
        return false;
    b->tried++;
    if (v->symptom == RIGHT)
        return true;
    failures *wrong = &b->wrong[v->symptom];
    if (is_smaller(degree, errors->count, wrong) &&
        !set_example(&wrong->smallest, seed, errors, d, v))
        return false;
    add_failures(wrong, 1, bit((unsigned)kind), degree, degree);
    return true;
}

static bool has_trait(const bucket *b, trait t) {
    return t == NO_TRAIT || b->traits >> t & 1;
}

/* The wrong answers that a trait would explain, times the share of its words that are wrong. So a
 * trait that every wrong word has beats one that only some of them have. */
static double score_of(const findings *f, outcome situation, symptom s, trait t) {
    double tried[2] = {0, 0}, wrong[2] = {0, 0};
    for (const bucket *b = f->buckets; b < f->buckets + f->bucket_count; b++)
        if (b->situation == situation && !b->explained[s]) {
            tried[has_trait(b, t)] += (double)b->tried;
            wrong[has_trait(b, t)] += (double)b->wrong[s].words;
        }
    const bool stands_out = wrong[1] * tried[0] > CONTRAST * (wrong[0] + 0.5) * tried[1];
    return wrong[1] > 0 && (t == NO_TRAIT || stands_out) ? wrong[1] * wrong[1] / tried[1] : 0;
}

static bool add_finding(findings *f, outcome situation, symptom s, trait t) {
    finding *list = room_for_one_more(f->finding, f->count, &f->room, sizeof *list);
    if (!list)
        return false;
    f->finding = list;
    list[f->count] = (finding){.situation = situation, .trait = t};
    failures *sum = &list[f->count++].failures;
    for (bucket *b = f->buckets; b < f->buckets + f->bucket_count; b++) {
        failures *part = &b->wrong[s];
        if (b->situation != situation || b->explained[s] || !has_trait(b, t))
            continue;
        b->explained[s] = true;
        if (!part->words)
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

/* Each round takes the trait that explains the most, until none stands out. */
static bool explain(findings *f, outcome situation, symptom s) {
    while (score_of(f, situation, s, NO_TRAIT) > 0) {
        trait best = NO_TRAIT;
        double most = 0;
        for (trait t = 0; t < TRAITS; t++) {
            const double score = score_of(f, situation, s, t);
            best = score > most ? t : best;
            most = score > most ? score : most;
        }
        if (!add_finding(f, situation, s, best))
            return false;
    }
    return true;
}

bool group_findings(findings *f, bool by_symptom) {
    for (size_t k = 0; k < f->bucket_count && by_symptom; k++) {
        f->buckets[k].situation = DECODES;
        f->buckets[k].traits = 0;
    }
    for (outcome situation = 0; situation < OUTCOMES; situation++)
        for (symptom s = 0; s < SYMPTOMS; s++)
            if (!explain(f, situation, s))
                return false;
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
