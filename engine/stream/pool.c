/* There are three ways to get a word. From the dearest to the cheapest, they are
 *   1. to search, which the relay does;
 *   2. to take an image of a known word under a scaling or the Frobenius map;
 *   3. to take a translate of a known word.
 * The first two give new classes, and the first gives the most variety. So the pool searches while
 * that is cheap, then takes images, and turns to translates only when new classes stop coming. */
#include "pool.h"

#include "engine/code/count.h"
#include "engine/util/keyset.h"
#include "engine/word/check.h"
#include "engine/word/class.h"

/* The search that goes into variety before images take over. Users do not notice this much. */
#define VARIETY_WORK SECONDS(0.1)

/* Finding a class's representative sorts the word twice and looks for periods. It also takes a
 * fingerprint for each closest pair, of which a word of weight w has about w^2 / 2^m. */
enum { CLASS_COST = 400, CLASS_COST_AN_ELEMENT = 150, FINGERPRINT_COST = 3 };

/* Fewer elements than this in a batch of images do not repay starting the threads. */
enum { PARALLEL_ELEMENTS = 2048 };

typedef enum {
    ONE_OF_EACH,  /* one word from each class, as the classes come */
    TOPPING_UP,   /* further translates of those classes, as few from each as will do */
    WHOLE_CLASSES /* every translate of each class that comes after that */
} phase;

typedef struct {
    const void *row; /* the representative, as an extended word in the table */
    unsigned span;
} pooled_class;

/* What a thread works out about a word. */
typedef struct {
    uint64_t span;
    unsigned char row[];
} representative;

typedef struct {
    source base;
    request request;
    relay *relay;
    const ff_field *f;
    size_t even, result_bytes;
    bool after_family, never_translates;
    phase phase;

    keyset seen;
    pooled_class *class;
    size_t count, room, most;
    uint64_t with_span[65]; /* how many classes have periods of each dimension */
    uint64_t repeats;

    bool wants_images;
    uint64_t imaged; /* the classes before this one have had their images taken */
    buffer images;

    uint64_t next_out; /* the next class to hand out */
    uint64_t level;    /* when topping up, the words that a class gives in all */
} pool;

static uint64_t class_cost(const pool *self) {
    const uint64_t pairs = self->even * self->even / self->f->mask;
    return CLASS_COST + (CLASS_COST_AN_ELEMENT + FINGERPRINT_COST * pairs) * self->even;
}

/* `word` is followed by room for two more. */
static void represent(const pool *self, uint64_t *word, representative *out) {
    out->span = choose_representative(word, self->even, word + self->even);
    ff_narrow(self->f, out->row, word, self->even);
}

static bool examine(const void *reader, const leg *from, const void *row, void *result) {
    (void)from;
    const pool *self = reader;
    uint64_t word[3 * MAX_POOLED_WEIGHT];
    ff_widen(self->f, word, row, self->even);
    represent(self, word, result);
    if (!self->after_family)
        return true;
    sort_u64(word, self->even);
    return !is_family_word(self->f, &self->relay->classes.word, word);
}

/* ---- Finding classes ---- */

static bool is_full(const pool *self) {
    return self->count == self->most;
}

static bchmin_status add_class(pool *self, const representative *found, bool *is_new,
                               bchmin_error *error) {
    pooled_class *list = room_for_one_more(self->class, self->count, &self->room, sizeof *list);
    if (!list)
        return OUT_OF_MEMORY(error);
    self->class = list;
    key_state state;
    pooled_class *added = &self->class[self->count];
    if (!keyset_add(&self->seen, found->row, UNSHARDED, &state, &added->row))
        return OUT_OF_MEMORY(error);
    *is_new = state == KEY_NEW;
    added->span = (unsigned)found->span;
    self->count += *is_new;
    self->with_span[found->span] += *is_new;
    self->repeats += !*is_new;
    return BCHMIN_OK;
}

static void take_image(const pool *self, uint64_t index, bool frobenius, representative *out) {
    uint64_t word[3 * MAX_POOLED_WEIGHT];
    const void *row = self->class[index].row;
    if (frobenius)
        ff_square_batch(self->f, out->row, row, self->even);
    else
        ff_scale_batch(self->f, out->row, row, self->request.code->generator, self->even);
    ff_widen(self->f, word, out->row, self->even);
    represent(self, word, out);
}

/* The list of classes is a queue, and each class adds its multiple by the generator. Where that is
 * known already, a chain of multiples has closed, and the class adds its square instead. Every
 * chain closes somewhere, so in the end the queue holds whole orbits. */
static bchmin_status take_images(pool *self, uint64_t wanted, bchmin_error *error) {
    const size_t count =
        min_u64(min_u64(self->count - self->imaged, wanted), divide_up(ROUND_ELEMENTS, self->even));
    if (!buffer_reserve(&self->images, count * self->result_bytes))
        return OUT_OF_MEMORY(error);
    char *images = self->images.memory;
    if (count * self->even < PARALLEL_ELEMENTS) {
        for (size_t k = 0; k < count; k++)
            take_image(self, self->imaged + k, false, (void *)(images + k * self->result_bytes));
    } else {
#pragma omp parallel for num_threads(self->request.threads)
        for (size_t k = 0; k < count; k++)
            take_image(self, self->imaged + k, false, (void *)(images + k * self->result_bytes));
    }
    for (size_t k = 0; k < count && !is_full(self); k++, self->imaged++) {
        representative *image = (void *)(images + k * self->result_bytes);
        bool is_new;
        TRY(add_class(self, image, &is_new, error));
        if (is_new)
            continue;
        take_image(self, self->imaged, true, image);
        TRY(add_class(self, image, &is_new, error));
    }
    self->wants_images = self->imaged < self->count;
    return BCHMIN_OK;
}

