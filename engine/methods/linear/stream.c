/* The table-free stream.
 *
 * Fix the word's span V, with annihilator P, and write elements modulo V in the low m - j bits.
 * The word V + quadric(a, b) is valid when P(a) and P(b) solve the equations, which is linear in b.
 * The a's are a reduced basis of a subspace whose low i bits are zero, and a solution counts only
 * if its b's have independent low i bits. The word then determines V and the a's, so no class
 * comes twice. A unit is one V and a batch of a's, which are eliminated side by side. */
#include "linear.h"

#include "engine/word/form.h"

#include <math.h>
#include <omp.h>

enum {
    /* A unit eliminates 2^7 systems side by side in 16-bit lanes, and as many bytes in wider ones.
     * With more than FEW_PAIRS, a quarter of that keeps its matrix in the second-level cache. */
    LANE_BITS_OF_A_UNIT = 7,
    LANE_BITS_WITH_MANY_PAIRS = 5,
    FEW_PAIRS = 5,
    MAX_LANES = 1 << LANE_BITS_OF_A_UNIT,
    /* Past 2^12 words, or 2^14 in 64-bit lanes, an elimination costs next to nothing a word, and
     * fresh a's vary the words more than further solutions would. */
    SOLUTIONS_IN_NARROW_LANES = 12,
    /* A round: enough that the wait for the slowest thread is small, and at most a few megabytes.
     */
    UNITS_A_THREAD = 16,
    MAX_UNITS = 1024,
    /* So many units hold more classes than the largest request, and their numbers cannot overflow.
     */
    UNIT_NUMBER_BITS = 56,
    /* The stream is trusted with a request if it expects this many times the classes, and this many
     * more. test_methods.c checks that it then delivers. */
    SPARE_FACTOR = 4,
    SPARE_CLASSES = 1024
};

/* The share of binary matrices that are invertible is above this. */
#define INVERTIBLE 0.288

typedef struct {
    unsigned dimension;
    unsigned block_bits, span_bits; /* a unit's number is a block of a's, then a V */
    size_t lanes;
} unit_layout;

typedef struct {
    uint64_t span[64];
    uint64_t start[MAX_LANES + 1];
    void *a, *solutions;
    uint64_t *members;
} unit;

typedef struct {
    source base;
    const ff_field *f;
    shape word;
    unit_layout layout;
    ff_system system;
    uint8_t slot[FF_MAX_UNKNOWNS];
    expander descriptions;
    uint64_t seed, next, step, end;
    unsigned threads;
    size_t stride, member_words, most_units, units;
    unit *unit;
    buffer *scratch; /* one a thread */
    uint64_t start[MAX_UNITS + 1];
} stream;

int linear_dimension(const shape *word) {
    return (int)word->m - (int)(word->pairs * word->span + word->pairs * (word->pairs + 1) / 2);
}

static unit_layout layout_of(const shape *word) {
    const unsigned i = word->pairs, low = word->m - word->span, a_bits = i * (low - 2 * i);
    const unsigned width_bits = word->m <= 16 ? 0 : word->m <= 32 ? 1 : 2;
    const unsigned lane_bits = (unsigned)min_u64(
        a_bits, (i > FEW_PAIRS ? LANE_BITS_WITH_MANY_PAIRS : LANE_BITS_OF_A_UNIT) - width_bits);
    return (unit_layout){.dimension = (unsigned)min_u64((uint64_t)linear_dimension(word),
                                                        word->m <= 32 ? SOLUTIONS_IN_NARROW_LANES
                                                                      : FF_MAX_SOLUTIONS),
                         .block_bits = a_bits - lane_bits,
                         .span_bits = word->span * low,
                         .lanes = bit(lane_bits)};
}

static uint64_t unit_count(const unit_layout *l) {
    return bit((unsigned)min_u64(l->block_bits + l->span_bits, UNIT_NUMBER_BITS));
}

bool linear_stream_suffices(const request *r) {
    if (r->all || !r->word.pairs || linear_dimension(&r->word) < 1)
        return false;
    const unit_layout l = layout_of(&r->word);
    const uint64_t units = unit_count(&l) / r->shard.count;
    const double expected =
        INVERTIBLE * (double)units * (double)l.lanes * (double)low_bits(l.dimension);
    return expected >= SPARE_FACTOR * (double)divide_up(r->wanted, r->shard.count) + SPARE_CLASSES;
}

/* The b's that are a symmetric matrix times the a's give the zero form. Holding b_k at zero in the
 * pivots of a_1 .. a_k leaves exactly those out. The low bits go last, to be the free ones. */
