/* A census goes through the weights in stages, until one has words. */
#include "options.h"

#include "engine/census/result.h"
#include "engine/code/bounds.h"
#include "engine/stream/pool.h"
#include "engine/util/duration.h"
#include "engine/util/machine.h"

#include <math.h>
#include <stdio.h>

/* Without a time limit, a stage is begun only if it has at most this much work for each thread. */
#define REACH (300 * WORK_A_SECOND)

/* Where a formula gives the total, the orbits are looked for only if that is quick, or asked for.
 */
#define OPTIONAL_WORK (2 * WORK_A_SECOND)

#define DEFAULT_PRECISION 0.01

/* Raise this with any change to what a census's numbered jobs do. Saved progress of another version
 * is refused. */
enum { JOBS_VERSION = 1 };

struct bchmin_census {
    bchmin_code *code;
    goal goal; /* for the first weight */
    sample_size sample;
    bool estimating, one_weight, wants_orbits;
    stage stage;
    circumstances known;
    bool finished;
    bchmin_status failure; /* once set, the census cannot go on */
    bchmin_error why;
    double started;
    census_result result;
    char identity[256];
};

static double seconds_left(const bchmin_census *c) {
    const stage *s = &c->stage;
    const double share =
        s->way ? (double)(s->end - s->begin - s->done.jobs) / (double)max_u64(s->jobs, 1) : 1;
    const double proved = s->proof ? (double)cursor_work(&s->proof->cursor) : 0;
    return fmax(0, s->work * share - proved) / WORK_A_SECOND / s->request.threads;
}

static bool is_within_reach(const bchmin_census *c) {
    return c->stage.way && (c->goal.time_limit > 0 || seconds_left(c) <= REACH / WORK_A_SECOND);
}

/* The plain code's words of even weight are heavier than some of their translates. But a shortened
 * code may lack those. */
static uint64_t weight_after(const bchmin_census *c, uint64_t weight) {
    return weight + (is_shortened(c->code) && c->code->d % 2 ? 1 : 2);
}

static bchmin_status open_stage(bchmin_census *c, uint64_t weight, bchmin_error *error) {
    const uint64_t d = c->code->d;
    const unsigned m = c->code->field.m;
    if (!c->one_weight)
        weight = max_u64(weight, bose_distance(m, d) - d % 2);
    while (!c->one_weight && weight <= MAX_ORBIT_WEIGHT && weight_is_ruled_out(m, d, weight))
        weight = weight_after(c, weight);
    const goal g = goal_for_words(&c->goal, d, weight);
    bchmin_count count;
    c->known.lighter_is_doubtful |= c->stage.way == BY_SCHEDULE;
    stage_close(&c->stage);
    if ((c->known.ruled_out = c->one_weight && weight_is_ruled_out(m, d, weight))) {
        c->stage.request = g.request;
        c->finished = true;
        return BCHMIN_OK;
    }
    TRY(stage_open(&c->stage, &g.request, c->estimating ? &c->sample : NULL, error));
    c->finished = !c->estimating && !c->wants_orbits && c->stage.work > OPTIONAL_WORK &&
                  count_by_formula(&g.request, &count);
    return BCHMIN_OK;
}

