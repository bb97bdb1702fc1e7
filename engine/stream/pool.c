/* A new orbit costs a search, and each further word of a known one costs a product an element. But
 * a user who asks for ten words does not want ten multiples of one. So the pool searches while that
 * is cheap, and then takes the rest evenly from the orbits that it has. */
#include "pool.h"

#include "territory.h"

#include "engine/code/count.h"
#include "engine/word/canonical.h"
#include "engine/word/check.h"
#include "engine/word/orbit_table.h"

/* The search that goes into variety: as much as users do not notice. It goes on if that looks like
 * giving a class for each word within the second bound, plus a unit of work for so many elements
 * that are to be written, which is about half of the time that writing them takes. */
#define VARIETY_WORK SECONDS(0.03)
#define WORK_FOR_CLASSES SECONDS(0.1)
enum { ELEMENTS_A_UNIT = 8 };

/* The most orbits in a round. */
enum { ROUND_ORBITS = 4096 };

/* Each phase but the first and last is one pass over the orbits that the first has found. */
typedef enum {
    ONE_OF_EACH,    /* one row from each orbit, as the orbits come */
    MORE_CLASSES,   /* further classes, as few from each orbit as will do */
    TRANSLATES,     /* if all classes are too few: the further translates that each must give */
    LAST_TRANSLATE, /* and one more, which the request may not need from all */
    THE_REST,       /* rows beyond the request, which only another shard may need */
    WHOLE_ORBITS    /* every row of each orbit that comes after that */
} phase;

/* A row is a word. With TRANSLATES_ALL it is a class, and the emitter makes its translates. */
typedef struct {
    source base;
    request request;
    relay *relay;
    const ff_field *f;
    size_t even;
    translates translates;
    bool after_family;
    uint64_t variety_work, work_for_classes;

    orbit_table table;
    uint64_t repeats;
    uint64_t first_words; /* that the orbits give with one row for each class */

    phase phase;
    uint64_t next_out;                      /* the next orbit to hand out */
    uint64_t classes_each, translates_each; /* the most from an orbit, and from a class */

    /* The round: each entry has rows start[k] and up, which begin at row first_row[k] of its part.
     */
    orbit_part part[ROUND_ORBITS];
    uint64_t start[ROUND_ORBITS + 1], first_row[ROUND_ORBITS], number[ROUND_ORBITS];
    size_t entries;

    ff_ratio generator;
} pool;

/* The classes of an orbit that are this shard's. The seed scales the words of a sample, so that it
 * matters even in a code that has one orbit. All shards must scale alike. */
static orbit_part part_of(const pool *self, uint64_t index) {
    const request *r = &self->request;
    const orbit *whole = &self->table.orbit[index];
    const uint64_t classes = orbit_classes(&whole->stabiliser, self->f->m);
    orbit_part part = {whole->word, whole->stabiliser, 0, classes, 1};
    if (r->one_of_each_orbit) {
        part.classes = !r->all || shard_holds(r->shard, index);
        return part;
    }
    if (!r->all)
        part.factor += derive_seed(r->seed, 0) % self->f->mask;
    if (r->sharing == BY_SLICES) {
        part.first_class = share_start(classes, r->shard.index, r->shard.count);
        part.classes = share_size(classes, r->shard);
    }
    return part;
}

static uint64_t translates_in(const pool *self, const orbit_part *part) {
    return count_translates(&self->request.word, part->stabiliser.span);
}

static uint64_t words_in_row(const pool *self, const orbit_part *part) {
    return self->translates == TRANSLATES_ALL ? translates_in(self, part) : 1;
}

/* ---- Finding orbits ---- */

static bool examine(const void *reader, const leg *from, const void *row, void *result) {
    (void)from;
    const pool *self = reader;
    orbit_key *out = result;
    if (self->after_family) {
        uint64_t word[MAX_ORBIT_WEIGHT];
        ff_widen(self->f, word, row, self->even);
        sort_u64(word, self->even);
        if (is_family_word(self->f, &self->relay->classes.word, word))
            return false;
    }
    out->stabiliser = canonical_word(self->f, self->request.distance, row, self->even, out->word);
    return self->request.sharing != BY_CLAIMS || shard_owns_find(self->request.territory, row, out);
}

