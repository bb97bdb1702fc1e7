/* The threads try each candidate's Frobenius images, and those that can be placed are stored once
 * each, up to shifts.
 *
 * A stored word usually fits at many shifts, and those cost nothing. But writing them all before
 * the next word would give a user who asks for ten words one word ten times over, slid along. And
 * writing one shift of each would search for ever in a code that has only two different words. So
 * the words go out in the three phases below. */
#include "shorten.h"

#include "placement.h"

#include "engine/util/keyset.h"

typedef enum {
    /* One shift of each word, as the words are found. It ends when there is enough variety, or when
     * the search stalls. */
    ONE_OF_EACH,
    /* The other shifts of those words: the second shift of each, then the third, and so on. It ends
     * when none has any left. */
    SHIFTS_IN_TURN,
    /* All the shifts of each word that is found after that. */
    EVERY_SHIFT
} phase;

/* Enough variety is both VARIED_WORDS, and a search that a user would barely notice. */
#define VARIETY_WORK SECONDS(0.5)

/* A round holds about this many elements: enough to make a write worth its system call, and few
 * enough to stay in the second-level cache. */
enum { ROUND_ELEMENTS = 1 << 17 };

/* The filter of gapped_doublings cuts the circle into this many arcs. */
enum { ARCS = 32 };

/* The work for each position of a word that is stored or written. */
enum { WORD_COST_A_POSITION = 60 };

typedef struct {
    source base;
    request request;
    relay *relay;
    placer placer;
    size_t even;
    unsigned empty_arcs; /* in a row, that a word must leave if it fits */
    bool never_shifts;
    shard slice; /* of each word's shifts */

    /* A key is a word's gaps. If the word holds 0, that makes one gap too few, and a 0 follows. */
    keyset seen;
    const void **word;
    size_t stored, room, most;

    phase phase;
    uint64_t at, shift; /* the next word to hand out, and which of its shifts */
    bool turn_gave_any;
    uint64_t *came_from; /* for each row of the round, the number of its word */
    uint64_t handled;    /* words that were stored or written */
} shortener;

/* ---- Finding words ---- */

/* Writes the positions of the non-zero elements, and returns how many those are. */
static size_t positions_on_circle(const shortener *self, const void *row, uint32_t *positions) {
    positions_of(self->request.code->logs, positions, row, self->even);
    for (size_t k = 0; k < self->even; k++)
        if (positions[k] == self->placer.circle) {
            positions[k] = positions[self->even - 1];
            return self->even - 1;
        }
    return self->even;
}

/* Squaring an element doubles its position, which turns its m bits by one. */
static gap_list image_gaps(const shortener *self, const uint32_t *positions, size_t points,
                           unsigned doublings, uint32_t *gap) {
    const ff_field *f = &self->request.code->field;
    uint64_t doubled[MAX_PLACED_WEIGHT];
    for (size_t k = 0; k < points; k++) {
        const uint64_t wide = (uint64_t)positions[k] << doublings;
        doubled[k] = (wide | wide >> f->m) & f->mask;
    }
    return gaps_of(&self->placer, doubled, points, gap);
}

/* The result has bit k set if the candidate can be placed after k doublings. */
static bool examine(const void *reader, const leg *from, const void *row, void *result) {
    const shortener *self = reader;
    const ff_field *f = &self->request.code->field;
    uint32_t positions[MAX_PLACED_WEIGHT], gap[MAX_PLACED_WEIGHT], images = 0;
    const size_t points = positions_on_circle(self, row, positions);
    if (points < self->even && self->placer.want.zero == ZERO_NEVER)
        return false;
    EXPECT(points < self->even || self->placer.want.zero != ZERO_ALWAYS);
    uint32_t maybe =
        from->in_place ? 1 : f->ops->gapped_doublings(positions, points, f->m, self->empty_arcs);
    for (; maybe && !(images && from->sampled); maybe &= maybe - 1)
        if (count_placements(&self->placer,
                             image_gaps(self, positions, points, lowest_bit(maybe), gap)))
            images |= maybe & -maybe;
    *(uint32_t *)result = images;
    return images != 0;
}

