/* Test vectors: the kinds that were asked for take turns, and repeats are left out. */
#include "vectors.h"

#include "engine/stream/placement.h"
#include "engine/util/keyset.h"
#include "engine/util/machine.h"
#include "vector_maker.h"

#include <float.h>
#include <math.h>

/* A kind has run out after so many attempts in a row that gave nothing new, and so many more for
 * each vector that it has given: the last patterns of a small code are the hardest to hit. */
enum { FEWEST_MISSES = 1024, MISSES_A_VECTOR = 16 };

/* The prints of so many vectors take about 40 MiB. Later ones may repeat each other. */
enum { MOST_REMEMBERED = 1 << 20 };

#define STEP_SECONDS 0.1

typedef struct {
    const kind_spec *spec;
    draw draw;
    uint64_t made;
    bool ended, ran_out;
} lane;

struct bchmin_vectors {
    bchmin_code *code;
    vector_maker maker;
    word_feed feed[WORD_SORTS];
    /* If one kind is cut from codewords, its search counts and shards the vectors. */
    bchmin_search *counter;
    lane lane[KIND_SPECS];
    size_t lanes, turn, latest;
    shard shard;
    /* Numbers in the stream of all shards. `begin` is past `first` by the option `skip`. */
    uint64_t made, first, begin, end;
    uint64_t each; /* the most of one kind */
    uint64_t seed;
    bool for_test;
    double started, time_limit;
    keyset seen;
    bchmin_error remark;
};

/* ---- What the user should know ---- */

/* The weight of the words that a kind is cut from, if that is above the code's distance; else 0. */
static uint64_t stand_in_weight(const bchmin_vectors *v, const lane *l) {
    const bchmin_search *search = l->spec->make ? NULL : v->feed[l->spec->words].search;
    const uint64_t weight = search ? bchmin_search_code(search)->word.weight : 0;
    return weight > v->code->d ? weight : 0;
}

void vectors_describe_kind(const bchmin_vectors *v, size_t index, bchmin_error *text) {
    const lane *l = &v->lane[index];
    const bool has_words = l->spec->make || v->feed[l->spec->words].stored;
    const uint64_t weight = l->ran_out && !has_words ? 0 : stand_in_weight(v, l);
    *text->message = 0;
    if (weight)
        set_message(
            text, "words of weight %" PRIu64 " stand in, as none of weight %" PRIu64 " was found%s",
            weight, v->code->d, l->ran_out ? "; " : "");
    if (l->ran_out)
        append_message(text, "%s",
                       !has_words ? "no vector was found, as no codeword was found to make one from"
                       : l->made  ? "the patterns ran out: many more attempts gave no new one"
                                  : "no vector was found, in many attempts");
}

/* Kinds that have the same to say share it. */
static void write_remark(bchmin_vectors *v) {
    bchmin_error text[KIND_SPECS];
    *v->remark.message = 0;
    for (size_t k = 0; k < v->lanes; k++)
        vectors_describe_kind(v, k, &text[k]);
    for (size_t k = 0; k < v->lanes; k++) {
        if (!*text[k].message)
            continue;
        append_message(&v->remark, "%sfor %s", *v->remark.message ? "; " : "",
                       vectors_kind_at(v, k));
        for (size_t other = k + 1; other < v->lanes; other++)
            if (!strcmp(text[other].message, text[k].message)) {
                append_message(&v->remark, ", %s", vectors_kind_at(v, other));
                *text[other].message = 0;
            }
        append_message(&v->remark, ": %s", text[k].message);
    }
}

/* ---- Setting up ---- */

static bchmin_status check_zeros(const bchmin_options *options, uint64_t t, bchmin_error *error) {
    const uint64_t most = t < 3 ? 0 : ((t - 1) | 1) - 1;
    if (options->zeros && options->kind != KIND_ZERO_SYNDROMES)
        return REFUSE(error, "--zeros goes with --kind zero-syndromes");
    if (options->zeros > most && most)
        return REFUSE(error,
                      "at most %" PRIu64 " syndromes of a correctable pattern can vanish when t = "
                      "%" PRIu64 "; lower --zeros",
                      most, t);
    return BCHMIN_OK;
}

