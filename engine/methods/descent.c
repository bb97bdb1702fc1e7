/* Solutions for every m and i. A Gold form solves the equations with floor(m/2) pairs, and
 * applying x (x + v), for a v in its span, leaves a solution with one pair less.
 *
 * Multiples of a form are forms, so each descent yields a whole orbit of up to 2^m - 1. The table
 * holds one key an orbit, and the search is over when the orbits add up to all the forms. */
#include "engine/code/count.h"
#include "engine/stream/extend.h"
#include "engine/util/keyset.h"
#include "engine/word/form.h"
#include "engine/word/form_orbit.h"
#include "method.h"

#include <math.h>

enum {
    /* In one round. A descent takes microseconds, so this many repay starting the threads. */
    MAX_DRAWS = 512,
    /* A large request is spread over this many orbits. More would add little variety, and each
     * costs a descent and an entry in the table. */
    VARIED_ORBITS = 1024
};

/* The work for a class that is a multiple of the last. A descent takes about m^2 scalar products,
 * and finding its orbit some inverses and powers. */
enum { MULTIPLE_COST = 250, SCALAR_PRODUCT_COST = 10, ORBIT_KEY_COST = 4000 };

static uint64_t descent_cost(unsigned m) {
    return SCALAR_PRODUCT_COST * m * m + ORBIT_KEY_COST;
}

typedef struct {
    uint64_t form[MAX_DESCRIPTION];
    form_orbit orbit;
} draw;

typedef struct {
    source base;
    const ff_field *f;
    request request;
    uint64_t top[64];
    uint64_t each; /* the most classes to take from one orbit */
    uint64_t forms, all_forms;
    size_t draws, orbits;
    keyset seen;
    extension extension;
    const draw *orbit[MAX_DRAWS];
    uint64_t start[MAX_DRAWS + 1], found_at[MAX_DRAWS];
    draw draw[MAX_DRAWS];
} descent;

static bool applies(const shape *word) {
    return word->pairs > 0;
}

/* Row k of the matrix is L(e'_k), with L(x) = x^(2^n), plus x^(2^(n+1)) for odd m. The dual basis
 * e' is the coefficients of modulus / (X + x), divided by the modulus's derivative at x. */
static void gold_form(const ff_field *f, uint64_t *pairs) {
    const uint64_t derivative =
        (f->poly >> 1 & 0x5555555555555555) | (f->m % 2 ? bit(f->m - 1) : 0);
    const uint64_t scale = ff_inverse(f, derivative);
    uint64_t matrix[64] = {0}, coefficient = 1;
    for (unsigned k = f->m; k--; coefficient = ff_times_x(f, coefficient) ^ (f->poly >> k & 1)) {
        const uint64_t image = ff_frobenius(f, ff_mul(f, coefficient, scale), f->m / 2);
        matrix[k] = image ^ (f->m % 2 ? ff_mul(f, image, image) : 0);
    }
    form_split(matrix, pairs);
}

static uint64_t non_zero(uint64_t *state, unsigned bits) {
    uint64_t x = 0;
    while (!x)
        x = next_random(state) & low_bits(bits);
    return x;
}

/* Let v be the sum that `choice` picks, with entry p in it and partner beta. The form is then
 * v ^ beta plus the other pairs, each entry shifted by beta if v holds its partner. */
static void step_down(const ff_field *f, uint64_t *pairs, unsigned size, uint64_t choice) {
    const unsigned p = lowest_bit(choice);
    const uint64_t v = combine(pairs, choice), beta = pairs[p ^ 1];
    for (unsigned k = 0, kept = 0; k < size; k++)
        if (k / 2 != p / 2)
            pairs[kept++] = pairs[k] ^ (choice >> (k ^ 1) & 1 ? beta : 0);
    annihilate(f, &v, 1, pairs, size - 2);
}

static void descend(const descent *self, uint64_t number, draw *d) {
    const ff_field *f = self->f;
    const unsigned pairs = self->request.word.pairs;
    uint64_t state = derive_seed(self->request.seed, number), *entries = d->form + 1;
    d->form[0] = 0;
    memcpy(entries, self->top, sizeof self->top);
    for (unsigned size = f->m / 2 * 2; size > 2 * pairs; size -= 2)
        step_down(f, entries, size, non_zero(&state, size));
    const uint64_t scale = non_zero(&state, f->m);
    for (unsigned k = 0; k < 2 * pairs; k++)
        entries[k] = ff_mul(f, entries[k], scale);
    identify_form_orbit(f, entries, pairs, &d->orbit);
}

