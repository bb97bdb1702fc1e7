/* One job of a sieve: the passes over its list, and the words that they find. */
#include "full_values.h"

#include "engine/stream/marks.h"
#include "engine/word/lift.h"

/* The roots that a pass takes from the pool. The points from `first` on pick members by a + b. */
typedef struct {
    size_t root[2], first;
    const void *a, *b;
} pass;

/* The outer word is the roots, and the points that picked this member. It gives too few points only
 * where a double root of TWO_BRANCHES happens to be a triple one. */
static void keep_word(sieve *s, const pass *p, uint64_t member) {
    const ff_field *f = s->f;
    const sieve_plan *plan = s->plan;
    const size_t fixed = plan->u - plan->loose;
    uint64_t outer[2 * MAX_SIEVE_DEGREE + 1], kernel[64];
    uint64_t *word = job_room(s->job, s->request->word.weight);
    if ((s->out_of_memory = !word))
        return;
    for (size_t k = 0; k < plan->u; k++)
        outer[k] = ff_get(f, s->point, k < fixed ? k : p->root[k - fixed]);
    append_matches(s, p->a, p->b, member, ff_at(f, s->point, p->first), s->count - p->first,
                   outer + plan->u);
    const size_t count = take_preimage(s, outer, 2 * (size_t)plan->u + 1, word);
    if (count << plan->lifts != s->request->word.weight)
        return;
    if (plan->lifts)
        append_cosets(word, count, kernel, lift_values(f, &s->subspace, word, count, kernel));
    s->job->words++;
}

static bool is_done(const sieve *s) {
    return s->out_of_memory || s->job->words == MAX_SIEVED_WORDS;
}

static void make_pass(sieve *s, pass p) {
    const ff_field *f = s->f;
    const size_t found = f->ops->frequent(s->frequent, p.a, p.b, s->count - p.first, s->plan->u + 1,
                                          s->counters, f->mask + 1);
    s->job->tally.successes += found;
    for (size_t k = 0; k < found && !s->request->uniform && !is_done(s); k++)
        keep_word(s, &p, s->frequent[k]);
}

static void *with_root(const sieve *s, size_t root, size_t first) {
    const size_t fixed = s->plan->u - s->plan->loose;
    return ff_at(s->f, s->with_root, (root - fixed) * s->count + first);
}

/* The divided difference with two roots a and b of the pool is the sum of those with each, over
 * a + b. That divisor is the same for every point, so a pass needs no product at all. Only the
 * points after the last root take part, so that a sweep finds no word twice. */
static void make_passes(sieve *s, size_t fixed, size_t end) {
    if (!s->plan->loose)
        make_pass(s, (pass){{0}, fixed, ff_at(s->f, s->on_fixed, fixed), s->zeros});
    for (size_t a = fixed; a < end && !is_done(s); a++) {
        if (s->plan->loose == 1)
            make_pass(s, (pass){{a}, a + 1, with_root(s, a, a + 1), s->zeros});
        for (size_t b = a + 1; b < end && s->plan->loose == 2 && !is_done(s); b++)
            make_pass(s, (pass){{a, b}, b + 1, with_root(s, a, b + 1), with_root(s, b, b + 1)});
    }
}

/* Newton's step: the next divided difference at x is (D(x) + D(root)) / (x + root). Writes it for
 * each of some roots in a row. An inversion has a scalar part, so short lists share one. */
static void add_roots(const sieve *s, size_t first, size_t end, void *out) {
    const ff_field *f = s->f;
    const size_t n = s->count, at_once = s->domain_size / n;
    for (; first < end; first += at_once, out = ff_at(f, out, at_once * n)) {
        const size_t roots = min_u64(at_once, end - first);
        for (size_t k = 0; k < roots; k++) {
            f->ops->add_constant(ff_at(f, s->spare, k * n), s->point,
                                 ff_get(f, s->point, first + k), n);
            f->ops->add_constant(ff_at(f, out, k * n), s->on_fixed,
                                 ff_get(f, s->on_fixed, first + k), n);
        }
        ff_invert_batch(f, s->spare, s->spare, roots * n, ff_at(f, s->spare, roots * n));
        ff_mul_batch(f, out, out, s->spare, roots * n);
    }
}

/* Without a map or a subspace the list began as 1, 2, 3 and so on, and the swaps so far lead to the
 * value. */
static void move_to(sieve *s, size_t place, uint64_t value) {
    const bool in_order = s->plan->map == NO_MAP && !s->plan->lifts;
    size_t from = in_order ? value - 1 : place;
    while (ff_get(s->f, s->point, from) != value)
        from = in_order ? ff_get(s->f, s->point, from) - 1 : from + 1;
    swap_points(s, place, from);
}

/* Puts the roots into the first places of the list. A map's second branch is there already. */
static void draw_roots(sieve *s, size_t end) {
    const request *r = s->request;
    const sieve_plan *plan = s->plan;
    for (size_t k = 0; k < plan->marked; k++) {
        uint64_t root = s->marks[1 + k * plan->e];
        if (plan->map != NO_MAP)
            append_matches(s, s->domain, s->zeros, root, s->values, s->domain_size, &root);
        move_to(s, k, root);
    }
    for (size_t k = 0; k < plan->near; k++)
        move_to(s, k, element_at(r->code->logs, k));
    shuffle_points(s, plan->marked + (plan->map == TWO_BRANCHES), end,
                   plan->near ? plan->near : s->count);
}

static void sweep(sieve *s, const ff_map *square_root) {
    const ff_field *f = s->f;
    const size_t fixed = s->plan->u - s->plan->loose;
    const size_t end = min_u64(fixed + s->plan->pool, s->count - s->plan->u - 1);
    draw_roots(s, end);
    f->ops->map(square_root, s->on_fixed, s->point, s->count);
    ff_invert_batch(f, s->on_fixed, s->on_fixed, s->count, s->spare);
    for (size_t root = 0; root < fixed; root++)
        add_roots(s, root, root + 1, s->on_fixed);
    add_roots(s, fixed, end, s->with_root);
    make_passes(s, fixed, end);
}

bool sieve_job(const request *r, const sieve_plan *plan, uint64_t seed, job *j) {
    EXPECT(plan->loose || plan->u == plan->marked);
    sieve s = {.request = r, .f = &r->code->field, .plan = plan, .job = j, .random = seed};
    ff_map square_root;
    if (plan->marked)
        s.marks = marks_of_job(plan->steered_by, j->number);
    if (!sieve_lay_out(&s))
        return false;
    ff_map_frobenius(s.f, &square_root, s.f->m - 1);
    list_full_values(&s);
    for (unsigned k = 0; k < plan->sweeps && s.count > 2 * (size_t)plan->u && !is_done(&s); k++)
        sweep(&s, &square_root);
    j->tally.trials += plan->sweeps;
    j->work += j->words * as_work(plan->word_work);
    return !s.out_of_memory;
}