static bchmin_status add_orbit(pool *self, const orbit_key *found, bchmin_error *error) {
    const size_t before = self->table.count;
    TRY(orbit_table_add(&self->table, found, error));
    if (self->table.count == before) {
        self->repeats++;
        return BCHMIN_OK;
    }
    const orbit_part part = part_of(self, before);
    self->first_words =
        capped_sum(self->first_words, capped_product(part.classes, words_in_row(self, &part)));
    relay_credit(self->relay);
    return BCHMIN_OK;
}

static bool should_top_up(const pool *self) {
    const uint64_t clock = self->relay->clock, wanted = self->request.wanted;
    const bool classes_in_sight =
        self->first_words < wanted &&
        (uint128)clock * wanted < (uint128)self->work_for_classes * self->first_words;
    return self->phase == ONE_OF_EACH && !self->request.one_of_each_orbit && self->table.count &&
           ((clock > self->variety_work && !classes_in_sight) || relay_has_stalled(self->relay));
}

/* Finds orbits until `wanted` wait to be handed out, or there is a reason to pause. */
static bchmin_status find_orbits(pool *self, uint64_t wanted, bchmin_error *error) {
    const uint64_t end = min_u64(self->next_out + wanted, self->table.most);
    TRY(require_room_for_orbit(&self->table, error));
    relay_step step = {0};
    while (!step.busy && self->table.count < end && !relay_is_over(self->relay) &&
           !should_top_up(self)) {
        TRY(relay_next(self->relay, &step, error));
        if (step.result)
            TRY(add_orbit(self, step.result, error));
    }
    return BCHMIN_OK;
}

/* ---- Handing them out ---- */

/* The rows that come of taking at most so many translates of each class. */
static uint64_t rows_with(const pool *self, const orbit_part *part, uint64_t translates) {
    return capped_product(part->classes, self->translates == TRANSLATES_DEFAULT
                                             ? min_u64(translates, translates_in(self, part))
                                             : 1);
}

/* How many rows an orbit has given by the end of a phase. */
static uint64_t rows_after(const pool *self, const orbit_part *part, phase done) {
    switch (done) {
    case ONE_OF_EACH:
        return min_u64(1, part->classes);
    case MORE_CLASSES:
        return min_u64(self->classes_each, part->classes);
    case TRANSLATES:
    case LAST_TRANSLATE:
        if (self->translates_each == 1)
            return rows_after(self, part, MORE_CLASSES);
        return rows_with(self, part, self->translates_each - (done == TRANSLATES));
    default:
        return rows_with(self, part, COUNT_LIMIT);
    }
}

static bool has_enough(const pool *self) {
    uint64_t words = 0;
    for (size_t k = 0; k < self->table.count; k++) {
        const orbit_part part = part_of(self, k);
        words = capped_sum(words, capped_product(rows_after(self, &part, LAST_TRANSLATE),
                                                 words_in_row(self, &part)));
    }
    return words >= self->request.wanted;
}

/* Sets one of the pool's two limits to the least that meets the request, or else past all need. */
static void lower_limit(pool *self, uint64_t *limit) {
    uint64_t too_few = 0, enough = max_u64(self->request.wanted, 1);
    while (enough - too_few > 1) {
        *limit = too_few + (enough - too_few) / 2;
        *(has_enough(self) ? &enough : &too_few) = *limit;
    }
    *limit = enough;
}

static void start_next_phase(pool *self) {
    if (self->phase++ == ONE_OF_EACH) {
        self->translates_each = 1;
        lower_limit(self, &self->classes_each);
        lower_limit(self, &self->translates_each);
    }
    self->next_out = self->phase == WHOLE_ORBITS ? self->table.count : 0;
}

/* Takes orbits until they have the words that are wanted. If the emitter is to make translates, the
 * orbits of a round must have periods of one dimension. */
