#include "linear.h"

#include "engine/methods/method.h"
#include "engine/stream/extend.h"

static bool applies(const shape *word) {
    const shape bare = {.m = word->m, .pairs = word->pairs};
    return word->pairs && (linear_dimension(&bare) > 0 || normal_forms_reach(word));
}

static bchmin_status open_source(const request *r, source **s, bchmin_error *error) {
    if (linear_stream_suffices(r))
        return linear_stream_open(r, s, error);
    const request forms = request_for_forms(r);
    if (!linear_stream_suffices(&forms) && normal_forms_reach(&r->word))
        TRY(normal_forms_open(&forms, s, error));
    else if (r->all)
        return REFUSE(error, "linear cannot reach every word of this code in reasonable time; use "
                             "--method descent or auto");
    else
        TRY(linear_stream_open(&forms, s, error));
    return extend_source(r, false, s, error);
}

const method linear_method = {
    .name = "linear",
    .summary = "m > i(i+1)/2: many words from each elimination, distinct without a table",
    .needs = "a distance d(m, s, i), or one less, with i >= 2 and m > i(i+1)/2",
    .applies = applies,
    .open = open_source};
