/* The different orbits that have been found, in the order of their finding. */
#ifndef BCHMIN_WORD_ORBIT_TABLE_H
#define BCHMIN_WORD_ORBIT_TABLE_H

#include "orbit.h"

#include "engine/util/keyset.h"

typedef struct {
    const void *word; /* the canonical one */
    stabiliser stabiliser;
} orbit;

/* What any thread can work out about a find, before one thread adds it. */
typedef struct {
    _Alignas(uint64_t) stabiliser stabiliser;
    unsigned char word[];
} orbit_key;

static inline size_t orbit_key_bytes(const ff_field *f, size_t weight) {
    return sizeof(orbit_key) * (1 + divide_up(weight * f->bytes, sizeof(orbit_key)));
}

typedef struct {
    keyset seen;
    orbit *orbit;
    size_t count, room;
    size_t most; /* that fit the memory */
} orbit_table;

void orbit_table_init(orbit_table *t, const ff_field *f, size_t weight, uint64_t memory);
void orbit_table_free(orbit_table *t);

/* Does nothing for an orbit that is there. The limit `most` is the caller's to keep. */
bchmin_status orbit_table_add(orbit_table *t, const orbit_key *found, bchmin_error *error);

/* BCHMIN_INCOMPLETE once the table has reached its limit. */
bchmin_status require_room_for_orbit(const orbit_table *t, bchmin_error *error);

#endif
