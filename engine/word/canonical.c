/* A frame of a word is a map x -> (a (x + p))^(2^k), where p is one of its points. We pick a few
 * frames by a rule that every map of the group respects, and take the least image under those.
 *
 * 1. The word's first non-zero power sum S = S_e does not change under translation, and scaling the
 *    word by c multiplies it by c^e.
 * 2. Each point p has the scale a = sum over the other points x of 1 / (x + p), which that scaling
 *    divides by c. If it is zero at every point, each 1 / (x + p) is a scale for p instead.
 * 3. So the mark (S a^e)^(2^k) of a frame is the same wherever the word lies in its orbit. Only
 *    the frames with the least mark are tried, and there is usually one.
 *
 * The frames that give the least image differ by the maps that fix the word, so counting them gives
 * the stabiliser. Points that differ by a period give equal images, and only one of them is tried.
 */
#include "canonical.h"

#include "lift.h"
#include "structure.h"

typedef struct {
    _Alignas(FF_VECTOR) uint64_t wide[MAX_ORBIT_WEIGHT];
} lanes;

typedef struct {
    lanes points;  /* one from each coset of the periods, and then the others */
    lanes outline; /* those first points, then a basis of the periods */
    const ff_field *f;
    size_t weight, cosets;
    unsigned span;
    uint64_t exponent, sum;

    uint64_t least_mark;
    uint64_t best[MAX_ORBIT_WEIGHT]; /* the least image so far, as an outline */
    uint64_t best_print; /* its fingerprint, which orders images first, and spares most a sort */
    uint64_t best_scale;
    unsigned best_k;
    uint32_t ties, ties_at_best_k;

    /* The powers of `root` are known to fix the word, and there are `roots` of them. */
    uint64_t root;
    uint32_t roots;
    bool start_again;
} framer;

/* Two frames that tie at one k differ by a scaling that fixes the word. A word can have thousands
 * of those, and each set of frames that they permute needs only one try. So the search starts again
 * when it learns of enough to pay for that. */
static void learn_root(framer *s, uint64_t scale) {
    enum { WORTHWHILE = 8 };
    const uint64_t root = ff_mul(s->f, scale, ff_inverse(s->f, s->best_scale));
    uint32_t order = 1;
    for (uint64_t power = root; power != 1; power = ff_mul(s->f, power, root))
        order++;
    if (order < WORTHWHILE || order <= s->roots)
        return;
    s->root = root;
    s->roots = order;
    s->start_again = true;
}

/* Of each such set, the frame with the least scale is tried. */
static bool leads_its_set(const framer *s, uint64_t scale) {
    uint64_t other = ff_mul(s->f, scale, s->root);
    while (other > scale)
        other = ff_mul(s->f, other, s->root);
    return other == scale;
}

static void raise_to(const ff_field *f, void *out, const void *a, uint64_t exponent, size_t n) {
    ff_copy(f, out, a, n);
    for (unsigned place = highest_bit(exponent); place--;) {
        ff_square_batch(f, out, out, n);
        if (exponent >> place & 1)
            ff_mul_batch(f, out, out, a, n);
    }
}

static void find_first_sum(framer *s, uint64_t distance) {
    const ff_field *f = s->f;
    lanes squares, powers;
    s->exponent = (distance - 1) | 1;
    raise_to(f, &powers, &s->points, s->exponent, s->weight);
    ff_square_batch(f, &squares, &s->points, s->weight);
    for (;; s->exponent += 2) {
        s->sum = 0;
        for (size_t k = 0; k < s->weight; k++)
            s->sum ^= ff_get(f, &powers, k);
        if (s->sum)
            return;
        ff_mul_batch(f, &powers, &powers, &squares, s->weight);
    }
}

static void try_frame(framer *s, uint64_t origin, uint64_t scale, unsigned k) {
    const ff_field *f = s->f;
    const size_t size = s->cosets + s->span;
    lanes moved;
    uint64_t image[MAX_ORBIT_WEIGHT];
    ff_copy(f, &moved, &s->outline, size);
    f->ops->add_constant(&moved, &moved, origin, s->cosets);
    ff_scale_batch(f, &moved, &moved, scale, size);
    for (unsigned step = 0; step < k; step++)
        ff_square_batch(f, &moved, &moved, size);
    ff_widen(f, image, &moved, size);
    if (s->span) {
        echelon periods;
        periods.pivots = 0;
        echelon_add_all(&periods, image + s->cosets, s->span);
        echelon_basis(&periods, image + s->cosets);
        for (size_t c = 0; c < s->cosets; c++)
            image[c] = echelon_reduce(&periods, image[c], NULL);
    }
    uint64_t print = 0;
    for (size_t c = 0; c < size; c++)
        print += mix(image[c]);
    if (s->ties && print > s->best_print)
        return;
    sort_u64(image, s->cosets);
    const int order =
        s->ties && print == s->best_print ? memcmp(image, s->best, size * sizeof *image) : -1;
    if (order < 0) {
        s->best_print = print;
        memcpy(s->best, image, size * sizeof *image);
        s->best_scale = scale;
        s->best_k = k;
        s->ties = s->ties_at_best_k = 0;
    }
    if (!order && k == s->best_k)
        learn_root(s, scale);
    s->ties += order <= 0;
    s->ties_at_best_k += order <= 0 && k == s->best_k;
}

