/* Gives each shard some fixed roots, whose preimages are its marks; see stream/marks.h. */
#include "full_values.h"

/* Two shards with the same marks would leave the later one nothing. So shard k takes the digits of
 * k as places in the shuffled list, with each digit in a stretch of its own. */
static void pick_own_roots(const sieve *s, uint64_t k, unsigned roots, uint64_t *outer) {
    const size_t shared = shared_roots(s->plan), stretch = (s->count - shared) / (roots - shared);
    uint64_t turn = 0;
    for (size_t root = 0; root < roots; root++) {
        size_t place = root;
        if (root >= shared) {
            turn = (turn + k) % stretch;
            place = shared + (root - shared) * stretch + turn;
            k /= stretch;
        }
        outer[root] = ff_get(s->f, s->point, place);
    }
}

bool draw_marks(const request *r, const sieve_plan *plan, unsigned roots, marks *chosen) {
    buffer space = {0};
    sieve s = {.request = r,
               .f = &r->code->field,
               .plan = plan,
               .job = &(job){.space = &space},
               .random = r->seed};
    const unsigned count = 1 + roots * plan->e;
    *chosen = (marks){count, plan->e, calloc(r->shard.count * count, sizeof(uint64_t)), r->shard};
    const bool fine = chosen->points && sieve_lay_out(&s);
    if (fine) {
        list_full_values(&s);
        shuffle_points(&s, 0, s.count, s.count);
    }
    for (uint64_t k = 0; k < r->shard.count && fine; k++) {
        uint64_t outer[MAX_SIEVE_DEGREE];
        pick_own_roots(&s, k, roots, outer);
        take_preimage(&s, outer, roots, chosen->points + k * count);
    }
    free(space.memory);
    if (!fine)
        free(chosen->points);
    return fine;
}
