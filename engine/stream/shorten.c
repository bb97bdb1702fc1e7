/* The threads look through each class's translates and Frobenius images for words that can be
 * placed. Those are stored once each, up to shifts, and handed out in three phases:
 *   1. one shift of each of the first `varied` words;
 *   2. their other shifts, in turns;
 *   3. every shift of each later word. */
#include "shorten.h"

#include "engine/planner/reach.h"
#include "engine/util/keyset.h"
#include "engine/word/translate.h"
#include "placement.h"

#include <math.h>

enum { PIECE = 8, MAX_CLASSES = 4096 };

typedef struct {
    source base;
    request request;
    source *inner;
    placer placer;
    row_reader reader;
    unsigned empty_arcs;
    bool first_hit_only, no_slides;
    uint64_t inner_at;
    size_t classes, most_classes; /* looked through at once */
    buffer class_rows, hits;      /* for each translate, the Frobenius images that can be placed */
    keyset seen;
    uint32_t *gaps; /* of the stored words */
    uint64_t stored, room, varied;
    uint64_t at, turn, slide;
    bool turn_gave, past_turns;
} shortener;

static size_t translates_of(const shortener *self) {
    return (self->placer.points + 1) >> self->inner->span;
}

static void translate_positions(const shortener *self, const void *row, size_t t, uint32_t *out) {
    const bchmin_code *code = self->request.code;
    const translator plain = {&code->field, {.weight = self->placer.points}, false};
    uint64_t moved[MAX_PLACED_WEIGHT / 2];
    translate_row(&plain, row, t, 1, moved);
    positions_of(code->logs, out, moved, self->placer.points);
}

static void doubled_gaps(const shortener *self, const uint32_t *positions, unsigned doublings,
                         uint32_t *gap) {
    const ff_field *f = &self->request.code->field;
    uint64_t doubled[MAX_PLACED_WEIGHT];
    for (size_t k = 0; k < self->placer.points; k++) {
        const uint64_t wide = (uint64_t)positions[k] << doublings;
        doubled[k] = (wide | wide >> f->m) & f->mask;
    }
    gaps_of(&self->placer, doubled, gap);
}

static void look_through(const shortener *self, const void *row, uint32_t *hits) {
    const ff_field *f = &self->request.code->field;
    uint32_t positions[MAX_PLACED_WEIGHT], gap[MAX_PLACED_WEIGHT];
    memset(hits, 0, translates_of(self) * sizeof *hits);
    for (size_t t = 0; t < translates_of(self); t++) {
        translate_positions(self, row, t, positions);
        uint32_t maybe =
            f->ops->gapped_doublings(positions, self->placer.points, f->m, self->empty_arcs);
        for (; maybe; maybe &= maybe - 1) {
            doubled_gaps(self, positions, lowest_bit(maybe), gap);
            if (!count_placements(&self->placer, gap))
                continue;
            hits[t] |= maybe & -maybe;
            if (self->first_hit_only)
                return;
        }
    }
}

static bchmin_status store(shortener *self, const uint32_t *gap, bchmin_error *error) {
    const size_t bytes = self->placer.points * sizeof *gap;
    key_state state;
    if (!keyset_add(&self->seen, gap, self->base.split ? self->request.shard : UNSHARDED, &state, NULL))
        return OUT_OF_MEMORY(error);
    self->base.tally.successes += state != KEY_LEFT_OUT;
    self->base.tally.duplicates += state == KEY_REPEAT;
    if (state != KEY_NEW)
        return BCHMIN_OK;
    if (self->stored == self->room) {
        uint32_t *grown = realloc(self->gaps, (self->room + self->room / 4 + 64) * bytes);
        if (!grown)
            return OUT_OF_MEMORY(error);
        self->gaps = grown;
        self->room += self->room / 4 + 64;
    }
    memcpy(self->gaps + self->stored++ * self->placer.points, gap, bytes);
    return BCHMIN_OK;
}

/* The table and the list each hold every word, so each gets half the memory. */
static bool is_full(const shortener *self) {
    return self->stored >= keyset_capacity(&self->seen, self->request.memory / 2);
}

static bchmin_status store_hits(shortener *self, size_t classes, bchmin_error *error) {
    uint32_t positions[MAX_PLACED_WEIGHT], gap[MAX_PLACED_WEIGHT];
    const size_t translates = translates_of(self);
    size_t hits = 0;
    for (size_t k = 0; k < classes * translates; k++) {
        uint32_t images = ((const uint32_t *)self->hits.memory)[k];
        if (images)
            translate_positions(
                self, (char *)self->class_rows.memory + k / translates * self->reader.row_bytes,
                k % translates, positions);
        for (; images && !is_full(self); images &= images - 1, hits++) {
            doubled_gaps(self, positions, lowest_bit(images), gap);
            TRY(store(self, gap, error));
        }
    }
    if (hits < 4096)
        self->classes = min_u64(2 * self->classes, self->most_classes);
    return BCHMIN_OK;
}

static bool inner_is_spent(const shortener *self) {
    return self->inner->dry && self->inner_at == self->inner->size;
}

