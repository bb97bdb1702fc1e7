/* Every form once, by its normal form (form_split). With p_1 < p_2 < ... and p_k < q_k, all
 * distinct, a_k has lowest bit q_k and b_k has lowest bit p_k; both are zero at the earlier q's,
 * and b_k at q_k too. For fixed pivots and a's, the b's solve an affine system.
 *
 * It uses no formula for the number of forms, which makes it the check on that formula. */
#include "linear.h"

#include "engine/code/count.h"

/* A round ends at whichever of the last two comes first; either takes some milliseconds. */
enum { MAX_PAIRS = 4, ROUND_FORMS = 8192, ROUND_SYSTEMS = 16384 };

/* It is practical with up to 2^40 systems, of which one in 2^12 at least has a solution. */
enum { MOST_SYSTEM_BITS = 40, MOST_WASTE_BITS = 12 };

typedef struct {
    source base;
    const ff_field *f;
    size_t pairs;
    shard part;
    unsigned pivot[2 * MAX_PAIRS];     /* p_1, q_1, p_2, ... */
    uint64_t free_bits[2 * MAX_PAIRS]; /* of a_1, b_1, a_2, ... */
    uint64_t choice, choices, systems;
    uint64_t frobenius[64]; /* x^t to the powers 2, 4, 8, in m bits each */
    /* The present system. Its solutions are packed as b_1, b_2, ... in m bits each. */
    uint64_t a[MAX_PAIRS], solution, kernel[64], taken, solutions;
} normal_forms;

/* There are about 2^(i(m-i-1)) systems, and one in 2^(i(i+1)-m) has a solution. */
bool normal_forms_reach(const shape *word) {
    const unsigned i = word->pairs;
    return i * (word->m - i - 1) <= MOST_SYSTEM_BITS && i * (i + 1) <= word->m + MOST_WASTE_BITS;
}

/* Moves the pivots from `k` on to their next valid values. With `fresh`, to their first. */
static bool step_pivots(normal_forms *self, size_t k, bool fresh) {
    if (k == 2 * self->pairs || k == LENGTH_OF(self->pivot))
        return fresh;
    if (!fresh && step_pivots(self, k + 1, false))
        return true;
    uint64_t used = 0;
    for (size_t earlier = 0; earlier < k; earlier++)
        used |= bit(self->pivot[earlier]);
    const unsigned least = k ? self->pivot[k % 2 ? k - 1 : k - 2] + 1 : 0;
    for (unsigned value = fresh ? least : self->pivot[k] + 1; value < self->f->m; value++) {
        self->pivot[k] = value;
        if (!(used & bit(value)) && step_pivots(self, k + 1, true))
            return true;
    }
    return false;
}

static bool next_pivots(normal_forms *self, bool fresh) {
    if (!step_pivots(self, 0, fresh))
        return false;
    uint64_t allowed = self->f->mask;
    unsigned a_bits = 0;
    for (size_t k = 0; k < 2 * self->pairs; k += 2) {
        allowed &= ~bit(self->pivot[k + 1]);
        self->free_bits[k] = allowed & ~low_bits(self->pivot[k + 1]);
        self->free_bits[k + 1] = allowed & ~low_bits(self->pivot[k] + 1);
        a_bits += bit_count(self->free_bits[k]);
    }
    self->choice = 0;
    self->choices = bit(a_bits);
    return true;
}

/* c_1 .. c_(i-1) of a ^ x^t for every t, packed in m bits each. */
static void wedge_columns(const normal_forms *self, uint64_t a, uint64_t *columns) {
    const ff_field *f = self->f;
    memset(columns, 0, f->m * sizeof *columns);
    uint64_t power = a;
    for (unsigned l = 0; l + 1 < self->pairs; l++) {
        uint64_t shifted = power = ff_mul(f, power, power);
        for (unsigned t = 0; t < f->m; t++, shifted = ff_times_x(f, shifted))
            columns[t] |= (shifted ^ ff_mul(f, a, self->frobenius[t] >> l * f->m & f->mask))
                          << l * f->m;
    }
}

static void solve_choice(normal_forms *self, uint64_t choice) {
    const unsigned m = self->f->m;
    uint64_t constant = 0, columns[64];
    unsigned dimension = 0;
    echelon image;
    image.pivots = 0;
    self->solution = 0;
    for (size_t k = 0; k < self->pairs; k++) {
        const unsigned place = (unsigned)k * m;
        self->a[k] = bit(self->pivot[2 * k + 1]);
        for (uint64_t rest = self->free_bits[2 * k]; rest; rest &= rest - 1, choice >>= 1)
            self->a[k] |= (choice & 1) << lowest_bit(rest);
        wedge_columns(self, self->a[k], columns);
        constant ^= columns[self->pivot[2 * k]];
        self->solution |= bit(place + self->pivot[2 * k]);
        for (uint64_t rest = self->free_bits[2 * k + 1]; rest; rest &= rest - 1) {
            uint64_t tag = bit(place + lowest_bit(rest));
            const uint64_t column = echelon_reduce(&image, columns[lowest_bit(rest)], &tag);
            if (!echelon_add(&image, column, tag))
                self->kernel[dimension++] = tag;
        }
    }
    self->taken = 0;
    self->solutions = echelon_reduce(&image, constant, &self->solution) ? 0 : bit(dimension);
}

static void append_form(normal_forms *self) {
    const ff_field *f = self->f;
    void *row = ff_at(f, self->base.rows, self->base.size++ * (2 * self->pairs + 1));
    if (self->taken)
        self->solution ^= self->kernel[lowest_bit(self->taken)];
    self->taken++;
    ff_put(f, row, 0, 0);
    for (size_t k = 0; k < self->pairs; k++) {
        ff_put(f, row, 1 + 2 * k, self->a[k]);
        ff_put(f, row, 2 + 2 * k, self->solution >> k * f->m & f->mask);
    }
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    (void)error;
    normal_forms *self = (normal_forms *)s;
    s->size = 0;
    for (size_t systems = 0; s->size < min_u64(wanted, ROUND_FORMS) && systems < ROUND_SYSTEMS;) {
        if (self->taken < self->solutions) {
            append_form(self);
            continue;
        }
        if ((s->dry = self->choice == self->choices && !next_pivots(self, false)))
            break;
        systems++;
        if (shard_holds(self->part, self->systems++)) {
            solve_choice(self, self->choice);
            s->tally.trials++;
            s->tally.successes += self->solutions > 0;
        }
        self->choice++;
    }
    return BCHMIN_OK;
}

bchmin_status normal_forms_open(const request *r, source **s, bchmin_error *error) {
    normal_forms *self = calloc(1, sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *s = &self->base;
    const ff_field *f = self->f = &r->code->field;
    /* Without a total, a full run ends only when the pivots do. */
    self->base = (source){.advance = advance,
                          .fetch = fetch_held,
                          .row_bytes = description_size(&r->word) * f->bytes,
                          .split = r->all};
    self->base.total = r->all ? 0 : count_forms(f->m, r->word.pairs);
    self->base.certain = !r->all;
    if (!(self->base.rows = allocate(ROUND_FORMS * self->base.row_bytes)))
        return OUT_OF_MEMORY(error);
    self->pairs = r->word.pairs;
    self->part = r->all ? r->shard : UNSHARDED;
    for (unsigned t = 0; t < f->m; t++)
        for (unsigned l = 0; l + 1 < self->pairs; l++)
            self->frobenius[t] |= ff_frobenius(f, bit(t), l + 1) << l * f->m;
    next_pivots(self, true);
    return BCHMIN_OK;
}
