/* From a request to a source, and to the part of its words that this run delivers. */
#ifndef BCHMIN_ENGINE_PLAN_H
#define BCHMIN_ENGINE_PLAN_H

#include "engine/methods/method.h"

typedef struct {
    request request;
    const method *method;
    source *source;
    /* Each class gives up to `each` translates, and the first `fuller` classes one more. */
    uint64_t each, fuller;
    /* This run's words, by their numbers in the source's stream. `end` may be COUNT_LIMIT. */
    uint64_t begin, end;
    bool falls_short; /* the source is known to have fewer words than were asked for */
} plan;

/* With `lightest`, this may raise the weight of the code's words. The caller closes the source,
 * even after a failure. */
bchmin_status plan_search(plan *p, const bchmin_options *options, bchmin_code *code,
                          placement place, bchmin_error *error);

#endif
