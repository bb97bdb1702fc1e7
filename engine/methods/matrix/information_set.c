/* The information-set search of Lee and Brickell. Each round puts the code into
 * systematic form on positions in a random order, and tries every sum of one or two rows. It finds
 * a word if that has at most two ones among the information positions.
 *
 * It needs no algebra, so it serves any length and any weight, above the distance too. */
#include "systematic.h"

#include "engine/methods/method.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"
#include "engine/util/binomials.h"

#include <math.h>

/* With twice as many rows as check bits, the pairs cost about as much as the elimination. */
enum { ROWS_A_CHECK_BIT = 2, FEWEST_ROWS = 64 };

/* The search ends when any given word is expected to have come this often, at one shift or another.
 * The model then misses it with probability e^-30, which is no proof. */
enum { RETIRING_HITS = 30 };

/* Where the model expects less than one word, the cost is that of finding one if it is there, times
 * the odds against. Small codes have words that no random model foresees, so the odds are capped.
 */
enum { WORST_ODDS = 100 };

/* A round stops after this many words, so that a code which is full of them cannot flood it. */
enum { WORDS_A_ROUND = 64 };

typedef struct {
    plain_words words;
    uint64_t positions; /* in a round */
    double round_cost;
    double log2_chance; /* that a round finds a given word */
} model;

typedef struct {
    request request;
    model model;
    uint64_t rounds, last_round;
    systematic *matrix; /* one for each thread */
} search;

/* A word of weight w is found if it has p = 1 or 2 of the k information positions, and w - p of the
 * r check positions:  C(k, p) C(r, w - p) of the C(n, w) ways to lie among the n positions. */
static bool make_model(const request *r, model *m) {
    if (!plain_words_of(r, &m->words))
        return false;
    const uint64_t checks = m->words.checks, weight = m->words.least;
    const uint64_t rows =
        min_u64(m->words.positions - checks, max_u64(ROWS_A_CHECK_BIT * checks, FEWEST_ROWS));
    m->positions = checks + rows;
    m->round_cost = elimination_cost(&m->words, (double)m->positions) +
                    (double)rows * choice_cost(&m->words, (double)rows / 2);
    const double one = log2_binomial(rows, 1) + log2_binomial(checks, weight - 1);
    const double two =
        weight < 2 ? -INFINITY : log2_binomial(rows, 2) + log2_binomial(checks, weight - 2);
    const double larger = fmax(one, two);
    if (isinf(larger))
        return false;
    m->log2_chance = larger + log2(exp2(one - larger) + exp2(two - larger)) -
                     log2_binomial(m->words.positions, weight);
    return true;
}

static bool next_job(void *context, job *j) {
    search *self = context;
    j->number = self->rounds++;
    j->work = as_work(self->model.round_cost);
    return j->number <= self->last_round;
}

/* Positions in a seeded order, without repeats. In a code of full length the elements themselves
 * serve, which needs no logarithms. */
static void draw_matrix(const search *self, uint64_t round, systematic *matrix) {
    const plain_words *words = &self->model.words;
    const uint64_t seed = derive_seed(self->request.seed, round);
    const unsigned bits = highest_bit(words->positions) + 1;
    systematic_clear(matrix);
    for (uint64_t k = 0; matrix->checks + matrix->rows < self->model.positions; k++) {
        const uint64_t drawn = permute(permute(k, seed, bits), mix(seed), bits);
        if (drawn < words->positions)
            systematic_add(matrix,
                           words->cyclic ? drawn + 1 : element_at(self->request.code->logs, drawn));
    }
}

static bool run_job(void *context, job *j, unsigned thread) {
    const search *self = context;
    const plain_words *words = &self->model.words;
    systematic *matrix = &self->matrix[thread];
    uint16_t index[(ROWS_A_CHECK_BIT + 1) * MAX_CHECK_BITS];
    if (!matrix->f && !systematic_init(matrix, &self->request, words, self->model.positions))
        return false;
    draw_matrix(self, j->number, matrix);
    const row_choice none = {.sum = (const uint64_t[MAX_LIMBS]){0}};
    bool fine = complete_choice(matrix, words, none, matrix->rows, index, j);
    for (size_t k = 1; k < matrix->rows && fine && j->words < WORDS_A_ROUND; k++)
        fine = complete_choice(matrix, words, (row_choice){&k, 1, systematic_row(matrix, k)}, k,
                               index, j);
    return fine;
}

static void release(void *context) {
    search *self = context;
    for (unsigned k = 0; k < self->request.threads && self->matrix; k++)
        systematic_free(&self->matrix[k]);
    free(self->matrix);
}

static offer make_offer(const request *r) {
    offer o = {.cost = INFINITY, .scope = SOME_WORDS, .lists_words = true};
    model m;
    if (!make_model(r, &m))
        return o;
    const double log2_shifts = log2(shifts_of_a_word(&m.words));
    const double log2_words = log2_expected_words(&m.words);
    const double finds = exp2(m.log2_chance + fmax(log2_words, log2_shifts));
    const placement_odds odds = m.words.in_place ? (placement_odds){1, 0} : odds_of_placing(r, 1);
    o.in_place = m.words.in_place;
    o.supply = exp2(log2_words - log2_shifts) * fmin(1, odds.fits);
    o.cost = (m.round_cost / fmin(finds, WORDS_A_ROUND) + odds.cost) / fmin(1, odds.fits) *
             fmin(fmax(1, 1 / o.supply), WORST_ODDS);
    return o;
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    static const job_steps steps = {next_job, run_job, release};
    void *context;
    TRY(jobs_open(&steps, sizeof(search), r, &context, s, error));
    search *self = context;
    self->request = *r;
    if (!make_model(r, &self->model))
        return REFUSE(error, "information-set has no hope of such a word");
    /* A word that spans a shortened code has no other shift. A round that is cut short sees less.
     */
    const model *m = &self->model;
    const double shifts = m->words.cyclic ? (double)m->words.positions : 1;
    const double seen =
        fmin(1, WORDS_A_ROUND / exp2(m->log2_chance + log2_expected_words(&m->words)));
    self->last_round = as_work(RETIRING_HITS / fmin(1, exp2(m->log2_chance) * shifts * seen));
    self->matrix = calloc(r->threads, sizeof *self->matrix);
    return self->matrix ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

const method information_set_method = {
    .name = "information-set",
    .summary = "any t, length and weight: a random search by linear algebra, for short codes",
    .needs = "a d of at most 4096",
    .applies = can_be_pooled,
    .searches = true,
    .make_offer = make_offer,
    .open = open_source};