static bchmin_status choose_kinds(bchmin_vectors *v, kind wanted, bchmin_error *error) {
    for (const kind_spec *spec = kind_specs; spec < kind_specs + KIND_SPECS; spec++) {
        const bool mixed = wanted == KIND_ALL && (spec->kind != KIND_RANDOM || v->for_test);
        if (spec->kind == wanted)
            TRY(require_kind(spec, v->code, error));
        else if (!mixed || require_kind(spec, v->code, NULL) != BCHMIN_OK)
            continue;
        v->lane[v->lanes++] = (lane){spec, .draw.random = derive_seed(v->seed, spec->kind)};
    }
    return BCHMIN_OK;
}

static bchmin_status prepare_kinds(bchmin_vectors *v, bchmin_options *options,
                                   bchmin_error *error) {
    const bool alone = v->lanes == 1 && !v->for_test && !v->lane->spec->make;
    const word_demand demand = alone            ? EVERY_WORD_NEW
                               : options->zeros ? FIRST_REQUIRED
                                                : AS_AVAILABLE;
    bool opened[WORD_SORTS] = {false};
    options->lightest |= !alone;
    for (const lane *l = v->lane; l < v->lane + v->lanes; l++) {
        const word_sort sort = l->spec->words;
        if (l->spec->failure && !prepare_locators(&v->maker.workshop))
            return OUT_OF_MEMORY(error);
        if (sort == NO_WORDS || opened[sort])
            continue;
        opened[sort] = true;
        if (!alone && v->time_limit > 0) /* the feeds share it, and 0 would mean none */
            options->time_limit = fmax(v->started + v->time_limit - seconds_now(), DBL_MIN);
        TRY(feed_open(&v->feed[sort], options, sort, demand, error));
        v->counter = alone ? v->feed[sort].search : NULL;
    }
    return BCHMIN_OK;
}

static bchmin_status build(bchmin_vectors *v, const bchmin_options *given, bchmin_error *error) {
    bchmin_options options = *given;
    options.format = FORMAT_RAW;
    options.values = VALUES_ELEMENTS;
    options.code.weight = 0;
    v->started = seconds_now();
    v->time_limit = options.time_limit;
    v->seed = options.seed;
    keyset_init(&v->seen, sizeof(uint64_t), false, 0);
    TRY(code_with_distance(&options.code, &v->code, error));
    const uint64_t t = errors_corrected(v->code);
    if (v->for_test && v->code->length > BCHMIN_MAX_BITS)
        return REFUSE(
            error, "a line of %" PRIu64 " bits is past the limit of %" PRIu64 "; shorten the code",
            v->code->length, BCHMIN_MAX_BITS);
    TRY(prepare_positions(v->code, "a test vector", error));
    if (!t)
        return REFUSE(error, "test vectors need a code that corrects errors; use t >= 1");
    v->maker.workshop.code = v->code;
    v->maker.workshop.t = min_u64(t, MAX_PLACED_WEIGHT);
    v->maker.workshop.touch = (touch)options.touch;
    v->maker.workshop.zeros = options.zeros;
    if (t > MAX_DECODED_T && v->for_test)
        return REFUSE(
            error,
            "a test of a decoder is limited to t <= %d; some kinds of 'bchmin vectors' go further",
            MAX_DECODED_T);
    if (t > MAX_DECODED_T && options.kind == KIND_ALL)
        return REFUSE(error, "--kind all is limited to t <= %d; name one kind", MAX_DECODED_T);
    TRY(choose_kinds(v, (kind)options.kind, error));
    TRY(check_zeros(&options, t, error));
    shard part;
    TRY(options_finest_shard(&options, &part, error));
    v->each = options.n = options.n ? options.n : v->lanes;
    const uint64_t total = v->for_test ? capped_product(options.n, v->lanes) : options.n;
    v->end = share_start(total, part.index + 1, part.count);
    v->first = share_start(total, part.index, part.count);
    v->begin = min_u64(capped_sum(v->first, options.skip), v->end);
    v->shard = options_shard(&options);
    TRY(prepare_kinds(v, &options, error));
    write_remark(v);
    return BCHMIN_OK;
}

