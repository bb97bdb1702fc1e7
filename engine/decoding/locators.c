/* Patterns that are chosen by their locator. A decoder sees only syndromes, so any locator can be
 * had: its syndromes are solved for a pattern among the check bits. The parity is made to agree
 * with the degree, so that it gives a decoder no other reason to fail. */
#include "recipe.h"

#include "decoy.h"
#include "engine/field/factors.h"
#include "engine/stream/placement.h"

#include <math.h>

/* Where there are b fewer check bits than m t, one locator in 2^b has a pattern. Up to this b, it
 * is drawn until one has. Past it, the syndromes are drawn instead. */
enum { MOST_MISSING_BITS = 10 };

/* A search gets so many times the tries that it should need, and so fails once in 55. */
enum { PATIENCE = 4 };

/* A small code has few syndromes, so a repeat gets up to so many codewords added. */
enum { MOST_ADDED_WORDS = 4 };

/* The rounds after which the low degrees come again. Up to degree 11, that is every shape. */
enum { SHAPES_A_CYCLE = 64 };

/* A kind's search for locators that fool a decoder may take FIRST_TRIES, and TRIES_A_PATTERN more
 * with each pattern: about 0.2 s, and 2 ms each. Some codes have none, so it ends if HOPELESS_TRIES
 * find nothing. */
enum { FIRST_TRIES = 1 << 16, TRIES_A_PATTERN = 512, HOPELESS_TRIES = 4 * FIRST_TRIES };

/* One no-split pattern in so many is a decoy. */
enum { DECOY_PERIOD = 16 };

bool prepare_locators(workshop *w) {
    if (w->partitions)
        return true;
    if (!solver_init(&w->solver, w->code) ||
        !(w->partitions = calloc(w->t + 1, sizeof *w->partitions)))
        return false;
    for (size_t n = 0; n <= w->t; n++)
        for (size_t k = 0; k <= w->t; k++)
            w->partitions[n][k] =
                !k ? !n : w->partitions[n][k - 1] + (k <= n ? w->partitions[n - k][k] : 0);
    return true;
}

/* Adding codewords leaves the syndromes as they are. */
static bool realise(const workshop *w, draw *d, const syndromes *s, pattern *errors) {
    const uint64_t checks = generator_degree(w->code), shifts = w->code->length - checks;
    if (!solve(&w->solver, s, errors))
        return false;
    for (size_t k = min_u64(d->misses, MOST_ADDED_WORDS); k--;)
        add_generator(&w->solver, random_below(&d->random, shifts), errors);
    const uint64_t touched = touched_position(w, &d->random);
    if (w->touch && !pattern_has(errors, touched))
        add_generator(&w->solver, min_u64(touched, shifts - 1), errors);
    return !w->touch || pattern_has(errors, touched);
}

/* How often to draw a locator before it is taken to have no pattern. */
static size_t draws_for_a_pattern(const workshop *w) {
    const uint64_t missing = w->code->field.m * w->t - (generator_degree(w->code) - w->code->even);
    return missing > MOST_MISSING_BITS ? 0 : PATIENCE * bit((unsigned)missing);
}

/* For a code in which few locators have a pattern. Most syndromes give one of degree t. */
static bool realise_any(const workshop *w, draw *d, pattern *errors) {
    syndromes s = {.parity = w->t % 2};
    add_weaker_word(&w->solver, 0, &s, &d->random);
    return realise(w, d, &s, errors);
}

/* Takes the tries for one search from what the kind has left. note_find gives back the unused. */
static uint64_t borrow_tries(draw *d, double expected) {
    const uint64_t left = FIRST_TRIES + TRIES_A_PATTERN * d->number - d->spent;
    const uint64_t tries = expected > FIRST_TRIES || (!d->found && d->spent > HOPELESS_TRIES)
                               ? 0
                               : min_u64(PATIENCE * (uint64_t)expected, left);
    d->spent += tries;
    return tries;
}

static bool note_find(draw *d, uint64_t unused_tries) {
    d->spent -= unused_tries;
    return d->found = true;
}

/* ---- no-split ---- */

/* Partition 0 is all ones, which is the only shape that splits. */
static size_t unrank_shape(const workshop *w, size_t degree, uint64_t rank, uint64_t *parts) {
    size_t count = 0;
    for (size_t largest = degree; degree; degree -= parts[count++] = largest) {
        while (rank < w->partitions[degree][largest - 1])
            largest--;
        rank -= w->partitions[degree][largest - 1];
    }
    return count;
}

