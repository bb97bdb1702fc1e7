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
#include "plain_words.h"

#include "engine/matrix/fold.h"
#include "engine/methods/method.h"
#include "engine/stream/jobs.h"
#include "engine/stream/placement.h"
#include "engine/stream/pool.h"
#include "engine/util/binomials.h"
#include "engine/word/canonical.h"

#include <math.h>

/* A job has about this much work: long enough to hide its start, and short enough for a turn. */
#define JOB_WORK (0.0005 * WORK_A_SECOND)

/* The work of listing a word of a shortened code and finding it in a table; of trying the rows
 * below one prefix; and of each limb of those. The last two were fitted to codes of length 80 to
 * 580. */
enum { FIND_COST = 2000, PREFIX_COST = 40 };
#define SCAN_LIMB_COST 1.6

/* Sums of more rows than this would be past FINISH_LIMIT in any code that has so many. */
enum { MAX_ROWS_IN_A_SUM = 64, MAX_LIMBS = MAX_FOLD_CHECKS / 64 };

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
    fold code;      /* its columns are the check positions, and then one for each row */
    uint64_t *rows; /* the limbs of those, side by side */
    bool begun;
    size_t size;    /* of the next job's prefixes */
    uint64_t first; /* the number of its first one */
} search;

/* How many rows lie below a prefix, on average. */
static double rows_below(const model *m, size_t size) {
    return (double)(m->free_rows - size) / (double)(size + 1);
}

static double prefix_cost(const model *m, size_t size) {
    return PREFIX_COST + rows_below(m, size) * SCAN_LIMB_COST * (double)limbs_for(m->words.checks);
}

static double matrix_cost(const request *r, const plain_words *words) {
    const double positions = (double)words->positions;
    return folding_cost(positions, r->distance, (double)words->checks, positions);
}

static bool make_model(const request *r, model *m) {
    plain_words *words = &m->words;
    if (!plain_words_of(r, words) || words->positions >= most_columns(words->checks))
        return false;
    const uint64_t rows = words->positions - words->checks;
    m->free_rows = rows - !words->cyclic;
    m->prefix_sizes = min_u64(
        words->cyclic ? words->most * rows / words->positions : words->most - 1, m->free_rows);
    m->cost = matrix_cost(r, words);
    for (size_t size = 0; size < m->prefix_sizes && m->cost <= FINISH_LIMIT; size++)
        m->cost += (double)binomial(m->free_rows, size) * prefix_cost(m, size);
    return m->cost <= FINISH_LIMIT;
}

static uint64_t prefixes_in_job(const model *m, size_t size, uint64_t first) {
    const uint64_t most = as_work(JOB_WORK / prefix_cost(m, size));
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
    j->work = as_work((double)count * prefix_cost(m, self->size));
    self->begun = true;
    if ((self->first += count) == binomial(m->free_rows, self->size)) {
        self->size++;
        self->first = 0;
    }
    return true;
}

static const uint64_t *row_at(const search *self, size_t k) {
    return self->rows + k * self->code.matrix.limbs;
}

/* Some rows, and their sum. */
typedef struct {
    const size_t *row;
    size_t count;
    const uint64_t *sum;
} row_choice;

static bool keep_word(const search *self, row_choice chosen, size_t last, job *j) {
    const size_t checks = self->code.checks, weight = self->request.word.weight;
    uint32_t columns[MAX_ORBIT_WEIGHT];
    size_t count = 0;
    columns[count++] = (uint32_t)(checks + last);
    for (size_t k = 0; k < chosen.count; k++)
        columns[count++] = (uint32_t)(checks + chosen.row[k]);
    for (size_t limb = 0; limb < self->code.matrix.limbs; limb++)
        for (uint64_t rest = chosen.sum[limb] ^ row_at(self, last)[limb]; rest; rest &= rest - 1)
            columns[count++] = (uint32_t)(64 * limb + lowest_bit(rest));
    uint64_t *word = job_room(j, weight);
    j->words += word && fold_word(&self->code, columns, count, weight, word);
    return word;
}

/* Tries each row from `first` up to `end` as one more. Returns false without memory. */
static bool complete_choice(const search *self, row_choice chosen, size_t first, size_t end,
                            uint16_t *index, job *j) {
    const plain_words *words = &self->model.words;
    const unsigned rows = (unsigned)chosen.count + 1;
    if (rows > words->most)
        return true;
    const size_t found = self->request.code->field.ops->sums_of_weight(
        index, chosen.sum, row_at(self, first), self->code.matrix.limbs, end - first,
        words->least > rows ? words->least - rows : 0, words->most - rows);
    j->tally.trials += end - first;
    j->tally.successes += found;
    for (size_t k = 0; k < found; k++)
        if (!keep_word(self, chosen, first + index[k], j))
            return false;
    return true;
}

