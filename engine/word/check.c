#include "check.h"

#include "form.h"
#include "structure.h"
#include "support.h"

/* Syndromes cost weight^2 / 2 products. Above this weight a word is first tried as a compact one,
 * which the conversion theorems make an exact test too. */
enum { SYNDROMES_FIRST = 4096 };

static bchmin_status check_elements(const bchmin_code *code, const uint64_t *sorted, size_t count,
                                    bchmin_error *error) {
    for (size_t k = 0; k < count; k++) {
        if (sorted[k] > code->field.mask)
            return FAIL(error, BCHMIN_BAD_WORD, "%" PRIx64 " is not an element of GF(2^%u)",
                        sorted[k], code->field.m);
        if (k && sorted[k] == sorted[k - 1])
            return FAIL(error, BCHMIN_BAD_WORD, "the element %" PRIx64 " stands twice", sorted[k]);
    }
    if (!is_extended(code) && !sorted[0])
        return FAIL(error, BCHMIN_BAD_WORD, "it has the extension bit (the element 0), but %s",
                    code->even ? "the even-weight subcode has none" : "d is odd");
    if (is_shortened(code))
        TRY(prepare_positions(code, "a shortened code", error));
    for (size_t k = 0; k < count && is_shortened(code); k++)
        if (sorted[k] && position_of(code->logs, sorted[k]) >= code->length)
            return FAIL(error, BCHMIN_BAD_WORD,
                        "position %" PRIu32 " is outside the shortened code of length %" PRIu64,
                        position_of(code->logs, sorted[k]), code->length);
    return BCHMIN_OK;
}

bchmin_status extended_copy(const bchmin_code *code, const uint64_t *word, size_t weight,
                            uint64_t **set, bchmin_error *error) {
    *set = NULL;
    TRY(require_distance(code, error));
    if (weight != code->word.weight)
        return FAIL(error, BCHMIN_BAD_WORD, "the weight is %zu, not %" PRIu64, weight,
                    code->word.weight);
    TRY(require_expandable(&code->word, error));
    uint64_t *copy = calloc(weight + 1, sizeof *copy);
    if (!copy)
        return OUT_OF_MEMORY(error);
    uint64_t *own = memcpy(copy + !code->word.extended, word, weight * sizeof *word);
    sort_u64(own, weight);
    const bchmin_status status = check_elements(code, own, weight, error);
    if (status == BCHMIN_OK)
        *set = copy;
    else
        free(copy);
    return status;
}

static bchmin_status check_syndromes(const bchmin_code *code, const uint64_t *word, size_t weight,
                                     bchmin_error *error) {
    const ff_field *f = &code->field;
    void *powers = allocate(3 * weight * f->bytes);
    if (!powers)
        return OUT_OF_MEMORY(error);
    void *squares = ff_at(f, powers, weight), *sum = ff_at(f, powers, 2 * weight);
    ff_narrow(f, powers, word, weight);
    ff_square_batch(f, squares, powers, weight);
    uint64_t exponent = 1, syndrome = 0;
    for (; exponent + 1 < code->d; exponent += 2) {
        ff_copy(f, sum, powers, weight);
        for (size_t size = weight; size > 1; size -= size / 2)
            ff_add_batch(f, sum, sum, ff_at(f, sum, size - size / 2), size / 2);
        if ((syndrome = ff_get(f, sum, 0)))
            break;
        ff_mul_batch(f, powers, powers, squares, weight);
    }
    free(powers);
    if (syndrome)
        return FAIL(error, BCHMIN_BAD_WORD, "syndrome S%" PRIu64 " is 0x%" PRIx64 ", not zero",
                    exponent, syndrome);
    return BCHMIN_OK;
}

/* Down-conversion by the span leaves a bare quadric, which is a word exactly when its pairs are
 * independent and solve the paper's equations. */
