#include "solver.h"

#include "engine/code/generator.h"

enum { MAX_ROW_LIMBS = MAX_DECODED_T + 1 + (32 * MAX_DECODED_T + 1) / 64 + 1 };

static uint64_t position_of_unknown(const solver *s, size_t unknown) {
    return is_extended(s->code) && unknown + 1 == s->unknowns ? s->code->field.mask : unknown;
}

static void start_row(const solver *s, const syndromes *from, uint64_t *row) {
    memset(row, 0, s->limbs * sizeof *row);
    memcpy(row, from->odd, s->t * sizeof *row);
    row[s->t] = s->code->d % 2 ? 0 : from->parity;
}

/* Returns the place of the row's first 1 that has no pivot, or SIZE_MAX if all were cleared. */
static size_t reduce(const solver *s, uint64_t *row) {
    for (size_t k = 0; k <= s->t; k++)
        while (row[k]) {
            const size_t place = k * s->code->field.m + lowest_bit(row[k]);
            const uint64_t *pivot = s->by_pivot[place];
            if (!pivot)
                return place;
            for (size_t limb = k; limb < s->limbs; limb++)
                row[limb] ^= pivot[limb];
        }
    return SIZE_MAX;
}

bool solver_init(solver *s, const bchmin_code *code) {
    size_t unused;
    *s = (solver){.code = code,
                  .t = errors_corrected(code),
                  .unknowns = generator_degree(code) + is_extended(code)};
    s->limbs = s->t + 1 + divide_up(s->unknowns, 64);
    s->rows = malloc(s->unknowns * s->limbs * sizeof *s->rows);
    s->by_pivot = calloc((s->t + 1) * code->field.m, sizeof *s->by_pivot);
    s->generator = generator_polynomial(&code->field, code->d, code->even, &unused);
    const bool ready = s->rows && s->by_pivot && s->generator;
    for (size_t k = 0; ready && k < s->unknowns; k++) {
        uint64_t *row = s->rows + k * s->limbs;
        syndromes column = {0};
        add_error(code, position_of_unknown(s, k), s->t, &column);
        start_row(s, &column, row);
        row[s->t + 1 + k / 64] = bit((unsigned)k);
        const size_t place = reduce(s, row);
        EXPECT(place != SIZE_MAX);
        s->by_pivot[place] = row;
    }
    return ready;
}

void solver_free(solver *s) {
    free(s->rows);
    free((void *)s->by_pivot);
    free(s->generator);
}

bool solve(const solver *s, const syndromes *wanted, pattern *errors) {
    uint64_t row[MAX_ROW_LIMBS];
    start_row(s, wanted, row);
    if (reduce(s, row) != SIZE_MAX)
        return false;
    errors->count = 0;
    for (size_t k = 0; k < s->unknowns; k++)
        if (row[s->t + 1 + k / 64] & bit((unsigned)k))
            errors->position[errors->count++] = position_of_unknown(s, k);
    return true;
}

/* The rows whose pivots lie in later syndromes are a basis of those words. */
void add_weaker_word(const solver *s, size_t weaker, syndromes *sum, uint64_t *random) {
    const unsigned m = s->code->field.m;
    for (size_t step = weaker; step < s->t; step++)
        for (uint64_t chosen = next_random(random) & low_bits(m); chosen; chosen &= chosen - 1) {
            const uint64_t *row = s->by_pivot[step * m + lowest_bit(chosen)];
            for (size_t k = step; row && k < s->t; k++)
                sum->odd[k] ^= row[k];
        }
}

void add_generator(const solver *s, uint64_t shift, pattern *errors) {
    const size_t degree = s->unknowns - is_extended(s->code), before = errors->count;
    EXPECT(shift + degree < s->code->length);
    for (size_t k = 0; k <= degree; k++)
        if (s->generator[k / 64] & bit((unsigned)k))
            pattern_flip(errors, shift + k);
    if (is_extended(s->code) && (errors->count ^ before) % 2)
        pattern_flip(errors, s->code->field.mask);
}
