#include "count.h"

#include <gmp.h>
#include <math.h>
#include <stdio.h>

/* z times or over 2^exponent - 1, by mpz_mul or mpz_divexact. */
static void by_mersenne(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), mpz_t z,
                        unsigned exponent) {
    mpz_t factor;
    mpz_init(factor);
    mpz_setbit(factor, exponent);
    mpz_sub_ui(factor, factor, 1);
    operation(z, z, factor);
    mpz_clear(factor);
}

static void times_gaussian(mpz_t z, unsigned n, unsigned k, unsigned q_bits) {
    for (unsigned step = 0; step < k; step++) {
        by_mersenne(mpz_mul, z, q_bits * (n - step));
        by_mersenne(mpz_divexact, z, q_bits * (step + 1));
    }
}

static void init_forms(mpz_t z, unsigned m, unsigned pairs) {
    mpz_init_set_ui(z, 1);
    if (pairs)
        by_mersenne(mpz_mul, z, m % 2 ? m : m - pairs);
    times_gaussian(z, m / 2, pairs, 2);
}

static void init_classes(mpz_t z, const shape *word) {
    init_forms(z, word->m, word->pairs);
    times_gaussian(z, word->m - 2 * word->pairs, word->span, 1);
    mpz_mul_ui(z, z, word->in_family);
}

static uint64_t cap_and_clear(mpz_t z) {
    const uint64_t value = mpz_sizeinbase(z, 2) > 63 ? COUNT_LIMIT : mpz_get_ui(z);
    mpz_clear(z);
    return value;
}

uint64_t count_forms(unsigned m, unsigned pairs) {
    mpz_t z;
    init_forms(z, m, pairs);
    return cap_and_clear(z);
}

uint64_t count_subspaces(unsigned dimension, unsigned of_dimension) {
    mpz_t z;
    mpz_init_set_ui(z, 1);
    times_gaussian(z, dimension, of_dimension, 1);
    return cap_and_clear(z);
}

uint64_t count_classes(const shape *word) {
    mpz_t z;
    init_classes(z, word);
    return cap_and_clear(z);
}

uint64_t count_translates(const shape *word, unsigned span) {
    if (!word->extended)
        return even_weight(word) >> span;
    return word->m - span < 63 ? bit(word->m - span) : COUNT_LIMIT;
}

double gaussian_real(unsigned n, unsigned k, unsigned q_bits) {
    double value = 1;
    for (unsigned step = 0; step < k; step++)
        value *=
            (ldexp(1, (int)(q_bits * (n - step))) - 1) / (ldexp(1, (int)(q_bits * (step + 1))) - 1);
    return value;
}

double forms_real(unsigned m, unsigned pairs) {
    return pairs ? (ldexp(1, (int)(m % 2 ? m : m - pairs)) - 1) * gaussian_real(m / 2, pairs, 2)
                 : 1;
}

static bool family_is_everything(const shape *word) {
    return word->in_family && (even_weight(word) <= 6 || even_weight(word) >= bit(word->m - 1));
}

/* Each position lies in the same share of the words, so the extension bit is in w of every 2^m. */
static void leave_out_words_with_zero(const shape *word, mpz_t words) {
    mpz_mul_ui(words, words, low_bits(word->m) - word->weight + 1);
    mpz_fdiv_q_2exp(words, words, word->m);
}

/* Sets `total` to the extended code's words of this weight, and returns what gives that figure.
 * NULL if it is not known. */
static const char *known_total(const shape *word, mpz_t total) {
    const shape extended = shape_of(word->m, even_weight(word));
    bchmin_count formula;
    for (const published_count *row = published_counts; row->m; row++)
        if (row->m == word->m && row->d == extended.weight) {
            mpz_set_ui(total, row->words);
            return "the published weight distribution";
        }
    if (extended.weight != 8 || !count_closed_form(&extended, &formula))
        return NULL;
    mpz_set_str(total, formula.words, 10);
    return "a closed form";
}

