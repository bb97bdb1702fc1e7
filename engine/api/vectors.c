/* Error patterns for decoders. Each comes from one word, placed in the code:
 *
 *   undetected      a codeword is the error
 *   miscorrect      all but t positions of a codeword, which the decoder then completes
 *   outside         the same, but some of those t lie past the end, so it must fail
 *   zero-syndromes  a word of a code with a smaller distance, light enough to be corrected */
#include "engine/code/zeros.h"
#include "engine/stream/placement.h"
#include "search.h"

struct bchmin_vectors {
    bchmin_search *search;
    kind kind;
    touch touch;
    uint64_t t, seed;
    bchmin_vector vector;
    uint64_t positions[MAX_PLACED_WEIGHT], flips[MAX_PLACED_WEIGHT];
};

/* Syndromes 1 .. w - 1 of a word of odd weight w vanish, and those of no lighter pattern do. So by
 * default it takes the heaviest such word that can be found. With --zeros it takes the lightest
 * that has so many. */
static bchmin_status choose_zeros(goal *g, uint64_t zeros, uint64_t t, bchmin_error *error) {
    const uint64_t most = t < 3 ? 0 : (t - 1) | 1, least = (zeros + 1) | 1;
    if (!most || least > most)
        return REFUSE(error,
                      "at most %" PRIu64 " syndromes of a correctable pattern can vanish when t = "
                      "%" PRIu64 "; %s",
                      most ? most - 1 : 0, t, most ? "lower --zeros" : "this kind needs t >= 3");
    const uint64_t weight = zeros ? least : min_u64(most, MAX_PLACED_WEIGHT - 1);
    *g = goal_for_words(g, weight, weight);
    g->others = zeros ? HEAVIER_CODES : LIGHTER_CODES;
    g->heaviest = most;
    return BCHMIN_OK;
}

static bchmin_status make_goal(const bchmin_vectors *v, const bchmin_options *options,
                               const bchmin_code *code, goal *g, bchmin_error *error) {
    TRY(require_positions(code, "a test vector", error));
    if (!v->t)
        return REFUSE(error, "test vectors need a code that corrects errors; use t >= 1");
    if (v->kind == KIND_OUTSIDE && !is_shortened(code))
        return REFUSE(error, "--kind outside needs a shortened code; give a length below %" PRIu64,
                      code->length);
    if (v->kind != KIND_ZERO_SYNDROMES && options->zeros)
        return REFUSE(error, "--zeros goes with --kind zero-syndromes");
    TRY(options_goal(options, code, g, error));
    placement *place = &g->request.place;
    g->heaviest = MAX_PLACED_WEIGHT - 1;
    place->length = code->length;
    place->beyond = v->kind == KIND_OUTSIDE ? v->t : 0;
    place->touch = v->touch;
    place->check_bits = generator_degree(code);
    return v->kind == KIND_ZERO_SYNDROMES ? choose_zeros(g, options->zeros, v->t, error)
                                          : BCHMIN_OK;
}

static bchmin_status build(bchmin_vectors *v, const bchmin_options *options, bchmin_error *error) {
    bchmin_code *code;
    goal g;
    if (!v)
        return OUT_OF_MEMORY(error);
    TRY(code_with_distance(&options->code, &code, error));
    v->kind = (kind)options->kind;
    v->touch = (touch)options->touch;
    v->seed = options->seed;
    v->t = (code->d - 1) / 2;
    const bchmin_status status = make_goal(v, options, code, &g, error);
    if (status == BCHMIN_OK)
        return search_open(options, code, &g, &v->search, error);
    bchmin_code_free(code);
    return status;
}

