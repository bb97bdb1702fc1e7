/* Every word of a given weight, up to shifts, by trying all small sums of the generator matrix's
 * rows. With n positions, of which the last k are the information positions, a word of weight w has
 * a shift that uses few rows:
 *
 * - In a cyclic code, the n shifts have w k ones among the information positions in all. So some
 *   shift has at most w k / n.
 * - In a shortened code, slide the word up to the last position. It then uses the last row, and at
 *   most w - 1 others.
 *
 * So when this method runs dry, that proves that it has found them all. */
#include "systematic.h"

#include "engine/methods/method.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"
#include "engine/util/binomials.h"

#include <math.h>

/* A job has about this much work: long enough to hide its start, and short enough for a turn. */
#define JOB_WORK (0.0005 * WORK_A_SECOND)

/* The work of listing a word and finding it in a table. It may come at as many shifts as it has
 * points. */
enum { FIND_COST = 2000 };

/* Sums of more rows than this would be past FINISH_LIMIT in any code that has so many. */
enum { MAX_ROWS_IN_A_SUM = 64 };

/* A sum is the last row of a shortened code, a prefix of free rows, and one more below those. */
typedef struct {
    plain_words words;
    size_t free_rows;
    size_t prefix_sizes; /* from 0 to one less than this */
    double cost;
} model;

typedef struct {
    request request;
    model model;
    systematic matrix;
    bool begun;
    size_t size;    /* of the next job's prefixes */
    uint64_t first; /* the number of its first one */
} search;

/* How many rows lie below a prefix, on average. */
static double rows_below(const model *m, size_t size) {
    return (double)(m->free_rows - size) / (double)(size + 1);
}

static bool make_model(const request *r, model *m) {
    plain_words *words = &m->words;
    if (!plain_words_of(r, words) || words->positions > MAX_POSITIONS)
        return false;
    const uint64_t rows = words->positions - words->checks;
    m->free_rows = rows - !words->cyclic;
    m->prefix_sizes = min_u64(
        words->cyclic ? words->most * rows / words->positions : words->most - 1, m->free_rows);
    m->cost = elimination_cost(words, (double)words->positions);
    for (size_t size = 0; size < m->prefix_sizes && m->cost <= FINISH_LIMIT; size++)
        m->cost += (double)binomial(m->free_rows, size) * choice_cost(words, rows_below(m, size));
    return m->cost <= FINISH_LIMIT;
}

static uint64_t prefixes_in_job(const model *m, size_t size, uint64_t first) {
    const uint64_t most = as_work(JOB_WORK / choice_cost(&m->words, rows_below(m, size)));
    return min_u64(most, binomial(m->free_rows, size) - first);
}

/* Job 0 also tries the last row alone, so it runs even if there are no prefixes. */
static bool next_job(void *context, job *j) {
    search *self = context;
    const model *m = &self->model;
    if (self->begun && self->size >= m->prefix_sizes)
        return false;
    const uint64_t count = prefixes_in_job(m, self->size, self->first);
    j->kind = self->size;
    j->number = self->first;
    j->work = as_work((double)count * choice_cost(&m->words, rows_below(m, self->size)));
    self->begun = true;
    if ((self->first += count) == binomial(m->free_rows, self->size)) {
        self->size++;
        self->first = 0;
    }
    return true;
}

/* In the matrix, the last row of a shortened code comes after the free rows. */
static bool try_last_row_alone(const search *self, uint16_t *index, job *j) {
    const row_choice none = {.sum = (const uint64_t[MAX_LIMBS]){0}};
    systematic last = self->matrix;
    last.row = systematic_row(&self->matrix, self->model.free_rows);
    last.row_element += self->model.free_rows;
    return complete_choice(&last, &self->model.words, none, 1, index, j);
}

/* sums[k] is the sum of the rows from place k of the list on, so a step redoes only the first few.
 */
