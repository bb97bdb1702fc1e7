#include "vector_maker.h"

/* t positions become the flips: all that are past the end, and then random ones. A touched position
 * stays an error, but in every second `miscorrect` it is a flip. */
static void cut_from_word(const workshop *w, kind which, uint64_t seed, uint64_t number,
                          pattern *errors, pattern *flips) {
    const uint64_t touched = touched_in(w, errors);
    uint64_t *rest = errors->position, random = derive_seed(seed, number);
    size_t count = 0, fixed = 0;
    flips->count = 0;
    if (which == KIND_UNDETECTED)
        return;
    for (size_t k = 0; k < errors->count; k++) {
        const uint64_t j = rest[k];
        if ((j >= w->code->length && j != w->code->field.mask) ||
            (j == touched && which == KIND_MISCORRECT && number % 2 == 0)) {
            pattern_flip(flips, j);
            continue;
        }
        rest[count++] = j;
        if (j == touched) {
            rest[count - 1] = rest[0];
            rest[fixed++] = j;
        }
    }
    for (; flips->count < w->t && count > fixed; count--) {
        const size_t k = fixed + next_random(&random) % (count - fixed);
        pattern_flip(flips, rest[k]);
        rest[k] = rest[count - 1];
    }
    sort_u64(rest, errors->count = count);
    if (which == KIND_OUTSIDE)
        flips->count = 0;
}

/* S_e = 0 implies S_2e = 0, so the count is even. It is below the weight, so the loop ends. */
static uint64_t leading_zero_syndromes(const bchmin_code *code, const pattern *errors) {
    for (uint64_t e = 1;; e += 2) {
        uint64_t sum = 0;
        for (size_t k = 0; k < errors->count; k++)
            sum ^= element_at(code->logs, errors->position[k] * e % code->field.mask);
        if (sum)
            return e - 1;
    }
}

static void note_locator(vector_maker *v) {
    v->locator.degree = locator_degree(&v->decoding);
    v->locator.factor_count = locator_shape(&v->workshop.code->field, &v->decoding, v->factors);
}

static void note_discrepancies(vector_maker *v) {
    const size_t steps = min_u64(v->workshop.t, MAX_DECODED_T);
    syndromes s;
    syndromes_of(v->workshop.code, &v->errors, steps, &s);
    const step_set zero = find_locator(&v->workshop.code->field, &s, steps, &v->decoding.locator);
    for (size_t k = 0; k < steps; k++)
        if (zero.has[k])
            v->zero_steps[v->locator.zero_step_count++] = k + 1;
    v->vector.zeros = leading_zero_syndromes(v->workshop.code, &v->errors);
}

/* Up to t errors are corrected, and t + 1 are detected where the distance is even. Heavier patterns
 * are decoded. Returns false if the outcome is not that of the kind. */
static bool predict(vector_maker *v, const kind_spec *spec) {
    const decoding *d = &v->decoding;
    v->flips.count = 0;
    v->vector.expect = "fail";
    if (spec->kind == KIND_DETECTED)
        return true;
    if (v->errors.count <= v->workshop.t) {
        pattern_assign(&v->flips, v->errors.position, v->errors.count);
        v->vector.expect = v->errors.count ? "correct" : "clean";
        return !spec->failure;
    }
    decode(v->workshop.code, &v->errors, &v->decoding);
    if (d->outcome == DECODES) {
        pattern_assign(&v->flips, d->position, d->count);
        v->vector.expect = d->count ? "miscorrect" : "clean";
    }
    return !spec->failure || d->outcome == spec->failure;
}

bool make_vector(vector_maker *v, const kind_spec *spec, draw *d, uint64_t seed, uint64_t number) {
    const kind which = spec->kind;
    d->word = v->word.count ? &v->word : NULL;
    v->vector = (bchmin_vector){.kind = kind_names[which],
                                .errors = v->errors.position,
                                .flips = v->flips.position,
                                .weight = v->word.count};
    v->locator = (bchmin_locator){.factors = v->factors, .zero_steps = v->zero_steps};
    v->errors.count = 0;
    if (spec->make) {
        if (!spec->make(&v->workshop, d, &v->errors) || !predict(v, spec))
            return false;
    } else {
        if (!d->word)
            return false;
        pattern_assign(&v->errors, v->word.position, v->word.count);
        cut_from_word(&v->workshop, which, seed, number, &v->errors, &v->flips);
        v->vector.expect = which == KIND_UNDETECTED ? "clean"
                           : which == KIND_OUTSIDE  ? "fail"
                                                    : "miscorrect";
    }
    v->vector.error_count = v->errors.count;
    v->vector.flip_count = v->flips.count;
    return true;
}

void describe_vector(vector_maker *v, const kind_spec *spec) {
    if (spec->failure)
        note_locator(v);
    if (spec->kind == KIND_ZERO_SYNDROMES)
        note_discrepancies(v);
}