/* Lane j has the point origins[j] and the scale scales[j]. A scale of 0 makes no frame. */
static void try_frames(framer *s, const void *origins, const void *scales, size_t count) {
    const ff_field *f = s->f;
    lanes marks;
    uint64_t least[MAX_ORBIT_WEIGHT], least_of_all = UINT64_MAX;
    raise_to(f, &marks, scales, s->exponent, count);
    ff_scale_batch(f, &marks, &marks, s->sum, count);
    /* Less 1, the marks of 0 come last. After m squarings, all are as they were. */
    memset(least, 0xff, count * sizeof *least);
    for (unsigned k = 0; k < f->m; k++, ff_square_batch(f, &marks, &marks, count))
        for (size_t j = 0; j < count; j++)
            least[j] = min_u64(least[j], ff_get(f, &marks, j) - 1);
    for (size_t j = 0; j < count; j++)
        least_of_all = min_u64(least_of_all, least[j]);
    if (least_of_all == UINT64_MAX || least_of_all + 1 > s->least_mark)
        return;
    if (least_of_all + 1 < s->least_mark)
        s->ties = 0;
    s->least_mark = least_of_all + 1;
    for (size_t j = 0; j < count && !s->start_again; j++) {
        if (least[j] != least_of_all || !leads_its_set(s, ff_get(f, scales, j)))
            continue;
        uint64_t mark = ff_get(f, &marks, j);
        for (unsigned k = 0; k < f->m; k++, mark = ff_mul(f, mark, mark))
            if (mark == s->least_mark)
                try_frame(s, ff_get(f, origins, j), ff_get(f, scales, j), k);
    }
}

/* The sums are kept as fractions, with a lane for each p. The term of p itself is made 1 / 1, and
 * the sum starts at 1 to cancel it. */
static void try_sums_of_inverses(framer *s, void *scratch) {
    const ff_field *f = s->f;
    const size_t n = s->cosets;
    lanes above, below, difference;
    ff_fill(f, &above, 1, n);
    ff_fill(f, &below, 1, n);
    for (size_t k = 0; k < s->weight; k++) {
        f->ops->add_constant(&difference, &s->points, ff_get(f, &s->points, k), n);
        if (k < n)
            ff_put(f, &difference, k, 1);
        ff_mul_batch(f, &above, &above, &difference, n);
        ff_add_batch(f, &above, &above, &below, n);
        ff_mul_batch(f, &below, &below, &difference, n);
    }
    ff_invert_batch(f, &below, &below, n, scratch);
    ff_mul_batch(f, &above, &above, &below, n);
    try_frames(s, &s->points, &above, n);
}

static void try_single_inverses(framer *s, void *scratch) {
    const ff_field *f = s->f;
    lanes origins, scales;
    for (size_t k = 0; k < s->cosets && !s->start_again; k++) {
        ff_fill(f, &origins, ff_get(f, &s->points, k), s->weight);
        ff_add_batch(f, &scales, &origins, &s->points, s->weight);
        ff_invert_batch(f, &scales, &scales, s->weight, scratch);
        try_frames(s, &origins, &scales, s->weight);
    }
}

/* Sets the points and the outline. `s->best` serves as scratch. */
static void find_periods(framer *s, uint64_t distance, const void *row) {
    const ff_field *f = s->f;
    echelon periods;
    uint64_t basis[64], *set = s->best;
    ff_widen(f, set, row, s->weight);
    sort_u64(set, s->weight);
    periods.pivots = 0;
    s->cosets = may_have_periods(distance, s->weight) ? divide_by_periods(set, s->weight, &periods)
                                                      : s->weight;
    s->span = echelon_basis(&periods, basis);
    append_cosets(set, s->cosets, basis, s->span);
    ff_narrow(f, &s->points, set, s->weight);
    ff_narrow(f, &s->outline, set, s->cosets);
    ff_narrow(f, ff_at(f, &s->outline, s->cosets), basis, s->span);
}

stabiliser canonical_word(const ff_field *f, uint64_t distance, const void *row, size_t weight,
                          void *out) {
    EXPECT(weight >= 2 && weight % 2 == 0 && weight <= MAX_ORBIT_WEIGHT);
    uint64_t scratch[3 * MAX_ORBIT_WEIGHT + 64], basis[64];
    framer s;
    s.f = f;
    s.weight = weight;
    s.root = s.roots = 1;
    find_periods(&s, distance, row);
    find_first_sum(&s, distance);
    do {
        s.least_mark = UINT64_MAX;
        s.ties = s.ties_at_best_k = 0;
        s.start_again = false;
        try_sums_of_inverses(&s, scratch);
        if (!s.ties)
            try_single_inverses(&s, scratch);
    } while (s.start_again);
    EXPECT(s.ties_at_best_k && s.ties % s.ties_at_best_k == 0);
    memcpy(basis, s.best + s.cosets, s.span * sizeof *basis);
    append_cosets(s.best, s.cosets, basis, s.span);
    ff_narrow(f, out, s.best, weight);
    return (stabiliser){.roots = s.roots * s.ties_at_best_k,
                        .images = (uint8_t)(f->m * s.ties_at_best_k / max_u64(s.ties, 1)),
                        .span = (uint8_t)s.span};
}

/* As timed at m = 8, 13 and 32: the calls for each point, and the products inside them. */
enum { CANONICAL_COST = 4000, COST_A_POINT = 400, COST_A_PAIR = 4 };

uint64_t canonical_cost(unsigned m, uint64_t weight) {
    return CANONICAL_COST + weight * (COST_A_POINT + COST_A_PAIR * weight * (m > 16 ? 3 : 1));
}
