/* The paper's construction for 2i dividing m: the zeros in GF(2^2i) of the Gold function
 * Tr(beta x^(2^i + 1)), then up-conversion. The function depends on beta only through its trace c
 * in GF(2^i), and equals that field's Tr(c x^(2^i + 1)). */
#include "engine/methods/method.h"
#include "engine/stream/sweep.h"
#include "engine/word/structure.h"
#include "subspace.h"

#include <math.h>

typedef struct {
    ff_map conjugate; /* x -> x^(2^i) */
    uint64_t large[64], small[32];
    uint64_t lift; /* Tr(lift * z) is the trace of GF(2^i), for z in that field */
} subfields;

typedef struct {
    const trial_setup *setup;
    uint64_t factor;
} gold_function;

static bool applies(const shape *word) {
    return word->in_family && word->m % (word->pairs ? 2 * word->pairs : 2) == 0 &&
           (word->pairs || word->span + 2 <= word->m);
}

static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    const ff_field *f = setup->f;
    const unsigned i = setup->word.pairs;
    subfields *own = setup->own;
    ff_subfield_basis(f, 2 * i, own->large);
    ff_subfield_basis(f, i, own->small);
    ff_map_frobenius(f, &own->conjugate, i);
    ff_map trace;
    ff_map_trace(f, &trace, i);
    for (unsigned k = 0; !own->lift; k++)
        own->lift = ff_mul(f, bit(k), ff_inverse(f, trace.column[k]));
    setup->parameters = 1;
    setup->bits[0] = (uint8_t)i;
    setup->distinct = true;
    return BCHMIN_OK;
}

static bool is_zero_of(const void *context, uint64_t x) {
    const gold_function *g = context;
    const ff_field *f = g->setup->f;
    const subfields *own = g->setup->own;
    return !ff_trace(f, ff_mul(f, g->factor, ff_mul(f, x, ff_apply(&own->conjugate, x))));
}

static bool one(const trial_setup *setup, const uint64_t *in, uint64_t *description) {
    const subfields *own = setup->own;
    const gold_function g = {setup, ff_mul(setup->f, own->lift, combine(own->small, in[0]))};
    return quadric_from_members(is_zero_of, &g, own->large, setup->word.pairs, description);
}

static void run(trial_batch *batch) {
    trial_run_each(batch, one);
}

static double forms(unsigned m, unsigned pairs) {
    (void)m;
    return ldexp(1, (int)pairs) - 1;
}

static const construction how = {.own_bytes = sizeof(subfields),
                                 .forms = forms,
                                 .form_cost = 40000,
                                 .prepare = prepare,
                                 .run = run,
                                 .lifts = true};

/* For i = 1 the only zero is 0, and up-conversion makes subspaces of that. */
static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    return r->word.pairs ? sweep_open(&how, r, s, error) : subspace_method.open(r, s, error);
}

static offer make_offer(const request *r) {
    return r->word.pairs ? sweep_offer(&how, r)
                         : steady_offer(r, how.form_cost, family_orbits(&r->word), WHOLE_FAMILY);
}

const method gold_method = {
    .name = "gold",
    .summary = "2i divides m: the zeros of a Gold function, then up-conversion; sweeps beta",
    .needs = "a distance d(m, s, i), or one less, in which 2i divides m",
    .applies = applies,
    .make_offer = make_offer,
    .open = open_source};
