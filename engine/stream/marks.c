#include "marks.h"

#include "engine/word/orbit.h"

bool mark_table_init(mark_table *t, const ff_field *f, const marks *all) {
    EXPECT(f->m <= MAX_MARKED_M && all->count > SHARED_MARKS && all->points[0] == 0);
    *t = (mark_table){f, *all, calloc(f->mask + 1, sizeof *t->squarings)};
    const uint64_t ratio = ff_mul(f, all->points[2], ff_inverse(f, all->points[1]));
    for (unsigned k = 0; k < f->m && t->squarings; k++)
        t->squarings[ff_frobenius(f, ratio, k)] |= (uint32_t)bit((f->m - k) % f->m);
    return t->squarings;
}

void mark_table_free(mark_table *t) {
    free(t->squarings);
}

static bool holds(const ff_field *f, const void *word, size_t weight, uint64_t point) {
    while (weight && ff_get(f, word, weight - 1) != point)
        weight--;
    return weight;
}

/* The first shard before `owner` whose marks lie in the word after so many squarings, and the
 * scaling that takes 1 to the second mark. */
static uint64_t first_holder(const mark_table *t, const void *word, size_t weight,
                             unsigned squarings, uint64_t owner) {
    uint32_t image[MAX_ORBIT_WEIGHT];
    ff_copy(t->f, image, word, weight);
    while (squarings--)
        ff_square_batch(t->f, image, image, weight);
    ff_scale_batch(t->f, image, image, t->marks.points[1], weight);
    for (uint64_t k = 0; k < owner; k++) {
        const uint64_t *points = t->marks.points + k * t->marks.count;
        size_t held = SHARED_MARKS;
        while (held < t->marks.count && holds(t->f, image, weight, points[held]))
            held++;
        if (held == t->marks.count)
            return k;
    }
    return owner;
}

/* Moves each pair of points to 0 and 1, and looks for a third that can become the third mark. */
bool shard_owns_orbit(const mark_table *t, const void *word, size_t weight) {
    const ff_field *f = t->f;
    const shard own = t->marks.shard;
    uint32_t moved[MAX_ORBIT_WEIGHT], inverses[MAX_ORBIT_WEIGHT], image[3 * MAX_ORBIT_WEIGHT + 64];
    uint64_t owner = own.count, hash = 0;
    for (size_t origin = 0; origin < weight; origin++) {
        hash = mix(hash ^ ff_get(f, word, origin));
        f->ops->add_constant(moved, word, ff_get(f, word, origin), weight);
        ff_invert_batch(f, inverses, moved, weight, image);
        for (size_t unit = 0; unit < weight; unit++) {
            ff_scale_batch(f, image, moved, ff_get(f, inverses, unit), weight);
            for (size_t k = 0; k < weight; k++)
                for (uint32_t ways = t->squarings[ff_get(f, image, k)]; ways; ways &= ways - 1)
                    owner = first_holder(t, image, weight, lowest_bit(ways), owner);
        }
    }
    return owner < own.count ? owner == own.index : shard_holds(own, hash);
}

enum { COST_A_PAIR = 50, COST_A_TRIPLE = 3 };

uint64_t ownership_cost(uint64_t weight) {
    return weight * weight * (COST_A_PAIR + COST_A_TRIPLE * weight);
}
