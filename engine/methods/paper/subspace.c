/* Reed-Muller words: the affine subspaces. They are the classes of the one form with no pairs. */
#include "subspace.h"

#include "engine/code/count.h"
#include "engine/stream/extend.h"

/* The work for a class that is drawn from the generic ones below, and for one that is unranked. */
enum { GENERIC_COST = 30, UNRANKING_COST = 300 };

static bool applies(const shape *word) {
    return word->in_family && !word->pairs;
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    (void)s, (void)first, (void)count;
    memset(rows, 0, sizeof(uint64_t));
}

/* The subspaces with a basis of x^(m-j) .. x^(m-1) plus lower terms are over a quarter of all, and
 * need no unranking: their bases are simply the bits of a sweep. */
typedef struct {
    source base;
    const ff_field *f;
    uint64_t seed;
} generic_subspaces;

static void fetch_generic(const source *s, uint64_t first, size_t count, void *rows) {
    enum { LANES = 128 };
    const generic_subspaces *self = (const generic_subspaces *)s;
    const ff_field *f = self->f;
    const unsigned low = f->m - s->span;
    uint64_t columns[MAX_DESCRIPTION * LANES];
    uint8_t bits[64];
    memset(bits, (int)low, s->span);
    ff_fill(f, columns, 0, LANES);
    for (size_t done = 0; done < count; done += LANES) {
        const size_t n = min_u64(LANES, count - done);
        f->ops->draw(ff_at(f, columns, LANES), LANES, bits, s->span, true, self->seed, first + done,
                     n);
        for (size_t k = 0; k < s->span; k++) {
            void *column = ff_at(f, columns, (1 + k) * LANES);
            f->ops->add_constant(column, column, bit(low + (unsigned)k), n);
        }
        f->ops->to_rows(ff_at(f, rows, done * (1 + s->span)), columns, LANES, 1 + s->span, n);
    }
}

static bchmin_status open_generic(const request *r, uint64_t total, source **s,
                                  bchmin_error *error) {
    generic_subspaces *self = malloc(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *self = (generic_subspaces){{.advance = advance_to_total,
                                 .fetch = fetch_generic,
                                 .certain = true,
                                 .total = total,
                                 .span = r->word.span},
                                &r->code->field,
                                derive_seed(r->seed, 0)};
    *s = &self->base;
    return BCHMIN_OK;
}

/* Every subspace has a multiple that holds 1. Those are 1 plus a subspace of the m - 1 high bits.
 */
typedef struct {
    source base;
    extension high;
    uint64_t basis[64];
} subspaces_with_one;

static void fetch_with_one(const source *s, uint64_t first, size_t count, void *rows) {
    const subspaces_with_one *self = (const subspaces_with_one *)s;
    const ff_field *f = self->high.f;
    for (size_t k = 0; k < count; k++) {
        uint64_t description[MAX_DESCRIPTION];
        extension_describe(&self->high, (const uint64_t[]){0}, self->basis, first + k, description);
        description[s->span] = 1;
        ff_narrow(f, ff_at(f, rows, k * (1 + s->span)), description, 1 + s->span);
    }
}

static bchmin_status open_with_one(const request *r, source **s, bchmin_error *error) {
    subspaces_with_one *self = malloc(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    request high = *r;
    high.word.m--;
    high.word.span--;
    extension_init(&self->high, &high);
    extension_complement(&self->high, (const uint64_t[]){0}, self->basis);
    for (unsigned k = 0; k < high.word.m; k++)
        self->basis[k] <<= 1;
    self->base = (source){.advance = advance_to_total,
                          .fetch = fetch_with_one,
                          .total = self->high.subspaces,
                          .span = r->word.span};
    *s = &self->base;
    return BCHMIN_OK;
}

static offer make_offer(const request *r) {
    offer o = steady_offer(r, r->no_scalings ? UNRANKING_COST : GENERIC_COST,
                           family_orbits(&r->word), WHOLE_FAMILY);
    o.sure = count_classes(&r->word);
    return o;
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    if (r->no_scalings)
        return open_with_one(r, s, error);
    const uint64_t generic =
        bit((unsigned)min_u64((uint64_t)r->word.span * (r->word.m - r->word.span), 63));
    if (!r->all && r->wanted <= generic)
        return open_generic(r, generic, s, error);
    if (!(*s = malloc(sizeof **s)))
        return OUT_OF_MEMORY(error);
    **s = (source){.advance = advance_to_total, .fetch = fetch, .certain = true, .total = 1};
    return extend_source(r, false, s, error);
}

const method subspace_method = {.name = "subspace",
                                .summary = "d = 2^j: the affine subspaces, each exactly once",
                                .needs = "d = 2^j or one less",
                                .applies = applies,
                                .make_offer = make_offer,
                                .open = open_source};
