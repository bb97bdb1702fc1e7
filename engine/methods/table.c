#include "table.h"

extern const method i2_even_method, i2_odd_method, i2_composite_method, i3_even_method,
    i3_heuristic_method, i4_method, gold_method, gk_method, subspace_method, subgroup_method,
    linear_method, descent_method, completion_method, sieve_method, composition_method,
    information_set_method, fold_method, exhaustive_method, census_method, generator_method;

static const method *const methods[] = {&i2_even_method,
                                        &i2_odd_method,
                                        &i2_composite_method,
                                        &i3_even_method,
                                        &i3_heuristic_method,
                                        &i4_method,
                                        &gold_method,
                                        &gk_method,
                                        &subspace_method,
                                        &subgroup_method,
                                        &linear_method,
                                        &descent_method,
                                        &completion_method,
                                        &sieve_method,
                                        &composition_method,
                                        &information_set_method,
                                        &fold_method,
                                        &exhaustive_method,
                                        &census_method,
                                        &generator_method,
                                        NULL};

_Static_assert(sizeof methods <= sizeof(const method *[MAX_METHODS]),
               "the planner ranks at most MAX_METHODS");

const method *method_at(size_t index) {
    const method *const *row = methods;
    while (*row && index--)
        row++;
    return *row;
}

const method *method_named(const char *name) {
    const method *const *row = methods;
    while (*row && strcmp((*row)->name, name) != 0)
        row++;
    return *row;
}

int bchmin_method_applies(const char *name, unsigned m, uint64_t d) {
    const method *how = method_named(name);
    if (!how || m < 2 || m > 64 || !d || d > COUNT_LIMIT || d - 1 > low_bits(m))
        return 0;
    const shape word = shape_of(m, d);
    return how->applies(&word) && !how->own_weight; /* such a method chooses its own weight */
}

int bchmin_method_searches(const char *name) {
    const method *how = method_named(name);
    return how && how->searches;
}

const char *bchmin_method_cause(const char *name, size_t index) {
    const method *how = method_named(name);
    return how && how->construction && index < MAX_CAUSES ? how->construction->causes[index] : NULL;
}
