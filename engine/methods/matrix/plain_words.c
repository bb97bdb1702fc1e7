#include "plain_words.h"

#include "engine/code/zeros.h"
#include "engine/matrix/fold.h"
#include "engine/util/binomials.h"

bool plain_words_of(const request *r, plain_words *words) {
    const uint64_t even = even_weight(&r->word);
    const bool in_place = r->place.length && !r->place.beyond;
    if (!can_be_folded(r->word.m, r->distance))
        return false;
    *words = (plain_words){.positions = in_place ? r->place.length : r->code->field.mask,
                           .checks = check_bits(r->word.m, r->distance),
                           .least = (unsigned)even - !(in_place && r->place.zero == ZERO_NEVER),
                           .most = (unsigned)even - !(in_place && r->place.zero != ZERO_ALWAYS),
                           .in_place = in_place};
    words->cyclic = words->positions == r->code->field.mask;
    return words->checks <= MAX_FOLD_CHECKS && words->checks < words->positions &&
           words->least <= words->positions;
}

double log2_expected_words(const plain_words *words) {
    return log2_binomial(words->positions, words->least) - (double)words->checks;
}

double shifts_of_a_word(const plain_words *words) {
    return (double)words->positions / (words->cyclic ? 1 : words->least);
}
