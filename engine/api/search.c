/* Drives a plan: moves its cursor, hands the words to the emitter, and enforces the limits. */
#include "search.h"

#include "engine/planner/advice.h"
#include "engine/planner/probe.h"
#include "engine/planner/report.h"
#include "engine/stream/emit.h"
#include "engine/stream/provenance.h"
#include "engine/util/machine.h"

#include <math.h>
#include <stdio.h>

/* A step should end within about this long, so that limits and progress are looked at often. */
#define STEP_SECONDS 0.05

/* A step's jobs for each thread double up to this many, which hides the start of the threads. */
enum { MOST_JOBS_A_THREAD = 1024 };

/* Raise this with any change to which words a request gives; tests/engine/test_digests.c fails
 * until then. An unfinished file of a lower version is compared whole before it is continued. */
enum { STREAM_VERSION = 3 };

struct bchmin_search {
    bchmin_code shown; /* the code, with the weight that was settled */
    bchmin_code *code;
    goal goal;   /* as it was asked for */
    shard whole; /* the shard, before any ranks split it */
    plan plan;
    emitter emitter;
    provenance provenance;
    double planning_seconds, started;
    uint64_t skipped_to; /* the number in the stream of the first word to deliver */
    size_t step_jobs;
    bchmin_status failure; /* once set, the search cannot go on */
    bchmin_error why, remark;
    atomic_bool cancelled;
    bool finished, exhausted;
    char identity[400];
};

unsigned bchmin_stream_version(void) {
    return STREAM_VERSION;
}

static void write_identity(bchmin_search *s, const bchmin_options *o) {
    const request *r = &s->plan.goal.request;
    const layout *as = &s->emitter.encoder.as;
    char rank[48] = "", miss[32] = "", values[32] = "";
    if (has_choice_of_values(as->format) && as->values != VALUES_ELEMENTS)
        snprintf(values, sizeof values, " values=%s", value_names[as->values]);
    if (o->miss > 0)
        snprintf(miss, sizeof miss, " miss=%lld", probability_as_digits(o->miss));
    if (s->goal.rank.count > 1)
        snprintf(rank, sizeof rank, " rank=%" PRIu64 "/%" PRIu64, s->goal.rank.index,
                 s->goal.rank.count);
    snprintf(s->identity, sizeof s->identity,
             "stream=%d poly=%s d=%" PRIu64 " weight=%" PRIu64 " length=%" PRIu64
             " method=%s/%s n=%" PRIu64 " translates=%s seed=%" PRIu64 " shard=%" PRIu64 "/%" PRIu64
             "%s%s format=%s order=%s%s%s",
             STREAM_VERSION, s->code->polynomial, s->code->d, r->word.weight, s->code->length,
             o->method ? "named" : "auto", plan_first_method(&s->plan), o->all ? 0 : r->wanted,
             o->orbits ? "orbits" : translates_names[o->translates], o->seed, r->shard.index,
             r->shard.count, rank, miss, format_names[as->format], o->low_first ? "low" : "high",
             s->code->even ? " even=1" : "", values);
}

static bchmin_status make_plan(bchmin_search *s, bchmin_error *error) {
    const double start = seconds_now(), limit = s->goal.time_limit;
    allowance left = {COUNT_LIMIT, limit > 0 ? start + limit : INFINITY};
    const bchmin_status status = plan_goal(&s->plan, &s->goal, &left, error);
    s->planning_seconds = seconds_now() - start;
    advise_without_words(&s->goal, status, 0, error);
    return status;
}

static bchmin_status build(bchmin_search *s, const bchmin_options *options, bchmin_error *error) {
    const request *r = &s->goal.request;
    layout as = options_layout(options);
    /* A format that cannot serve is refused before any search, unless the weight may yet change. */
    s->shown = code_for_weight(s->code, r->word.weight);
    if (!s->goal.compact || !s->goal.others || r->place.length)
        TRY(settle_layout(&s->shown, &as, error));
    if (r->place.length)
        TRY(prepare_positions(
            s->code, is_shortened(s->code) ? "a shortened code" : "an even weight in a plain code",
            error));
    TRY(make_plan(s, error));
    s->shown = code_for_weight(s->code, s->plan.goal.request.word.weight);
    TRY(emitter_init(&s->emitter, &s->shown, as, r->threads, error));
    s->skipped_to = s->plan.begin + min_u64(options->skip, s->plan.end - s->plan.begin);
    s->step_jobs = s->emitter.threads;
    s->whole = options_shard(options);
    atomic_init(&s->cancelled, false);
    write_identity(s, options);
    report_scope(&s->plan, &s->remark);
    return BCHMIN_OK;
}