static bchmin_status store(shortener *self, const uint32_t *key, bchmin_error *error) {
    const void **list =
        room_for_one_more((void *)self->word, self->stored, &self->room, sizeof *list);
    if (!list)
        return OUT_OF_MEMORY(error);
    self->word = list;
    key_state state;
    const shard part = self->request.all ? self->request.shard : UNSHARDED;
    if (!keyset_add(&self->seen, key, part, &state, &self->word[self->stored]))
        return OUT_OF_MEMORY(error);
    self->stored += state == KEY_NEW;
    self->handled++;
    self->base.tally.successes += state != KEY_LEFT_OUT;
    self->base.tally.duplicates += state == KEY_REPEAT;
    if (state != KEY_REPEAT)
        relay_credit(self->relay);
    return BCHMIN_OK;
}

/* The table may go past its limit by one candidate's images, so that none is ever dropped. */
static bchmin_status take_from_relay(shortener *self, bool *busy, bchmin_error *error) {
    relay_step step;
    TRY(relay_next(self->relay, &step, error));
    *busy = step.busy;
    if (!step.row)
        return BCHMIN_OK;
    uint32_t positions[MAX_PLACED_WEIGHT], key[MAX_PLACED_WEIGHT];
    const size_t points = positions_on_circle(self, step.row, positions);
    key[self->even - 1] = 0;
    for (uint32_t images = *(const uint32_t *)step.result; images; images &= images - 1) {
        image_gaps(self, positions, points, lowest_bit(images), key);
        TRY(store(self, key, error));
    }
    return BCHMIN_OK;
}

/* ---- Handing them out ---- */

/* The shifts of a word are dealt to the shards in turn. The word decides where the deal starts, so
 * that words with few shifts do not all go to one shard. */
static uint64_t first_own_shift(const shortener *self, gap_list word) {
    uint64_t hash = 0;
    for (size_t k = 0; k < word.points && self->slice.count > 1; k++)
        hash = mix(hash ^ word.gap[k]);
    return (hash % self->slice.count + self->slice.index) % self->slice.count;
}

/* Appends a shift of the word at hand, if it has so many. The seed picks which one is number 0. */
static bool append_shift(shortener *self, uint64_t shift) {
    const bchmin_code *code = self->request.code;
    const uint32_t *key = self->word[self->at];
    const gap_list word = {self->even - !key[self->even - 1], key};
    const uint64_t all = count_placements(&self->placer, word), first = first_own_shift(self, word);
    const uint64_t count = divide_up(all - min_u64(all, first), self->slice.count);
    self->handled++;
    if (shift >= count)
        return false;
    uint64_t positions[MAX_PLACED_WEIGHT];
    positions[self->even - 1] =
        self->placer.circle; /* the extension bit, if there is room for it */
    const uint64_t own = (derive_seed(self->request.seed, self->at) % count + shift) % count;
    place_word(&self->placer, word, first + own * self->slice.count, positions);
    const size_t weight = self->request.word.weight;
    for (size_t k = 0; k < weight; k++)
        ff_put(&code->field, self->base.rows, self->base.size * weight + k,
               element_at(code->logs, positions[k]));
    self->came_from[self->base.size++] = self->at;
    return true;
}

static bool has_enough_variety(const shortener *self) {
    const bool plenty = self->stored * self->slice.count >= VARIED_WORDS &&
                        self->relay->clock > VARIETY_WORK / self->slice.count;
    return !self->never_shifts && self->stored && (plenty || relay_has_stalled(self->relay));
}

static void start_turn(shortener *self) {
    self->phase = SHIFTS_IN_TURN;
    self->at = 0;
    self->shift++;
    self->turn_gave_any = false;
}

