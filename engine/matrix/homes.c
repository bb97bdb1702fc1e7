/* The test must find every map that takes a word into town, and to a word of the fold.
 *
 * Of any `away` + 1 of the word's columns, one goes into town. A map that takes two given points to
 * two others is fixed but for its Frobenius part. So the test tries, for each Frobenius part, the
 * maps from a frame to a target:
 *
 *                      a frame is                        a target is
 *   the code itself    any point, and one such column    0, and a column of the town
 *   a fold             two points of one such column     two points of a column of the town
 *
 * The second row holds for a word that has the fold's group as its whole stabiliser: a map that
 * takes it to a word of the fold then takes cycles to cycles. A word with a larger stabiliser is
 * unclaimed.
 *
 * A point y of the word has the place (y + a) / (a + b) in the frame (a, b). A table says for each
 * place under which targets it lands in town, so 64 maps are tried at a time. */
#include "homes.h"

#include "engine/word/orbit.h"

#include <math.h>

enum { MOST_AWAY = 4 };

/* The search retires when each orbit of the claim is expected to have come this often. */
enum { RETIRING_HITS = 8 };

#define NO_CYCLE UINT32_MAX

typedef struct {
    territory base;
    stern_search stern;
    home_plan plan;
    uint64_t order;
    uint32_t *cycle_of; /* by point; it may be NO_CYCLE in the code itself */
    uint32_t *address;  /* by cycle: its number in town + 1, or 0 */
    size_t targets, target_limbs, home_limbs;
    uint16_t *origin, *unit; /* a target is origin and origin + unit */
    uint64_t *in_town;       /* by place, a bit for each target */
    uint64_t *at_home;       /* by shard, a bit for each number in town */
    uint32_t *columns;       /* this shard's home, and then the others */
} homes;

/* A word under test: all its points, and a leader from each column that counts. In a fold, a second
 * point of the last column follows the leaders. */
typedef struct {
    const homes *homes;
    uint16_t point[MAX_ORBIT_WEIGHT], leader[MAX_ORBIT_WEIGHT];
    size_t leaders;
    uint64_t first_claim;
} test;

static size_t size_of_cycle(const homes *self, uint32_t cycle) {
    return self->stern.fold.start[cycle + 1] - self->stern.fold.start[cycle];
}

static const uint64_t *points_of_cycle(const homes *self, uint32_t cycle) {
    return self->stern.fold.points + self->stern.fold.start[cycle];
}

static uint32_t address_of(const homes *self, uint64_t point) {
    return self->cycle_of[point] == NO_CYCLE ? 0 : self->address[self->cycle_of[point]];
}

/* ---- The test ---- */

/* Writes the first point of each full cycle, and how many there are. Returns false if the points
 * are no union of cycles. */
static bool split_into_cycles(const homes *self, const uint16_t *points, uint16_t *leaders,
                              size_t *count) {
    const size_t weight = self->base.weight;
    uint64_t cycle[MAX_ORBIT_WEIGHT];
    for (size_t k = 0; k < weight; k++)
        cycle[k] = self->cycle_of[points[k]];
    sort_u64(cycle, weight);
    *count = 0;
    for (size_t k = 0, size; k < weight; k += size) {
        size = size_of_cycle(self, (uint32_t)cycle[k]);
        if (k + size > weight || cycle[k + size - 1] != cycle[k])
            return false;
        if (size == self->order)
            leaders[(*count)++] = (uint16_t)*points_of_cycle(self, (uint32_t)cycle[k]);
    }
    return true;
}

static bool has_bit(const uint64_t *bits, size_t k) {
    return bits[k / 64] >> k % 64 & 1;
}

static void place_in_frame(const ff_field *f, uint16_t *places, const uint16_t *points,
                           size_t count, const uint64_t *frame, unsigned squarings) {
    f->ops->add_constant(places, points, frame[0], count);
    ff_scale_batch(f, places, places, ff_inverse(f, frame[0] ^ frame[1]), count);
    while (squarings--)
        ff_square_batch(f, places, places, count);
}