static void lay_out_columns(stream *self) {
    const unsigned i = self->word.pairs;
    ff_system *system = &self->system;
    *system = (ff_system){.equations = i - 1, .unknowns = i, .solutions = self->layout.dimension};
    unsigned surplus = (unsigned)linear_dimension(&self->word) - self->layout.dimension;
    for (unsigned t = self->word.m - self->word.span; t--;)
        for (unsigned k = 0; k < i; k++) {
            if (t >= i && t <= i + k)
                continue;
            if (surplus) {
                surplus--;
                continue;
            }
            system->column[system->columns].unknown = (uint8_t)k;
            system->column[system->columns++].bit = (uint8_t)t;
        }
    for (unsigned k = 0; k < i; k++)
        self->slot[k] = (uint8_t)(2 + 2 * k);
}

static void draw_unit(const stream *self, uint64_t number, unit *u) {
    const ff_field *f = self->f;
    const unit_layout *l = &self->layout;
    const unsigned i = self->word.pairs, j = self->word.span, low = f->m - j;
    const uint64_t which_span = number & low_bits(l->span_bits);
    const uint64_t block = l->span_bits < 64 ? number >> l->span_bits : 0;
    uint8_t bits[64];
    uint64_t lanes[64] = {0};
    memset(bits, (int)low, j);
    f->ops->draw(lanes, 1, bits, j, true, derive_seed(self->seed, 0), which_span, 1);
    for (unsigned k = 0; k < j; k++)
        u->span[k] = ff_get(f, lanes, k) | bit(low + k);
    memset(bits, (int)(low - 2 * i), i);
    f->ops->draw(u->a, self->stride, bits, i, true, derive_seed(self->seed, 1 + which_span),
                 block * l->lanes, l->lanes);
    for (unsigned k = 0; k < i; k++) {
        void *a = ff_at(f, u->a, k * self->stride);
        ff_scale_batch(f, a, a, bit(2 * i) & f->mask, l->lanes);
        f->ops->add_constant(a, a, bit(i + k), l->lanes);
    }
}

/* Column (k, t) of equation l is A^(2^l) E + A E^(2^l), where A = P(a_k) and E = P(x^t). */
static void build_matrix(const stream *self, const unit *u, void *matrix, void *work) {
    const ff_field *f = self->f;
    const ff_system *system = &self->system;
    const size_t all = system->unknowns * self->stride;
    const unsigned j = self->word.span, low = f->m - j;
    char *image = work, *power = ff_at(f, work, all), *term = ff_at(f, work, 2 * all);
    uint64_t e[64] = {0}, e_power[64] = {0};
    for (unsigned t = 0; t < f->m; t++)
        e[t] = t < low ? bit(t) : u->span[t - low];
    ff_copy(f, image, u->a, all);
    for (unsigned k = f->m; k-- > low;) {
        f->ops->add_constant(term, image, e[k], all);
        ff_mul_batch(f, image, image, term, all);
        annihilate(f, e + k, 1, e, k);
    }
    for (size_t l = 0; l < system->equations; l++) {
        ff_square_batch(f, power, l ? power : image, all);
        for (unsigned t = 0; t < low; t++)
            e_power[t] = ff_frobenius(f, l ? e_power[t] : e[t], 1);
        for (size_t c = 0; c < system->columns; c++) {
            const size_t lane = system->column[c].unknown * self->stride, t = system->column[c].bit;
            f->ops->weighted_sum(f, ff_at(f, matrix, (c * system->equations + l) * self->stride),
                                 ff_at(f, image, lane), power - image,
                                 (uint64_t[]){e_power[t], e[t]}, 2, self->layout.lanes);
        }
    }
}

