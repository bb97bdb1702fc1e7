/* The paper's solution for i = 2 and m = l t with coprime l and t: (1, x, a, b), where a and b
 * generate GF(2^l) and GF(2^t), and x^2 + x = a^2 b + a b^2. */
#include "engine/methods/method.h"
#include "engine/word/lift.h"

#include <math.h>

/* m = 30, 42 and 60 split in three ways. */
enum { MAX_SPLITS = 3 };

typedef struct {
    size_t splits;
    unsigned degree[MAX_SPLITS][2];
    uint64_t basis[MAX_SPLITS][2][32];
    echelon quadratic; /* preimages under x^2 + x */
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
            own->degree[own->splits][k] = k ? f->m / l : l;
            ff_subfield_basis(f, own->degree[own->splits][k], own->basis[own->splits][k]);
        }
        own->splits++;
    }
    tabulate_preimages(f, (const uint64_t[]){1}, 1, &own->quadratic);
    setup->parameters = 2;
    setup->bits[0] = (uint8_t)(own->degree[0][0] + own->degree[0][1]);
    setup->bits[1] = own->splits > 1 ? 2 : 0;
    return BCHMIN_OK;
}

static bool has_degree(const ff_field *f, uint64_t a, unsigned degree) {
    uint64_t conjugate = a;
    for (unsigned k = 1; 2 * k <= degree; k++)
        if ((conjugate = ff_mul(f, conjugate, conjugate)) == a)
            return false;
    return true;
}

static bool one(const trial_setup *setup, const uint64_t *in, uint64_t *description) {
    const ff_field *f = setup->f;
    const subfields *own = setup->own;
    if (in[1] >= own->splits)
        return false;
    const unsigned *degree = own->degree[in[1]];
    if (in[0] >> (degree[0] + degree[1]))
        return false;
    const uint64_t a = combine(own->basis[in[1]][0], in[0] & low_bits(degree[0]));
    const uint64_t b = combine(own->basis[in[1]][1], in[0] >> degree[0]);
    description[1] = 1;
    description[2] = ff_mul(f, ff_mul(f, a, b), a ^ b);
    description[3] = a;
    description[4] = b;
    return has_degree(f, a, degree[0]) && has_degree(f, b, degree[1]) &&
           take_preimages(&own->quadratic, description + 2, 1);
}

static void run(trial_batch *batch) {
    trial_run_each(batch, one);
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
                                 .run = run};

const method i2_composite_method = {
    .name = "i2-composite",
    .summary = "d = 6 * 2^j, m = l * t with coprime factors: sweeps a, b and the factors",
    .needs = "d = 6 * 2^j or one less, and an m with two coprime factors above 1",
    .applies = applies,
    .construction = &how};
