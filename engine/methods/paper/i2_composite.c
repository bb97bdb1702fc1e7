/* The paper's solution for i = 2 and m = l t with coprime l and t: (1, x, a, b), where a and b
 * generate GF(2^l) and GF(2^t), and x^2 + x = a^2 b + a b^2. */
#include "engine/field/cubic.h"
#include "engine/methods/method.h"

#include <math.h>

/* m = 30, 42 and 60 split in three ways. */
enum { MAX_SPLITS = 3 };

typedef struct {
    unsigned bits;   /* of the coordinates of a or b */
    unsigned proper; /* the degree of its largest proper subfield */
    uint64_t basis[32];
} subfield;

typedef struct {
    ff_map solve; /* x^2 + x = a, for x */
    size_t splits;
    subfield part[MAX_SPLITS][2];
} subfields;

static bool splits_at(unsigned m, unsigned l) {
    return m % l == 0 && l * l < m && gcd_u64(l, m / l) == 1;
}

static bool applies(const shape *word) {
    for (unsigned l = 2; l < word->m && word->pairs == 2; l++)
        if (splits_at(word->m, l))
            return true;
    return false;
}

/* One parameter holds the coordinates of a and of b, and the other picks l. */
static bchmin_status prepare(trial_setup *setup, bchmin_error *error) {
    (void)error;
    const ff_field *f = setup->f;
    subfields *own = setup->own;
    for (unsigned l = 2; l < f->m; l++) {
        if (!splits_at(f->m, l))
            continue;
        for (size_t k = 0; k < 2; k++) {
            subfield *part = &own->part[own->splits][k];
            part->bits = k ? f->m / l : l;
            for (part->proper = part->bits / 2; part->bits % part->proper;)
                part->proper--;
            ff_subfield_basis(f, part->bits, part->basis);
        }
        own->splits++;
    }
    quadratic_map(f, &own->solve);
    setup->parameters = 2;
    setup->bits[0] = (uint8_t)(own->part[0][0].bits + own->part[0][1].bits);
    setup->bits[1] = own->splits > 1 ? 2 : 0;
    return BCHMIN_OK;
}

/* The form decides a and b up to adding 1, so each is kept to a complement of GF(2). */
static void narrow(trial_setup *setup) {
    subfields *own = setup->own;
    for (size_t k = 0; k < 2 * own->splits; k++) {
        subfield *part = &own->part[k / 2][k % 2];
        echelon even = {0};
        for (unsigned e = 0; e < part->bits; e++)
            echelon_add(&even, part->basis[e] & ~bit(0), 0);
        part->bits = echelon_basis(&even, part->basis);
    }
    setup->bits[0] = (uint8_t)(setup->bits[0] - 2);
    setup->distinct = true;
}

/* The element with those coordinates, if it generates the subfield; else 0. */
static uint64_t generator_at(const ff_field *f, const subfield *part, uint64_t coordinates) {
    const uint64_t a = combine(part->basis, coordinates);
    uint64_t conjugate = a;
    for (unsigned k = 0; k < part->proper; k++)
        if ((conjugate = ff_mul(f, conjugate, conjugate)) == a)
            return 0;
    return a;
}

static bool choose_a_and_b(const trial_setup *setup, const uint64_t *in, uint64_t *description) {
    const subfields *own = setup->own;
    if (in[1] >= own->splits)
        return false;
    const subfield *part = own->part[in[1]];
    description[1] = 1;
    return !(in[0] >> (part[0].bits + part[1].bits)) &&
           (description[3] = generator_at(setup->f, &part[0], in[0] & low_bits(part[0].bits))) &&
           (description[4] = generator_at(setup->f, &part[1], in[0] >> part[0].bits));
}

/* The trace of a^2 b is the product of those of a and b in their subfields, and so is that of a
 * b^2. So x always exists. */
static void run(trial_batch *batch) {
    const subfields *own = batch->setup->own;
    void *const *b = batch->form + 1;
    trial_run_each(batch, choose_a_and_b);
    wedge_cubic(batch->f, b[1], b[2], b[3], batch->n);
    batch->f->ops->map(&own->solve, b[1], b[1], batch->n);
}

static double forms(unsigned m, unsigned pairs) {
    (void)pairs;
    unsigned l = 2;
    while (!splits_at(m, l))
        l++;
    return ldexp(1, (int)(l + m / l) - 4);
}

static const construction how = {.pairs = 2,
                                 .own_bytes = sizeof(subfields),
                                 .forms = forms,
                                 .form_cost = 3000,
                                 .prepare = prepare,
                                 .narrow = narrow,
                                 .run = run};

const method i2_composite_method = {
    .name = "i2-composite",
    .summary = "d = 6 * 2^j, m = l * t with coprime factors: sweeps a, b and the factors",
    .needs = "d = 6 * 2^j or one less, and an m with two coprime factors above 1",
    .applies = applies,
    .construction = &how};