/* A round has a shape of each degree that has any left. The stride scatters the ranks, since
 * neighbours are much alike, and a high degree has too many shapes to finish. */
static size_t next_shape(const workshop *w, draw *d, uint64_t *parts) {
    for (;;) {
        const size_t degree = 2 + d->cursor % (w->t - 1);
        const uint64_t round = d->cursor++ / (w->t - 1), shapes = w->partitions[degree][degree] - 1;
        if (round % SHAPES_A_CYCLE >= shapes)
            continue;
        uint64_t stride = shapes / 8 * 5 + 1;
        while (gcd_u64(stride, shapes) > 1)
            stride++;
        return unrank_shape(w, degree, 1 + (uint64_t)((uint128)round * stride % shapes), parts);
    }
}

static void multiply(const ff_field *f, single *product, const single *factor) {
    uint64_t c[LENGTH_OF(product->c)] = {0};
    for (size_t i = 0; i < product->size; i++)
        for (size_t k = 0; k < factor->size; k++)
            c[i + k] ^= ff_mul(f, product->c[i], factor->c[k]);
    single_assign(product, c, product->size + factor->size - 1);
}

static void draw_monic(const ff_field *f, draw *d, size_t degree, single *p) {
    p->size = (unsigned)degree + 1;
    p->c[degree] = 1;
    for (size_t k = 0; k < degree; k++)
        p->c[k] = next_random(&d->random) & f->mask;
}

/* The linear factors have their roots inside the code, so that the others alone are at fault. */
static void draw_locator(workshop *w, draw *d, const uint64_t *parts, size_t count,
                         single *locator) {
    const ff_field *f = &w->code->field;
    single factor;
    size_t linear = 0;
    single_assign(locator, &(uint64_t){1}, 1);
    for (size_t k = 0; k < count; k++) {
        if (parts[k] == 1) {
            linear++;
            continue;
        }
        do
            draw_monic(f, d, parts[k], &factor);
        while (!is_irreducible(f, &factor));
        multiply(f, locator, &factor);
    }
    w->spare.count = 0;
    if (w->touch)
        pattern_offer(&w->spare, linear, touched_position(w, &d->random));
    pattern_fill(&w->spare, linear, w->code->length, &d->random);
    for (size_t k = 0; k < linear; k++) {
        single_assign_monic(&factor, &(uint64_t){element_at(w->code->logs, w->spare.position[k])},
                            1);
        multiply(f, locator, &factor);
    }
}

static bool realise_decoy(const workshop *w, draw *d, pattern *errors) {
    for (uint64_t tries = borrow_tries(d, draws_for_a_decoy(w->code)); tries--;) {
        single locator;
        syndromes s;
        draw_monic(&w->code->field, d, DECOY_DEGREE, &locator);
        if (!is_decoy(w->code, &locator))
            continue;
        syndromes_of_locator(&w->code->field, &locator, w->t, &s);
        if (realise(w, d, &s, errors))
            return note_find(d, tries);
    }
    return false;
}

bool make_no_split(workshop *w, draw *d, pattern *errors) {
    if (d->number % DECOY_PERIOD == DECOY_PERIOD / 2 && w->t >= DECOY_DEGREE &&
        draws_for_a_pattern(w) && realise_decoy(w, d, errors))
        return true;
    uint64_t parts[MAX_DECODED_T];
    const size_t count = next_shape(w, d, parts);
    for (size_t tries = draws_for_a_pattern(w); tries--;) {
        single locator, found;
        syndromes s;
        draw_locator(w, d, parts, count, &locator);
        syndromes_of_locator(&w->code->field, &locator, w->t, &s);
        /* A factor that was drawn twice drops out of the syndromes. */
        find_locator(&w->code->field, &s, w->t, &found);
        if (found.size == locator.size && realise(w, d, &s, errors))
            return true;
    }
    return realise_any(w, d, errors);
}

/* ---- phantom ---- */

/* Each round has every degree. The root in the removed part is its first position, then its last,
 * then a random one, and then there are several. */
