/* Claims for a sieve with a fixed map: some of its roots are given, and their preimages are the
 * marks. See stream/marks.h. */
#include "full_values.h"

#include "engine/stream/marks.h"

#include <math.h>

typedef struct {
    marks marks;
    sieve_plan plan;
} marked_sieve;

typedef struct {
    sieve list; /* of the whole field, with the shared roots first */
    unsigned shared, roots, dimension;
} drawing;

/* The roots that it takes, with 0, to make an anchor. */
static unsigned roots_in_anchor(const sieve_plan *plan) {
    return plan->map == DICKSON ? 1 : 2;
}

/* A job's subspace has to hold the marks. */
static bool draw_marks(void *context, uint64_t seed, uint64_t *points) {
    drawing *self = context;
    sieve *s = &self->list;
    uint64_t outer[MAX_SIEVE_DEGREE];
    s->random = seed;
    shuffle_points(s, self->shared, self->roots, s->count);
    ff_widen(s->f, outer, s->point, self->roots);
    const size_t count = take_preimage(s, outer, self->roots, points);
    echelon span = {0};
    for (size_t k = 0; k < count; k++)
        echelon_add(&span, points[k], 0);
    return bit_count(span.pivots) <= self->dimension;
}

static bchmin_status open_source(const territory *t, const request *r, source **s,
                                 bchmin_error *error) {
    return open_sieve_plan(r, &((const marked_sieve *)t)->plan, s, error);
}

static bool make_territory(division *d, const sieve_plan *plan, const marking *how) {
    const request *r = &d->request;
    const sieve_plan unlifted = {.map = plan->map, .e = plan->e};
    buffer space = {0};
    drawing from = {.list = {.request = r,
                             .f = &r->code->field,
                             .plan = &unlifted,
                             .job = &(job){.space = &space},
                             .random = r->seed},
                    .shared = how->one_anchor ? roots_in_anchor(plan) : 0,
                    .roots = plan->marked,
                    .dimension = r->word.m - plan->lifts};
    marked_sieve *self = sieve_lay_out(&from.list) ? marks_new(d, how, sizeof *self) : NULL;
    const bool fine = self;
    if (fine) {
        self->marks.base.open = open_source;
        self->plan = *plan;
        self->plan.steered_by = &self->marks.base;
        list_full_values(&from.list);
        shuffle_points(&from.list, 0, from.shared, from.list.count);
        draw_claims(d, &self->marks, draw_marks, &from);
    }
    free(space.memory);
    return fine;
}

bool divide_by_roots(division *d, const sieve_plan *plan) {
    const unsigned m = d->request.word.m;
    const sieve_plan unlifted = {.map = plan->map, .e = plan->e};
    sieve_plan best_plan = *plan, marked = *plan;
    marking best = {.cost = d->cost};
    while (marked.marked < plan->u && marked.cost < best.cost) {
        marked.marked++;
        marked = price_sieve_plan(marked, &d->request);
        for (unsigned k = 0; k < 2 && marked.cost < best.cost; k++) {
            const unsigned shared = k * roots_in_anchor(plan);
            if (shared >= marked.marked)
                break;
            claim_model one = model_of_marked_roots(&marked, m, shared);
            marking how = {.count = 1 + marked.marked * plan->e,
                           .lifts = plan->lifts,
                           .third = plan->map == POWER ? 1 + plan->e : 2,
                           .one_anchor = shared,
                           .draw_cost = marked.marked * cost_of_preimage(&unlifted, m)};
            one.setup_cost = cost_of_list(&unlifted, m);
            price_marking(d, &one, &how);
            if (how.cost < best.cost) {
                best = how;
                best_plan = marked;
                best_plan.orbits = one.orbits * (double)how.each;
            }
        }
    }
    return !best.count || make_territory(d, &best_plan, &best);
}
