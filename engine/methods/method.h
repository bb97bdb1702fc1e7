/* The table of methods. A new method is a file in methods/ and a row in method.c. */
#ifndef BCHMIN_ENGINE_METHOD_H
#define BCHMIN_ENGINE_METHOD_H

#include "engine/stream/source.h"
#include "engine/stream/trial.h"

typedef struct method {
    const char *name, *summary;
    const char *needs; /* completes "this method needs ..." */
    bool (*applies)(const shape *word);
    source_opener *open;              /* NULL for a sweep of the construction's parameters */
    const construction *construction; /* what one trial is; NULL if the method has none */
} method;

extern const method i2_even_method, i2_odd_method, i2_composite_method, i3_even_method,
    i3_heuristic_method, i4_method, gold_method, gk_method, subspace_method, subgroup_method,
    linear_method, descent_method, completion_method;

/* NULL past the last, or for an unknown name. */
const method *method_at(size_t index);
const method *method_named(const char *name);

bchmin_status method_open(const method *how, const request *r, source **s, bchmin_error *error);

#endif
