/* The orbits of a census, and how many of the code's words they hold. */
#ifndef BCHMIN_CENSUS_INVENTORY_H
#define BCHMIN_CENSUS_INVENTORY_H

#include "engine/stream/request.h"
#include "engine/word/orbit_table.h"

typedef struct {
    request request; /* for the code's own words, which may be plain or shortened */
    orbit_table table;
    size_t counted;         /* the orbits that the sums below take in */
    uint128 words, classes; /* the second only in a code of full length */
    uint64_t orbits;        /* that hold any of those words */
    uint64_t free_orbits;   /* without symmetry, whether or not they hold any */
} inventory;

void inventory_init(inventory *it, const request *r);

/* The work of counting one orbit's words. */
double counting_cost(const request *r);

/* Counts further orbits, for a fraction of a second. */
void inventory_count(inventory *it);

static inline bool inventory_is_counted(const inventory *it) {
    return it->counted == it->table.count;
}

#endif