static void weigh_evidence(const shape *word, bool avoid_zero, const mpz_t words,
                           bchmin_count *count) {
    const char *evidence = word->in_family ? "the code may have further words of this weight"
                                           : "the distance is outside the family";
    count->is_total = family_is_everything(word);
    if (count->is_total)
        evidence = "every word of this weight is in the family";
    snprintf(count->evidence, sizeof count->evidence, "%s", evidence);
    mpz_t total;
    mpz_init(total);
    const char *source = count->is_total ? NULL : known_total(word, total);
    if (!word->extended) {
        mpz_mul_ui(total, total, even_weight(word));
        mpz_fdiv_q_2exp(total, total, word->m);
    }
    if (avoid_zero)
        leave_out_words_with_zero(word, total);
    if (source) {
        count->is_total = !mpz_cmp(words, total);
        gmp_snprintf(count->evidence, sizeof count->evidence, "%s has %Zd", source, total);
    }
    mpz_clear(total);
}

/* With `avoid_zero`, only the words of the even-weight subcode count. */
static void count_part_of_family(const shape *word, bool avoid_zero, bchmin_count *count) {
    mpz_t z;
    init_classes(z, word);
    gmp_snprintf(count->classes, sizeof count->classes, "%Zd", z);
    if (word->extended)
        mpz_mul_2exp(z, z, word->m - word->span);
    else
        mpz_mul_ui(z, z, quadric_points(word->pairs));
    if (avoid_zero)
        leave_out_words_with_zero(word, z);
    gmp_snprintf(count->words, sizeof count->words, "%Zd", z);
    weigh_evidence(word, avoid_zero, z, count);
    mpz_clear(z);
}

void count_family(const shape *word, bchmin_count *count) {
    count_part_of_family(word, false, count);
}

/* With q = 2^m, the extended code has this many words of weight 8, over 8!:
 *     q (q - 1) (q - 2) (q^2 - 10 q + 136)   for odd m,
 *     q (q - 1) (q - 4) (q^2 +  6 q +  68)   for even m.
 * How they fall into classes is not known. */
static void count_weight_8(const shape *word, bchmin_count *count) {
    const bool odd = word->m % 2;
    mpz_t z, factor;
    mpz_inits(z, factor, NULL);
    mpz_setbit(z, word->m);
    mpz_sub_ui(factor, z, odd ? 2 : 4);
    mpz_add_ui(z, z, 6);
    mpz_sub_ui(z, z, odd ? 16 : 0);
    mpz_mul_2exp(z, z, word->m);
    mpz_add_ui(z, z, odd ? 136 : 68);
    mpz_mul(z, z, factor);
    by_mersenne(mpz_mul, z, word->m);
    mpz_mul_2exp(z, z, word->extended ? word->m : 3);
    mpz_divexact_ui(z, z, 40320);
    gmp_snprintf(count->words, sizeof count->words, "%Zd", z);
    count->classes[0] = 0;
    mpz_clears(z, factor, NULL);
}

bool count_closed_form(const shape *word, bchmin_count *count) {
    if (family_is_everything(word))
        count_family(word, count);
    else if (even_weight(word) == 8)
        count_weight_8(word, count);
    else if (even_weight(word) - 1 == low_bits(word->m))
        *count = (bchmin_count){.words = "1", .classes = "1"};
    else
        return false;
    const bool fitted = even_weight(word) == 8 && word->m >= 5;
    snprintf(count->evidence, sizeof count->evidence, "a closed form%s",
             fitted ? " (checked for m = 5 to 16, and not proved)" : "");
    return true;
}

bchmin_status bchmin_code_count(const bchmin_code *code, bchmin_count *count, bchmin_error *error) {
    TRY(require_distance(code, error));
    if (is_shortened(code))
        return REFUSE(
            error,
            "there is no formula for a shortened code; leave out the length, or take a census");
    count_part_of_family(&code->word, code->even, count);
    if (code->word.weight > code->d) {
        count->is_total = false;
        snprintf(count->evidence, sizeof count->evidence, "the weight is above the distance");
    }
    return BCHMIN_OK;
}