static bchmin_status read_options(bchmin_census *c, const bchmin_options *options,
                                  bchmin_error *error) {
    const bchmin_options search = {.code = options->code,
                                   .all = true,
                                   .seed = options->seed,
                                   .threads = options->threads,
                                   .memory = options->memory,
                                   .miss = options->miss,
                                   .time_limit = options->time_limit,
                                   .shard = options->shard,
                                   .rank = options->rank};
    TRY(code_with_distance(&options->code, &c->code, error));
    TRY(options_goal(&search, c->code, &c->goal, error));
    c->estimating = options->estimate;
    c->one_weight = options->code.weight;
    c->wants_orbits = options->orbits;
    c->sample = (sample_size){options->precision > 0 ? options->precision : DEFAULT_PRECISION,
                              options->precision > 0};
    c->known.confidence = options->confidence > 0 ? options->confidence : DEFAULT_CONFIDENCE;
    if (c->estimating && (is_shortened(c->code) || c->wants_orbits))
        return REFUSE(error, "--estimate %s; leave one of them out",
                      c->wants_orbits ? "finds no --orbits" : "samples only codes of full length");
    if (!c->estimating && options->precision > 0)
        return REFUSE(error, "--precision is that of an estimate; add --estimate");
    return is_shortened(c->code) ? prepare_positions(c->code, "a shortened code", error)
                                 : BCHMIN_OK;
}

static bchmin_status build(bchmin_census *c, const bchmin_options *options, bchmin_error *error) {
    if (!c)
        return OUT_OF_MEMORY(error);
    TRY(read_options(c, options, error));
    snprintf(c->identity, sizeof c->identity,
             "jobs=%d poly=%s d=%" PRIu64 " length=%" PRIu64 " weight=%" PRIu64 " seed=%" PRIu64
             " miss=%lld estimate=%d precision=%lld%s",
             JOBS_VERSION, c->code->polynomial, c->code->d, c->code->length, options->code.weight,
             options->seed, probability_as_digits(c->goal.request.miss), c->estimating,
             c->sample.patient ? probability_as_digits(c->sample.precision) : 0,
             c->code->even ? " even=1" : "");
    return open_stage(c, c->code->word.weight, error);
}

bchmin_status bchmin_census_new(const bchmin_options *options, bchmin_census **census,
                                bchmin_error *error) {
    const bchmin_status status = build(*census = allocate_zeroed(sizeof **census), options, error);
    if (status != BCHMIN_OK) {
        bchmin_census_free(*census);
        *census = NULL;
    }
    return status;
}

void bchmin_census_free(bchmin_census *census) {
    if (!census)
        return;
    stage_close(&census->stage);
    bchmin_code_free(census->code);
    free(census);
}

/* Opens a sample to see whether it could be drawn. */
static bool estimate_is_within_reach(const bchmin_census *c) {
    stage *trial = allocate_zeroed(sizeof *trial);
    if (!trial)
        return false;
    const bool within = stage_open(trial, &c->stage.request, &c->sample, NULL) == BCHMIN_OK &&
                        trial->work <= REACH * c->stage.request.threads;
    stage_close(trial);
    free(trial);
    return within;
}

static bchmin_status advise_estimate(const bchmin_census *c, bchmin_error *error) {
    const uint64_t weight = c->stage.request.word.weight;
    if (c->estimating || is_shortened(c->code))
        return BCHMIN_INCOMPLETE;
    const bool within = estimate_is_within_reach(c);
    append_message(error, "; 'bchmin census --estimate' %s",
                   within ? "is within reach" : "is out of reach as well");
    if (weight != c->code->d)
        append_message(error, ", with --weight %" PRIu64, weight);
    return BCHMIN_INCOMPLETE;
}

static bchmin_status out_of_reach(const bchmin_census *c, bchmin_error *error) {
    const stage *s = &c->stage;
    const unsigned threads = s->request.threads;
    char length[DURATION_TEXT];
    set_message(error, "%s of weight %" PRIu64, c->estimating ? "an estimate" : "a census",
                s->request.word.weight);
    if (!can_be_pooled(&s->request.word))
        append_message(error, " is past the limit of %d", MAX_ORBIT_WEIGHT);
    else if (!(s->work < INFINITY))
        append_message(error, " is out of reach: the code is too large for its searches");
    else if (is_within_reach(c))
        append_message(error,
                       " would have about %.2g orbits, and the memory holds %zu; raise --memory",
                       s->expected_orbits, s->inventory.table.most);
    else
        append_message(error, " would take about %s on %u thread%s%s",
                       describe_duration(seconds_left(c), length), threads, threads == 1 ? "" : "s",
                       s->way ? "; a --time-limit lets it start" : "");
    return advise_estimate(c, error);
}