bchmin_status search_open(const bchmin_options *options, bchmin_code *code, const goal *g,
                          bchmin_search **search, bchmin_error *error) {
    if (!(*search = allocate_zeroed(sizeof **search))) {
        bchmin_code_free(code);
        return OUT_OF_MEMORY(error);
    }
    (*search)->code = code;
    (*search)->goal = *g;
    const bchmin_status status = build(*search, options, error);
    if (status != BCHMIN_OK) {
        bchmin_search_free(*search);
        *search = NULL;
    }
    return status;
}

bchmin_status bchmin_search_new(const bchmin_options *options, bchmin_search **search,
                                bchmin_error *error) {
    bchmin_code *code;
    goal g;
    *search = NULL;
    TRY(code_with_distance(&options->code, &code, error));
    const bchmin_status status = options_goal(options, code, &g, error);
    if (status == BCHMIN_OK)
        return search_open(options, code, &g, search, error);
    bchmin_code_free(code);
    return status;
}

void bchmin_search_free(bchmin_search *search) {
    if (!search)
        return;
    plan_close(&search->plan);
    emitter_free(&search->emitter);
    provenance_free(&search->provenance);
    bchmin_code_free(search->code);
    free(search);
}

static uint64_t words_done(const bchmin_search *s) {
    return max_u64(s->plan.cursor.position, s->skipped_to) - s->plan.begin;
}

static uint64_t words_reached(const bchmin_search *s) {
    return s->plan.cursor.position - min_u64(s->plan.cursor.position, s->plan.begin);
}

/* Adds advice to the message of a search that has ended short of its goal. */
static bchmin_status fall_short(const bchmin_search *s, bchmin_error *error) {
    if (plan_words_of_all_shards(&s->plan))
        advise_on_shortfall(&s->goal, error);
    else
        advise_without_words(&s->goal, BCHMIN_INCOMPLETE, cursor_work(&s->plan.cursor), error);
    return BCHMIN_INCOMPLETE;
}

static bchmin_status finish(bchmin_search *s, bchmin_error *error) {
    const plan *p = &s->plan;
    s->finished = p->goal.request.all || (p->cursor.position >= p->end && !p->falls_short);
    if (s->finished)
        return BCHMIN_OK;
    s->exhausted = !relay_gave_up(&p->relay);
    report_shortfall(p, words_reached(s), error);
    return fall_short(s, error);
}

static bchmin_status check_limits(bchmin_search *s, bchmin_error *error) {
    const double now = seconds_now(), limit = s->goal.time_limit;
    if (s->started == 0)
        s->started = now - s->planning_seconds;
    if (atomic_load(&s->cancelled))
        return FAIL(error, BCHMIN_STOPPED, "the search was cancelled");
    if (!(limit > 0) || now - s->started <= limit)
        return BCHMIN_OK;
    set_message(error, "%s reached the time limit of %g s after %" PRIu64 " words",
                plan_method(&s->plan), limit, words_reached(s));
    return s->plan.cursor.position ? BCHMIN_INCOMPLETE : fall_short(s, error);
}

/* Words that are skipped count as this run's, unless they come before its range. */
static void pass_words(bchmin_search *s, const stretch *next, uint64_t words) {
    plan *p = &s->plan;
    if (p->cursor.position >= p->begin)
        provenance_note(&s->provenance, &p->goal.request, next, words, p->relay.clock);
    cursor_pass(&p->cursor, next, words);
}

/* Does a bounded piece of searching or skipping. Leaves out->count 0 unless words are ready. */
static bchmin_status prepare_step(bchmin_search *s, stretch *out, bchmin_error *error) {
    const plan *p = &s->plan;
    cursor *c = &s->plan.cursor;
    out->count = 0;
    if (s->skipped_to == p->end)
        c->position = p->end;
    if (c->position >= p->end || cursor_at_end(c))
        return finish(s, error);
    TRY(check_limits(s, error));
    stretch next;
    const bchmin_status status = cursor_look_ahead(c, p->end, &next, error);
    if (status != BCHMIN_OK)
        return status == BCHMIN_INCOMPLETE ? fall_short(s, error) : status;
    if (c->position < s->skipped_to) {
        const uint64_t until = c->position < p->begin ? p->begin : s->skipped_to;
        pass_words(s, &next, min_u64(next.count, until - c->position));
        return BCHMIN_OK;
    }
    next.count = min_u64(next.count, s->step_jobs * s->emitter.job_words);
    *out = next;
    return BCHMIN_OK;
}

static void adapt_step(bchmin_search *s, double seconds) {
    if (seconds < STEP_SECONDS / 4 &&
        s->step_jobs < (size_t)MOST_JOBS_A_THREAD * s->emitter.threads)
        s->step_jobs *= 2;
    else if (seconds > STEP_SECONDS && s->step_jobs > s->emitter.threads)
        s->step_jobs /= 2;
}