static void fill_round(pool *self, uint64_t wanted) {
    source *s = &self->base;
    const bool fresh = self->phase == ONE_OF_EACH || self->phase == WHOLE_ORBITS;
    self->entries = 0;
    for (; self->next_out < self->table.count && self->entries < ROUND_ORBITS && s->size < wanted;
         self->next_out++) {
        const orbit_part part = part_of(self, self->next_out);
        const uint64_t first = fresh ? 0 : rows_after(self, &part, self->phase - 1);
        const uint64_t end = rows_after(self, &part, self->phase);
        if (end == first)
            continue;
        if (s->size && part.stabiliser.span != s->span && self->translates == TRANSLATES_ALL)
            break;
        s->span = part.stabiliser.span;
        self->part[self->entries] = part;
        self->number[self->entries] = self->next_out;
        self->first_row[self->entries++] = first;
        self->start[self->entries] = s->size = capped_sum(s->size, end - first);
    }
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const pool *self = (const pool *)s;
    for (size_t k = entry_holding(self->start, self->entries, first); count; k++) {
        const size_t taken = min_u64(count, self->start[k + 1] - first);
        orbit_words(self->f, &self->generator, &self->request.word, &self->part[k],
                    self->first_row[k] + first - self->start[k], taken, rows);
        rows = (char *)rows + taken * s->row_bytes;
        first += taken;
        count -= taken;
    }
}

static uint64_t origin(const source *s, uint64_t index, uint64_t *after) {
    const pool *self = (const pool *)s;
    const size_t k = entry_holding(self->start, self->entries, index);
    *after = self->start[k + 1];
    return self->number[k];
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    pool *self = (pool *)s;
    if (self->next_out == self->table.count) {
        if (should_top_up(self) || (self->phase != ONE_OF_EACH && self->phase != WHOLE_ORBITS))
            start_next_phase(self);
        else if (relay_is_over(self->relay))
            s->dry = true;
        else
            TRY(find_orbits(self, min_u64(wanted, ROUND_ORBITS), error));
    }
    fill_round(self, wanted);
    s->work = self->relay->clock;
    s->tally = relay_tally(self->relay);
    s->tally.duplicates += self->repeats;
    return BCHMIN_OK;
}

static void release(source *s) {
    orbit_table_free(&((pool *)s)->table);
}

bchmin_status pool_open(const request *r, relay *search, translates which, bool after_family,
                        source **s, bchmin_error *error) {
    EXPECT(can_be_pooled(&r->word) && (!r->one_of_each_orbit || which == TRANSLATES_ONE));
    pool *self = allocate_zeroed(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    const ff_field *f = self->f = &r->code->field;
    *s = &self->base;
    self->base = (source){.advance = advance,
                          .fetch = fetch,
                          .origin = origin,
                          .release = release,
                          .lists_words = true,
                          .origins_are_orbits = true,
                          .split = r->sharing != BY_RANGES,
                          .row_bytes = r->word.weight * f->bytes,
                          .each = which == TRANSLATES_ALL ? COUNT_LIMIT : 1};
    self->request = *r;
    self->request.wanted = own_words(r);
    self->relay = search;
    ff_ratio_init(f, &self->generator, r->code->generator);
    self->even = even_weight(&r->word);
    self->translates = which;
    self->after_family = after_family;
    const uint64_t sharers = self->base.split ? r->shard.count : 1;
    self->variety_work = VARIETY_WORK / sharers;
    self->work_for_classes = WORK_FOR_CLASSES / sharers +
                             capped_product(self->request.wanted, self->even) / ELEMENTS_A_UNIT;
    self->phase = r->all ? WHOLE_ORBITS : ONE_OF_EACH;
    orbit_table_init(&self->table, f, self->even, r->memory);
    const uint64_t row_cost =
        canonical_cost(f->m, self->even) + (r->sharing == BY_CLAIMS ? r->territory->test_cost : 0);
    return relay_start(search, (examiner){examine, self, orbit_key_bytes(f, self->even), row_cost},
                       error);
}
