#include "schedule.h"

#include "engine/code/zeros.h"
#include "engine/util/binomials.h"
#include "engine/word/canonical.h"

#include <math.h>

/* The model takes the words of one orbit to come independently, but in one round they may not. So a
 * round counts for at most this many hits, and even an easy code gets dozens of rounds. */
#define HITS_A_ROUND 0.5

/* Searches run longer than the model asks. The whole code's hits are measured, and come within a
 * few percent. Those of a fold are not, and its small matrix is less like a random one. */
#define WHOLE_CODE_MARGIN 1.1
#define FOLD_MARGIN 2

/* The folds and the Frobenius cases add about this much to the search for free orbits. */
#define SYMMETRIC_SHARE 1.3
enum { TYPICAL_FOLDS = 6 };

static double order_of_all_maps(unsigned m) {
    return (double)(bit(m) * low_bits(m) * m);
}

static double needed_hits(const request *r) {
    return -log(r->miss);
}

double expected_orbits(const request *r) {
    const unsigned m = r->word.m;
    const double log2_words =
        log2_binomial(low_bits(m), even_weight(&r->word) - 1) - (double)check_bits(m, r->distance);
    return exp2(log2_words) / (double)(even_weight(&r->word) * m) / (double)low_bits(m);
}

/* An orbit that has `words` in a fold of `all_words`. Every find must be brought to canonical form.
 */
static quarry quarry_for(const request *r, const puzzle *z, double words, double all_words) {
    const double find = (double)canonical_cost(r->word.m, even_weight(&r->word));
    return (quarry){z->least, z->most, log2(words), HITS_A_ROUND, fmax(1, all_words / words) * find,
                    0};
}

double guess_schedule_work(const request *r) {
    const unsigned m = r->word.m, weight = (unsigned)even_weight(&r->word);
    if (m > MAX_GROUP_M || !can_be_folded(m, r->distance))
        return INFINITY;
    const puzzle z = {bit(m), check_bits(m, r->distance) + 1, weight, weight};
    if (z.checks > MAX_FOLD_CHECKS || z.columns > most_columns(z.checks))
        return INFINITY;
    const double words = order_of_all_maps(m);
    const quarry q = quarry_for(r, &z, words, words * expected_orbits(r));
    const round_plan plan = plan_round(&z, &q);
    if (!plan.rows)
        return INFINITY;
    return SYMMETRIC_SHARE * WHOLE_CODE_MARGIN * needed_hits(r) * work_of_round(&plan, &q) /
               hits_in_round(&plan, &q) +
           TYPICAL_FOLDS *
               folding_cost((double)z.columns, r->distance, (double)z.checks, (double)z.columns) /
               2;
}

/* One way to cover a case: a fold, in which each orbit of the case has at least so many words. */
typedef struct {
    group group;
    double words;
} cover;

static scheduled_search *search_for(schedule *s, const request *r, const group *h) {
    scheduled_search *it = s->search;
    for (; it < s->search + s->searches; it++)
        if (it->group.periods == h->periods && it->group.roots == h->roots &&
            it->group.turns == h->turns)
            return it;
    EXPECT(s->searches < MAX_SEARCHES);
    s->searches++;
    it->group = *h;
    if (!fold_by_group(&it->stern.fold, r->code, r->distance, h, r->seed))
        return NULL;
    stern_aim(&it->stern, &r->code->field, r->word.weight);
    it->stern.most_words = SIZE_MAX;
    return it;
}

static double expected_words_in(const scheduled_search *it, const request *r) {
    const cycle_counts cycles = guess_cycles(&it->group, r->word.m);
    const union_counts unions = count_unions(&it->group, &cycles, r->word.weight);
    const double checks = (double)(it->stern.fold.checks + it->stern.fold.free_columns);
    double words = 0;
    for (size_t k = 0; k < LENGTH_OF(unions.log2_sets); k++)
        words += exp2(unions.log2_sets[k] + !it->group.periods - checks);
    return words;
}

/* The search as it would be if it covered the case. A search that is in use keeps its plan. Returns
 * the work that this adds. */
static double extend(scheduled_search *it, const request *r, double words) {
    const puzzle *z = &it->stern.puzzle;
    if (z->columns <= z->checks || z->least > z->most)
        return 0;
    const quarry q = quarry_for(r, z, fmax(1, words), expected_words_in(it, r));
    if (!it->rounds)
        it->stern.plan = plan_round(z, &q);
    if (!it->stern.plan.rows)
        return INFINITY;
    const double margin = group_order(&it->group) == 1 ? WHOLE_CODE_MARGIN : FOLD_MARGIN;
    const double rounds = margin * needed_hits(r) / hits_in_round(&it->stern.plan, &q);
    const double more = fmax(0, rounds - (double)it->rounds);
    it->round_work = work_of_round(&it->stern.plan, &q);
    it->rounds = max_u64(it->rounds, as_work(rounds));
    return more * it->round_work;
}

