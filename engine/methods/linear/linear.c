#include "linear.h"

#include "engine/methods/method.h"
#include "engine/stream/extend.h"

static bool applies(const shape *word) {
    const shape bare = {.m = word->m, .pairs = word->pairs};
    return word->pairs && (linear_dimension(&bare) > 0 || normal_forms_reach(word));
}

/* The work for a class of the stream, and for one that has an elimination nearly to itself. */
enum { STREAM_COST = 20, ELIMINATION_COST = 20000 };

/* An elimination repays itself from this many dimensions of solutions. With more than FEW_PAIRS it
 * takes milliseconds, and then the request must be for MANY_CLASSES too. */
enum { REPAYING_DIMENSION = 4, FEW_PAIRS = 4, MANY_CLASSES = 1000 };

static bool takes_normal_forms(const request *r) {
    const request forms = request_for_forms(r);
    return !linear_stream_suffices(r) && !linear_stream_suffices(&forms) &&
           normal_forms_reach(&r->word);
}

static offer make_offer(const request *r) {
    const shape *word = &r->word;
    const request classes = r->place.length ? request_for_classes(r) : *r;
    const bool suffices = linear_stream_suffices(&classes);
    const bool repays = suffices && linear_dimension(word) >= REPAYING_DIMENSION &&
                        (word->pairs <= FEW_PAIRS || r->wanted > MANY_CLASSES);
    offer o = steady_offer(r, repays ? STREAM_COST : ELIMINATION_COST, family_orbits(word),
                           takes_normal_forms(&classes) ? WHOLE_FAMILY : PART_OF_FAMILY);
    o.sure = suffices && !r->no_scalings ? r->wanted : 0;
    return o;
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    if (linear_stream_suffices(r))
        return linear_stream_open(r, s, error);
    const request forms = request_for_forms(r);
    if (takes_normal_forms(r))
        TRY(normal_forms_open(&forms, s, error));
    else if (r->all)
        return REFUSE(error, "linear cannot reach every word of this code in reasonable time");
    else
        TRY(linear_stream_open(&forms, s, error));
    return extend_source(r, false, s, error);
}

const method linear_method = {
    .name = "linear",
    .summary = "m > i(i+1)/2: many words from each elimination, distinct without a table",
    .needs = "a distance d(m, s, i), or one less, with i >= 2 and m > i(i+1)/2",
    .applies = applies,
    .make_offer = make_offer,
    .open = open_source};