/* Takes one step, which appends at most one word. Returns false if it needs a new word first. */
static bool hand_out(shortener *self) {
    const bool word_at_hand = self->at < self->stored;
    switch (self->phase) {
    case ONE_OF_EACH:
        if (word_at_hand) {
            append_shift(self, 0);
            self->at++;
        } else if (has_enough_variety(self)) {
            start_turn(self);
        } else {
            return false;
        }
        return true;
    case SHIFTS_IN_TURN:
        if (word_at_hand) {
            self->turn_gave_any |= append_shift(self, self->shift);
            self->at++;
        } else if (self->turn_gave_any) {
            start_turn(self);
        } else {
            self->phase = EVERY_SHIFT;
            self->shift = 0;
        }
        return true;
    case EVERY_SHIFT:
        if (word_at_hand && !append_shift(self, self->shift++)) {
            self->at++;
            self->shift = 0;
        }
        return word_at_hand;
    }
    return false;
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    shortener *self = (shortener *)s;
    const uint64_t most = min_u64(wanted, ROUND_ELEMENTS / self->even);
    bool busy = false;
    /* A step may append nothing, so the steps are bounded too. */
    for (size_t steps = 0;
         s->size < most && steps < ROUND_ELEMENTS / self->even && !busy && !s->dry; steps++) {
        if (hand_out(self))
            continue;
        if (relay_is_over(self->relay))
            s->dry = true;
        else if (self->stored < self->most)
            TRY(take_from_relay(self, &busy, error));
        else if (s->size)
            break;
        else
            return FAIL(error, BCHMIN_INCOMPLETE,
                        "the table of words is full at %zu; raise --memory", self->stored);
    }
    s->work = self->relay->clock + self->handled * self->even * WORD_COST_A_POSITION;
    s->tally.trials = 0;
    for (const leg *l = self->relay->leg; l < self->relay->leg + self->relay->legs; l++)
        s->tally.trials += l->rows * (l->in_place ? 1 : self->request.word.m);
    return BCHMIN_OK;
}

static uint64_t origin(const source *s, uint64_t index, uint64_t *after) {
    *after = index + 1;
    return ((const shortener *)s)->came_from[index];
}

static void release(source *s) {
    shortener *self = (shortener *)s;
    keyset_free(&self->seen);
    free((void *)self->word);
    free(self->came_from);
}

/* A word that fits has a gap of more than circle - length. A gap of g covers at least
 * floor(ARCS g / circle) - 1 whole arcs. With `beyond`, no gap need be wide. */
static unsigned arcs_left_empty(const placement *place, uint64_t circle) {
    const uint64_t arcs = place->beyond ? 0 : ARCS * (circle - place->length + 1) / circle;
    return arcs ? (unsigned)arcs - 1 : 0;
}

bchmin_status shortener_open(const request *r, relay *search, translates shifts, source **s,
                             bchmin_error *error) {
    EXPECT(r->place.length && even_weight(&r->word) <= MAX_PLACED_WEIGHT);
    shortener *self = calloc(1, sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    const ff_field *f = &r->code->field;
    *s = &self->base;
    self->base = (source){.advance = advance,
                          .fetch = fetch_held,
                          .origin = origin,
                          .release = release,
                          .lists_words = true,
                          .split = r->sharing != BY_RANGES,
                          .rows = allocate(ROUND_ELEMENTS * f->bytes),
                          .row_bytes = r->word.weight * f->bytes,
                          .each = 1};
    self->slice = self->base.split && !r->all ? r->shard : UNSHARDED;
    self->request = *r;
    self->relay = search;
    self->placer = (placer){r->place, f->mask};
    self->even = even_weight(&r->word);
    self->empty_arcs = arcs_left_empty(&r->place, f->mask);
    self->never_shifts = shifts == TRANSLATES_ONE;
    self->phase = shifts == TRANSLATES_ALL ? EVERY_SHIFT : ONE_OF_EACH;
    keyset_init(&self->seen, self->even * sizeof(uint32_t), false, 0);
    /* A word takes at least 43 bytes in the table, and 10 in the list. */
    self->most = keyset_capacity(&self->seen, r->memory / 5 * 4);
    self->came_from = malloc(ROUND_ELEMENTS / self->even * sizeof *self->came_from);
    if (!self->base.rows || !self->came_from)
        return OUT_OF_MEMORY(error);
    return relay_start(search, (examiner){examine, self, sizeof(uint32_t), candidate_cost(r)},
                       error);
}
