#include "extend.h"

#include "engine/code/count.h"
#include "engine/word/form.h"
#include "engine/word/lift.h"

void extension_init(extension *e, const request *r, bool lifts) {
    const unsigned room = r->word.m - 2 * r->word.pairs;
    *e = (extension){.f = &r->code->field, .word = r->word, .lifts = lifts, .seed = r->seed};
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

void extension_describe(const extension *e, const uint64_t *form, const uint64_t *complement,
                        uint64_t index, uint64_t *description) {
    EXPECT(index < e->subspaces);
    const unsigned size = 2 * e->word.pairs, span = e->word.span, room = e->word.m - size;
    uint64_t entries[64];
    if (e->subspaces == COUNT_LIMIT)
        index = permute(index, e->seed, 63);
    memcpy(description, form, (1 + size) * sizeof *form);
    if (!size || !span) {
        subspace_at(e, complement, room, span, index, description + 1 + size);
        return;
    }
    memcpy(entries, form + 1, size * sizeof *form);
    subspace_at(e, complement, room, e->lifts ? room - span : span, index, entries + size);
    if (e->lifts) {
        echelon image = {0};
        echelon_add_all(&image, entries, e->word.m - span);
        lift_values(e->f, &image, description, 1 + size, description + 1 + size);
    } else {
        moore_dual(e->f, entries, size + span, description + 1);
    }
}

typedef struct {
    source base;
    source *forms;
    extension extension;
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

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const extended *self = (const extended *)s;
    const extension *e = &self->extension;
    const size_t width = description_size(&e->word);
    uint64_t form[MAX_DESCRIPTION] = {0}, complement[64], description[MAX_DESCRIPTION];
    uint64_t index = first % e->subspaces;
    for (size_t k = 0; k < count; k++, index = index + 1 < e->subspaces ? index + 1 : 0) {
        if (!k || !index) {
            uint64_t lanes[MAX_DESCRIPTION + FF_SLACK / sizeof(uint64_t)];
            self->forms->fetch(self->forms, (first + k) / e->subspaces, 1, lanes);
            ff_widen(e->f, form, lanes, width - e->word.span);
            extension_complement(e, form, complement);
        }
        extension_describe(e, form, complement, index, description);
        ff_narrow(e->f, ff_at(e->f, rows, k * width), description, width);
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
    extension_init(&self->extension, r, lifts);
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
