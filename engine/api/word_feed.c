#include "word_feed.h"

#include "engine/planner/ranking.h"
#include "engine/stream/placement.h"

/* Where words are taken as available, the search goes on for this long after its first. The first
 * KEPT_WORDS then come again, at other shifts. */
#define FRESH_WORK SECONDS(0.5)
enum { KEPT_WORDS = 64 };

/* The longest that --lightest tries one weight. A feed that is not required waits no longer. */
#define SHORT_PATIENCE SECONDS(8)

/* Syndromes 1 .. w - 1 of a word of odd weight w vanish, and those of no lighter pattern do. So by
 * default it takes the heaviest such word that can be found. With --zeros it takes the lightest
 * that has so many. */
static void choose_weaker_code(goal *g, uint64_t zeros, uint64_t t) {
    const uint64_t most = (t - 1) | 1;
    const uint64_t weight = zeros ? (zeros + 1) | 1 : min_u64(most, MAX_PLACED_WEIGHT - 1);
    *g = goal_for_words(g, weight, weight);
    g->others = zeros ? HEAVIER_CODES : LIGHTER_CODES;
    g->heaviest = most;
}

static bchmin_status make_goal(const bchmin_options *options, const bchmin_code *code,
                               word_sort sort, word_demand demand, goal *g, bchmin_error *error) {
    const uint64_t t = errors_corrected(code);
    TRY(options_goal(options, code, g, error));
    placement *place = &g->request.place;
    g->heaviest = MAX_PLACED_WEIGHT - 1;
    g->patience = demand == AS_AVAILABLE ? SHORT_PATIENCE : 0;
    g->afterwards = demand == AS_AVAILABLE ? FRESH_WORK : 0;
    place->length = code->length;
    place->beyond = sort == REACHING_OUT ? t : 0;
    place->touch = (touch)options->touch;
    place->check_bits = generator_degree(code);
    if (sort == WEAKER_WORDS)
        choose_weaker_code(g, options->zeros, t);
    if (sort != PLAIN_WORDS)
        return BCHMIN_OK;
    /* They add one case to a kind that has others, and so are not worth a wait. */
    *g = goal_for_words(g, 2 * t + 1, 2 * t + 1);
    g->others = NO_OTHER_WEIGHT;
    g->named = NULL;
    g->patience = 2 * FRESH_WORK;
    return cheapest_cost(g) > FRESH_WORK ? BCHMIN_INCOMPLETE : BCHMIN_OK;
}

bchmin_status feed_open(word_feed *feed, const bchmin_options *options, word_sort sort,
                        word_demand demand, bchmin_error *error) {
    bchmin_options own = *options;
    bchmin_code *code;
    goal g;
    if (demand != EVERY_WORD_NEW)
        own.shard = own.rank = UNSHARDED, own.skip = 0;
    *feed = (word_feed){.demand = demand,
                        .may_shift = !options->touch && sort != REACHING_OUT,
                        .random = derive_seed(options->seed, sort)};
    TRY(code_with_distance(&own.code, &code, error));
    bchmin_status status = make_goal(&own, code, sort, demand, &g, error);
    if (status == BCHMIN_OK)
        status = search_open(&own, code, &g, &feed->search, error);
    else
        bchmin_code_free(code);
    if (status != BCHMIN_OK)
        return status == BCHMIN_INCOMPLETE && demand == AS_AVAILABLE ? BCHMIN_OK : status;
    const size_t weight = bchmin_search_code(feed->search)->word.weight;
    feed->store = malloc(KEPT_WORDS * weight * sizeof *feed->store);
    return feed->store ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

void feed_close(word_feed *feed) {
    bchmin_search_free(feed->search);
    free(feed->store);
}

static bchmin_status read_word(word_feed *feed, pattern *word, bchmin_error *error) {
    const bchmin_code *code = bchmin_search_code(feed->search);
    uint32_t row[MAX_PLACED_WEIGHT];
    size_t count;
    TRY(bchmin_search_read(feed->search, row, 1, &count, error));
    for (; count && word->count < code->word.weight; word->count++)
        word->position[word->count] =
            position_of(code->logs, ff_get(&code->field, row, word->count));
    sort_u64(word->position, word->count);
    return BCHMIN_OK;
}

static void keep(word_feed *feed, const pattern *word) {
    if (feed->stored == KEPT_WORDS)
        return;
    for (size_t k = 0; k < word->count; k++)
        feed->store[feed->stored * word->count + k] = (uint32_t)word->position[k];
    feed->stored++;
}

static void reuse(word_feed *feed, pattern *word) {
    const bchmin_code *code = bchmin_search_code(feed->search);
    const size_t weight = word->count = code->word.weight;
    const uint32_t *kept = feed->store + random_below(&feed->random, feed->stored) * weight;
    const size_t points = weight - (kept[weight - 1] == code->field.mask);
    const uint64_t lowest =
        feed->may_shift ? random_below(&feed->random, code->length - (kept[points - 1] - kept[0]))
                        : kept[0];
    for (size_t k = 0; k < weight; k++)
        word->position[k] = k < points ? kept[k] - kept[0] + lowest : kept[k];
}

bchmin_status feed_next(word_feed *feed, pattern *word, bool *busy, bchmin_error *error) {
    word->count = 0;
    *busy = false;
    if (!feed->search)
        return BCHMIN_OK;
    if (!feed->search_ended && !bchmin_search_get(feed->search, BCHMIN_FINISHED)) {
        const bchmin_status status = read_word(feed, word, error);
        const bool required =
            feed->demand == EVERY_WORD_NEW || (feed->demand == FIRST_REQUIRED && !feed->stored);
        if (status != BCHMIN_INCOMPLETE || required) {
            *busy = !word->count;
            if (word->count && feed->demand != EVERY_WORD_NEW)
                keep(feed, word);
            return status;
        }
        feed->search_ended = true;
    }
    if (feed->stored)
        reuse(feed, word);
    return BCHMIN_OK;
}
