/* One job of a sieve: the list of full values, the passes over it, and the words that they find. */
#include "sieve.h"

#include "engine/word/lift.h"

typedef struct {
    const request *request;
    const ff_field *f;
    const sieve_plan *plan;
    job *job;
    uint64_t random;
    bool out_of_memory;

    echelon subspace; /* that the inner map is applied to */
    size_t domain_size;
    void *domain, *values; /* its points, and their images */
    uint64_t double_root;  /* of TWO_BRANCHES, besides 0 */
    size_t count;
    void *point; /* the full values, with the roots first */

    uint8_t *counters;
    uint32_t *frequent;
    /* Lane k of a divided difference is for point k. */
    void *on_fixed;  /* on the fixed roots */
    void *with_root; /* on those and one more, for each root of the pool */
    void *zeros;
    void *spare; /* four times the domain, and the slack of an inversion */
} sieve;

static bool lay_out(sieve *s) {
    const ff_field *f = s->f;
    const size_t size = s->domain_size = bit(f->m - s->plan->lifts), most = size / s->plan->e + 1;
    const size_t lanes = 7 * size + (2 + s->plan->pool) * most + 2 * FF_VECTOR;
    if (!buffer_reserve(s->job->space, size * sizeof *s->frequent + lanes * f->bytes + bit(f->m)))
        return false;
    s->frequent = s->job->space->memory;
    s->domain = s->frequent + size;
    s->values = ff_at(f, s->domain, size);
    s->zeros = memset(ff_at(f, s->values, size), 0, size * f->bytes);
    s->spare = ff_at(f, s->zeros, size);
    s->point = ff_at(f, s->spare, 4 * size + 2 * FF_VECTOR);
    s->on_fixed = ff_at(f, s->point, most);
    s->with_root = ff_at(f, s->on_fixed, most);
    s->counters = memset(ff_at(f, s->domain, lanes), 0, bit(f->m));
    return true;
}

/* ---- The full values ---- */

static void list_domain(sieve *s) {
    const ff_field *f = s->f;
    uint64_t basis[64];
    s->subspace.pivots = 0;
    echelon_complete(&s->subspace, f->m - s->plan->lifts, f->m, next_random(&s->random), basis);
    const unsigned dimension = echelon_basis(&s->subspace, basis);
    ff_put(f, s->domain, 0, 0);
    for (unsigned k = 0; k < dimension; k++)
        f->ops->add_constant(ff_at(f, s->domain, bit(k)), s->domain, basis[k], bit(k));
}

/* D_2k = D_k^2 and D_(2k+1) = D_k D_(k+1) + X, from D_0 = 0 and D_1 = X. */
static void apply_dickson(const sieve *s) {
    const ff_field *f = s->f;
    const size_t n = s->domain_size;
    void *low = s->values, *high = s->spare;
    ff_copy(f, low, s->domain, n);
    ff_square_batch(f, high, low, n);
    for (unsigned place = highest_bit(s->plan->e); place--;) {
        void *odd = s->plan->e >> place & 1 ? low : high, *even = odd == low ? high : low;
        ff_mul_batch(f, odd, low, high, n);
        ff_add_batch(f, odd, odd, s->domain, n);
        ff_square_batch(f, even, even, n);
    }
}

/* The other maps are X g(X)^2, for g = X^(e / 2), X^2 + X + b and X^3 + X + b. */
static void apply_by_root(sieve *s) {
    const ff_field *f = s->f;
    const size_t n = s->domain_size, degree = s->plan->e / 2;
    void *g = s->values;
    ff_copy(f, g, s->domain, n);
    for (unsigned place = highest_bit(degree); place--;) {
        ff_square_batch(f, g, g, n);
        if (degree >> place & 1)
            ff_mul_batch(f, g, g, s->domain, n);
    }
    if (s->plan->map != POWER) {
        ff_add_batch(f, g, g, s->domain, n);
        f->ops->add_constant(g, g, next_random(&s->random) & f->mask, n);
    }
    ff_square_batch(f, g, g, n);
    ff_mul_batch(f, g, g, s->domain, n);
}