/* For a map that takes the leaders into town. In the code itself, one point goes to 0, which is in
 * no home and is not away either. */
static void try_homes(test *t, const uint64_t *frame, unsigned squarings, size_t target) {
    const homes *self = t->homes;
    const ff_field *f = self->base.f;
    uint16_t image[MAX_ORBIT_WEIGHT], leaders[MAX_ORBIT_WEIGHT];
    size_t count = self->base.weight;
    place_in_frame(f, image, t->point, count, frame, squarings);
    ff_scale_batch(f, image, image, self->unit[target], count);
    f->ops->add_constant(image, image, self->origin[target], count);
    if (self->order > 1 && !split_into_cycles(self, image, leaders, &count))
        return;
    const uint16_t *columns = self->order > 1 ? leaders : image;
    const size_t allowed = self->plan.away + (self->order == 1);
    for (uint64_t k = 0; k < min_u64(t->first_claim, self->base.shard.count); k++) {
        size_t away = 0;
        for (size_t c = 0; c < count && away <= allowed; c++) {
            const uint32_t address = address_of(self, columns[c]);
            away += !address || !has_bit(self->at_home + k * self->home_limbs, address - 1);
        }
        if (away <= allowed)
            t->first_claim = k;
    }
}

/* Bit k of the result: under target k of this limb, at most `away` of the places are out of town.
 */
static inline uint64_t targets_in_town(const homes *self, const uint16_t *places, size_t count,
                                       unsigned away, size_t limb) {
    uint64_t within[MOST_AWAY + 1]; /* the targets with at most so many out of town so far */
    for (unsigned k = 0; k <= MOST_AWAY; k++)
        within[k] = k + away < MOST_AWAY ? 0 : UINT64_MAX;
    for (size_t c = 0; c < count && within[MOST_AWAY]; c++) {
        const uint64_t inside = self->in_town[places[c] * self->target_limbs + limb];
        for (unsigned k = MOST_AWAY; k; k--)
            within[k] = (within[k] & inside) | within[k - 1];
        within[0] &= inside;
    }
    return within[MOST_AWAY];
}

/* Most maps that take the leaders into town tear the cycles apart. One pair shows that. */
static bool stay_together(const homes *self, const uint16_t *pair, size_t target) {
    const uint64_t origin = self->origin[target], unit = self->unit[target];
    return self->order == 1 || self->cycle_of[origin ^ ff_mul(self->base.f, unit, pair[0])] ==
                                   self->cycle_of[origin ^ ff_mul(self->base.f, unit, pair[1])];
}

/* Tries the maps under which this leader is the first that goes into town. */
static void try_frame(test *t, const uint64_t *frame, unsigned leader) {
    const homes *self = t->homes;
    const ff_field *f = self->base.f;
    const size_t later = t->leaders - leader - 1;
    uint16_t places[MAX_ORBIT_WEIGHT];
    place_in_frame(f, places, t->leader + leader, later + 2, frame, 0);
    for (unsigned k = 0; k < f->m; k++, ff_square_batch(f, places, places, later + 2))
        for (size_t limb = 0; limb < self->target_limbs; limb++) {
            uint64_t rest =
                targets_in_town(self, places + 1, later, self->plan.away - leader, limb);
            for (; rest; rest &= rest - 1) {
                const size_t target = 64 * limb + lowest_bit(rest);
                if (target < self->targets && stay_together(self, places + later, target))
                    try_homes(t, frame, k, target);
            }
        }
}