/* Where the words of a step go: to a sink, or into `room` places of an array. */
typedef struct {
    bchmin_sink sink;
    void *user, *words;
    size_t room;
} destination;

static bchmin_status step(bchmin_search *s, const destination *to, uint64_t *delivered) {
    stretch words;
    *delivered = 0;
    TRY(prepare_step(s, &words, &s->why));
    if (!words.count)
        return BCHMIN_OK;
    const double before = seconds_now();
    bchmin_status status;
    if (to->sink) {
        status = emit_to_sink(&s->emitter, &words, words_done(s), to->sink, to->user, &s->cancelled,
                              delivered, &s->why);
    } else {
        words.count = min_u64(words.count, to->room);
        status = emit_to_memory(&s->emitter, &words, to->words, &s->why);
        *delivered = status == BCHMIN_OK ? words.count : 0;
    }
    pass_words(s, &words, *delivered);
    adapt_step(s, seconds_now() - before);
    s->finished = s->plan.cursor.position == s->plan.end && !s->plan.falls_short;
    return status;
}

static bchmin_status report(const bchmin_search *s, bchmin_error *error) {
    if (s->failure != BCHMIN_OK && error)
        *error = s->why;
    return s->failure;
}

bchmin_status bchmin_search_run(bchmin_search *search, bchmin_sink sink, bchmin_progress progress,
                                void *user, bchmin_error *error) {
    if (!sink)
        return REFUSE(error, "a search needs a sink");
    const destination to = {.sink = sink, .user = user};
    for (double reported = 0; !search->finished && search->failure == BCHMIN_OK;) {
        uint64_t delivered;
        search->failure = step(search, &to, &delivered);
        if (!progress || seconds_now() - reported < STEP_SECONDS)
            continue;
        reported = seconds_now();
        if (progress(user, search))
            bchmin_search_cancel(search);
    }
    return report(search, error);
}

bchmin_status bchmin_search_read(bchmin_search *search, void *words, size_t capacity, size_t *count,
                                 bchmin_error *error) {
    const encoder *e = &search->emitter.encoder;
    *count = 0;
    if (!is_binary(e->as.format) && e->as.format != FORMAT_COMPACT)
        return REFUSE(error,
                      "only raw and compact words can be read; text needs bchmin_search_run");
    const size_t bytes = is_binary(e->as.format) ? e->most_bytes : sizeof(bchmin_compact);
    const double start = seconds_now();
    while (!search->finished && search->failure == BCHMIN_OK && *count < capacity &&
           seconds_now() - start < 2 * STEP_SECONDS) {
        const destination to = {.words = (char *)words + *count * bytes, .room = capacity - *count};
        uint64_t delivered;
        search->failure = step(search, &to, &delivered);
        *count += delivered;
    }
    return report(search, error);
}

void bchmin_search_cancel(bchmin_search *search) {
    atomic_store(&search->cancelled, true);
}

const bchmin_code *bchmin_search_code(const bchmin_search *search) {
    return &search->shown;
}

layout search_layout(const bchmin_search *search) {
    return search->emitter.encoder.as;
}

const char *bchmin_search_method(const bchmin_search *search) {
    return plan_method(&search->plan);
}

const char *bchmin_search_remark(const bchmin_search *search) {
    return search->remark.message;
}

const char *bchmin_search_identity(const bchmin_search *search) {
    return search->identity;
}

uint64_t bchmin_search_get(const bchmin_search *search, bchmin_statistic statistic) {
    const plan *p = &search->plan;
    const bool open_ended = p->goal.request.all && p->end == COUNT_LIMIT;
    switch (statistic) {
    case BCHMIN_WORDS:
        return words_done(search);
    case BCHMIN_PLANNED:
        return open_ended ? 0 : p->end - p->begin;
    case BCHMIN_CERTAIN:
        return plan_is_certain(p) && !open_ended && !(search->goal.time_limit > 0);
    case BCHMIN_FINISHED:
        return search->finished;
    case BCHMIN_TRIALS:
        return cursor_tally(&p->cursor).trials;
    case BCHMIN_SUCCESSES:
        return cursor_tally(&p->cursor).successes;
    case BCHMIN_DUPLICATES:
        return cursor_tally(&p->cursor).duplicates;
    case BCHMIN_THREADS:
        return p->goal.request.threads;
    case BCHMIN_EXHAUSTED:
        return search->exhausted;
    case BCHMIN_SHARD:
        return search->whole.index;
    case BCHMIN_SHARDS:
        return search->whole.count;
    case BCHMIN_ORBITS:
        return provenance_orbits(&search->provenance, &p->goal.request);
    default:
        return 0;
    }
}