bchmin_status bchmin_vectors_new(const bchmin_options *options, bchmin_vectors **vectors,
                                 bchmin_error *error) {
    bchmin_options own = *options;
    own.format = FORMAT_RAW;
    own.code.weight = 0;
    *vectors = NULL;
    if (!options->kind)
        return REFUSE(error, "no kind is given; add --kind undetected, miscorrect, zero-syndromes "
                             "or outside");
    if (options->all)
        return REFUSE(error, "test vectors are asked for by number; use -n");
    *vectors = calloc(1, sizeof **vectors);
    const bchmin_status status = build(*vectors, &own, error);
    if (status != BCHMIN_OK) {
        bchmin_vectors_free(*vectors);
        *vectors = NULL;
    }
    return status;
}

void bchmin_vectors_free(bchmin_vectors *vectors) {
    if (vectors)
        bchmin_search_free(vectors->search);
    free(vectors);
}

/* Moves t of the ascending positions to the flips: all that are past the end, and then random ones,
 * but not the one that is to be touched. */
static void split_off_flips(bchmin_vectors *v, const bchmin_code *code) {
    uint64_t *errors = v->positions;
    size_t count = v->vector.error_count, flips = 0, touched = SIZE_MAX, kept = 0;
    for (size_t k = 0; k < count; k++) {
        if (errors[k] >= code->length && errors[k] != code->field.mask) {
            v->flips[flips++] = errors[k];
            continue;
        }
        if (v->touch == TOUCH_LAST ? errors[k] == code->length - 1 : v->touch && !k)
            touched = kept;
        errors[kept++] = errors[k];
    }
    const size_t fixed = touched != SIZE_MAX;
    if (fixed) {
        const uint64_t first = errors[0];
        errors[0] = errors[touched];
        errors[touched] = first;
    }
    uint64_t state = derive_seed(v->seed, bchmin_search_get(v->search, BCHMIN_WORDS));
    for (count = kept; flips < v->t && count > fixed; count--) {
        const size_t k = fixed + next_random(&state) % (count - fixed);
        v->flips[flips++] = errors[k];
        errors[k] = errors[count - 1];
    }
    sort_u64(errors, count);
    sort_u64(v->flips, flips);
    v->vector.error_count = count;
    v->vector.flips = v->flips;
    v->vector.flip_count = v->kind == KIND_OUTSIDE ? 0 : flips;
}

bchmin_status bchmin_vectors_next(bchmin_vectors *v, const bchmin_vector **vector,
                                  bchmin_error *error) {
    static const char *const expected[] = {[KIND_UNDETECTED] = "clean",
                                           [KIND_MISCORRECT] = "miscorrect",
                                           [KIND_ZERO_SYNDROMES] = "correct",
                                           [KIND_OUTSIDE] = "fail"};
    const bchmin_code *code = bchmin_search_code(v->search);
    const size_t weight = code->word.weight;
    uint32_t row[MAX_PLACED_WEIGHT];
    size_t count;
    *vector = NULL;
    TRY(bchmin_search_read(v->search, row, 1, &count, error));
    if (!count)
        return BCHMIN_OK;
    for (size_t k = 0; k < weight; k++)
        v->positions[k] = position_of(code->logs, ff_get(&code->field, row, k));
    sort_u64(v->positions, weight);
    v->vector = (bchmin_vector){.kind = kind_names[v->kind],
                                .expect = expected[v->kind],
                                .error_count = weight,
                                .errors = v->positions,
                                .flips = v->positions,
                                .weight = weight};
    if (v->kind == KIND_ZERO_SYNDROMES) {
        v->vector.flip_count = weight;
        v->vector.zeros = weight - 1;
    } else if (v->kind != KIND_UNDETECTED) {
        split_off_flips(v, code);
    }
    *vector = &v->vector;
    return BCHMIN_OK;
}

const bchmin_code *bchmin_vectors_code(const bchmin_vectors *vectors) {
    return bchmin_search_code(vectors->search);
}

uint64_t bchmin_vectors_get(const bchmin_vectors *vectors, bchmin_statistic statistic) {
    return bchmin_search_get(vectors->search, statistic);
}
