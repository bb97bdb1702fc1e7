/* The shifts of the generator polynomial. It is the one word that every shortened code has, so it
 * is the last resort when no search finds a lighter one. About half of its coefficients are 1. */
#include "method.h"

#include "engine/code/generator.h"
#include "engine/code/zeros.h"

#include <math.h>

typedef struct {
    source base;
    const ff_field *f;
    size_t weight;
    uint64_t first_shift;
} shifts;

/* An even distance makes the words' weight even, by the extension bit or else by a factor X + 1. */
static bool has_even_factor(const request *r) {
    return r->code->even && r->distance % 2 == 0;
}

static uint64_t *polynomial_for(const request *r, size_t *limbs) {
    return generator_polynomial(&r->code->field, r->distance, has_even_factor(r), limbs);
}

static uint64_t own_weight(const request *r) {
    const placement *place = &r->place;
    if (!place->length || place->beyond || place->touch || r->distance > LARGEST_GENERATOR ||
        check_bits(r->word.m, r->distance) > LARGEST_GENERATOR)
        return 0;
    size_t limbs;
    uint64_t *polynomial = polynomial_for(r, &limbs), weight = 0;
    for (size_t k = 0; k < limbs && polynomial; k++)
        weight += bit_count(polynomial[k]);
    free(polynomial);
    return weight + (place->zero == ZERO_EITHER && weight % 2);
}

static uint64_t count_shifts(const request *r) {
    return r->place.length - check_bits(r->word.m, r->distance) - has_even_factor(r);
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const shifts *self = (const shifts *)s;
    for (size_t k = 0; k < count; k++)
        ff_scale_batch(self->f, ff_at(self->f, rows, k * self->weight), s->rows,
                       ff_pow(self->f, 2, (self->first_shift + first + k) % s->total),
                       self->weight);
}

/* Where the polynomial has one term too few, the extension bit is left as the last element, 0. */
static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    const ff_field *f = &r->code->field;
    shifts *self = malloc(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *self = (shifts){.base = {.advance = advance_to_total,
                              .fetch = fetch,
                              .lists_words = true,
                              .certain = true,
                              .total = count_shifts(r),
                              .rows = allocate_zeroed(r->word.weight * f->bytes),
                              .each = 1},
                     .f = f,
                     .weight = r->word.weight,
                     .first_shift = mix(r->seed) % count_shifts(r)};
    *s = &self->base;
    size_t limbs, count = 0;
    uint64_t *polynomial = self->base.rows ? polynomial_for(r, &limbs) : NULL;
    if (!polynomial)
        return OUT_OF_MEMORY(error);
    for (uint64_t k = 0, power = 1; k < 64 * limbs; k++, power = ff_times_x(f, power))
        if (polynomial[k / 64] >> k % 64 & 1)
            ff_put(f, self->base.rows, count++, power);
    free(polynomial);
    return BCHMIN_OK;
}

static offer make_offer(const request *r) {
    if (own_weight(r) != r->word.weight)
        return (offer){.cost = INFINITY};
    return (offer){.cost = (double)r->word.weight,
                   .supply = 1,
                   .sure = count_shifts(r),
                   .scope = SOME_WORDS,
                   .lists_words = true,
                   .in_place = true};
}

static bool applies(const shape *word) {
    return word->m <= 32;
}

const method generator_method = {
    .name = "generator",
    .summary = "any shortened code, with --lightest: the shifts of the generator polynomial",
    .needs = "an m of at most 32",
    .applies = applies,
    .own_weight = own_weight,
    .make_offer = make_offer,
    .open = open_source};