static bchmin_status open_vectors(const bchmin_options *options, bool for_test,
                                  bchmin_vectors **vectors, bchmin_error *error) {
    *vectors = NULL;
    if (!options->kind)
        return REFUSE(error, "no kind is given; add --kind all, or one kind such as miscorrect");
    if (options->all)
        return REFUSE(error, "test vectors are asked for by number; use -n");
    if (!(*vectors = calloc(1, sizeof **vectors)))
        return OUT_OF_MEMORY(error);
    (*vectors)->for_test = for_test;
    const bchmin_status status = build(*vectors, options, error);
    if (status != BCHMIN_OK) {
        bchmin_vectors_free(*vectors);
        *vectors = NULL;
    }
    return status;
}

bchmin_status bchmin_vectors_new(const bchmin_options *options, bchmin_vectors **vectors,
                                 bchmin_error *error) {
    return open_vectors(options, false, vectors, error);
}

bchmin_status vectors_for_test(const bchmin_options *options, bchmin_vectors **vectors,
                               bchmin_error *error) {
    return open_vectors(options, true, vectors, error);
}

void bchmin_vectors_free(bchmin_vectors *vectors) {
    if (!vectors)
        return;
    for (size_t k = 0; k < WORD_SORTS; k++)
        feed_close(&vectors->feed[k]);
    solver_free(&vectors->maker.workshop.solver);
    free(vectors->maker.workshop.partitions);
    keyset_free(&vectors->seen);
    bchmin_code_free(vectors->code);
    free(vectors);
}

/* ---- Taking turns ---- */

/* Random patterns come as they are drawn. */
static bchmin_status check_is_new(bchmin_vectors *v, kind which, bool *is_new,
                                  bchmin_error *error) {
    uint64_t print = which;
    key_state state;
    if (v->counter || which == KIND_RANDOM || v->made >= MOST_REMEMBERED)
        return BCHMIN_OK;
    for (size_t k = 0; k < v->maker.errors.count; k++)
        print = derive_seed(print, v->maker.errors.position[k]);
    if (!keyset_add(&v->seen, &print, UNSHARDED, &state, NULL))
        return OUT_OF_MEMORY(error);
    *is_new = state == KEY_NEW;
    return BCHMIN_OK;
}

static size_t open_lanes(const bchmin_vectors *v) {
    size_t count = 0;
    for (size_t k = 0; k < v->lanes; k++)
        count += !v->lane[k].ended;
    return count;
}

static bool is_finished(const bchmin_vectors *v) {
    if (v->counter)
        return bchmin_search_get(v->counter, BCHMIN_FINISHED);
    return max_u64(v->made, v->begin) == v->end || (v->for_test && !open_lanes(v));
}

static void note_miss(bchmin_vectors *v, lane *l) {
    if (++l->draw.misses < FEWEST_MISSES + MISSES_A_VECTOR * l->made)
        return;
    l->ended = l->ran_out = true;
    write_remark(v);
}

/* A search that met the time limit looks like one that ran out, so this comes after the feed. */
static bchmin_status check_time(const bchmin_vectors *v, bchmin_error *error) {
    if (v->counter || !(v->time_limit > 0) || seconds_now() - v->started <= v->time_limit)
        return BCHMIN_OK;
    return FAIL(error, BCHMIN_INCOMPLETE,
                "the time limit of %g s was reached after %" PRIu64 " vectors", v->time_limit,
                bchmin_vectors_get(v, BCHMIN_WORDS));
}

