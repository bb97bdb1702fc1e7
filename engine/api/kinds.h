/* The kinds of test vector: which codes have them, and what each is made from. */
#ifndef BCHMIN_API_KINDS_H
#define BCHMIN_API_KINDS_H

#include "engine/decoding/recipe.h"
#include "word_feed.h"

typedef struct {
    kind kind;
    word_sort words;
    /* NULL for a kind that is cut from a codeword, and so takes one each time. */
    recipe *make;
    bool (*takes_word)(uint64_t number);
    /* For a kind that is chosen by its locator: what the decoder must say. Else DECODES. */
    outcome failure;
    unsigned least_t, most_t;
    bool needs_shortening, needs_parity;
} kind_spec;

/* In the order in which they are mixed, which is from the plainest case to the rarest. */
enum { KIND_SPECS = KINDS - 1 };
extern const kind_spec kind_specs[KIND_SPECS];

/* Refuses a code that cannot have the kind. */
bchmin_status require_kind(const kind_spec *spec, const bchmin_code *code, bchmin_error *error);

#endif