/* In the matrix, the last row of a shortened code comes after the free rows. */
static bool try_last_row_alone(const search *self, uint16_t *index, job *j) {
    const row_choice none = {.sum = (const uint64_t[MAX_LIMBS]){0}};
    return complete_choice(self, none, self->model.free_rows, self->model.free_rows + 1, index, j);
}

/* sums[k] is the sum of the rows from place k of the list on, so a step redoes only the first few.
 */
static bool try_prefixes(const search *self, uint16_t *index, job *j) {
    const model *m = &self->model;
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
            for (size_t limb = 0; limb < self->code.matrix.limbs; limb++)
                sums[k][limb] = sums[k + 1][limb] ^ row_at(self, rows[k])[limb];
        if (!complete_choice(self, (row_choice){rows, listed, sums[0]}, 0, rows[0], index, j))
            return false;
        if (left > 1)
            changed = next_subset(size, rows);
    }
    return true;
}

static bool run_job(void *context, job *j, unsigned thread) {
    (void)thread;
    const search *self = context;
    uint16_t *index = malloc(self->model.words.positions * sizeof *index);
    bool fine = index != NULL;
    if (fine && !j->kind && !self->model.words.cyclic)
        fine = try_last_row_alone(self, index, j);
    if (fine && j->kind < self->model.prefix_sizes)
        fine = try_prefixes(self, index, j);
    free(index);
    return fine;
}

static void release(void *context) {
    search *self = context;
    fold_free(&self->code);
    free(self->rows);
}

/* Any r positions in a row are check positions. The seed orders the free rows. */
static bool build_matrix(search *self) {
    const bchmin_code *code = self->request.code;
    const model *m = &self->model;
    const uint64_t checks = m->words.checks, seed = derive_seed(self->request.seed, 0);
    const size_t rows = m->words.positions - checks, limbs = limbs_for(checks);
    const unsigned bits = highest_bit(m->words.positions) + 1;
    uint64_t *points = calloc(m->words.positions + 1, sizeof *points), *next = points + 1;
    if (!points)
        return false;
    for (uint64_t k = 0; k < checks; k++)
        *next++ = ff_pow(&code->field, code->generator, k);
    for (uint64_t k = 0; next <= points + checks + m->free_rows; k++)
        if (permute(k, seed, bits) < m->free_rows)
            *next++ = ff_pow(&code->field, code->generator, checks + permute(k, seed, bits));
    if (!m->words.cyclic)
        *next = ff_pow(&code->field, code->generator, m->words.positions - 1);
    if (!fold_on_points(&self->code, &code->field, self->request.distance, points,
                        m->words.positions + 1) ||
        !(self->rows = calloc(rows, limbs * sizeof *self->rows)))
        return false;
    EXPECT(self->code.checks == checks);
    const ff_matrix *matrix = &self->code.matrix;
    for (size_t k = 0; k < rows * limbs; k++)
        self->rows[k] = matrix->limb[k % limbs * matrix->stride + checks + k / limbs];
    return true;
}

static offer make_offer(const request *r) {
    offer o = {.cost = INFINITY, .scope = EVERY_WORD, .lists_words = true};
    model m;
    if (!make_model(r, &m))
        return o;
    const double different = exp2(log2_expected_words(&m.words)) / shifts_of_a_word(&m.words);
    const placement_odds odds = m.words.in_place ? (placement_odds){1, 0} : odds_of_placing(r, 1);
    o.in_place = m.words.in_place;
    const double useful = different * fmin(1, odds.fits);
    o.supply = r->place.length ? useful : useful / (m.words.most * r->word.m);
    /* A word may come at as many shifts as it has points. */
    const uint64_t find = r->place.length ? FIND_COST : canonical_cost(r->word.m, m.words.most);
    o.whole_cost = m.cost + different * m.words.most * ((double)find + odds.cost);
    o.cost = matrix_cost(r, &m.words) + o.whole_cost / fmax(1, useful);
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
    return build_matrix(self) ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

const method exhaustive_method = {
    .name = "exhaustive",
    .summary = "small codes: every word of the weight, with a proof that there are no others",
    .needs = "a d of at most 4096",
    .applies = can_be_pooled,
    .searches = true,
    .make_offer = make_offer,
    .open = open_source};
