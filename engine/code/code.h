/* A code: its field, its distance and its length. */
#ifndef BCHMIN_CODE_CODE_H
#define BCHMIN_CODE_CODE_H

#include "catalog.h"
#include "dimensions.h"
#include "genpoly_text.h"
#include "shape.h"

#include "engine/field/logs.h"
#include "engine/util/memory.h"
#include "engine/util/parse.h"

/* How the user named a code. What was not given is 0. */
typedef struct {
    uint64_t m, d, i, length, data_bytes;
    uint64_t t_plus_one, s_plus_one; /* 0 is a valid t and a valid s */
    uint64_t even;                   /* the even-weight subcode is meant */
    uint64_t weight;                 /* of the words at hand, if that is not d */
    polynomial_readings poly;
    genpoly_readings genpoly;
    struct code_title {
        const preset *preset;
        dimensions size;
    } title; /* the option `code` gives one of these two */
    const ff_backend *kernel;
} code_spec;

/* Constant once built, so threads share it. */
struct bchmin_code {
    ff_field field;
    uint64_t d;
    bool even;  /* the plain code's words of even weight; d is then even, with no extension bit */
    shape word; /* of the words that are checked or written */
    uint64_t length;
    bool length_follows_d; /* it is some data bytes plus the check bits */
    uint64_t generator;    /* the least primitive element: x, if the polynomial is primitive */
    const preset *preset;
    logarithms *logs;
    char polynomial[POLYNOMIAL_TEXT];
    bchmin_error warning;
};

/* Both set *code to NULL if they fail. The second insists on a distance. */
bchmin_status code_new(const code_spec *spec, bchmin_code **code, bchmin_error *error);
bchmin_status code_with_distance(const code_spec *spec, bchmin_code **code, bchmin_error *error);

bchmin_status require_distance(const bchmin_code *code, bchmin_error *error);

/* The same code, for words of another weight. The copy borrows the original's tables, so it must
 * not outlive the original, and is never freed. */
bchmin_code code_for_weight(const bchmin_code *code, uint64_t weight);

static inline bool is_shortened(const bchmin_code *code) {
    return code->length < code->field.mask;
}

/* Whether words have an extension bit. A plain code has words of even weight too. */
static inline bool is_extended(const bchmin_code *code) {
    return code->d % 2 == 0 && !code->even;
}

/* The bits of a word, with an extension bit. */
static inline uint64_t bits_in_word(const bchmin_code *code) {
    return code->length + is_extended(code);
}

/* Whether every translate of a word, or every one through 0, is a word. Compact words and the
 * conversion theorems rest on that. */
static inline bool has_compact_words(const bchmin_code *code) {
    return !is_shortened(code) && !code->even;
}

/* The t of a decoder. The code must have a distance. */
static inline uint64_t errors_corrected(const bchmin_code *code) {
    return (code->d - 1) / 2;
}

/* The degree of the generator polynomial, or 0 where check_bits gives up. */
uint64_t generator_degree(const bchmin_code *code);

/* Refuses a field that has no positions. `what` names the thing that needs them. */
bchmin_status require_positions(const bchmin_code *code, const char *what, bchmin_error *error);

/* The same, and builds the tables of code->logs. Any thread may call it. */
bchmin_status prepare_positions(const bchmin_code *code, const char *what, bchmin_error *error);

#endif
