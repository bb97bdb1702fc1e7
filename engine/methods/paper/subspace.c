/* Reed-Muller words: the affine subspaces. They are the classes of the one form with no pairs. */
#include "engine/methods/method.h"
#include "engine/stream/extend.h"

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

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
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
                                .open = open_source};
