#include "decoder.h"

#include "engine/field/factors.h"
#include "engine/field/roots.h"

void add_error(const bchmin_code *code, uint64_t position, size_t steps, syndromes *s) {
    const ff_field *f = &code->field;
    uint64_t power = element_at(code->logs, position);
    const uint64_t square = ff_mul(f, power, power);
    for (size_t step = 0; step < steps; step++, power = ff_mul(f, power, square))
        s->odd[step] ^= power;
    s->parity ^= 1;
}

void syndromes_of(const bchmin_code *code, const pattern *errors, size_t steps, syndromes *s) {
    memset(s->odd, 0, steps * sizeof *s->odd);
    s->parity = 0;
    for (size_t k = 0; k < errors->count; k++)
        add_error(code, errors->position[k], steps, s);
}

/* Newton's identities: S_e = e c_e + the sum of c_i S_(e-i) for 0 < i < e, where c_i is the
 * coefficient i places below the leading one. */
void syndromes_of_locator(const ff_field *f, const single *locator, size_t steps, syndromes *s) {
    const size_t degree = locator->size - 1;
    uint64_t all[2 * MAX_DECODED_T + 1];
    for (size_t e = 1; e <= 2 * steps; e++) {
        all[e] = e % 2 && e <= degree ? locator->c[degree - e] : 0;
        for (size_t i = 1; i < e && i <= degree; i++)
            all[e] ^= ff_mul(f, locator->c[degree - i], all[e - i]);
        if (e % 2)
            s->odd[e / 2] = all[e];
    }
    s->parity = degree % 2;
}

/* Here a polynomial is a shift register: 1 + c_1 X + c_2 X^2 + ... With binary errors its degree is
 * always the register's length, as the term that a step adds has a degree of the other parity. */
step_set find_locator(const ff_field *f, const syndromes *s, size_t steps, single *locator) {
    uint64_t all[2 * MAX_DECODED_T + 1], now[2 * MAX_DECODED_T], before[2 * MAX_DECODED_T];
    uint64_t saved[2 * MAX_DECODED_T], over_last = 1;
    size_t length = 0, length_before = 0, shift = 1;
    step_set zero_steps = {0};
    memset(now, 0, 2 * steps * sizeof *now);
    now[0] = before[0] = 1;
    for (size_t e = 1; e <= 2 * steps; e++)
        all[e] = e % 2 ? s->odd[e / 2] : ff_mul(f, all[e / 2], all[e / 2]);
    for (size_t e = 1; e < 2 * steps; e += 2, shift += 2) {
        uint64_t discrepancy = all[e];
        for (size_t i = 1; i <= length; i++)
            discrepancy ^= ff_mul(f, now[i], all[e - i]);
        if ((zero_steps.has[e / 2] = !discrepancy))
            continue;
        const uint64_t factor = ff_mul(f, discrepancy, over_last);
        memcpy(saved, now, (length + 1) * sizeof *now);
        for (size_t i = 0; i <= length_before; i++)
            now[i + shift] ^= ff_mul(f, factor, before[i]);
        if (2 * length > e)
            continue;
        memcpy(before, saved, (length + 1) * sizeof *now);
        length_before = length;
        length = e - length;
        over_last = ff_inverse(f, discrepancy);
        shift = 0;
    }
    locator->size = (unsigned)length + 1;
    for (size_t i = 0; i <= length; i++)
        locator->c[length - i] = now[i];
    return zero_steps;
}

static outcome judge_locator(const bchmin_code *code, uint64_t parity, decoding *d) {
    const size_t degree = locator_degree(d), t = errors_corrected(code);
    if (degree > t)
        return TOO_LONG;
    if (degree && !splits(&code->field, &d->locator))
        return NO_SPLIT;
    split_roots(&code->field, d->locator.c, (unsigned)degree, d->position);
    for (; d->count < degree; d->count++)
        d->position[d->count] = position_of(code->logs, d->position[d->count]);
    sort_u64(d->position, degree);
    if (degree && d->position[degree - 1] >= code->length)
        return PHANTOM;
    if (code->d % 2 || parity == degree % 2)
        return DECODES;
    if (code->even || degree == t)
        return WRONG_PARITY;
    d->position[d->count++] = code->field.mask;
    return DECODES;
}

void decode(const bchmin_code *code, const pattern *errors, decoding *result) {
    const size_t t = errors_corrected(code);
    syndromes s;
    EXPECT(t <= MAX_DECODED_T);
    syndromes_of(code, errors, t, &s);
    result->zero_steps = find_locator(&code->field, &s, t, &result->locator);
    result->count = 0;
    result->outcome = judge_locator(code, s.parity, result);
}

size_t locator_shape(const ff_field *f, const decoding *d, uint64_t degrees[MAX_ROOT_DEGREE]) {
    const size_t degree = locator_degree(d);
    return degree && degree <= MAX_ROOT_DEGREE ? factor_degrees(f, &d->locator, degrees) : 0;
}