static bchmin_status require_agreement(bchmin_census *c, bchmin_error *error) {
    if (agrees_with_formulas(&c->stage, error))
        return BCHMIN_OK;
    c->finished = true;
    return BCHMIN_INCOMPLETE;
}

/* A shard that has found nothing cannot know whether the others have, so only the merge goes on. */
static bchmin_status conclude_stage(bchmin_census *c, bchmin_error *error) {
    const stage *s = &c->stage;
    const uint64_t next = weight_after(c, s->request.word.weight);
    bchmin_count count;
    TRY(require_agreement(c, error));
    c->finished = c->one_weight || c->estimating ||
                  (s->way == BY_SCHEDULE && s->request.shard.count > 1) || s->inventory.words ||
                  (s->in_place && s->done.finds) || count_by_formula(&s->request, &count) ||
                  next - is_extended(c->code) > c->code->length;
    return c->finished ? BCHMIN_OK : open_stage(c, next, error);
}

static bchmin_status step(bchmin_census *c, bchmin_error *error) {
    const stage *s = &c->stage;
    const double now = seconds_now(), limit = c->goal.time_limit;
    if (c->started == 0)
        c->started = now;
    if (stage_is_finished(s))
        return conclude_stage(c, error);
    const bool crowded = !(limit > 0) && s->request.shard.count == 1 &&
                         s->expected_orbits > (double)s->inventory.table.most;
    if (!is_within_reach(c) || (crowded && !s->done.jobs))
        return out_of_reach(c, error);
    char length[DURATION_TEXT];
    if (!(limit > 0) || now - c->started <= limit)
        return stage_step(&c->stage, error);
    set_message(error, "the census reached the time limit of %g s, with about %s to go", limit,
                describe_duration(seconds_left(c), length));
    return advise_estimate(c, error);
}

bchmin_status bchmin_census_step(bchmin_census *census, bchmin_error *error) {
    if (!census->finished && census->failure == BCHMIN_OK)
        census->failure = step(census, &census->why);
    if (census->failure != BCHMIN_OK && error)
        *error = census->why;
    return census->failure;
}

const bchmin_census_result *bchmin_census_result_of(bchmin_census *census) {
    census_result *result = &census->result;
    describe_stage(&census->stage, &census->known, result);
    result->shown.seconds_left = census->finished ? 0 : seconds_left(census);
    result->shown.time_left = describe_duration(result->shown.seconds_left, result->time_left);
    return &result->shown;
}

const bchmin_code *bchmin_census_code(const bchmin_census *census) {
    return census->code;
}

const char *bchmin_census_identity(const bchmin_census *census) {
    return census->identity;
}

uint64_t bchmin_census_get(const bchmin_census *census, bchmin_statistic statistic) {
    const stage *s = &census->stage;
    switch (statistic) {
    case BCHMIN_FINISHED:
        return census->finished;
    case BCHMIN_TRIALS:
        return s->proof ? cursor_work(&s->proof->cursor) / SECONDS(0.001) : s->done.jobs;
    case BCHMIN_PLANNED:
        return s->proof ? as_work(s->work) / SECONDS(0.001) : s->end - s->begin;
    case BCHMIN_ORBITS:
        return s->inventory.table.count;
    case BCHMIN_THREADS:
        return s->request.threads;
    default:
        return 0;
    }
}

uint64_t bchmin_census_orbit(const bchmin_census *census, size_t index, uint64_t *word) {
    const stage *s = &census->stage;
    if (index >= s->inventory.table.count)
        return 0;
    const orbit *o = &s->inventory.table.orbit[index];
    ff_widen(&census->code->field, word, o->word, even_weight(&s->request.word));
    sort_u64(word, even_weight(&s->request.word));
    return stabiliser_order(&o->stabiliser, s->request.word.m);
}