static bool cover_case(schedule *s, const request *r, const cover *covers, size_t count) {
    scheduled_search *best = NULL, chosen;
    double least = INFINITY;
    for (const cover *c = covers; c < covers + count && least > 0; c++) {
        scheduled_search *it = search_for(s, r, &c->group);
        if (!it)
            return false;
        scheduled_search changed = *it;
        const double more = extend(&changed, r, c->words);
        if (more < INFINITY && (!best || as_work(more) < as_work(least)))
            best = it, chosen = changed, least = more;
    }
    if (best)
        *best = chosen;
    s->work += least;
    return true;
}

/* The stabiliser has no map a x + b, so it is a conjugate of the Frobenius maps of some order. */
static bool cover_frobenius(schedule *s, const request *r, unsigned order) {
    const unsigned m = r->word.m;
    cover covers[MAX_GROUP_M] = {{NO_SYMMETRY, order_of_all_maps(m) / order}};
    size_t count = 1;
    for (unsigned turns = 2; turns <= order; turns++)
        if (order % turns == 0)
            covers[count++] = (cover){{.roots = 1, .turns = turns},
                                      (double)(bit(m / turns) * low_bits(m / turns) * m) / order};
    return cover_case(s, r, covers, count);
}

static double most_periods(const request *r) {
    return may_have_periods(r->distance, r->word.weight) ? (double)bit(lowest_bit(r->word.weight))
                                                         : 1;
}

/* The stabiliser has a map a x + b with a != 1. Those that turn the word about one point have an
 * order that divides w or w - 1. The word's other scalings about that point are in the fold too. */
static bool cover_scalings(schedule *s, const request *r) {
    const unsigned m = r->word.m;
    const uint64_t weight = r->word.weight;
    const uint64_t without_centre = gcd_u64(low_bits(m), weight),
                   with = gcd_u64(low_bits(m), weight - 1);
    const double most = (double)max_u64(without_centre, with);
    for (uint64_t prime = 3, rest = without_centre * with; rest > 1; prime += 2) {
        if (rest % prime)
            continue;
        while (rest % prime == 0)
            rest /= prime;
        const cover covers[] = {{NO_SYMMETRY, order_of_all_maps(m) / (most * most_periods(r) * m)},
                                {{.roots = prime, .turns = 1}, (double)low_bits(m) / most}};
        if (!cover_case(s, r, covers, LENGTH_OF(covers)))
            return false;
    }
    return true;
}

/* The stabiliser has 2^j translations, and no other map a x + b. Then (2^j - 1) 2^m m maps take one
 * of the periods to 1, and the stabiliser has at most 2^j m. */
static bool cover_translations(schedule *s, const request *r) {
    const unsigned m = r->word.m;
    const cover covers[] = {{NO_SYMMETRY, order_of_all_maps(m) / (most_periods(r) * m)},
                            {{.periods = 1, .roots = 1, .turns = 1}, (double)bit(m - 1)}};
    return most_periods(r) == 1 || cover_case(s, r, covers, LENGTH_OF(covers));
}

bool schedule_init(schedule *s, const request *r) {
    EXPECT(r->word.extended && guess_schedule_work(r) < INFINITY);
    *s = (schedule){.seed = r->seed, .hits = WHOLE_CODE_MARGIN * needed_hits(r)};
    for (unsigned order = 1; order <= r->word.m; order++)
        if (r->word.m % order == 0 && !cover_frobenius(s, r, order))
            return false;
    if (!cover_scalings(s, r) || !cover_translations(s, r))
        return false;
    for (scheduled_search *it = s->search; it < s->search + s->searches; it++) {
        it->first_job = s->jobs;
        it->rounds_a_job = it->rounds ? rounds_in_job(it->round_work) : 1;
        s->jobs = capped_sum(s->jobs, divide_up(it->rounds, it->rounds_a_job));
    }
    s->free_hits = (double)s->search[0].rounds * exp2(s->search[0].stern.plan.log2_chance) *
                   order_of_all_maps(r->word.m);
    return true;
}

void schedule_free(schedule *s) {
    for (size_t k = 0; k < s->searches; k++)
        fold_free(&s->search[k].stern.fold);
    s->searches = 0;
}

static const scheduled_search *search_of_job(const schedule *s, uint64_t number, uint64_t *rounds) {
    EXPECT(number < s->jobs);
    const scheduled_search *it = s->search + s->searches - 1;
    while (it->first_job > number)
        it--;
    *rounds = min_u64(it->rounds_a_job, it->rounds - (number - it->first_job) * it->rounds_a_job);
    return it;
}

uint64_t scheduled_work(const schedule *s, uint64_t number) {
    uint64_t rounds;
    const scheduled_search *it = search_of_job(s, number, &rounds);
    return as_work((double)rounds * it->stern.plan.cost);
}

bool run_scheduled_job(const schedule *s, job *j) {
    uint64_t rounds;
    const scheduled_search *it = search_of_job(s, j->number, &rounds);
    return stern_rounds(&it->stern, derive_seed(s->seed, j->number), rounds, j);
}
