#include "stern.h"

#include "engine/word/orbit.h"

/* A job has about this much work: long enough to hide its start, and short enough for a turn. */
#define JOB_WORK (0.001 * WORK_A_SECOND)

/* In a fold with cycles of several sizes, many words have the right number of columns and the wrong
 * weight. The plan does not foresee them, so a job is charged for each, and for each of its
 * columns. */
enum { MISFIT_COST = 100, MISFIT_COLUMN_COST = 10 };

enum { BLOCK = FF_VECTOR / sizeof(uint64_t) };

/* One half and its list. Member 0 is an empty column, so that every sum is one of two members. */
typedef struct {
    size_t members;
    uint32_t *column, *key; /* by member: its place in the fold, and its window */
    uint64_t *limbs, *head; /* by member: all its limbs, and the first */
    uint32_t *end;          /* of each bucket in the list */
    uint64_t *sum;          /* the list: each sum's first limb, */
    uint32_t *pair;         /* and its members, in 16 bits each */
} half;

typedef struct {
    const stern_search *search;
    job *job;
    uint64_t random;
    ff_matrix matrix;
    uint32_t *order;        /* the fold's columns, with those of the matrix first */
    uint32_t *picked;       /* by column of the matrix: the place in `order` that it came from */
    uint32_t *check_column; /* by bit: its pivot's place in the fold */
    ff_pivot *pivots;
    half half[2];
    ff_pair *passed;
    size_t passed_room;
} round_state;

void stern_aim(stern_search *s, const ff_field *f, uint64_t weight) {
    s->ops = ff_limb_ops(f);
    s->weight = weight;
    s->puzzle = (puzzle){.columns = s->fold.matrix.columns, .checks = s->fold.checks};
    columns_in_word(&s->fold, weight, &s->puzzle.least, &s->puzzle.most);
}

uint64_t rounds_in_job(double round_work) {
    return as_work(JOB_WORK / round_work);
}

static void *take(char *base, size_t *used, size_t count, size_t item_bytes) {
    void *array = base ? base + *used : NULL;
    *used += (divide_up(count * item_bytes, FF_VECTOR) + 1) * FF_VECTOR;
    return array;
}

/* Returns the bytes that it needs. With no memory yet, that is all that it is good for. */
static size_t lay_out(round_state *r, char *base) {
    const stern_search *s = r->search;
    const size_t limbs = s->fold.matrix.limbs, drawn = drawn_columns(&s->puzzle, &s->plan);
    size_t used = 0;
    r->matrix = (ff_matrix){.limbs = limbs, .columns = drawn, .stride = stride_for(drawn)};
    r->matrix.limb = take(base, &used, limbs * r->matrix.stride, sizeof(uint64_t));
    r->order = take(base, &used, s->puzzle.columns, sizeof *r->order);
    r->picked = take(base, &used, drawn, sizeof *r->picked);
    r->check_column = take(base, &used, 64 * limbs, sizeof *r->check_column);
    r->pivots = take(base, &used, s->puzzle.checks, sizeof *r->pivots);
    for (size_t side = 0; side < 2; side++) {
        half *h = &r->half[side];
        const size_t members = half_size(&s->plan, side) + 1, sums = list_size(&s->plan, side);
        h->column = take(base, &used, members, sizeof *h->column);
        h->key = take(base, &used, members, sizeof *h->key);
        h->limbs = take(base, &used, members * limbs, sizeof *h->limbs);
        h->head = take(base, &used, members, sizeof *h->head);
        h->end = take(base, &used, bit(s->plan.window) + 1, sizeof *h->end);
        h->sum = take(base, &used, sums, sizeof *h->sum);
        h->pair = take(base, &used, sums, sizeof *h->pair);
    }
    r->passed_room = BLOCK * list_size(&s->plan, 1);
    r->passed = take(base, &used, r->passed_room, sizeof *r->passed);
    return used;
}

/* ---- The matrix and its halves ---- */

static void swap_columns(const round_state *r, size_t a, size_t b) {
    const uint32_t column = r->order[a];
    r->order[a] = r->order[b];
    r->order[b] = column;
}

static void draw_columns(round_state *r) {
    const stern_search *s = r->search;
    const ff_matrix *all = &s->fold.matrix;
    for (size_t c = 0; c < r->matrix.columns; c++) {
        const size_t among = c < s->lead ? s->home : s->puzzle.columns;
        r->picked[c] = (uint32_t)(c + random_below(&r->random, among - c));
        swap_columns(r, c, r->picked[c]);
        for (size_t k = 0; k < all->limbs; k++)
            r->matrix.limb[k * r->matrix.stride + c] = all->limb[k * all->stride + r->order[c]];
    }
}