static bool solve_unit(const stream *self, uint64_t number, unit *u, buffer *scratch) {
    const ff_field *f = self->f;
    const ff_system *system = &self->system;
    const size_t batch = self->stride * f->bytes, lanes = self->layout.lanes;
    const size_t entries = system->columns * system->equations;
    const size_t values = (1 + system->solutions) * system->unknowns * batch;
    if (!u->a && (u->a = allocate_zeroed(values + lanes * self->member_words * sizeof(uint64_t)))) {
        u->solutions = (char *)u->a + system->unknowns * batch;
        u->members = (uint64_t *)((char *)u->a + values);
    }
    if (!u->a ||
        !buffer_reserve(scratch, entries * (batch + FF_VECTOR) + 3 * system->unknowns * batch))
        return false;
    char *matrix = scratch->memory, *work = matrix + entries * batch;
    draw_unit(self, number, u);
    build_matrix(self, u, matrix, work);
    f->ops->solve(system, matrix, u->solutions, self->stride, lanes, work);
    f->ops->mark_invertible(system, u->solutions, self->stride, lanes, u->members, u->start);
    return true;
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    stream *self = (stream *)s;
    const uint64_t candidates = self->layout.lanes << self->layout.dimension;
    const uint64_t classes = candidates / 4 + 1; /* a little below the INVERTIBLE share */
    const size_t units = self->units = min_u64(min_u64(wanted / classes + 1, self->most_units),
                                               divide_up(self->end - self->next, self->step));
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(self->threads) reduction(+ : failures) if (units > 1)
    for (size_t k = 0; k < units; k++)
        failures += !solve_unit(self, self->next + k * self->step, &self->unit[k],
                                &self->scratch[omp_get_thread_num()]);
    if (failures)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < units; k++)
        self->start[k + 1] = self->start[k] + self->unit[k].start[self->layout.lanes];
    self->next += units * self->step;
    s->size = self->start[units];
    s->dry = self->next >= self->end;
    s->tally.trials += units * candidates;
    s->tally.successes += s->size;
    return BCHMIN_OK;
}

static void walk(const source *s, const ff_stencil *stencil, uint64_t first, size_t count,
                 void *rows) {
    const stream *self = (const stream *)s;
    const ff_field *f = self->f;
    const size_t i = self->word.pairs, lanes = self->layout.lanes;
    uint64_t base[MAX_DESCRIPTION] = {0};
    ff_pencil pencil = {.base = base,
                        .stride = self->stride,
                        .dimension = self->layout.dimension,
                        .unknowns = i,
                        .slot = self->slot};
    for (size_t k = entry_holding(self->start, self->units, first); count; k++) {
        const unit *u = &self->unit[k];
        uint64_t index = first - self->start[k];
        memcpy(base + 1 + 2 * i, u->span, self->word.span * sizeof *base);
        for (size_t lane = entry_holding(u->start, lanes, index); count && lane < lanes; lane++) {
            const size_t taken = min_u64(count, u->start[lane + 1] - index);
            for (size_t pair = 0; pair < i; pair++)
                base[1 + 2 * pair] = ff_get(f, u->a, pair * self->stride + lane);
            pencil.solutions = ff_at(f, u->solutions, lane);
            pencil.members = u->members + lane * self->member_words;
            if (taken)
                f->ops->walk(stencil, rows, &pencil, index - u->start[lane], taken);
            rows = ff_at(f, rows, taken * stencil->width);
            index += taken;
            first += taken;
            count -= taken;
        }
    }
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    walk(s, &((const stream *)s)->descriptions.stencil, first, count, rows);
}

static void release(source *s) {
    stream *self = (stream *)s;
    for (size_t k = 0; k < self->most_units && self->unit; k++)
        free(self->unit[k].a);
    for (size_t k = 0; k < self->threads && self->scratch; k++)
        free(self->scratch[k].memory);
    free(self->unit);
    free(self->scratch);
    expander_free(&self->descriptions);
}

bchmin_status linear_stream_open(const request *r, source **s, bchmin_error *error) {
    stream *self = allocate_zeroed(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *s = &self->base;
    const bool ample = linear_stream_suffices(r);
    self->base = (source){.advance = advance,
                          .fetch = fetch,
                          .walk = walk,
                          .release = release,
                          .split = ample,
                          .certain = ample,
                          .span = r->word.span};
    self->f = &r->code->field;
    self->word = r->word;
    self->layout = layout_of(&r->word);
    self->seed = r->seed;
    self->next = ample ? r->shard.index : 0;
    self->step = ample ? r->shard.count : 1;
    self->end = unit_count(&self->layout);
    self->threads = r->threads;
    self->stride = max_u64(self->layout.lanes, FF_VECTOR / self->f->bytes);
    self->member_words = divide_up(bit(self->layout.dimension), 64);
    self->most_units = min_u64((uint64_t)UNITS_A_THREAD * r->threads, MAX_UNITS);
    lay_out_columns(self);
    self->unit = calloc(self->most_units, sizeof *self->unit);
    self->scratch = calloc(r->threads, sizeof *self->scratch);
    if (!self->unit || !self->scratch ||
        !expander_init(&self->descriptions, self->f, &r->word, true))
        return OUT_OF_MEMORY(error);
    return BCHMIN_OK;
}