bool make_phantom(workshop *w, draw *d, pattern *errors) {
    const bchmin_code *code = w->code;
    const uint64_t removed = code->field.mask - code->length;
    const uint64_t degree = 1 + d->number % w->t, round = d->number / w->t % 4;
    const uint64_t beyond = round < 3 ? 1 : 1 + random_below(&d->random, min_u64(degree, removed));
    pattern *roots = &w->spare;
    roots->count = 0;
    while (roots->count < beyond)
        pattern_offer(roots, beyond,
                      code->length + (round == 0   ? 0
                                      : round == 1 ? removed - 1
                                                   : random_below(&d->random, removed)));
    if (w->touch)
        pattern_offer(roots, degree, touched_position(w, &d->random));
    pattern_fill(roots, degree, code->length, &d->random);
    syndromes s;
    syndromes_of(code, roots, w->t, &s);
    return realise(w, d, &s, errors);
}

/* ---- too-long ---- */

/* Syndromes that look like c errors before step k, and not at it, need a locator of degree
 * 2k - 1 - c. With c errors and a word of the code for t = k - 1, that degree is likely. */
static void draw_long_syndromes(workshop *w, draw *d, size_t degree, size_t step, syndromes *s,
                                single *locator) {
    w->spare.count = 0;
    pattern_fill(&w->spare, 2 * step - 1 - degree, w->code->field.mask, &d->random);
    syndromes_of(w->code, &w->spare, w->t, s);
    add_weaker_word(&w->solver, step - 1, s, &d->random);
    find_locator(&w->code->field, s, w->t, locator);
    s->parity = (locator->size - 1) % 2;
}

/* Takes the syndromes of the roots that `spare` holds, at a cyclic shift that puts all inside. */
static bool shift_inside(workshop *w, draw *d, syndromes *s) {
    const placer inside = {{.length = w->code->length}, w->code->field.mask};
    uint32_t gap[2 * MAX_DECODED_T];
    const gap_list roots = gaps_of(&inside, w->spare.position, w->spare.count, gap);
    const uint64_t shifts = count_placements(&inside, roots);
    if (!shifts)
        return false;
    place_word(&inside, roots, random_below(&d->random, shifts), w->spare.position);
    syndromes_of(w->code, &w->spare, w->t, s);
    return true;
}

/* The L-th roots of unity have the locator X^L + 1, where L divides 2^m - 1. Such an L is odd. */
static bool split_by_unity(workshop *w, draw *d, size_t degree, syndromes *s) {
    if (w->code->field.mask % degree)
        return false;
    for (w->spare.count = 0; w->spare.count < degree; w->spare.count++)
        w->spare.position[w->spare.count] = w->code->field.mask / degree * w->spare.count;
    return shift_inside(w, d, s);
}

/* One locator in L! splits. Any of its L roots may be shifted to the start, and the others must
 * then fall inside. */
static bool split_by_search(workshop *w, draw *d, size_t degree, syndromes *s) {
    const bchmin_code *code = w->code;
    double to_split = 1, to_fit = 1 / (double)degree;
    for (size_t k = 2; k <= degree; k++) {
        to_split *= (double)k;
        to_fit *= (double)code->field.mask / (double)code->length;
    }
    for (uint64_t tries = borrow_tries(d, to_split * fmax(1, to_fit)); tries--;) {
        single locator;
        draw_long_syndromes(w, d, degree, w->t, s, &locator);
        if (locator.size - 1 <= w->t || !splits(&code->field, &locator))
            continue;
        w->spare.count = find_roots(&code->field, &locator, w->spare.position);
        for (size_t k = 0; k < w->spare.count; k++)
            w->spare.position[k] = position_of(code->logs, w->spare.position[k]);
        if (shift_inside(w, d, s))
            return note_find(d, tries);
    }
    return false;
}

/* The degrees from t + 1 to 2t - 1 come in turn, and in every other round it looks for a locator
 * that splits inside the code. Only those fool a decoder that does not check the degree. */
bool make_too_long(workshop *w, draw *d, pattern *errors) {
    const size_t degree = w->t + 1 + d->number % (w->t - 1), first_step = degree / 2 + 1;
    const uint64_t round = d->number / (w->t - 1);
    syndromes s;
    single locator;
    if (round % 2 || !(split_by_unity(w, d, degree, &s) || split_by_search(w, d, degree, &s)))
        draw_long_syndromes(w, d, degree,
                            first_step + random_below(&d->random, w->t - first_step + 1), &s,
                            &locator);
    return realise(w, d, &s, errors);
}
