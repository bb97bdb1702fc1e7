#include "extend.h"

#include "engine/code/count.h"
#include "engine/word/dual.h"
#include "engine/word/form.h"

/* Classes are described up to so many at a time, in a workspace on the stack that holds three of
 * the largest. */
enum { MOST_LANES = 128, WORKSPACE_BYTES = 64 << 10 };

void extension_init(extension *e, const request *r) {
    const unsigned room = r->word.m - 2 * r->word.pairs;
    *e = (extension){.f = &r->code->field, .word = r->word, .seed = r->seed};
    for (unsigned n = 0; n <= room; n++) {
        e->gaussian[n][0] = e->gaussian[n][n] = 1;
        for (unsigned k = 1; k < n; k++) {
            const uint64_t inside = capped_product(bit(k), e->gaussian[n - 1][k]);
            e->gaussian[n][k] = inside + min_u64(e->gaussian[n - 1][k - 1], COUNT_LIMIT - inside);
        }
    }
    e->subspaces = e->gaussian[room][r->word.span];
}

void extension_complement(const extension *e, const uint64_t *form, uint64_t *complement) {
    echelon span = {0};
    echelon_add_all(&span, form + 1, 2 * e->word.pairs);
    echelon_complete(&span, e->word.m, e->word.m, derive_seed(e->seed, e->word.pairs ? form[1] : 0),
                     complement);
}

/* Subspace number `index` of the span of n vectors, by its reduced echelon form: the last vector
 * is either free in each of the k rows, or the pivot of the last row. */
static void subspace_at(const extension *e, const uint64_t *vectors, unsigned n, unsigned k,
                        uint64_t index, uint64_t *rows) {
    memset(rows, 0, k * sizeof *rows);
    while (k) {
        n--;
        const uint64_t free_ones = n < k ? 0 : capped_product(bit(k), e->gaussian[n][k]);
        if (index >= free_ones) {
            index -= free_ones;
            rows[--k] ^= vectors[n];
            continue;
        }
        for (unsigned row = 0; row < k && index; row++, index >>= 1)
            rows[row] ^= vectors[n] & -(index & 1);
    }
}

static void added_vectors(const extension *e, const uint64_t *complement, uint64_t index,
                          uint64_t *vectors) {
    EXPECT(index < e->subspaces);
    subspace_at(e, complement, e->word.m - 2 * e->word.pairs, e->word.span,
                e->subspaces == COUNT_LIMIT ? permute(index, e->seed, 63) : index, vectors);
}

void extension_describe(const extension *e, const uint64_t *form, const uint64_t *complement,
                        uint64_t index, uint64_t *description) {
    const unsigned size = 2 * e->word.pairs;
    uint64_t entries[64];
    memcpy(description, form, (1 + size) * sizeof *form);
    added_vectors(e, complement, index, description + 1 + size);
    if (!size || !e->word.span)
        return;
    memcpy(entries, description + 1, (size + e->word.span) * sizeof *form);
    moore_dual(e->f, entries, size + e->word.span, description + 1);
}

typedef struct {
    source base;
    source *forms;
    extension extension;
    bool lifts;  /* by up-conversion, which keeps the offset; else by the direct formula */
    ff_map root; /* for that: x -> x^(1 / 2^span) */
} extended;

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    const extended *self = (const extended *)s;
    const uint64_t each = self->extension.subspaces;
    TRY(self->forms->advance(self->forms, divide_up(wanted, each), error));
    s->size = capped_product(self->forms->size, each);
    s->dry = self->forms->dry;
    s->work = self->forms->work;
    s->tally = self->forms->tally;
    return BCHMIN_OK;
}

/* What the classes of one form share. */
typedef struct {
    uint64_t form[MAX_DESCRIPTION], complement[64];
    uint64_t first_entry, offset; /* for up-conversion; the offset's coordinates in the pairs */
} origin;

/* The direct formula gives a multiple of the up-converted word if it starts from the pairs, swapped
 * and with i + j - 1 square roots taken. See docs/sweeps.md. */
static void load_origin(const extended *self, uint64_t number, origin *o) {
    const extension *e = &self->extension;
    const unsigned size = 2 * e->word.pairs;
    uint64_t lanes[MAX_DESCRIPTION + FF_SLACK / sizeof(uint64_t)];
    self->forms->fetch(self->forms, number, 1, lanes);
    ff_widen(e->f, o->form, lanes, 1 + size);
    o->first_entry = o->offset = 0;
    if (self->lifts) {
        echelon span = {0};
        echelon_add_all(&span, o->form + 1, size);
        echelon_reduce(&span, o->form[0], &o->offset);
        o->first_entry = o->form[1];
        for (unsigned k = 0; k < size; k++)
            o->form[1 + k] = ff_frobenius(e->f, ff_get(e->f, lanes, 1 + (k ^ 1)),
                                          e->word.m + 1 - e->word.pairs - e->word.span);
    }
    extension_complement(e, o->form, o->complement);
}