static bool try_prefixes(const search *self, uint16_t *index, job *j) {
    const model *m = &self->model;
    const systematic *matrix = &self->matrix;
    const size_t size = j->kind, listed = size + !m->words.cyclic;
    size_t rows[MAX_ROWS_IN_A_SUM + 1];
    uint64_t sums[MAX_ROWS_IN_A_SUM + 2][MAX_LIMBS];
    EXPECT(size < MAX_ROWS_IN_A_SUM);
    subset_at(j->number, m->free_rows, size, rows);
    rows[size] = m->free_rows;
    memset(sums[listed], 0, sizeof *sums);
    size_t changed = listed;
    for (uint64_t left = prefixes_in_job(m, size, j->number); left; left--) {
        for (size_t k = changed; k--;)
            for (size_t limb = 0; limb < matrix->limbs; limb++)
                sums[k][limb] = sums[k + 1][limb] ^ systematic_row(matrix, rows[k])[limb];
        if (!complete_choice(matrix, &m->words, (row_choice){rows, listed, sums[0]}, rows[0], index,
                             j))
            return false;
        if (left > 1)
            changed = next_subset(size, rows);
    }
    return true;
}

static bool run_job(void *context, job *j, unsigned thread) {
    (void)thread;
    const search *self = context;
    uint16_t *index = malloc(self->matrix.rows * sizeof *index);
    bool fine = index != NULL;
    if (fine && !j->kind && !self->model.words.cyclic)
        fine = try_last_row_alone(self, index, j);
    if (fine && j->kind < self->model.prefix_sizes)
        fine = try_prefixes(self, index, j);
    free(index);
    return fine;
}

static void release(void *context) {
    systematic_free(&((search *)context)->matrix);
}

/* Any r positions in a row are check positions. The seed orders the free rows. */
static void build_matrix(search *self) {
    const bchmin_code *code = self->request.code;
    const model *m = &self->model;
    const uint64_t checks = m->words.checks, seed = derive_seed(self->request.seed, 0);
    const unsigned bits = highest_bit(m->words.positions) + 1;
    for (uint64_t k = 0; k < checks; k++)
        systematic_add(&self->matrix, ff_pow(&code->field, code->generator, k));
    for (uint64_t k = 0; self->matrix.rows < m->free_rows; k++)
        if (permute(k, seed, bits) < m->free_rows)
            systematic_add(&self->matrix,
                           ff_pow(&code->field, code->generator, checks + permute(k, seed, bits)));
    if (!m->words.cyclic)
        systematic_add(&self->matrix,
                       ff_pow(&code->field, code->generator, m->words.positions - 1));
    EXPECT(self->matrix.checks == checks && self->matrix.rows == m->words.positions - checks);
}

static offer make_offer(const request *r) {
    offer o = {.cost = INFINITY, .scope = EVERY_WORD, .lists_words = true};
    model m;
    if (!make_model(r, &m))
        return o;
    const double different = exp2(log2_expected_words(&m.words)) / shifts_of_a_word(&m.words);
    const placement_odds odds = m.words.in_place ? (placement_odds){1, 0} : odds_of_placing(r, 1);
    o.in_place = m.words.in_place;
    o.supply = different * fmin(1, odds.fits);
    o.whole_cost = m.cost + different * m.words.most * (FIND_COST + odds.cost);
    o.cost =
        elimination_cost(&m.words, (double)m.words.positions) + o.whole_cost / fmax(1, o.supply);
    return o;
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    static const job_steps steps = {next_job, run_job, release};
    void *context;
    TRY(jobs_open(&steps, sizeof(search), r, &context, s, error));
    search *self = context;
    self->request = *r;
    if (!make_model(r, &self->model))
        return REFUSE(error, "this code is too large for an exhaustive search");
    if (!systematic_init(&self->matrix, r, &self->model.words, self->model.words.positions))
        return OUT_OF_MEMORY(error);
    build_matrix(self);
    return BCHMIN_OK;
}

const method exhaustive_method = {
    .name = "exhaustive",
    .summary = "small codes: every word of the weight, with a proof that there are no others",
    .needs = "a d of at most 4096",
    .applies = can_be_pooled,
    .searches = true,
    .make_offer = make_offer,
    .open = open_source};
