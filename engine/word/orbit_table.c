#include "orbit_table.h"

void orbit_table_init(orbit_table *t, const ff_field *f, size_t weight, uint64_t memory) {
    *t = (orbit_table){0};
    keyset_init(&t->seen, weight * f->bytes, false, 0);
    /* An orbit takes at least 39 bytes in the set, and 20 in the list. */
    t->most = keyset_capacity(&t->seen, memory / 3 * 2);
}

void orbit_table_free(orbit_table *t) {
    keyset_free(&t->seen);
    free(t->orbit);
    *t = (orbit_table){0};
}

bchmin_status orbit_table_add(orbit_table *t, const orbit_key *found, bchmin_error *error) {
    orbit *list = room_for_one_more(t->orbit, t->count, &t->room, sizeof *list);
    if (!list)
        return OUT_OF_MEMORY(error);
    t->orbit = list;
    key_state state;
    if (!keyset_add(&t->seen, found->word, UNSHARDED, &state, &list[t->count].word))
        return OUT_OF_MEMORY(error);
    if (state == KEY_NEW)
        list[t->count++].stabiliser = found->stabiliser;
    return BCHMIN_OK;
}

bchmin_status require_room_for_orbit(const orbit_table *t, bchmin_error *error) {
    if (t->count < t->most)
        return BCHMIN_OK;
    return FAIL(error, BCHMIN_INCOMPLETE, "the table of orbits is full at %zu; raise --memory",
                t->count);
}