/* Scales each lane's u so that the annihilator of its span sends its first entry to the form's. */
static void scale_to_preimages(const extended *self, void *u, const uint64_t *first_entries,
                               size_t n, void *scratch) {
    const ff_field *f = self->extension.f;
    const size_t size = 2 * (size_t)self->extension.word.pairs, span = self->extension.word.span;
    void *factor = ff_at(f, scratch, span * n), *spare = ff_at(f, factor, n);
    ff_copy(f, scratch, ff_at(f, u, size * n), span * n);
    ff_copy(f, factor, u, n);
    annihilate_batch(f, scratch, span, n, spare);
    ff_invert_batch(f, factor, factor, n, spare);
    ff_narrow(f, spare, first_entries, n);
    ff_mul_batch(f, factor, factor, spare, n);
    f->ops->map(&self->root, factor, factor, n);
    for (size_t k = 0; k < size + span; k++)
        ff_mul_batch(f, ff_at(f, u, k * n), ff_at(f, u, k * n), factor, n);
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const extended *self = (const extended *)s;
    const extension *e = &self->extension;
    const ff_field *f = e->f;
    const size_t width = description_size(&e->word), size = 2 * (size_t)e->word.pairs;
    const size_t most =
        min_u64(MOST_LANES, WORKSPACE_BYTES / f->bytes / (width + dual_scratch(width)));
    _Alignas(FF_VECTOR) char columns[WORKSPACE_BYTES + 64 * sizeof(uint64_t) + FF_SLACK];
    uint64_t index = first % e->subspaces, number = first / e->subspaces;
    origin o = {0};
    for (size_t done = 0, n; done < count; done += n) {
        uint64_t first_entries[MOST_LANES], offsets[MOST_LANES];
        n = min_u64(most, count - done);
        for (size_t k = 0; k < n; k++, index = index + 1 < e->subspaces ? index + 1 : 0) {
            if (!(done + k) || !index)
                load_origin(self, number++, &o);
            added_vectors(e, o.complement, index, o.form + 1 + size);
            for (size_t c = 0; c < width; c++)
                ff_put(f, columns, c * n + k, o.form[c]);
            first_entries[k] = o.first_entry;
            offsets[k] = o.offset;
        }
        void *u = ff_at(f, columns, n), *scratch = ff_at(f, columns, width * n);
        if (size)
            moore_dual_batch(f, u, width - 1, n, scratch);
        if (self->lifts)
            scale_to_preimages(self, u, first_entries, n, scratch);
        for (size_t k = 0; k < n && self->lifts; k++) {
            uint64_t offset = 0;
            for (uint64_t rest = offsets[k]; rest; rest &= rest - 1)
                offset ^= ff_get(f, u, lowest_bit(rest) * n + k);
            ff_put(f, columns, k, offset);
        }
        f->ops->to_rows(ff_at(f, rows, done * width), columns, n, width, n);
    }
}

static uint64_t found_at(const source *s, uint64_t index) {
    const extended *self = (const extended *)s;
    return source_found_at(self->forms, index / self->extension.subspaces);
}

static void release(source *s) {
    source_close(((extended *)s)->forms);
}

request request_for_forms(const request *r) {
    request forms = *r;
    forms.word.span = 0;
    forms.word.extended = true;
    forms.word.weight = quadric_points(r->word.pairs);
    if (r->wanted < COUNT_LIMIT)
        forms.wanted =
            divide_up(r->wanted, count_subspaces(r->word.m - 2 * r->word.pairs, r->word.span));
    return forms;
}

bchmin_status extend_source(const request *r, bool lifts, source **s, bchmin_error *error) {
    if (!r->word.span)
        return BCHMIN_OK;
    extended *self = allocate(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    extension_init(&self->extension, r);
    self->lifts = lifts;
    if (lifts)
        ff_map_frobenius(&r->code->field, &self->root, r->word.m - r->word.span);
    self->forms = *s;
    self->base = (source){.advance = advance,
                          .fetch = fetch,
                          .found_at = found_at,
                          .release = release,
                          .split = (*s)->split,
                          .certain = (*s)->certain,
                          .total = capped_product((*s)->total, self->extension.subspaces),
                          .span = r->word.span};
    *s = &self->base;
    return BCHMIN_OK;
}
