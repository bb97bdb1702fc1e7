#include "systematic.h"

#include "engine/code/zeros.h"
#include "engine/util/binomials.h"

/* The work for each limb of a step of the elimination, and for each step besides; for each power of
 * an element; and for a call of complete_choice, and each limb that it scans. They were fitted to
 * the times of both methods on codes of length 80 to 580. */
#define ELIMINATION_LIMB_COST 0.5
#define ELIMINATION_STEP_COST 10
#define POWER_COST 20
#define CHOICE_COST 40
#define SCAN_LIMB_COST 1.6

bool plain_words_of(const request *r, plain_words *words) {
    const uint64_t even = even_weight(&r->word);
    const bool in_place = r->place.length && !r->place.beyond;
    if (r->distance > MAX_CHECK_BITS + 2) /* the exponents 1 .. d - 2 are all zeros of the code */
        return false;
    *words = (plain_words){.positions = in_place ? r->place.length : r->code->field.mask,
                           .checks = check_bits(r->word.m, r->distance),
                           .least = (unsigned)even - !(in_place && r->place.zero == ZERO_NEVER),
                           .most = (unsigned)even - !(in_place && r->place.zero != ZERO_ALWAYS),
                           .in_place = in_place};
    words->cyclic = words->positions == r->code->field.mask;
    return words->checks <= MAX_CHECK_BITS && words->checks < words->positions &&
           words->least <= words->positions;
}

bool systematic_init(systematic *s, const request *r, const plain_words *words, size_t positions) {
    *s = (systematic){
        .f = &r->code->field, .distance = r->distance, .limbs = limbs_for(words->checks)};
    size_t leaders = 0;
    for (uint64_t exponent = 1; exponent + 1 < s->distance; exponent += 2) {
        s->is_leader[exponent] = coset_size_if_leader(s->f->m, exponent) != 0;
        leaders += s->is_leader[exponent];
    }
    s->column_limbs = limbs_for(leaders * s->f->m);
    s->check_element = calloc(words->checks + 1, sizeof *s->check_element);
    s->pivot = calloc(words->checks + 1, sizeof *s->pivot);
    s->basis = calloc(words->checks + 1, (s->column_limbs + s->limbs) * sizeof *s->basis);
    s->row_element = calloc(positions, sizeof *s->row_element);
    s->row = calloc(positions, s->limbs * sizeof *s->row);
    return s->check_element && s->pivot && s->basis && s->row_element && s->row;
}

void systematic_free(systematic *s) {
    free(s->check_element);
    free(s->pivot);
    free(s->basis);
    free(s->row_element);
    free(s->row);
}

/* A column is the element's powers at the leaders among the code's zeros, in m bits each. */
static void write_column(const systematic *s, uint64_t element, uint64_t *column) {
    const ff_field *f = s->f;
    const uint64_t square = ff_mul(f, element, element);
    uint64_t power = element;
    size_t at = 0;
    for (uint64_t exponent = 1; exponent + 1 < s->distance; exponent += 2) {
        if (s->is_leader[exponent]) {
            column[at / 64] |= power << at % 64;
            if (at % 64 + f->m > 64)
                column[at / 64 + 1] |= power >> (64 - at % 64);
            at += f->m;
        }
        power = ff_mul(f, power, square);
    }
}

static void add_if(uint64_t *restrict sum, const uint64_t *restrict term, size_t limbs,
                   uint64_t condition) {
    for (size_t k = 0; k < limbs; k++)
        sum[k] ^= term[k] & -condition;
}

/* The new column is reduced in the first free place of the basis, and stays there if it is not
 * zero. */
void systematic_add(systematic *s, uint64_t element) {
    const size_t width = s->column_limbs + s->limbs;
    uint64_t *column = s->basis + s->checks * width, *used = column + s->column_limbs;
    EXPECT(element != 0);
    memset(column, 0, width * sizeof *column);
    write_column(s, element, column);
    for (size_t k = 0; k < s->checks; k++)
        add_if(column, s->basis + k * width, width,
               column[s->pivot[k] / 64] >> s->pivot[k] % 64 & 1);
    size_t limb = 0;
    while (limb < s->column_limbs && !column[limb])
        limb++;
    if (limb == s->column_limbs) {
        memcpy(systematic_row(s, s->rows), used, s->limbs * sizeof *used);
        s->row_element[s->rows++] = element;
        return;
    }
    used[s->checks / 64] |= bit(s->checks % 64);
    s->pivot[s->checks] = (uint32_t)(64 * limb + lowest_bit(column[limb]));
    s->check_element[s->checks++] = element;
}

double elimination_cost(const plain_words *words, double positions) {
    const double checks = (double)words->checks, limbs = 2 * (double)limbs_for(words->checks);
    const double steps = (positions - checks / 2) * checks;
    return steps * (ELIMINATION_STEP_COST + ELIMINATION_LIMB_COST * limbs) +
           positions * words->most * POWER_COST / 2;
}

static void write_word(const systematic *s, row_choice chosen, size_t last, uint64_t *word) {
    size_t count = 0;
    for (size_t k = 0; k < chosen.count; k++)
        word[count++] = s->row_element[chosen.row[k]];
    word[count++] = s->row_element[last];
    for (size_t limb = 0; limb < s->limbs; limb++)
        for (uint64_t rest = chosen.sum[limb] ^ systematic_row(s, last)[limb]; rest;
             rest &= rest - 1)
            word[count++] = s->check_element[64 * limb + lowest_bit(rest)];
    if (count % 2)
        word[count] = 0;
}

bool complete_choice(const systematic *s, const plain_words *words, row_choice chosen,
                     size_t candidates, uint16_t *index, job *j) {
    const unsigned rows = (unsigned)chosen.count + 1;
    if (rows > words->most)
        return true;
    const size_t found = s->f->ops->sums_of_weight(index, chosen.sum, s->row, s->limbs, candidates,
                                                   words->least > rows ? words->least - rows : 0,
                                                   words->most - rows);
    j->tally.trials += candidates;
    j->tally.successes += found;
    for (size_t k = 0; k < found; k++, j->words++) {
        uint64_t *word = job_room(j, words->most + words->most % 2);
        if (!word)
            return false;
        write_word(s, chosen, index[k], word);
    }
    return true;
}

double choice_cost(const plain_words *words, double candidates) {
    return CHOICE_COST + candidates * SCAN_LIMB_COST * (double)limbs_for(words->checks);
}

double log2_expected_words(const plain_words *words) {
    return log2_binomial(words->positions, words->least) - (double)words->checks;
}

double shifts_of_a_word(const plain_words *words) {
    return (double)words->positions / (words->cyclic ? 1 : words->least);
}
