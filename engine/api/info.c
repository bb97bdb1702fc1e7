/* What a code is called, and its generator polynomial, as text. */
#include "engine/code/code.h"
#include "engine/code/generator.h"

#include <gmp.h>
#include <stdio.h>

/* Counting the check bits takes d steps, which a summary should not wait for. */
enum { LARGEST_NAMED_DISTANCE = 1 << 14 };

void bchmin_code_name(const bchmin_code *code, char name[BCHMIN_NAME_BYTES]) {
    char size[64];
    if (!code->d) {
        snprintf(name, BCHMIN_NAME_BYTES, "GF(2^%u), poly %s", code->field.m, code->polynomial);
        return;
    }
    /* Only the extended code of m = 64 has a length that wraps to 0. */
    const uint64_t n = bits_in_word(code);
    const size_t used = (size_t)(n ? snprintf(size, sizeof size, "%" PRIu64, n)
                                   : snprintf(size, sizeof size, "2^64"));
    if (code->d <= LARGEST_NAMED_DISTANCE)
        snprintf(size + used, sizeof size - used, ", %" PRIu64,
                 code->length - generator_degree(code));
    snprintf(name, BCHMIN_NAME_BYTES, "%s%s%s%sBCH(%s), t = %" PRIu64 ", poly %s",
             code->preset ? code->preset->name : "", code->preset ? ", " : "",
             is_shortened(code) ? "shortened " : "",
             code->even          ? "even-weight "
             : is_extended(code) ? "extended "
                                 : "",
             size, errors_corrected(code), code->polynomial);
}

bchmin_status bchmin_code_generator(const bchmin_code *code, char *hex, size_t capacity,
                                    bchmin_error *error) {
    TRY(require_distance(code, error));
    if (code->generator != 2)
        return REFUSE(error, "a generator needs a primitive polynomial, and %s is not one",
                      code->polynomial);
    if (code->d > LARGEST_GENERATOR || generator_degree(code) > LARGEST_GENERATOR)
        return REFUSE(error, "a generator is limited to degree %d", LARGEST_GENERATOR);
    if (capacity < generator_degree(code) / 4 + 4)
        return REFUSE(error, "the generator needs %" PRIu64 " bytes",
                      generator_degree(code) / 4 + 4);
    size_t limbs;
    uint64_t *g = generator_polynomial(&code->field, code->d, code->even, &limbs);
    if (!g)
        return OUT_OF_MEMORY(error);
    mpz_t view;
    gmp_snprintf(hex, capacity, "%#Zx", mpz_roinit_n(view, g, (mp_size_t)limbs));
    free(g);
    return BCHMIN_OK;
}

const char *bchmin_code_layout(const bchmin_code *code) {
    return code->preset ? code->preset->layout : "";
}