/* A search that finds a known class has seen much of what there is, so images then go first. */
static bchmin_status take_from_relay(pool *self, bool *busy, bchmin_error *error) {
    relay_step step;
    bool is_new = true;
    TRY(relay_next(self->relay, &step, error));
    if (step.result)
        TRY(add_class(self, step.result, &is_new, error));
    if (step.result && is_new)
        relay_credit(self->relay);
    *busy = step.busy;
    self->wants_images =
        self->imaged < self->count &&
        (!is_new || self->relay->clock > VARIETY_WORK || relay_has_stalled(self->relay));
    return BCHMIN_OK;
}

static bool should_top_up(const pool *self) {
    return self->phase == ONE_OF_EACH && !self->never_translates && self->count &&
           !self->wants_images && relay_has_stalled(self->relay);
}

static bool can_find_more(const pool *self) {
    return self->wants_images || !relay_is_over(self->relay);
}

/* Finds classes until `wanted` wait to be handed out, or there is a reason to pause. */
static bchmin_status find_classes(pool *self, uint64_t wanted, bchmin_error *error) {
    const uint64_t end = self->next_out + wanted;
    for (bool busy = false; !busy && self->count < end && !is_full(self) && can_find_more(self) &&
                            !should_top_up(self);)
        TRY(self->wants_images ? take_images(self, end - self->count, error)
                               : take_from_relay(self, &busy, error));
    return BCHMIN_OK;
}

/* ---- Handing them out ---- */

static uint64_t words_at_level(const pool *self, uint64_t level) {
    uint64_t words = 0;
    for (unsigned span = 0; span <= self->f->m; span++) {
        const uint64_t each = min_u64(level, count_translates(&self->request.word, span));
        words = capped_sum(words, capped_product(self->with_span[span], each));
    }
    return words;
}

/* Finds the fewest words from each class that meet the request; COUNT_LIMIT if all are too few. */
static void start_topping_up(pool *self) {
    uint64_t too_few = 0, enough = COUNT_LIMIT;
    while (enough - too_few > 1) {
        const uint64_t middle = too_few + (enough - too_few) / 2;
        *(words_at_level(self, middle) >= self->request.wanted ? &enough : &too_few) = middle;
    }
    self->phase = TOPPING_UP;
    self->level = enough;
    self->next_out = 0;
}

static bool is_handed_out(const pool *self, uint64_t index) {
    if (self->phase == TOPPING_UP)
        return min_u64(self->level,
                       count_translates(&self->request.word, self->class[index].span)) > 1;
    return !self->base.split || shard_holds(self->request.shard, index);
}

/* The classes of a round must have periods of one dimension if their translates are written. */
static void fill_round(pool *self, uint64_t most) {
    source *s = &self->base;
    s->first_translate = self->phase == TOPPING_UP;
    s->each = self->phase == ONE_OF_EACH  ? 1
              : self->phase == TOPPING_UP ? self->level - 1
                                          : COUNT_LIMIT;
    for (; self->next_out < self->count && s->size < most; self->next_out++) {
        const pooled_class *class = &self->class[self->next_out];
        if (!is_handed_out(self, self->next_out))
            continue;
        if (s->size && class->span != s->span && self->phase != ONE_OF_EACH)
            break;
        s->span = class->span;
        memcpy((char *)s->rows + s->size++ * s->row_bytes,
               ff_at(self->f, class->row, !self->request.word.extended), s->row_bytes);
    }
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    pool *self = (pool *)s;
    const uint64_t most = min_u64(wanted, ROUND_ELEMENTS / self->even);
    if (self->next_out == self->count) {
        if (self->phase == TOPPING_UP)
            self->phase = WHOLE_CLASSES;
        if (should_top_up(self))
            start_topping_up(self);
        else if (!can_find_more(self))
            s->dry = true;
        else if (is_full(self))
            return FAIL(error, BCHMIN_INCOMPLETE,
                        "the table of classes is full at %zu; raise --memory", self->count);
        else
            TRY(find_classes(self, most, error));
    }
    fill_round(self, most);
    s->work = self->relay->clock + self->imaged * class_cost(self);
    s->tally = relay_tally(self->relay);
    s->tally.duplicates += self->repeats;
    return BCHMIN_OK;
}

static void release(source *s) {
    pool *self = (pool *)s;
    keyset_free(&self->seen);
    free(self->class);
    free(self->images.memory);
}

bchmin_status pool_open(const request *r, relay *search, translates which, bool after_family,
                        source **s, bchmin_error *error) {
    EXPECT(can_be_pooled(&r->word));
    pool *self = calloc(1, sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *s = &self->base;
    const ff_field *f = self->f = &r->code->field;
    self->request = *r;
    self->relay = search;
    self->even = even_weight(&r->word);
    self->result_bytes =
        sizeof(representative) * (1 + divide_up(self->even * f->bytes, sizeof(representative)));
    self->after_family = after_family;
    self->never_translates = which == TRANSLATES_ONE;
    self->phase = which == TRANSLATES_ALL ? WHOLE_CLASSES : ONE_OF_EACH;
    self->base = source_of_held_words(r);
    self->base.advance = advance;
    self->base.release = release;
    self->base.each = which == TRANSLATES_ALL ? COUNT_LIMIT : 1;
    keyset_init(&self->seen, self->even * f->bytes, false, 0);
    /* A class takes at least 39 bytes in the table, and 20 in the list. */
    self->most = keyset_capacity(&self->seen, r->memory / 3 * 2);
    if (!self->base.rows)
        return OUT_OF_MEMORY(error);
    return relay_start(search, (examiner){examine, self, self->result_bytes, class_cost(self)},
                       error);
}
