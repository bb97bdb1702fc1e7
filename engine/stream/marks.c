#include "marks.h"

#include "engine/word/orbit.h"

enum { SHARED_MARKS = 3, X = 2 };

/* The last shard may lose this part of its finds to the earlier ones. */
#define TOLERATED_LOSS 0.125

/* A word has w (w - 1) m images that hold 0 and 1, and each further mark must be one of their
 * other points. */
unsigned marks_needed(unsigned m, uint64_t weight, uint64_t shards, unsigned most, double *share) {
    if (m > MAX_MARKED_M || shards > MAX_MARKED_SHARDS)
        return 0;
    *share = (double)(weight * (weight - 1) * m);
    for (unsigned count = SHARED_MARKS; count <= min_u64(most, MAX_MARKS); count++) {
        *share *= (double)(weight - count + 1) / (double)bit(m);
        if (count > SHARED_MARKS && *share * (double)shards <= TOLERATED_LOSS)
            return count;
    }
    return 0;
}

void list_marks(const ff_field *f, const marks *all, uint64_t shard_index, uint64_t *points) {
    const uint64_t seed = derive_seed(all->seed, shard_index);
    size_t count = 0;
    for (; count < SHARED_MARKS; count++)
        points[count] = count;
    for (uint64_t k = 0; count < all->count; k++) {
        points[count] = permute(k, seed, f->m);
        count += points[count] >= SHARED_MARKS;
    }
}

bool mark_table_init(mark_table *t, const ff_field *f, const marks *all) {
    *t = (mark_table){.f = f,
                      .marks = *all,
                      .points = calloc(all->shard.count * all->count, sizeof *t->points),
                      .squarings = calloc(f->mask + 1, 1)};
    if (!t->points || !t->squarings)
        return false;
    for (uint64_t k = 0; k < all->shard.count; k++)
        list_marks(f, all, k, t->points + k * all->count);
    for (unsigned k = 0; k < f->m; k++)
        t->squarings[ff_frobenius(f, X, k)] = (uint8_t)(1 + (f->m - k) % f->m);
    return true;
}

void mark_table_free(mark_table *t) {
    free(t->points);
    free(t->squarings);
}

static bool holds(const ff_field *f, const void *word, size_t weight, uint64_t point) {
    while (weight && ff_get(f, word, weight - 1) != point)
        weight--;
    return weight;
}

/* The first shard before `owner` whose marks lie in the word after so many squarings. */
static uint64_t first_holder(const mark_table *t, const void *word, size_t weight,
                             unsigned squarings, uint64_t owner) {
    uint32_t image[MAX_ORBIT_WEIGHT];
    ff_copy(t->f, image, word, weight);
    while (squarings--)
        ff_square_batch(t->f, image, image, weight);
    for (uint64_t k = 0; k < owner; k++) {
        const uint64_t *points = t->points + k * t->marks.count;
        size_t held = SHARED_MARKS;
        while (held < t->marks.count && holds(t->f, image, weight, points[held]))
            held++;
        if (held == t->marks.count)
            return k;
    }
    return owner;
}

/* Moves each pair of points to 0 and 1, and looks for a third that squarings take to x. */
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
                if (t->squarings[ff_get(f, image, k)])
                    owner = first_holder(t, image, weight, t->squarings[ff_get(f, image, k)] - 1U,
                                         owner);
        }
    }
    return owner < own.count ? owner == own.index : shard_holds(own, hash);
}

enum { COST_A_PAIR = 50, COST_A_TRIPLE = 3 };

uint64_t ownership_cost(uint64_t weight) {
    return weight * weight * (COST_A_PAIR + COST_A_TRIPLE * weight);
}
