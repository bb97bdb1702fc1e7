#include "sharing.h"

#include <math.h>

/* Shards search on their own if each expects to reach this many times the orbits that it needs. */
enum { PLENTY = 16 };

/* Where orbits are scarce, a shard that searched on its own could fall short of words that the code
 * has. Marks divide the search for any request, and slices for one that leaves most of each orbit
 * unwritten. A word of a shortened code is taken to have one shift. */
bchmin_status choose_sharing(const goal *g, const bid *best, request *r, bchmin_error *error) {
    const double shards = (double)r->shard.count;
    const double orbits = (double)r->wanted / (needs_relay(r) ? 1 : words_in_orbit(g));
    if (!r->place.length && best->method->choose_marks &&
        !best->method->choose_marks(r, PLENTY * fmax(1, orbits / shards), &r->marks))
        return OUT_OF_MEMORY(error);
    if (r->marks.count)
        r->sharing = BY_MARKS;
    else if (!r->one_of_each_orbit && (float)best->offer.supply > PLENTY * fmax(orbits, shards) &&
             r->code->field.mask >= r->shard.count)
        r->sharing = BY_SLICES;
    return BCHMIN_OK;
}
