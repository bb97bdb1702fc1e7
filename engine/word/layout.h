/* How words are written: the format, and what its numbers stand for. */
#ifndef BCHMIN_WORD_LAYOUT_H
#define BCHMIN_WORD_LAYOUT_H

#include "engine/code/code.h"

typedef enum {
    FORMAT_DEFAULT,
    FORMAT_RAW,
    FORMAT_NPY,
    FORMAT_HEX,
    FORMAT_LOG,
    FORMAT_BITS,
    FORMAT_COMPACT,
    FORMAT_DEC, /* this and the later ones came after release 0.1.0 */
    FORMAT_CSV,
    FORMAT_MTX
} word_format;

typedef enum { VALUES_DEFAULT, VALUES_ELEMENTS, VALUES_POSITIONS, VALUES_BITS } value_kind;

/* In the order of the enumerators, and ended by NULL. */
extern const char *const format_names[], *const value_names[];

typedef struct {
    word_format format;
    value_kind values;
    bool low_first;  /* a row of bits starts with position 0 */
    bool unlabelled; /* compact words as release 0.1.0 wrote them, without their code */
} layout;

static inline bool is_binary(word_format format) {
    return format == FORMAT_RAW || format == FORMAT_NPY;
}

/* The other formats hold one kind of values only. */
static inline bool has_choice_of_values(word_format format) {
    return is_binary(format) || format == FORMAT_CSV;
}

/* The numbers in a row of a table or an array. */
static inline uint64_t columns_of(const bchmin_code *code, value_kind values) {
    return values == VALUES_BITS ? bits_in_word(code) : code->word.weight;
}

/* Fills in the defaults, and refuses a layout that cannot hold the code's words. */
bchmin_status settle_layout(const bchmin_code *code, layout *as, bchmin_error *error);

#endif