/* The map is X^2 (X^3 + a X^2 + b X + c), with the second double root p = sqrt(b). Over the value
 * there, the other roots are those of X^3 + a X^2 + k, where k = c + a b. Both cubics must split.
 * So this draws two roots of the second, which fix a and k, and one root r of the first, which
 * fixes b. The rest of the first is a quadratic, which splits half the time. Returns false if it
 * does not. */
static bool apply_two_branches(sieve *s) {
    const ff_field *f = s->f;
    const size_t n = s->domain_size;
    const uint64_t x = next_random(&s->random) & f->mask, y = next_random(&s->random) & f->mask;
    const uint64_t z = ff_mul(f, ff_mul(f, x, y), ff_inverse(f, x ^ y));
    const uint64_t a = x ^ y ^ z, k = ff_mul(f, ff_mul(f, x, y), z);
    const uint64_t r = next_random(&s->random) & f->mask, over = ff_inverse(f, r ^ a);
    const uint64_t b = ff_mul(f, r, r) ^ ff_mul(f, k, over), c = k ^ ff_mul(f, a, b);
    if (!k || !a || !b || !c || !r || !over ||
        ff_trace(f, ff_mul(f, ff_mul(f, c, ff_inverse(f, r)), ff_mul(f, over, over))))
        return false;
    s->double_root = ff_frobenius(f, b, f->m - 1);
    f->ops->add_constant(s->values, s->domain, a, n);
    for (size_t step = 0; step < 2; step++) {
        ff_mul_batch(f, s->values, s->values, s->domain, n);
        f->ops->add_constant(s->values, s->values, step ? c : b, n);
    }
    ff_square_batch(f, s->spare, s->domain, n);
    ff_mul_batch(f, s->values, s->values, s->spare, n);
    return ff_get(f, s->values, s->double_root) != 0;
}

/* A small field may have no such map, so the draws are bounded. */
static bool draw_two_branches(sieve *s) {
    enum { DRAWS = 16 };
    for (size_t k = 0; k < DRAWS; k++)
        if (apply_two_branches(s))
            return true;
    return false;
}

/* The value 0 has repeated preimages, and so is never full. */
static void list_full_values(sieve *s) {
    const ff_field *f = s->f;
    list_domain(s);
    if (s->plan->map == NO_MAP) {
        ff_copy(f, s->point, ff_at(f, s->domain, 1), s->count = s->domain_size - 1);
        return;
    }
    if (s->plan->map == DICKSON)
        apply_dickson(s);
    else if (s->plan->map != TWO_BRANCHES)
        apply_by_root(s);
    else if (!draw_two_branches(s))
        return;
    s->count = f->ops->frequent(s->frequent, s->values, s->zeros, s->domain_size, s->plan->e,
                                s->counters, f->mask + 1);
    const size_t given = s->plan->map == TWO_BRANCHES;
    if (given)
        ff_put(f, s->point, 0, ff_get(f, s->values, s->double_root));
    for (size_t k = 0; k < s->count; k++)
        ff_put(f, s->point, given + k, s->frequent[k]);
    s->count += given;
}

/* ---- Words ---- */

/* The roots that a pass takes from the pool. The points from `first` on pick members by a + b. */
typedef struct {
    size_t root[2], first;
    const void *a, *b;
} pass;

/* Appends from[k] for each of n lanes in which a + b has this value. */
static uint64_t *append_matches(const sieve *s, const void *a, const void *b, uint64_t value,
                                const void *from, size_t n, uint64_t *out) {
    enum { CHUNK = 4096 };
    const ff_field *f = s->f;
    uint16_t index[CHUNK];
    for (size_t first = 0; first < n; first += CHUNK) {
        const size_t size = min_u64(CHUNK, n - first);
        f->ops->add_constant(s->spare, ff_at(f, a, first), value, size);
        if (b != s->zeros)
            ff_add_batch(f, s->spare, s->spare, ff_at(f, b, first), size);
        const size_t found = f->ops->select(index, s->spare, true, size);
        for (size_t k = 0; k < found; k++)
            *out++ = ff_get(f, from, first + index[k]);
    }
    return out;
}

