/* Claims for completion: the first few Frobenius orbits of a trial's roots are given, and their
 * e-th roots are the marks. See stream/marks.h. */
#include "completion.h"

#include "engine/stream/marks.h"

#include <math.h>

/* The work of drawing a claim, for each bit of a power and each mark. */
enum { DRAWING_COST = 50 };

typedef struct {
    marks marks;
    completion_plan plan;
    const bchmin_code *code;
    unsigned shared; /* of the marked roots */
    uint64_t shared_seed;
} marked_completion;

static bool draw_marks(void *context, uint64_t seed, uint64_t *points) {
    marked_completion *self = context;
    const completion_plan *plan = &self->plan;
    const ff_field *f = &self->code->field;
    const uint64_t powers = f->mask / plan->e, unity = ff_pow(f, self->code->generator, powers);
    /* The shared roots are drawn anew until the first claim stands. */
    if (!self->marks.claims)
        self->shared_seed = seed;
    *points++ = 0;
    unsigned root = 0;
    for (const uint8_t *size = plan->orbit; root < plan->marked; root += *size++) {
        const uint64_t group = gcd_u64(powers, low_bits(plan->subfield * *size));
        const uint64_t drawn = derive_seed(root < self->shared ? self->shared_seed : seed, root);
        uint64_t point = ff_pow(f, drawn & f->mask, powers / group);
        for (unsigned k = 0; k < *size; k++, point = ff_frobenius(f, point, plan->subfield))
            for (uint64_t turn = 0; turn < plan->e; turn++)
                *points++ = point = ff_mul(f, point, unity);
    }
    return true;
}

static bchmin_status open_source(const territory *t, const request *r, source **s,
                                 bchmin_error *error) {
    return open_completion(r, &((const marked_completion *)t)->plan, 1, s, error);
}

/* The roots that it takes, with 0, to make an anchor. */
static unsigned roots_in_anchor(const completion_plan *plan) {
    unsigned roots = 0;
    for (const uint8_t *size = plan->orbit; *size && roots < 2; size++)
        roots += *size;
    return roots;
}

/* A trial must keep something to draw: a root, or a coefficient of g. */
static void consider(const division *d, completion_plan plan, completion_plan *best_plan,
                     marking *best) {
    const unsigned m = d->request.word.m, most = (unsigned)min_u64(plan.chosen, plan.weight / 2);
    for (const uint8_t *size = plan.orbit; plan.marked < most && plan.marked + *size <= most;
         size++) {
        plan.marked += *size;
        for (unsigned k = 0; k < 2 && k * roots_in_anchor(&plan) < plan.marked; k++) {
            const claim_model one = model_of_marked_trials(&plan, m, k * roots_in_anchor(&plan));
            marking how = {.count = 1 + plan.marked * (unsigned)plan.e,
                           .lifts = plan.lifts,
                           .third = 1 + (unsigned)plan.e,
                           .one_anchor = k};
            how.draw_cost = (double)DRAWING_COST * m * how.count;
            price_marking(d, &one, &how);
            if (how.cost < best->cost) {
                *best = how;
                *best_plan = plan;
                best_plan->orbits *= one.orbits * (double)how.each / plan.useful_orbits;
            }
        }
    }
}

bool divide_completion(division *d) {
    completion_plan plans[MAX_PLANS], plan;
    const size_t count = completion_plans(&d->request, plans);
    marking how = {.cost = d->cost};
    for (size_t k = 0; k < count; k++) {
        const double orbits = affine_orbits(&plans[k], d->request.word.m);
        note_unsteered(d, fmin(orbits, RETIRING_HITS * plans[k].useful_orbits), plans[k].cost);
        consider(d, plans[k], &plan, &how);
    }
    if (!how.count)
        return true;
    marked_completion *self = marks_new(d, &how, sizeof *self);
    if (!self)
        return false;
    self->marks.base.open = open_source;
    self->plan = plan;
    self->plan.steered_by = &self->marks.base;
    self->code = d->request.code;
    self->shared = how.one_anchor ? roots_in_anchor(&plan) : 0;
    draw_claims(d, &self->marks, draw_marks, self);
    return true;
}