static void return_columns(const round_state *r) {
    for (size_t c = r->matrix.columns; c--;)
        swap_columns(r, c, r->picked[c]);
}

/* Gives pivot k the bit k. */
static void renumber_checks(round_state *r, size_t rank) {
    const ff_matrix *matrix = &r->matrix;
    for (size_t c = 0; c < matrix->columns; c++) {
        uint64_t column[FF_MAX_LIMBS];
        memset(column, 0, matrix->limbs * sizeof *column);
        for (size_t k = 0; k < rank; k++) {
            const size_t old = r->pivots[k].bit;
            column[k / 64] |= (matrix->limb[old / 64 * matrix->stride + c] >> old % 64 & 1)
                              << k % 64;
        }
        for (size_t k = 0; k < matrix->limbs; k++)
            matrix->limb[k * matrix->stride + c] = column[k];
    }
    for (uint32_t k = 0; k < rank; k++)
        r->pivots[k].bit = k;
}

/* The window is the last checks. Takes the member's limbs as they stand in h->limbs. */
static void add_member(const round_state *r, half *h, uint32_t column) {
    const stern_search *s = r->search;
    const uint64_t *limbs = h->limbs + h->members * r->matrix.limbs;
    const size_t first = s->puzzle.checks - s->plan.window;
    uint64_t key = s->plan.window ? limbs[first / 64] >> first % 64 : 0;
    if (first % 64 + s->plan.window > 64)
        key |= limbs[first / 64 + 1] << (64 - first % 64);
    h->key[h->members] = (uint32_t)key;
    h->head[h->members] = limbs[0];
    h->column[h->members++] = column;
}

static uint64_t *empty_limbs(const round_state *r, const half *h) {
    return memset(h->limbs + h->members * r->matrix.limbs, 0, r->matrix.limbs * sizeof *h->limbs);
}

/* The columns are dealt to the halves in turn. Those of the window's checks are among them: if a
 * word has one, the sum that takes it then has an empty window after all. */
static void deal_columns(round_state *r, size_t rank) {
    const stern_search *s = r->search;
    size_t dealt = 0;
    for (half *h = r->half; h < r->half + 2; h++) {
        h->members = 0;
        empty_limbs(r, h);
        add_member(r, h, 0);
    }
    for (size_t c = 0, k = 0, rows = 0; c < r->matrix.columns; c++) {
        bool wanted;
        if (k < rank && r->pivots[k].column == c) {
            r->check_column[r->pivots[k].bit] = r->order[c];
            wanted = r->pivots[k++].bit >= s->puzzle.checks - s->plan.window;
        } else {
            wanted = rows++ < s->plan.rows;
        }
        if (!wanted)
            continue;
        half *h = &r->half[++dealt % 2];
        for (size_t limb = 0; limb < r->matrix.limbs; limb++)
            h->limbs[h->members * r->matrix.limbs + limb] =
                r->matrix.limb[limb * r->matrix.stride + c];
        add_member(r, h, r->order[c]);
    }
}

/* How many sums each bucket gets. Where buckets are few, that follows from how many members have
 * each window, and the sums need not be gone through. */
static void count_sums(const half *h, const round_plan *plan) {
    enum { FEW_BUCKETS = 64 };
    const size_t buckets = bit(plan->window), firsts = plan->depth == 1 ? 1 : h->members;
    uint32_t *restrict count = memset(h->end, 0, buckets * sizeof *count);
    if (firsts > 1 && buckets <= FEW_BUCKETS) {
        uint32_t with[FEW_BUCKETS] = {0};
        for (size_t a = 0; a < h->members; a++)
            with[h->key[a]]++;
        for (size_t a = 0; a < buckets; a++)
            for (size_t b = 0; b < buckets && with[a]; b++)
                count[b] += with[a] * with[a ^ b];
        count[0] -= (uint32_t)h->members;
        for (size_t b = 0; b < buckets; b++)
            count[b] /= 2;
    } else {
        for (size_t a = 0; a < firsts; a++)
            for (size_t b = a + 1; b < h->members; b++)
                count[h->key[a] ^ h->key[b]]++;
    }
    count[0]++;
}

/* A counting sort of the empty sum, and the sums of members a < b, by their windows. */
static void list_sums(half *h, const round_plan *plan) {
    const uint32_t *restrict key = h->key;
    const uint64_t *restrict head = h->head;
    uint32_t *restrict next = h->end, *restrict pair = h->pair;
    uint64_t *restrict sum = h->sum;
    const size_t members = h->members, firsts = plan->depth == 1 ? 1 : members;
    for (uint32_t bucket = 0, before = 0; bucket < bit(plan->window); bucket++) {
        before += next[bucket];
        next[bucket] = before - next[bucket];
    }
    sum[0] = pair[0] = 0;
    next[0] = 1;
    for (size_t a = 0; a < firsts; a++)
        for (size_t b = a + 1; b < members; b++) {
            const uint32_t at = next[key[a] ^ key[b]]++;
            sum[at] = head[a] ^ head[b];
            pair[at] = (uint32_t)(a << 16 | b);
        }
}

