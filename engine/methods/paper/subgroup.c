/* The cosets of the multiplicative subgroup of order d, each with 0 added in the extended code.
 *
 * Were two of them translates, the word's symmetries would hold two rotations about different
 * points, and so a translation. The periods would then fill the word, which makes it a subfield's
 * multiple, and such a word has no other translate through 0. So the cosets are distinct classes.
 */
#include "engine/methods/method.h"
#include "subspace.h"

typedef struct {
    source base;
    const ff_field *f;
    shape word;
    uint64_t generator, start, order;
} cosets;

static bool applies(const shape *word) {
    return low_bits(word->m) % (even_weight(word) - 1) == 0;
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const cosets *self = (const cosets *)s;
    const ff_field *f = self->f;
    const uint64_t root = ff_pow(f, self->generator, f->mask / self->order);
    uint64_t leader = ff_mul(f, self->start, ff_pow(f, self->generator, first));
    ff_put(f, rows, 0, 0);
    if (s->lists_words) {
        void *coset = ff_at(f, rows, self->word.extended);
        ff_put(f, coset, 0, leader);
        ff_geometric_rows(f, coset, 1, root, self->order);
    }
    for (size_t k = 0; k < s->span; k++, leader = ff_mul(f, leader, root))
        ff_put(f, rows, 1 + k, leader);
    ff_geometric_rows(f, rows, s->lists_words ? self->word.weight : 1 + s->span, self->generator,
                      count);
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    cosets *self = malloc(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    const ff_field *f = &r->code->field;
    const uint64_t order = even_weight(&r->word) - 1;
    const bool subfield = subspace_method.applies(&r->word);
    *self = (cosets){.base = {.advance = advance_to_total,
                              .fetch = fetch,
                              .lists_words = !subfield,
                              .certain = true,
                              .total = r->no_scalings ? 1 : min_u64(f->mask / order, COUNT_LIMIT),
                              .span = subfield ? r->word.span : 0},
                     .f = f,
                     .word = r->word,
                     .generator = r->code->generator,
                     .start = ff_pow(f, r->code->generator, mix(r->seed)),
                     .order = order};
    *s = &self->base;
    return BCHMIN_OK;
}

/* The cosets are shifts of one word, at a product for each element. */
static offer make_offer(const request *r) {
    const uint64_t order = even_weight(&r->word) - 1;
    offer o = steady_offer(r, (double)order, 1, SOME_WORDS);
    o.sure = min_u64(r->code->field.mask / order, COUNT_LIMIT);
    o.lists_words = !subspace_method.applies(&r->word);
    return o;
}

const method subgroup_method = {.name = "subgroup",
                                .summary = "d divides 2^m - 1: the cosets of a subgroup",
                                .needs = "a d that divides 2^m - 1, or one more",
                                .applies = applies,
                                .make_offer = make_offer,
                                .open = open_source};