/* One attempt of the kind whose turn it is. It keeps the turn until it has made a vector. */
static bchmin_status step(bchmin_vectors *v, bool *made, bchmin_error *error) {
    while (v->lane[v->turn].ended)
        v->turn = (v->turn + 1) % v->lanes;
    lane *l = &v->lane[v->turn];
    const kind_spec *spec = l->spec;
    bool busy = false;
    v->maker.word.count = 0;
    if (!spec->make || (spec->takes_word && spec->takes_word(l->draw.number)))
        TRY(feed_next(&v->feed[spec->words], &v->maker.word, &busy, error));
    TRY(check_time(v, error));
    if (busy)
        return BCHMIN_OK;
    const uint64_t number =
        v->counter ? bchmin_search_get(v->counter, BCHMIN_WORDS) : l->draw.number + 1;
    if ((*made = make_vector(&v->maker, spec, &l->draw, v->seed, number)))
        TRY(check_is_new(v, spec->kind, made, error));
    l->draw.number++;
    if (!*made) {
        note_miss(v, l);
        return BCHMIN_OK;
    }
    l->draw.misses = 0;
    l->ended = ++l->made == v->each && v->for_test;
    v->latest = v->turn;
    v->turn = (v->turn + 1) % v->lanes;
    *made = v->made++ >= v->begin || v->counter;
    return BCHMIN_OK;
}

bchmin_status bchmin_vectors_next(bchmin_vectors *v, const bchmin_vector **vector,
                                  bchmin_error *error) {
    const double start = seconds_now();
    bool made = false;
    *vector = NULL;
    while (!made && !is_finished(v) && seconds_now() - start < STEP_SECONDS) {
        if (!open_lanes(v))
            return FAIL(error, BCHMIN_INCOMPLETE,
                        "the patterns ran out after %" PRIu64
                        " vectors: many more attempts gave no new one. "
                        "That does not prove that the code has no more",
                        bchmin_vectors_get(v, BCHMIN_WORDS));
        TRY(step(v, &made, error));
    }
    if (!made)
        return BCHMIN_OK;
    if (!v->for_test)
        describe_vector(&v->maker, v->lane[v->latest].spec);
    *vector = &v->maker.vector;
    return BCHMIN_OK;
}

const char *vectors_kind_at(const bchmin_vectors *vectors, size_t index) {
    return index < vectors->lanes ? kind_names[vectors->lane[index].spec->kind] : NULL;
}

size_t vectors_latest_kind(const bchmin_vectors *vectors) {
    return vectors->latest;
}

bool vectors_kind_is_open(const bchmin_vectors *vectors, size_t index) {
    return !vectors->lane[index].ended;
}

bool vectors_drop_kind(bchmin_vectors *vectors, size_t index) {
    const bool open = vectors_kind_is_open(vectors, index);
    vectors->lane[index].ended = true;
    return open;
}

static const bchmin_search *first_search(const bchmin_vectors *v) {
    for (size_t k = 0; k < WORD_SORTS; k++)
        if (v->feed[k].search)
            return v->feed[k].search;
    return NULL;
}

const bchmin_code *bchmin_vectors_code(const bchmin_vectors *vectors) {
    const bchmin_search *search = first_search(vectors);
    return search ? bchmin_search_code(search) : vectors->code;
}

const bchmin_locator *bchmin_vectors_locator(const bchmin_vectors *vectors) {
    return &vectors->maker.locator;
}

const char *bchmin_vectors_remark(const bchmin_vectors *vectors) {
    return vectors->remark.message;
}

uint64_t bchmin_vectors_get(const bchmin_vectors *v, bchmin_statistic statistic) {
    if (v->counter)
        return bchmin_search_get(v->counter, statistic);
    switch (statistic) {
    case BCHMIN_WORDS:
        return max_u64(v->made, v->begin) - v->first;
    case BCHMIN_PLANNED:
        return v->end - v->first;
    case BCHMIN_FINISHED:
        return is_finished(v);
    case BCHMIN_EXHAUSTED:
        return !is_finished(v) && !open_lanes(v);
    case BCHMIN_CERTAIN:
        return 0;
    case BCHMIN_SHARD:
        return v->shard.index;
    case BCHMIN_SHARDS:
        return v->shard.count;
    default:
        return first_search(v) ? bchmin_search_get(first_search(v), statistic) : 0;
    }
}
