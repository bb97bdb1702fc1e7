#include "candidates.h"

#include "placement.h"

#include "engine/word/translate.h"

typedef struct {
    source base;
    source *classes;
    row_reader reader;
    translator translator;
    uint64_t through_zero, anywhere; /* how many translates of each kind a class may give */
    uint64_t each;                   /* candidates from a class */
    bool sampled;
    uint64_t seed, earlier_classes;
} candidates;

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    candidates *self = (candidates *)s;
    source *classes = self->classes;
    self->earlier_classes += classes->size;
    classes->size = 0;
    TRY(classes->advance(classes, divide_up(wanted, self->each), error));
    s->size = capped_product(classes->size, self->each);
    s->dry = classes->dry;
    s->work = classes->work;
    s->tally = classes->tally;
    return BCHMIN_OK;
}

static void write_through_zero(const candidates *self, const void *word, uint64_t index,
                               void *row) {
    const ff_field *f = self->translator.f;
    f->ops->add_constant(row, word, ff_get(f, word, index), self->translator.word.weight);
}

/* Where both kinds are allowed they alternate, so that even a short list of vectors has both. */
static bool is_through_zero(const candidates *self, uint64_t number) {
    return !self->anywhere || (self->through_zero && number % 2 == 0);
}

static void write_sample(const candidates *self, const void *word, uint64_t class, void *row) {
    const uint64_t number = self->earlier_classes + class, draw = derive_seed(self->seed, number);
    if (is_through_zero(self, number))
        write_through_zero(self, word, draw % self->through_zero, row);
    else
        translate_row(&self->translator, word, draw % self->anywhere, 1, row);
}

static void write_translates(const candidates *self, const void *word, uint64_t first, size_t count,
                             char *rows) {
    const uint64_t kinds = self->anywhere ? 2 : 1, mixed = kinds * self->through_zero;
    for (; count && first < mixed; first++, count--, rows += self->reader.row_bytes)
        if (is_through_zero(self, first))
            write_through_zero(self, word, first / kinds, rows);
        else
            translate_row(&self->translator, word, first / kinds, 1, rows);
    if (count)
        translate_row(&self->translator, word, first - self->through_zero, count, rows);
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const candidates *self = (const candidates *)s;
    _Alignas(FF_VECTOR) char word[MAX_PLACED_WEIGHT * sizeof(uint32_t) + FF_SLACK];
    _Alignas(FF_VECTOR) char description[MAX_DESCRIPTION * sizeof(uint32_t) + FF_SLACK];
    while (count) {
        const uint64_t class = first / self->each, inside = first % self->each;
        const size_t taken = min_u64(count, self->each - inside);
        row_reader_read(&self->reader, self->classes, class, 1, word, description);
        if (self->sampled)
            write_sample(self, word, class, rows);
        else
            write_translates(self, word, inside, taken, rows);
        rows = (char *)rows + taken * self->reader.row_bytes;
        first += taken;
        count -= taken;
    }
}

static uint64_t found_at(const source *s, uint64_t index) {
    const candidates *self = (const candidates *)s;
    return source_found_at(self->classes, index / self->each);
}

static void release(source *s) {
    candidates *self = (candidates *)s;
    source_close(self->classes);
    expander_free(&self->reader.expander);
}

bchmin_status candidates_of(const request *r, bool sampled, source **s, bchmin_error *error) {
    EXPECT(r->word.extended && r->word.weight <= MAX_PLACED_WEIGHT && r->word.m <= 32);
    candidates *self = calloc(1, sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    const unsigned span = (*s)->span;
    self->base = (source){.advance = advance,
                          .fetch = fetch,
                          .found_at = found_at,
                          .release = release,
                          .lists_words = true};
    self->classes = *s;
    *s = &self->base;
    self->translator = (translator){.f = &r->code->field, .word = r->word};
    self->translator.word.span = span;
    self->through_zero = r->place.zero == ZERO_NEVER ? 0 : r->word.weight >> span;
    self->anywhere = r->place.zero == ZERO_ALWAYS ? 0 : bit(r->word.m - span);
    self->each = sampled ? 1 : self->through_zero + self->anywhere;
    self->sampled = sampled;
    self->seed = r->seed;
    return row_reader_init(&self->reader, &r->code->field, &r->word, false) ? BCHMIN_OK
                                                                            : OUT_OF_MEMORY(error);
}