static bchmin_status search(shortener *self, bchmin_error *error) {
    source *inner = self->inner;
    if (is_full(self))
        return FAIL(error, BCHMIN_INCOMPLETE, "the table of duplicates is full; raise --memory");
    if (self->inner_at == inner->size) {
        TRY(inner->advance(inner, self->most_classes, error));
        self->inner_at = 0;
    }
    const size_t classes = min_u64(self->classes, inner->size - self->inner_at);
    const size_t row_bytes = self->reader.row_bytes, translates = translates_of(self);
    if (!buffer_reserve(&self->class_rows,
                        classes * (row_bytes + self->reader.scratch_bytes) + FF_SLACK) ||
        !buffer_reserve(&self->hits, classes * translates * sizeof(uint32_t)))
        return OUT_OF_MEMORY(error);
    char *rows = self->class_rows.memory;
    if (classes)
        row_reader_read(&self->reader, inner, self->inner_at, classes, rows,
                        rows + divide_up(classes * row_bytes, FF_VECTOR) * FF_VECTOR + FF_VECTOR);
#pragma omp parallel for schedule(dynamic, PIECE)                                                  \
    num_threads(self->request.threads) if (classes > PIECE)
    for (size_t k = 0; k < classes; k++)
        look_through(self, rows + k * row_bytes, (uint32_t *)self->hits.memory + k * translates);
    self->inner_at += classes;
    self->base.tally.trials += classes * translates * self->request.word.m;
    return store_hits(self, classes, error);
}

/* Appends shift number `slide` of the word at hand, in a seeded rotation, if it has so many. */
static bool append_slide(shortener *self, uint64_t slide) {
    const bchmin_code *code = self->request.code;
    const uint32_t *gap = self->gaps + self->at * self->placer.points;
    const uint64_t count = count_placements(&self->placer, gap);
    if (slide >= count)
        return false;
    uint64_t positions[MAX_PLACED_WEIGHT + 1];
    place_word(&self->placer, gap,
               (derive_seed(self->request.seed, self->at) % count + slide) % count, positions);
    positions[self->placer.points] = code->field.mask;
    const size_t weight = self->request.word.weight;
    for (size_t k = 0; k < weight; k++)
        ff_put(&code->field, self->base.rows, self->base.size * weight + k,
               element_at(code->logs, positions[k]));
    self->base.size++;
    return true;
}

/* Moves on by one word. Returns false if that takes more stored words. */
static bool hand_out(shortener *self) {
    if (self->past_turns) {
        if (self->at == self->stored)
            return false;
        if (!append_slide(self, self->slide++))
            self->at++, self->slide = 0;
        return true;
    }
    if (self->at < min_u64(self->stored, self->varied)) {
        self->turn_gave |= append_slide(self, self->turn);
        self->at++;
        return true;
    }
    if (self->no_slides || (self->at < self->varied && !inner_is_spent(self)))
        return false;
    self->past_turns = !self->turn_gave;
    self->at = self->past_turns ? self->at : 0;
    self->turn_gave = false;
    self->turn++;
    return true;
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    shortener *self = (shortener *)s;
    const uint64_t most = min_u64(wanted, ROUND_ELEMENTS / self->request.word.weight);
    s->size = 0;
    bool more = true;
    for (size_t steps = 0; more && s->size < most && steps < ROUND_ELEMENTS; steps++)
        more = hand_out(self);
    if (more || s->size)
        return BCHMIN_OK;
    s->dry = inner_is_spent(self);
    return s->dry ? BCHMIN_OK : search(self, error);
}

static void release(source *s) {
    shortener *self = (shortener *)s;
    source_close(self->inner);
    expander_free(&self->reader.expander);
    keyset_free(&self->seen);
    free(self->class_rows.memory);
    free(self->hits.memory);
    free(self->gaps);
}

request request_for_candidates(const request *r) {
    request candidates = *r;
    candidates.word = shape_of(r->word.m, even_weight(&r->word) - 1);
    candidates.no_scalings = true;
    candidates.wanted = COUNT_LIMIT;
    candidates.shard = UNSHARDED;
    return candidates;
}

/* Where words are cheap and plentiful, each comes from a class of its own. Where they are dear,
 * about two seconds go into different ones, and shifts make up the rest. */
static void choose_variety(shortener *self, const struct method *named, translates slides) {
    const request *r = &self->request;
    const reach estimate = estimate_reach(r, named);
    const double wanted = (double)r->wanted;
    self->first_hit_only = !named && wanted * estimate.seconds < 1 && estimate.orbits > 64 * wanted;
    self->no_slides = slides == TRANSLATES_ONE;
    self->past_turns = slides == TRANSLATES_ALL;
    self->varied = self->no_slides ? COUNT_LIMIT : (uint64_t)fmax(32, 2 / estimate.seconds);
}

bchmin_status shorten_source(const request *r, const struct method *named, translates slides,
                             source **s, bchmin_error *error) {
    shortener *self = allocate_zeroed(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    const ff_field *f = &r->code->field;
    self->inner = *s;
    *s = &self->base;
    self->base = (source){.advance = advance,
                          .fetch = fetch_held,
                          .row_bytes = r->word.weight * f->bytes,
                          .release = release,
                          .lists_words = true,
                          .split = r->all,
                          .may_stall = !r->all};
    self->request = *r;
    placer_init(&self->placer, r);
    choose_variety(self, named, slides);
    /* A gap of g covers at least floor(32 g / circle) - 1 whole arcs. */
    const uint64_t arcs = r->place.beyond ? 0 : 32 * (f->mask - r->place.length + 1) / f->mask;
    self->empty_arcs = arcs ? (unsigned)arcs - 1 : 0;
    self->classes = 1;
    self->most_classes = (size_t)fmax(1, fmin(MAX_CLASSES, 5e7 * r->threads / placement_cost(r)));
    keyset_init(&self->seen, self->placer.points * sizeof(uint32_t), false, 0);
    const shape plain = request_for_candidates(r).word;
    self->base.rows = allocate(ROUND_ELEMENTS * f->bytes);
    if (!row_reader_init(&self->reader, f, &plain, false) || !self->base.rows)
        return OUT_OF_MEMORY(error);
    return BCHMIN_OK;
}