/* ---- Pairs ---- */

static bool keep_word(const round_state *r, const uint32_t *columns, size_t count) {
    const stern_search *s = r->search;
    job *j = r->job;
    uint64_t *word = NULL;
    if (s->most_words && !(word = job_room(j, s->weight)))
        return false;
    const bool right = fold_word(&s->fold, columns, count, s->weight, word);
    j->tally.successes += right;
    j->words += right && word;
    j->work += right ? 0 : MISFIT_COST + MISFIT_COLUMN_COST * count;
    return true;
}

/* Returns false without memory. */
static bool examine_pair(const round_state *r, uint32_t left, uint32_t right) {
    const puzzle *z = &r->search->puzzle;
    const size_t limbs = r->matrix.limbs;
    const uint32_t member[] = {left >> 16, left & UINT16_MAX, right >> 16, right & UINT16_MAX};
    const uint64_t *a = r->half[0].limbs + member[0] * limbs,
                   *b = r->half[0].limbs + member[1] * limbs;
    const uint64_t *c = r->half[1].limbs + member[2] * limbs,
                   *d = r->half[1].limbs + member[3] * limbs;
    size_t count = (size_t) !!member[0] + !!member[1] + !!member[2] + !!member[3];
    count += r->search->ops->ones_in_four(a, b, c, d, limbs, z->most);
    if (count > z->most || count < z->least)
        return true;
    uint32_t columns[MAX_ORBIT_WEIGHT];
    count = 0;
    for (size_t k = 0; k < LENGTH_OF(member); k++)
        if (member[k])
            columns[count++] = r->half[k / 2].column[member[k]];
    for (size_t k = 0; k < limbs; k++)
        for (uint64_t rest = a[k] ^ b[k] ^ c[k] ^ d[k]; rest; rest &= rest - 1)
            columns[count++] = r->check_column[64 * k + lowest_bit(rest)];
    return keep_word(r, columns, count);
}

static bool job_is_full(const round_state *r) {
    return r->search->most_words && r->job->words >= r->search->most_words;
}

static bool pair_lists(const round_state *r) {
    const stern_search *s = r->search;
    const half *left = &r->half[0], *right = &r->half[1];
    for (size_t bucket = 0, a = 0, b = 0; bucket < bit(s->plan.window); b = right->end[bucket++]) {
        const size_t a_end = left->end[bucket], b_count = right->end[bucket] - b;
        while (a < a_end && b_count) {
            const size_t all = a_end - a;
            const size_t a_count = all * b_count <= r->passed_room ? all : BLOCK;
            const size_t passed = s->ops->light_pairs(r->passed, left->sum + a, a_count,
                                                      right->sum + b, b_count, s->plan.filter);
            for (const ff_pair *p = r->passed; p < r->passed + passed; p++) {
                if (!examine_pair(r, left->pair[a + p->a], right->pair[b + p->b]))
                    return false;
                if (job_is_full(r))
                    return true;
            }
            a += a_count;
        }
        a = a_end;
    }
    return true;
}

bool stern_rounds(const stern_search *s, uint64_t seed, uint64_t rounds, job *j) {
    EXPECT(s->plan.rows && s->weight <= MAX_ORBIT_WEIGHT);
    round_state r = {.search = s, .job = j, .random = seed};
    if (!buffer_reserve(j->space, lay_out(&r, NULL)))
        return false;
    lay_out(&r, j->space->memory);
    memset(r.matrix.limb, 0, r.matrix.limbs * r.matrix.stride * sizeof(uint64_t));
    for (uint32_t c = 0; c < s->puzzle.columns; c++)
        r.order[c] = s->order ? s->order[c] : c;
    for (; rounds && !job_is_full(&r); rounds--, j->tally.trials++) {
        draw_columns(&r);
        const size_t rank = s->ops->reduce_matrix(&r.matrix, r.pivots);
        if (s->in_drawn_order)
            renumber_checks(&r, rank);
        deal_columns(&r, rank);
        for (half *h = r.half; h < r.half + 2; h++) {
            count_sums(h, &s->plan);
            list_sums(h, &s->plan);
        }
        if (!pair_lists(&r))
            return false;
        if (s->lead)
            return_columns(&r);
    }
    return true;
}
