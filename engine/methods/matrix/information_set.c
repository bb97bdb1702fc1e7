/* Stern's search on the code itself. It needs no algebra, so it serves any length and any weight,
 * above the distance too. */
#include "plain_words.h"

#include "engine/matrix/homes.h"
#include "engine/methods/method.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"
#include "engine/util/binomials.h"
#include "engine/word/canonical.h"

#include <math.h>

/* A round draws from at most so many positions. A code that has more, and still no word on these,
 * is out of this method's reach anyway. */
enum { MOST_POSITIONS = 1 << 14 };

/* The search ends when any given word is expected to have come this often, at one shift or another.
 * The model then misses it with probability e^-30, which is no proof. */
enum { RETIRING_HITS = 30 };

/* Where the model expects less than one word, the cost is that of finding one if it is there, times
 * the odds against. Small codes have words that no random model foresees, so the odds are capped.
 */
enum { WORST_ODDS = 100 };

/* Rounds are cut down to find about the first number of words. A job stops at the second, so that a
 * code with far more words than the model expects cannot flood it. */
enum { WORDS_A_ROUND = 16, WORDS_A_JOB = 256 };

/* A round finds each word with just the model's chance if the checks before the window are
 * independent as they are drawn. With a window of so many, that fails in about one round of a
 * thousand. */
enum { UNIFORM_WINDOW = 10 };

typedef struct {
    plain_words words; /* on the positions that are kept */
    uint64_t all_positions;
    puzzle puzzle;
    quarry quarry;
    round_plan plan;
} model;

typedef struct {
    stern_search stern;
    uint64_t seed, rounds_a_job, job_work, jobs, last_job;
} search;

static void aim_at(model *m, unsigned columns) {
    const double log2_words = log2_binomial(m->puzzle.columns, columns) - (double)m->words.checks;
    m->quarry.least = m->quarry.most = columns;
    m->quarry.log2_words = fmax(log2_words, log2(shifts_of_a_word(&m->words)));
    m->plan = plan_round(&m->puzzle, &m->quarry);
}

/* A uniform search must see every position. Of two weights, the heavier has the more words. */
static bool make_model(const request *r, model *m) {
    plain_words *words = &m->words;
    if (!plain_words_of(r, words))
        return false;
    m->all_positions = words->positions;
    const uint64_t kept = most_columns(words->checks) - 1;
    words->positions = min_u64(words->positions, r->uniform ? kept : min_u64(kept, MOST_POSITIONS));
    words->cyclic &= words->positions == m->all_positions;
    if (r->uniform && !words->cyclic)
        return false;
    m->puzzle = (puzzle){words->positions, words->checks, words->least, words->most};
    m->quarry =
        (quarry){.most_hits = WORDS_A_ROUND,
                 .hit_cost = r->uniform ? 0 : (double)canonical_cost(r->word.m, words->most)};
    /* A round takes four of a word's columns from the halves, and the checks must have room for the
     * rest. */
    const uint64_t rest = words->most - min_u64(words->most, 4);
    if (r->uniform)
        m->quarry.least_window =
            (unsigned)min_u64(UNIFORM_WINDOW, words->checks - min_u64(words->checks, rest));
    aim_at(m, words->most);
    if (!m->plan.rows && m->puzzle.least < words->most)
        aim_at(m, words->least);
    return m->plan.rows;
}

static bool next_job(void *context, job *j) {
    search *self = context;
    j->number = self->jobs++;
    j->work = self->job_work;
    return j->number <= self->last_job;
}

static bool run_job(void *context, job *j, unsigned thread) {
    (void)thread;
    const search *self = context;
    return stern_rounds(&self->stern, derive_seed(self->seed, j->number), self->rounds_a_job, j);
}

static void release(void *context) {
    fold_free(&((search *)context)->stern.fold);
}

