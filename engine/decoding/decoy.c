#include "decoy.h"

#include "engine/field/factors.h"

double draws_for_a_decoy(const bchmin_code *code) {
    double draws = 24;
    for (size_t k = 0; k < DECOY_DEGREE; k++)
        draws *= (double)code->field.mask / (double)code->length;
    return draws;
}

/* Tr(x X) modulo the monic polynomial */
static void trace_modulo(const ff_field *f, const single *modulus, single *trace) {
    squarer ring;
    residue power, sum;
    squarer_init(&ring, f, modulus->c, DECOY_DEGREE);
    ff_scale_batch(f, power, ring.x, 2, DECOY_DEGREE);
    ff_fill(f, sum, 0, DECOY_DEGREE);
    for (unsigned k = 0; k < f->m; k++) {
        ff_add_batch(f, sum, sum, power, DECOY_DEGREE);
        square_residue(&ring, f, power, power);
    }
    ff_widen(f, trace->c, sum, DECOY_DEGREE);
    single_assign(trace, trace->c, DECOY_DEGREE);
}

/* Euclid's last remainder that is not constant; NULL if the one after it is 0. */
static const single *false_factor(const ff_field *f, single *a, single *b) {
    if (b->size < 2)
        return b->size ? a : NULL;
    single_make_monic(f, b);
    single_divide(f, a, b->c, b->size - 1);
    return false_factor(f, b, a);
}

/* The roots of f are the inverses of the errors' elements. */
static bool is_inside(const bchmin_code *code, uint64_t root) {
    return root &&
           (code->field.mask - position_of(code->logs, root)) % code->field.mask < code->length;
}

bool is_decoy(const bchmin_code *code, const single *locator) {
    const ff_field *f = &code->field;
    single reversed = {.size = DECOY_DEGREE + 1}, a, b;
    uint64_t roots[DECOY_DEGREE];
    if (locator->size != reversed.size || !locator->c[0])
        return false;
    for (size_t k = 0; k <= DECOY_DEGREE; k++)
        reversed.c[k] = locator->c[DECOY_DEGREE - k];
    single_make_monic(f, &reversed);
    single_assign(&a, reversed.c, reversed.size);
    trace_modulo(f, &reversed, &b);
    const single *linear = false_factor(f, &a, &b);
    if (!linear || linear->size != 2 || !is_inside(code, linear->c[0]))
        return false;
    single_divide(f, &reversed, linear->c, 1);
    single_assign(&reversed, reversed.c + 1, DECOY_DEGREE);
    if (!splits(f, &reversed))
        return false;
    for (size_t k = find_roots(f, &reversed, roots); k--;)
        if (!is_inside(code, roots[k]))
            return false;
    return true;
}