static uint64_t first_claim(const territory *base, const void *word, const stabiliser *s) {
    const homes *self = (const homes *)base;
    const size_t weight = base->weight, starts = self->plan.away + 1;
    test t;
    t.homes = self;
    t.leaders = 0;
    t.first_claim = UNCLAIMED;
    ff_copy(base->f, t.point, word, weight);
    for (size_t origin = 0; origin < weight && self->order == 1; origin++) {
        memcpy(t.leader, t.point, weight * sizeof *t.point);
        t.leader[origin] = t.point[t.leaders = weight - 1];
        for (unsigned k = 0; k < starts; k++)
            try_frame(&t, (uint64_t[]){t.point[origin], t.leader[k]}, k);
    }
    if (self->order == 1 || stabiliser_order(s, base->f->m) != self->order)
        return t.first_claim;
    if (!split_into_cycles(self, t.point, t.leader, &t.leaders))
        return UNDECIDED;
    if (!t.leaders || t.leaders < starts)
        return UNCLAIMED;
    t.leader[t.leaders] =
        (uint16_t)points_of_cycle(self, self->cycle_of[t.leader[t.leaders - 1]])[1];
    for (unsigned k = 0; k < starts; k++)
        try_frame(&t, points_of_cycle(self, self->cycle_of[t.leader[k]]), k);
    return t.first_claim;
}

/* ---- The search ---- */

typedef struct {
    const homes *homes;
    uint64_t seed, jobs, rounds_a_job;
} search;

static bool next_job(void *context, job *j) {
    search *self = context;
    const home_plan *plan = &self->homes->plan;
    j->number = self->jobs++;
    j->work = as_work((double)self->rounds_a_job * plan->round.cost);
    return j->number * self->rounds_a_job < as_work(RETIRING_HITS * plan->orbits / plan->finds);
}

static bool run_job(void *context, job *j, unsigned thread) {
    (void)thread;
    const search *self = context;
    return stern_rounds(&self->homes->stern, derive_seed(self->seed, j->number), self->rounds_a_job,
                        j);
}

static bchmin_status open_source(const territory *t, const request *r, source **s,
                                 bchmin_error *error) {
    static const job_steps steps = {next_job, run_job, NULL};
    const homes *self = (const homes *)t;
    void *context;
    TRY(jobs_open(&steps, sizeof(search), r, &context, s, error));
    const double round = self->plan.round.cost + self->plan.finds * (double)t->test_cost;
    *(search *)context = (search){self, r->seed, 0, rounds_in_job(round)};
    return BCHMIN_OK;
}

/* ---- Laying out the town ---- */

static void release(territory *t) {
    homes *self = (homes *)t;
    fold_free(&self->stern.fold);
    free(self->cycle_of);
    free(self->address);
    free(self->origin);
    free(self->unit);
    free(self->in_town);
    free(self->at_home);
    free(self->columns);
}

/* The town is the fold's last columns. They are its largest cycles, in a seeded order. */
static size_t first_in_town(const homes *self) {
    return self->stern.fold.matrix.columns - self->plan.town;
}

static uint32_t cycle_of_column(const fold *it, size_t column) {
    return it->cycle[it->free_columns + column];
}

/* The fold by a group lists all cycles, even if it does not keep them as columns. */
static void index_cycles(homes *self) {
    const fold *it = &self->stern.fold;
    const size_t points =
        self->order > 1 ? self->base.f->mask + 1 : it->free_columns + it->matrix.columns;
    memset(self->cycle_of, 0xff, (self->base.f->mask + 1) * sizeof *self->cycle_of);
    for (uint32_t cycle = 0; it->start[cycle] < points; cycle++)
        for (size_t k = it->start[cycle]; k < it->start[cycle + 1]; k++)
            self->cycle_of[it->points[k]] = cycle;
    for (uint32_t k = 0; k < self->plan.town; k++) {
        const uint32_t cycle = cycle_of_column(it, first_in_town(self) + k);
        const uint64_t *own = points_of_cycle(self, cycle);
        self->address[cycle] = k + 1;
        for (size_t other = self->order > 1; other < self->order; other++) {
            self->origin[self->targets] = self->order > 1 ? (uint16_t)own[0] : 0;
            self->unit[self->targets] = self->origin[self->targets] ^ (uint16_t)own[other];
            self->targets++;
        }
    }
}