static offer make_offer(const request *r) {
    offer o = {.cost = INFINITY, .scope = SOME_WORDS, .lists_words = true};
    model m;
    if (!make_model(r, &m))
        return o;
    const double positions = (double)m.words.positions;
    const double different = exp2(log2_expected_words(&m.words)) / shifts_of_a_word(&m.words);
    const placement_odds odds = m.words.in_place ? (placement_odds){1, 0} : odds_of_placing(r, 1);
    const double useful = different * fmin(1, odds.fits);
    const double find = cost_of_find(&m.plan, &m.quarry);
    o.in_place = m.words.in_place;
    /* Only the words that hold the extension bit are searched for. */
    o.log2_chance = m.plan.log2_chance + log2((double)even_weight(&r->word)) - r->word.m;
    o.supply = r->place.length ? useful : useful / (m.words.most * r->word.m);
    o.cost = (find + odds.cost) / fmin(1, odds.fits) * fmin(fmax(1, 1 / useful), WORST_ODDS);
    if (!r->uniform)
        o.cost += folding_cost(positions, r->distance, (double)m.words.checks, positions);
    return o;
}

/* Positions in a seeded order, without repeats. In a code of full length the elements themselves
 * serve, which needs no logarithms. */
static bool fold_positions(fold *out, const request *r, const model *m) {
    uint64_t *points = calloc(m->words.positions + 1, sizeof *points);
    if (!points)
        return false;
    const uint64_t seed = derive_seed(r->seed, UINT64_MAX);
    const unsigned bits = highest_bit(m->all_positions) + 1;
    const bool full = m->all_positions == r->code->field.mask;
    for (uint64_t k = 0, count = 0; count < m->words.positions; k++) {
        const uint64_t drawn = permute(permute(k, seed, bits), mix(seed), bits);
        if (drawn < m->all_positions)
            points[++count] = full ? drawn + 1 : element_at(r->code->logs, drawn);
    }
    return fold_on_points(out, &r->code->field, r->distance, points, m->words.positions + 1);
}

/* Returns false without memory. */
static bool set_up(stern_search *stern, const request *r, const model *m) {
    if (!fold_positions(&stern->fold, r, m))
        return false;
    stern_aim(stern, &r->code->field, r->word.weight);
    stern->puzzle.least = m->puzzle.least;
    stern->puzzle.most = m->puzzle.most;
    stern->plan = m->plan;
    /* Random positions may have a lower rank than the code. */
    stern->plan.window = (unsigned)min_u64(m->plan.window, stern->puzzle.checks);
    stern->most_words = r->uniform ? 0 : WORDS_A_JOB;
    return true;
}

static bool divide(division *d) {
    const request *r = &d->request;
    model m;
    if (r->word.m > MAX_GROUP_M || !make_model(r, &m))
        return true;
    const double kept = exp2(log2_binomial(m.words.positions, m.quarry.most) -
                             log2_binomial(m.all_positions, m.quarry.most));
    const homeland land = {.order = 1,
                           .cycles = m.words.positions,
                           .in_orbit =
                               kept * (double)(m.all_positions * r->word.weight * r->word.m),
                           .quarry = m.quarry};
    note_unsteered(d, exp2(m.quarry.log2_words) / land.in_orbit, cost_of_find(&m.plan, &m.quarry));
    if (plan_homes(d, &land, &m.puzzle).cost == INFINITY)
        return true;
    stern_search stern = {0};
    const bool fine = set_up(&stern, r, &m) && divide_by_homes(d, &land, &stern);
    fold_free(&stern.fold);
    return fine;
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    static const job_steps steps = {next_job, run_job, release};
    void *context;
    model m;
    TRY(jobs_open(&steps, sizeof(search), r, &context, s, error));
    search *self = context;
    stern_search *stern = &self->stern;
    if (!make_model(r, &m))
        return REFUSE(error, "information-set has no hope of such a word");
    if (!set_up(stern, r, &m))
        return OUT_OF_MEMORY(error);
    stern->in_drawn_order = r->uniform;
    self->seed = r->seed;
    self->rounds_a_job = rounds_in_job(work_of_round(&m.plan, &m.quarry));
    self->job_work = as_work((double)self->rounds_a_job * m.plan.cost);
    /* A word that spans a shortened code has no other shift. */
    const double shifts = m.words.cyclic ? (double)m.words.positions : 1;
    self->last_job = as_work(
        RETIRING_HITS / fmin(1, exp2(m.plan.log2_chance) * shifts * (double)self->rounds_a_job));
    return BCHMIN_OK;
}

const method information_set_method = {
    .name = "information-set",
    .summary = "any t, length and weight: Stern's random search by linear algebra, for short codes",
    .needs = "a d of at most 4096",
    .applies = can_be_pooled,
    .searches = true,
    .samples = true,
    .divide = divide,
    .make_offer = make_offer,
    .open = open_source};