static bchmin_status check_equations(const ff_field *f, const shape *word,
                                     const uint64_t *description, bchmin_error *error) {
    const unsigned size = 2 * word->pairs;
    echelon entries = {0};
    if (!echelon_add_all(&entries, description + 1, size + word->span))
        return FAIL(error, BCHMIN_BAD_WORD,
                    "the quadric and span entries are dependent, so the weight is too low");
    if (!word->pairs)
        return BCHMIN_OK;
    uint64_t pairs[64], c[32];
    memcpy(pairs, description + 1, size * sizeof *pairs);
    annihilate(f, description + 1 + size, word->span, pairs, size);
    form_coefficients(f, pairs, word->pairs, 1, word->pairs - 1, c);
    for (unsigned l = 1; l < word->pairs; l++)
        if (c[l - 1])
            return FAIL(error, BCHMIN_BAD_WORD,
                        "the quadric fails equation %u: c%u is 0x%" PRIx64 ", not zero", l, l,
                        c[l - 1]);
    return BCHMIN_OK;
}

bool is_family_word(const ff_field *f, const shape *word, uint64_t *set) {
    uint64_t description[MAX_DESCRIPTION];
    return word->in_family && describe_set(word, set, description, NULL) == BCHMIN_OK &&
           check_equations(f, word, description, NULL) == BCHMIN_OK;
}

bchmin_status bchmin_check(const bchmin_code *code, const uint64_t *word, size_t weight,
                           bchmin_error *error) {
    uint64_t *set;
    TRY(extended_copy(code, word, weight, &set, error));
    const bool proved = weight > SYNDROMES_FIRST && is_family_word(&code->field, &code->word, set);
    free(set);
    return proved ? BCHMIN_OK : check_syndromes(code, word, weight, error);
}

bchmin_status bchmin_check_codeword(const bchmin_code *code, const uint64_t *word, size_t weight,
                                    bchmin_error *error) {
    TRY(require_distance(code, error));
    if (!weight)
        return BCHMIN_OK;
    const bchmin_code own = code_for_weight(code, weight);
    uint64_t *set;
    TRY(extended_copy(&own, word, weight, &set, error));
    free(set);
    TRY(check_syndromes(code, word, weight, error));
    if (code->d % 2 == 0 && weight % 2)
        return FAIL(error, BCHMIN_BAD_WORD, "the parity is wrong: its weight, %zu, is odd", weight);
    return BCHMIN_OK;
}

static bool holds_zero(const shape *word, const uint64_t *description) {
    echelon entries = {0};
    uint64_t coordinates = 0;
    echelon_add_all(&entries, description + 1, 2 * word->pairs + word->span);
    return !echelon_reduce(&entries, description[0], &coordinates) &&
           (!word->pairs || quadric_value(coordinates & low_bits(2 * word->pairs)));
}

bchmin_status check_compact(const bchmin_code *code, const bchmin_compact *word,
                            uint64_t *description, bchmin_error *error) {
    if (!has_compact_words(code))
        return REFUSE(error, "a compact word does not show its positions, so it cannot be held "
                             "against a shortened or even code; use another format");
    TRY(description_from_compact(code, word, description, error));
    TRY(check_equations(&code->field, &code->word, description, error));
    if (!code->word.extended && !holds_zero(&code->word, description))
        return FAIL(error, BCHMIN_BAD_WORD, "the set lacks the element 0, but d is odd");
    return BCHMIN_OK;
}

bchmin_status bchmin_check_compact(const bchmin_code *code, const bchmin_compact *word,
                                   bchmin_error *error) {
    uint64_t description[MAX_DESCRIPTION];
    return check_compact(code, word, description, error);
}

bchmin_status bchmin_is_generator(const bchmin_code *code, const uint64_t *word, size_t weight,
                                  int *spans, bchmin_error *error) {
    const ff_field *f = &code->field;
    if (even_weight(&code->word) != 6 || code->d != code->word.weight)
        return REFUSE(error, "the generator test is for d = 5 and d = 6 only");
    TRY(bchmin_check(code, word, weight, error));
    *spans = 1;
    for (unsigned l = 2; l <= f->m / 2; l++) {
        uint64_t sum = 0;
        for (size_t k = 0; k < weight; k++)
            sum ^= ff_mul(f, word[k], ff_frobenius(f, word[k], l));
        *spans &= sum != 0;
    }
    return BCHMIN_OK;
}