/* A point of the town has one place under each target. */
static void tabulate_places(homes *self, uint16_t *town, uint16_t *places) {
    const size_t count = self->plan.town * self->order;
    const fold *it = &self->stern.fold;
    ff_narrow(self->base.f, town, points_of_cycle(self, cycle_of_column(it, first_in_town(self))),
              count);
    for (size_t k = 0; k < self->targets; k++) {
        const uint64_t frame[] = {self->origin[k], self->origin[k] ^ self->unit[k]};
        place_in_frame(self->base.f, places, town, count, frame, 0);
        for (size_t c = 0; c < count; c++)
            self->in_town[places[c] * self->target_limbs + k / 64] |= bit(k % 64);
    }
}

static void draw_homes(homes *self, uint64_t seed) {
    const shard own = self->base.shard;
    for (uint64_t k = 0; k < own.count; k++) {
        uint64_t *bits = self->at_home + k * self->home_limbs;
        /* Floyd's sampling. */
        for (size_t end = self->plan.town - self->plan.home; end < self->plan.town; end++) {
            size_t number = random_below(&seed, end + 1);
            number = has_bit(bits, number) ? end : number;
            bits[number / 64] |= bit(number % 64);
        }
    }
    const size_t first = first_in_town(self);
    for (size_t c = 0, home = 0, other = self->plan.home; c < first + self->plan.town; c++) {
        const bool inside =
            c >= first && has_bit(self->at_home + own.index * self->home_limbs, c - first);
        self->columns[inside ? home++ : other++] = (uint32_t)c;
    }
}

static bool lay_out(homes *self, uint64_t seed) {
    const size_t field = self->base.f->mask + 1,
                 targets = count_targets(self->order, self->plan.town);
    self->target_limbs = limbs_for(targets);
    self->home_limbs = limbs_for(self->plan.town);
    self->cycle_of = calloc(field, sizeof *self->cycle_of);
    self->address = calloc(field, sizeof *self->address);
    self->origin = calloc(targets, sizeof *self->origin);
    self->unit = calloc(targets, sizeof *self->unit);
    self->in_town = calloc(field * self->target_limbs, sizeof *self->in_town);
    self->at_home = calloc(self->base.shard.count * self->home_limbs, sizeof *self->at_home);
    self->columns = calloc(self->stern.fold.matrix.columns, sizeof *self->columns);
    uint16_t *scratch = calloc(2 * field, sizeof *scratch);
    const bool fine = self->cycle_of && self->address && self->origin && self->unit &&
                      self->in_town && self->at_home && self->columns && scratch;
    if (fine) {
        index_cycles(self);
        tabulate_places(self, scratch, scratch + field);
        draw_homes(self, seed);
    }
    free(scratch);
    return fine;
}

static size_t count_full_columns(const fold *it, uint64_t order) {
    size_t count = 0;
    for (size_t c = 0; c < it->matrix.columns; c++)
        count += it->start[cycle_of_column(it, c) + 1] - it->start[cycle_of_column(it, c)] == order;
    return count;
}

bool divide_by_homes(division *d, const homeland *land, stern_search *search) {
    homeland kept = *land;
    kept.largest_town = count_full_columns(&search->fold, land->order);
    const home_plan plan = plan_homes(d, &kept, &search->puzzle);
    if (plan.cost == INFINITY)
        return true;
    homes *self = territory_new(d, sizeof *self, plan.test_cost);
    if (!self)
        return false;
    self->base.first_claim = first_claim;
    self->base.open = open_source;
    self->base.release = release;
    self->stern = *search;
    search->fold = (fold){0};
    self->plan = plan;
    self->order = land->order;
    adopt_territory(d, &self->base, plan.cost);
    if (!lay_out(self, derive_seed(d->request.seed, 0)))
        return false;
    self->stern.puzzle = plan.puzzle;
    self->stern.plan = plan.round;
    self->stern.order = self->columns;
    self->stern.home = plan.home;
    self->stern.lead = plan.away ? lead_columns(&plan.puzzle) : 0;
    return true;
}
