#include "method.h"

#include "engine/code/bounds.h"
#include "engine/code/count.h"
#include "engine/stream/placement.h"
#include "engine/stream/sweep.h"

#include <math.h>

bool has_own_words(const request *r) {
    const uint64_t even = even_weight(&r->word);
    return !weight_is_ruled_out(r->word.m, even, even) &&
           (!r->uniform || bose_distance(r->word.m, r->distance) == even);
}

offer method_offer(const method *how, const request *r) {
    EXPECT(how->applies(&r->word));
    return how->make_offer ? how->make_offer(r) : sweep_offer(how->construction, r);
}

bchmin_status method_open(const method *how, const request *r, source **s, bchmin_error *error) {
    EXPECT(how->applies(&r->word));
    return how->open ? how->open(r, s, error) : sweep_open(how->construction, r, s, error);
}

/* A method that probably has no word that fits is charged for that, but never more than it costs
 * to try every class and know. Translates that differ by a period are equal, and are tried once. */
offer steady_offer(const request *r, double class_cost, double orbits, scope reach) {
    const double periods = ldexp(1, (int)r->word.span);
    const placement_odds odds = odds_of_placing(r, periods);
    const double supply = orbits * odds.fits, each = class_cost + odds.cost / periods;
    const double one_word = each / fmin(1, odds.fits) / fmin(1, supply);
    return (offer){
        .cost = fmin(one_word, each * orbits * r->word.m), .supply = supply, .scope = reach};
}

double family_orbits(const shape *word) {
    const double classes =
        forms_real(word->m, word->pairs) * gaussian_real(word->m - 2 * word->pairs, word->span, 1);
    return fmax(1, classes / (word->m * (double)low_bits(word->m)));
}

/* A sweep is sure of nothing, since its table of forms may run into the memory limit. */
offer sweep_offer(const construction *how, const request *r) {
    const shape *word = &r->word;
    const double classes =
        how->forms(word->m, word->pairs) * gaussian_real(word->m - 2 * word->pairs, word->span, 1);
    return steady_offer(r, how->form_cost, fmax(1, fmin(classes, family_orbits(word))),
                        how->reaches_all ? WHOLE_FAMILY : PART_OF_FAMILY);
}
