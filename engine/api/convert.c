/* The paper's two conversion theorems, on the caller's words. */
#include "engine/word/check.h"
#include "engine/word/form.h"
#include "engine/word/lift.h"
#include "engine/word/structure.h"
#include "engine/word/support.h"

bchmin_status bchmin_converted_distance(const bchmin_code *code,
                                        const bchmin_conversion *conversion, uint64_t *distance,
                                        bchmin_error *error) {
    const unsigned steps = conversion->dimension;
    const uint64_t even = even_weight(&code->word);
    if (!code->d || !has_compact_words(code))
        return REFUSE(
            error, "conversion needs a distance, and a code that is neither shortened nor --even");
    if (steps < 1 || steps >= code->field.m)
        return REFUSE(error, "the subspace needs from 1 to %u dimensions", code->field.m - 1);
    if (conversion->up && (uint128)even << steps > min_u64(code->field.mask, COUNT_LIMIT - 1) + 1)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "no subspace: the word would be longer than the code; take fewer steps");
    if (!conversion->up && lowest_bit(even) <= steps)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "no subspace: down-conversion must leave an even weight, and the extended "
                    "word's %" PRIu64 " over 2^%u is not one",
                    even, steps);
    *distance = (conversion->up ? even << steps : even >> steps) - !code->word.extended;
    return BCHMIN_OK;
}

static bchmin_status check_basis(const ff_field *f, const bchmin_conversion *conversion,
                                 bchmin_error *error) {
    echelon span = {0};
    for (unsigned k = 0; k < conversion->dimension && conversion->given; k++)
        if (conversion->basis[k] > f->mask || !echelon_add(&span, conversion->basis[k], 0))
            return REFUSE(error, "the subspace needs independent elements of GF(2^%u)", f->m);
    return BCHMIN_OK;
}

/* Settles V among the word's periods, and writes the periods that complete it to `others`. */
static bchmin_status choose_periods(const echelon *periods, bchmin_conversion *conversion,
                                    uint64_t *others, bchmin_error *error) {
    uint64_t basis[64];
    const unsigned found = echelon_basis(periods, basis);
    if (found < conversion->dimension)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "no subspace: the translates that fix the word have %u dimensions, and %u %s "
                    "needed",
                    found, conversion->dimension, conversion->dimension == 1 ? "is" : "are");
    echelon chosen = {0};
    for (unsigned k = 0; k < conversion->dimension; k++) {
        if (!conversion->given)
            conversion->basis[k] = basis[k];
        if (echelon_reduce(periods, conversion->basis[k], NULL))
            return FAIL(error, BCHMIN_INCOMPLETE,
                        "the word is not a union of cosets of the given subspace");
        echelon_add(&chosen, conversion->basis[k], 0);
    }
    for (unsigned k = 0; k < found; k++)
        if (echelon_add(&chosen, basis[k], 0))
            *others++ = basis[k];
    return BCHMIN_OK;
}

/* `values` is a point of the word, then vectors that span its differences. They become preimages.
 * The word stays where it is if it can, and otherwise that point moves to 0. */
static bchmin_status go_up(const ff_field *f, bchmin_conversion *conversion, uint64_t *values,
                           size_t count, bchmin_error *error) {
    const unsigned room = f->m - conversion->dimension;
    echelon space = {0};
    if (!conversion->given) {
        uint64_t added[64];
        for (size_t k = 1; k < count; k++)
            echelon_add(&space, values[k], 0);
        if (bit_count(space.pivots) > room)
            return FAIL(error, BCHMIN_INCOMPLETE,
                        "no subspace: the word spans %u of the field's %u dimensions, and at most "
                        "%u would do",
                        bit_count(space.pivots), f->m, room);
        if (bit_count(space.pivots) < room)
            echelon_add(&space, values[0], 0);
        echelon_complete(&space, room, f->m, 0, added);
        kernel_for_image(f, &space, conversion->basis);
    }
    tabulate_preimages(f, conversion->basis, conversion->dimension, &space);
    if (echelon_reduce(&space, values[0], NULL))
        values[0] = 0;
    if (!take_preimages(&space, values, count))
        return FAIL(
            error, BCHMIN_INCOMPLETE,
            "no translate of the word lies in the image of the given subspace's annihilator");
    return BCHMIN_OK;
}

/* Converts the sorted extended word in `set`, which has room for the result. */
static bchmin_status convert_set(const ff_field *f, bchmin_conversion *conversion, uint64_t *set,
                                 size_t count, bchmin_error *error) {
    if (conversion->up) {
        for (size_t k = 1; k < count; k++)
            set[k] ^= set[0];
        TRY(go_up(f, conversion, set, count, error));
        for (size_t k = 1; k < count; k++)
            set[k] ^= set[0];
        append_cosets(set, count, conversion->basis, conversion->dimension);
        return BCHMIN_OK;
    }
    echelon periods = {0};
    uint64_t others[64];
    const size_t cosets = divide_by_periods(set, count, &periods);
    TRY(choose_periods(&periods, conversion, others, error));
    append_cosets(set, cosets, others, bit_count(periods.pivots) - conversion->dimension);
    annihilate(f, conversion->basis, conversion->dimension, set, count >> conversion->dimension);
    return BCHMIN_OK;
}

bchmin_status bchmin_convert(const bchmin_code *code, bchmin_conversion *conversion,
                             const uint64_t *word, size_t weight, uint64_t *out, size_t capacity,
                             bchmin_error *error) {
    uint64_t distance, *set;
    TRY(bchmin_converted_distance(code, conversion, &distance, error));
    const shape result = shape_of(code->field.m, distance);
    TRY(require_expandable(&result, error));
    if (capacity < distance)
        return REFUSE(error, "there is room for %zu elements, and %" PRIu64 " are needed", capacity,
                      distance);
    TRY(check_basis(&code->field, conversion, error));
    TRY(bchmin_check(code, word, weight, error));
    TRY(extended_copy(code, word, weight, &set, error));
    uint64_t *grown = realloc(set, (max_u64(weight, distance) + 1) * sizeof *set);
    if (!grown) {
        free(set);
        return OUT_OF_MEMORY(error);
    }
    const bchmin_status status =
        convert_set(&code->field, conversion, grown, even_weight(&code->word), error);
    if (status == BCHMIN_OK) {
        sort_u64(grown, even_weight(&result));
        memcpy(out, grown + !result.extended, distance * sizeof *out);
    }
    free(grown);
    return status;
}

bchmin_status bchmin_convert_compact(const bchmin_code *code, bchmin_conversion *conversion,
                                     bchmin_compact *word, bchmin_error *error) {
    const ff_field *f = &code->field;
    uint64_t distance, description[MAX_DESCRIPTION];
    TRY(bchmin_converted_distance(code, conversion, &distance, error));
    TRY(check_basis(f, conversion, error));
    TRY(check_compact(code, word, description, error));
    const shape result = shape_of(f->m, distance);
    if (conversion->up) {
        const size_t size = description_size(&code->word);
        TRY(go_up(f, conversion, description, size, error));
        memcpy(description + size, conversion->basis, conversion->dimension * sizeof(uint64_t));
    } else {
        uint64_t *span = description + 1 + 2 * (size_t)code->word.pairs;
        echelon periods = {0};
        echelon_add_all(&periods, span, code->word.span);
        TRY(choose_periods(&periods, conversion, span, error));
        annihilate(f, conversion->basis, conversion->dimension, description,
                   description_size(&result));
    }
    compact_from_description(word, &result, description);
    return BCHMIN_OK;
}