/* ---- Saving and restoring ---- */

void bchmin_census_save(const bchmin_census *census, bchmin_census_part *part) {
    const stage *s = &census->stage;
    *part = (bchmin_census_part){.weight = s->request.word.weight,
                                 .shard = s->request.shard.index,
                                 .shards = s->request.shard.count,
                                 .jobs = s->done.jobs,
                                 .trials = s->done.trials,
                                 .finds = s->done.finds,
                                 .squares = s->done.squares,
                                 .orbits = s->inventory.table.count};
}

/* A proof is the same in every shard, and cannot be taken up in the middle. */
static bchmin_status restore_part(stage *s, const bchmin_census_part *part, bchmin_error *error) {
    const uint64_t share = stage_share(s, (shard){part->shard, part->shards});
    const bool sampled = s->way == BY_SAMPLING;
    if (part->jobs > share || (part->orbits && (!s->way || sampled)) || part->finds > bit(53) ||
        (sampled && (part->trials < part->jobs || part->finds > bit(32))))
        return REFUSE(error, "the saved progress of shard %" PRIu64 " does not fit this census",
                      part->shard);
    if (s->way == BY_PROOF && (!part->jobs || s->done.jobs))
        return BCHMIN_OK;
    s->done.jobs += part->jobs;
    s->done.trials += part->trials;
    s->done.finds += part->finds;
    s->done.squares += part->squares;
    for (size_t k = 0; k < part->orbits; k++)
        TRY(stage_adopt(s, part->words + k * even_weight(&s->request.word), error));
    return BCHMIN_OK;
}

static bchmin_status restore(bchmin_census *c, const bchmin_census_part *parts, size_t count,
                             bchmin_error *error) {
    stage *s = &c->stage;
    const shard own = s->request.shard;
    uint64_t lightest = UINT64_MAX;
    if (c->started != 0 || s->done.jobs || !count)
        return REFUSE(error, "only a new census can be restored, from one part or more");
    for (size_t k = 0; k < count; k++) {
        if (parts[k].shards != own.count * count || parts[k].shard != own.index * count + k)
            return REFUSE(error,
                          "shard %" PRIu64 "/%" PRIu64 " is needed, but %" PRIu64 "/%" PRIu64
                          " is given; give each shard of one census once",
                          own.index * count + k, own.count * count, parts[k].shard,
                          parts[k].shards);
        lightest = min_u64(lightest, parts[k].weight);
    }
    while (s->request.word.weight < lightest && s->way && !c->one_weight && !c->estimating &&
           s->request.word.weight < c->code->length)
        TRY(open_stage(c, weight_after(c, s->request.word.weight), error));
    if (s->request.word.weight != lightest)
        return REFUSE(error, "this census never comes to the saved weight %" PRIu64, lightest);
    for (size_t k = 0; k < count; k++)
        if (parts[k].weight == lightest)
            TRY(restore_part(s, &parts[k], error));
    while (!inventory_is_counted(&s->inventory))
        inventory_count(&s->inventory);
    if (count > 1 && !c->finished && !stage_is_finished(s))
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "some shards of weight %" PRIu64
                    " are not finished; resume them, and merge again",
                    lightest);
    return require_agreement(c, error);
}

bchmin_status bchmin_census_restore(bchmin_census *census, const bchmin_census_part *parts,
                                    size_t count, bchmin_error *error) {
    if (census->failure == BCHMIN_OK)
        census->failure = restore(census, parts, count, &census->why);
    if (census->failure != BCHMIN_OK && error)
        *error = census->why;
    return census->failure;
}

uint64_t bchmin_next_distance(unsigned m, uint64_t d) {
    return m < 3 || m > 64 || d >= bit(m - 1) ? 0 : bose_distance(m, max_u64(d + 1, 3));
}