/* Writes the preimage of an outer word's non-zero points and of 0, without the double roots. */
static size_t take_preimage(const sieve *s, const uint64_t *outer, size_t points, uint64_t *word) {
    uint64_t *end = word;
    if (s->plan->map != TWO_BRANCHES)
        *end++ = 0;
    for (size_t k = 0; k < points && s->plan->map == NO_MAP; k++)
        *end++ = outer[k];
    for (size_t k = 0; k < points && s->plan->map != NO_MAP && s->plan->map != TWO_BRANCHES; k++)
        end = append_matches(s, s->values, s->zeros, outer[k], s->domain, s->domain_size, end);
    for (size_t k = 0; k <= points && s->plan->map == TWO_BRANCHES; k++) {
        uint64_t fibre[5];
        const uint64_t *last = append_matches(s, s->values, s->zeros, k < points ? outer[k] : 0,
                                              s->domain, s->domain_size, fibre);
        for (const uint64_t *x = fibre; x < last; x++)
            if (*x && *x != s->double_root)
                *end++ = *x;
    }
    return (size_t)(end - word);
}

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

/* ---- Passes ---- */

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
        make_pass(s, (pass){{0}, 0, s->on_fixed, s->zeros});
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

static void swap_points(const sieve *s, size_t a, size_t b) {
    const uint64_t first = ff_get(s->f, s->point, a);
    ff_put(s->f, s->point, a, ff_get(s->f, s->point, b));
    ff_put(s->f, s->point, b, first);
}

/* Without a map the list began as 1, 2, 3 and so on, and the swaps so far lead to the value. */
static void move_to(sieve *s, size_t place, uint64_t value) {
    const bool in_order = s->plan->map == NO_MAP;
    size_t from = in_order ? value - 1 : place;
    while (ff_get(s->f, s->point, from) != value)
        from = in_order ? ff_get(s->f, s->point, from) - 1 : from + 1;
    swap_points(s, place, from);
}

static void shuffle(sieve *s, size_t first, size_t end, size_t among) {
    for (size_t k = first; k < end; k++)
        swap_points(s, k, k + random_below(&s->random, among - k));
}

/* Puts the roots into the first places of the list. A map's second branch is there already. */
static void draw_roots(sieve *s, size_t end) {
    const request *r = s->request;
    const sieve_plan *plan = s->plan;
    for (size_t k = 0; k < plan->marked; k++) {
        const uint64_t mark =
            r->marks.points[r->marks.shard.index * r->marks.count + 1 + k * plan->e];
        move_to(s, k, plan->map == NO_MAP ? mark : ff_get(s->f, s->values, mark));
    }
    for (size_t k = 0; k < plan->near; k++)
        move_to(s, k, element_at(r->code->logs, k));
    shuffle(s, plan->marked + (plan->map == TWO_BRANCHES), end, plan->near ? plan->near : s->count);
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
    EXPECT(plan->loose || !plan->u);
    sieve s = {.request = r, .f = &r->code->field, .plan = plan, .job = j, .random = seed};
    ff_map square_root;
    if (!lay_out(&s))
        return false;
    ff_map_frobenius(s.f, &square_root, s.f->m - 1);
    list_full_values(&s);
    for (unsigned k = 0; k < plan->sweeps && s.count > 2 * (size_t)plan->u && !is_done(&s); k++)
        sweep(&s, &square_root);
    j->tally.trials += plan->sweeps;
    j->work += j->words * as_work(plan->word_work);
    return !s.out_of_memory;
}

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
    const bool fine = chosen->points && lay_out(&s);
    if (fine) {
        list_full_values(&s);
        shuffle(&s, 0, s.count, s.count);
    }
    for (uint64_t k = 0; k < r->shard.count && fine; k++) {
        uint64_t outer[MAX_SIEVE_DEGREE];
        pick_own_roots(&s, k, roots, outer);
        take_preimage(&s, outer, roots, chosen->points + k * count);
    }
    free(space.memory);
    return fine;
}
