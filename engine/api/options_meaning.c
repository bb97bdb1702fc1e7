/* From the options to what the lower layers are asked for. */
#include "options.h"

#include "engine/methods/table.h"
#include "engine/util/machine.h"
#include "engine/word/orbit.h"

#include <math.h>

long long probability_as_digits(double probability) {
    return llround(1e6 * log10(probability));
}

unsigned options_threads(const bchmin_options *options) {
    return options->threads ? (unsigned)options->threads : default_threads();
}

uint64_t options_memory(const bchmin_options *options) {
    return options->memory ? options->memory : default_memory();
}

shard options_shard(const bchmin_options *options) {
    return options->shard.count ? options->shard : UNSHARDED;
}

shard options_rank(const bchmin_options *options) {
    return options->rank.count ? options->rank : UNSHARDED;
}

bchmin_status options_finest_shard(const bchmin_options *options, shard *part,
                                   bchmin_error *error) {
    const shard whole = options_shard(options), rank = options_rank(options);
    *part = (shard){whole.index * rank.count + rank.index, whole.count * rank.count};
    if (part->count > MAX_SHARDS)
        return REFUSE(error,
                      "%" PRIu64 " shards of %" PRIu64 " ranks are past the limit of %d in all",
                      whole.count, rank.count, MAX_SHARDS);
    return BCHMIN_OK;
}

/* With -n, how the words are dealt to shards depends on how many shards there are. So the ranks of
 * one shard among several take ranges of its words. Otherwise they can be shards themselves. */
static bchmin_status split_goal(const bchmin_options *options, goal *g, bchmin_error *error) {
    g->request.shard = options_shard(options);
    g->rank = options_rank(options);
    if (g->request.shard.count > 1 && !options->all)
        return BCHMIN_OK;
    g->rank = UNSHARDED;
    return options_finest_shard(options, &g->request.shard, error);
}

/* A plain code's words of even weight are the translates that avoid the extension bit. */
static bool must_be_placed(const bchmin_code *code) {
    return is_shortened(code) || (!is_extended(code) && code->word.extended);
}

static bchmin_status require_orbits(const bchmin_options *options, const bchmin_code *code,
                                    bchmin_error *error) {
    if (must_be_placed(code))
        return REFUSE(error, "--orbits needs a code of full length, and for a plain one an odd "
                             "weight; the maps of an orbit keep no other set of words");
    if (options->translates == TRANSLATES_ALL)
        return REFUSE(error,
                      "--orbits and --translates all contradict each other; give one of them");
    if (options->format == FORMAT_COMPACT)
        return REFUSE(error, "--orbits lists its words, and has no compact form of them; use hex");
    if (even_weight(&code->word) > MAX_ORBIT_WEIGHT)
        return REFUSE(error, "--orbits is limited to weight %d; leave it out", MAX_ORBIT_WEIGHT);
    return BCHMIN_OK;
}

bchmin_status options_goal(const bchmin_options *options, const bchmin_code *code, goal *g,
                           bchmin_error *error) {
    if (options->all && options->n)
        return REFUSE(error, "-n and --all contradict each other; give one of them");
    if (options->orbits)
        TRY(require_orbits(options, code, error));
    if (options->code.weight && options->code.weight - is_extended(code) > code->length)
        return REFUSE(error, "--weight %" PRIu64 " is more than the code's length; lower it",
                      code->word.weight);
    const bool minimum = options->method && options->method->finds_minimum && !options->code.weight;
    const goal any_weight = {
        .request = {.code = code,
                    .wanted = options->all ? COUNT_LIMIT : max_u64(options->n, 1),
                    .all = options->all,
                    .one_of_each_orbit = options->orbits,
                    .miss = options->miss > 0 ? options->miss : DEFAULT_MISS,
                    .seed = options->seed,
                    .memory = options_memory(options),
                    .threads = options_threads(options),
                    .place.length = must_be_placed(code) ? code->length : 0},
        .named = options->method,
        .translates = (translates)options->translates,
        .others = options->lightest ? HEAVIER_WORDS
                  : minimum         ? TRUE_MINIMUM
                                    : NO_OTHER_WEIGHT,
        .heaviest = BCHMIN_MAX_EXPANDED,
        .compact = options->format == FORMAT_COMPACT,
        .time_limit = options->time_limit};
    *g = goal_for_words(&any_weight, code->d, code->word.weight);
    return split_goal(options, g, error);
}

layout options_layout(const bchmin_options *options) {
    return (layout){(word_format)options->format, (value_kind)options->values, options->low_first,
                    options->unlabelled};
}

bchmin_status bchmin_code_new(const bchmin_options *options, bchmin_code **code,
                              bchmin_error *error) {
    return code_new(&options->code, code, error);
}