static uint64_t scalings(const descent *self, const draw *d) {
    return self->request.no_scalings ? 1 : d->orbit.size;
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    (void)wanted;
    descent *self = (descent *)s;
    const uint64_t capacity = keyset_capacity(&self->seen, self->request.memory);
    uint64_t known = keyset_size(&self->seen);
    if (known == capacity)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "the table of orbits is full at %" PRIu64 "; raise --memory", known);
    const size_t draws = self->draws = min_u64(2 * self->draws + 1, MAX_DRAWS);
#pragma omp parallel for schedule(dynamic, 16) num_threads(self->request.threads) if (draws > 16)
    for (size_t k = 0; k < draws; k++)
        descend(self, s->tally.trials + k, &self->draw[k]);
    s->size = self->orbits = 0;
    for (const draw *d = self->draw; d < self->draw + draws && !s->dry && known < capacity; d++) {
        key_state state;
        if (!keyset_add(&self->seen, d->orbit.key, UNSHARDED, &state, NULL))
            return OUT_OF_MEMORY(error);
        s->tally.successes = ++s->tally.trials;
        s->work += descent_cost(self->f->m);
        s->tally.duplicates += state == KEY_REPEAT;
        if (state == KEY_REPEAT)
            continue;
        const uint64_t classes = capped_product(scalings(self, d), self->extension.subspaces);
        s->size += min_u64(min_u64(classes, self->each), COUNT_LIMIT - s->size);
        self->found_at[self->orbits] = s->work;
        self->orbit[self->orbits++] = d;
        self->start[self->orbits] = s->size;
        known++;
        self->forms += d->orbit.size;
        s->dry = self->forms == self->all_forms && self->all_forms < COUNT_LIMIT;
    }
    return BCHMIN_OK;
}

/* Within an orbit the scaling runs fastest. Powers of a generator below the orbit's size differ
 * by no root of unity that fixes the form. */
static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const descent *self = (const descent *)s;
    const ff_field *f = self->f;
    const uint64_t generator = self->request.code->generator;
    const size_t width = description_size(&self->request.word);
    while (count) {
        const size_t k = entry_holding(self->start, self->orbits, first);
        const draw *d = self->orbit[k];
        const uint64_t index = first - self->start[k], size = scalings(self, d);
        const size_t taken =
            min_u64(min_u64(count, self->start[k + 1] - first), size - index % size);
        uint64_t complement[64], description[MAX_DESCRIPTION];
        if (s->span)
            extension_complement(&self->extension, d->form, complement);
        extension_describe(&self->extension, d->form, complement, index / size, description);
        ff_narrow(f, rows, description, width);
        ff_scale_batch(f, rows, rows, ff_pow(f, generator, index % size), width);
        ff_geometric_rows(f, rows, width, generator, taken);
        rows = ff_at(f, rows, taken * width);
        first += taken;
        count -= taken;
    }
}

static uint64_t found_at(const source *s, uint64_t index) {
    const descent *self = (const descent *)s;
    return self->found_at[entry_holding(self->start, self->orbits, index)];
}

static void release(source *s) {
    keyset_free(&((descent *)s)->seen);
}

/* Multiples are cyclic shifts, so the words are spread over many orbits where there are many.
 * Taking `each` from every orbit gives at least `each` times forms / (2^m - 1) classes. */
static uint64_t classes_from_each(const request *r) {
    const double orbits = forms_real(r->word.m, r->word.pairs) / (double)r->code->field.mask;
    if (r->all || orbits < 2)
        return COUNT_LIMIT;
    return divide_up(r->wanted, (uint64_t)fmin(orbits / 2, VARIED_ORBITS));
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    descent *self = allocate(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    memset(self, 0, offsetof(descent, draw)); /* one word should not pay for all those pages */
    *s = &self->base;
    self->base = (source){.advance = advance,
                          .fetch = fetch,
                          .found_at = found_at,
                          .release = release,
                          .certain = true,
                          .total = r->no_scalings ? 0 : count_classes(&r->word),
                          .span = r->word.span};
    self->f = &r->code->field;
    self->request = *r;
    self->each = classes_from_each(r);
    self->all_forms = count_forms(r->word.m, r->word.pairs);
    gold_form(self->f, self->top);
    extension_init(&self->extension, r);
    keyset_init(&self->seen, form_orbit_key_bytes(r->word.m, r->word.pairs), false, 0);
    return BCHMIN_OK;
}

static offer make_offer(const request *r) {
    const double cost = r->no_scalings ? (double)descent_cost(r->word.m) : MULTIPLE_COST;
    offer o = steady_offer(r, cost, family_orbits(&r->word), WHOLE_FAMILY);
    o.sure = count_classes(&r->word);
    return o;
}

const method descent_method = {
    .name = "descent",
    .summary = "every m and i >= 2: steps down from a Gold form, and scales what it finds",
    .needs = "a distance d(m, s, i), or one less, with i >= 2",
    .applies = applies,
    .make_offer = make_offer,
    .open = open_source};
