/* Drives a source: advances it, hands its rounds to the emitter, and enforces the limits. */
#include "search.h"

#include "engine/code/count.h"
#include "engine/planner/plan.h"
#include "engine/planner/reach.h"
#include "engine/stream/emit.h"
#include "engine/util/machine.h"
#include "options.h"

#include <stdio.h>

/* A step should end within about this long, so that limits and progress are looked at often. */
#define STEP_SECONDS 0.05

/* Raise this with any change to which words a request gives, so that no run is resumed across it.
 */
enum { STREAM_VERSION = 1 };

struct bchmin_search {
    bchmin_code *code;
    plan plan;
    emitter emitter;
    atomic_bool cancelled;
    bchmin_status failure; /* once set, the search cannot go on */
    bchmin_error why;
    double time_limit, started, last_word, waited;
    uint64_t skipped_to, position; /* numbers in the stream: the first to deliver, and the next */
    uint64_t class, translate;     /* where that is: a class of this round, and a translate */
    uint64_t earlier_classes;
    size_t step_jobs;
    bool finished, exhausted;
    char identity[400];
};

unsigned bchmin_stream_version(void) {
    return STREAM_VERSION;
}

static void write_identity(bchmin_search *s, const bchmin_options *o) {
    const request *r = &s->plan.request;
    snprintf(s->identity, sizeof s->identity,
             "stream=%d poly=%s d=%" PRIu64 " weight=%" PRIu64 " length=%" PRIu64
             " method=%s/%s n=%" PRIu64 " translates=%s seed=%" PRIu64 " shard=%" PRIu64 "/%" PRIu64
             " format=%s order=%s",
             STREAM_VERSION, s->code->polynomial, s->code->d, r->word.weight, s->code->length,
             o->method ? "named" : "auto", s->plan.method->name, o->all ? 0 : max_u64(o->n, 1),
             translates_names[o->translates], o->seed, r->shard.index, r->shard.count,
             format_names[o->format], o->low_first ? "low" : "high");
}

static bchmin_status build(bchmin_search *s, const bchmin_options *options, placement place,
                           bchmin_error *error) {
    if (options->format != FORMAT_COMPACT)
        TRY(require_expandable(&s->code->word, error));
    TRY(plan_search(&s->plan, options, s->code, place, error));
    TRY(emitter_init(&s->emitter, s->code, options_layout(options), options_threads(options),
                     error));
    if (options->format == FORMAT_COMPACT && s->plan.source->lists_words)
        return REFUSE(error,
                      "%s lists its words and has no compact form of them; use another "
                      "--format or --method",
                      s->plan.method->name);
    s->skipped_to = s->plan.begin + min_u64(options->skip, s->plan.end - s->plan.begin);
    s->time_limit = options->time_limit;
    s->step_jobs = s->emitter.threads;
    atomic_init(&s->cancelled, false);
    write_identity(s, options);
    return BCHMIN_OK;
}

bchmin_status search_open(const bchmin_options *options, bchmin_code *code, placement place,
                          bchmin_search **search, bchmin_error *error) {
    if (!(*search = calloc(1, sizeof **search))) {
        bchmin_code_free(code);
        return OUT_OF_MEMORY(error);
    }
    (*search)->code = code;
    const bchmin_status status = build(*search, options, place, error);
    if (status != BCHMIN_OK) {
        bchmin_search_free(*search);
        *search = NULL;
    }
    return status;
}

bchmin_status bchmin_search_new(const bchmin_options *options, bchmin_search **search,
                                bchmin_error *error) {
    bchmin_code *code;
    *search = NULL;
    if (options->code.weight)
        return REFUSE(error, "'weight' is for verifying; a search takes 'lightest'");
    TRY(code_with_distance(&options->code, &code, error));
    const placement place = {.length = is_shortened(code) ? code->length : 0};
    return search_open(options, code, place, search, error);
}

void bchmin_search_free(bchmin_search *search) {
    if (!search)
        return;
    source_close(search->plan.source);
    emitter_free(&search->emitter);
    bchmin_code_free(search->code);
    free(search);
}

static uint64_t words_done(const bchmin_search *s) {
    return max_u64(s->position, s->skipped_to) - s->plan.begin;
}

/* Ends the search short of its goal. If it found nothing, it also says what would have worked. */
static bchmin_status fall_short(const bchmin_search *s, const char *cause, const char *fix,
                                bchmin_error *error) {
    char advice[400];
    if (s->plan.source->may_stall && !s->position)
        write_advice(&s->plan.request, advice, sizeof advice);
    else
        snprintf(advice, sizeof advice, "%s", fix);
    return FAIL(error, BCHMIN_INCOMPLETE, "%s %s after %" PRIu64 " words; %s", s->plan.method->name,
                cause, s->position > s->plan.begin ? words_done(s) : 0, advice);
}

static bchmin_status finish(bchmin_search *s, bchmin_error *error) {
    const plan *p = &s->plan;
    s->finished = p->request.all || (s->position >= p->end && !p->falls_short);
    if (s->finished)
        return BCHMIN_OK;
    s->exhausted = true;
    const bool could_translate = p->each == 1 && !p->request.place.length;
    return fall_short(s, "ran dry",
                      could_translate ? "ask for fewer, add --translates all, or use another method"
                                      : "ask for fewer",
                      error);
}

static bchmin_status check_limits(bchmin_search *s, bchmin_error *error) {
    const double now = seconds_now();
    if (s->started == 0)
        s->started = s->last_word = now;
    if (atomic_load(&s->cancelled))
        return FAIL(error, BCHMIN_STOPPED, "the search was cancelled");
    const bool stalled = s->plan.source->may_stall && now - s->last_word > DEFAULT_PATIENCE;
    if (s->time_limit > 0 ? now - s->started > s->time_limit : stalled)
        return fall_short(s, "reached the time limit", "raise --time-limit", error);
    return BCHMIN_OK;
}

/* The words from the present position on that lie in this round and share one `each`. */
static stretch next_stretch(const bchmin_search *s) {
    const plan *p = &s->plan;
    const uint64_t done = s->earlier_classes + s->class;
    const bool fuller = done < p->fuller;
    const uint64_t each =
        min_u64(p->each + fuller, count_translates(&p->request.word, p->source->span));
    const uint64_t classes =
        min_u64(p->source->size - s->class, fuller ? p->fuller - done : UINT64_MAX);
    return (stretch){
        .source = p->source,
        .first_class = s->class,
        .each = each,
        .first = s->translate,
        .count = min_u64(capped_product(classes, each) - s->translate, p->end - s->position)};
}

static void move_on(bchmin_search *s, const stretch *from, uint64_t words) {
    s->position += words;
    s->class += (from->first + words) / from->each;
    s->translate = (from->first + words) % from->each;
    s->last_word = seconds_now();
}

/* Does a bounded piece of searching or skipping. Leaves out->count 0 unless words are ready. */
static bchmin_status prepare_step(bchmin_search *s, stretch *out, bchmin_error *error) {
    const plan *p = &s->plan;
    source *from = p->source;
    out->count = 0;
    if (s->skipped_to == p->end)
        s->position = p->end;
    if (s->position >= p->end || (s->class == from->size && from->dry))
        return finish(s, error);
    TRY(check_limits(s, error));
    if (s->class == from->size) {
        s->earlier_classes += from->size;
        s->class = from->size = 0;
        const uint64_t each = min_u64(p->each, count_translates(&p->request.word, from->span));
        TRY(from->advance(from, divide_up(p->end - s->position, each), error));
    }
    stretch next = next_stretch(s);
    if (s->position < s->skipped_to && next.count) {
        move_on(s, &next, min_u64(next.count, s->skipped_to - s->position));
        return BCHMIN_OK;
    }
    next.count = min_u64(next.count, s->step_jobs * s->emitter.job_words);
    *out = next;
    return BCHMIN_OK;
}

static void adapt_step(bchmin_search *s, double seconds) {
    if (seconds < STEP_SECONDS / 4 && s->step_jobs < (size_t)1024 * s->emitter.threads)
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
        status = emit_to_sink(&s->emitter, &words, to->sink, to->user, &s->cancelled, delivered,
                              &s->why);
    } else {
        words.count = min_u64(words.count, to->room);
        status = emit_to_memory(&s->emitter, &words, to->words, &s->why);
        *delivered = status == BCHMIN_OK ? words.count : 0;
    }
    move_on(s, &words, *delivered);
    adapt_step(s, s->last_word - before);
    s->finished = s->position == s->plan.end && !s->plan.falls_short;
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
    if (!encoder_is_raw(e) && e->format != FORMAT_COMPACT)
        return REFUSE(error,
                      "only raw and compact words can be read; text needs bchmin_search_run");
    const size_t bytes = encoder_is_raw(e) ? e->most_bytes : sizeof(bchmin_compact);
    const double start = seconds_now();
    /* The caller's time between reads is no sign that the search has stalled. */
    search->last_word = start - search->waited;
    while (!search->finished && search->failure == BCHMIN_OK && *count < capacity &&
           seconds_now() - start < 2 * STEP_SECONDS) {
        const destination to = {.words = (char *)words + *count * bytes, .room = capacity - *count};
        uint64_t delivered;
        search->failure = step(search, &to, &delivered);
        *count += delivered;
    }
    search->waited = seconds_now() - search->last_word;
    return report(search, error);
}

void bchmin_search_cancel(bchmin_search *search) {
    atomic_store(&search->cancelled, true);
}

const bchmin_code *bchmin_search_code(const bchmin_search *search) {
    return search->code;
}

const char *bchmin_search_method(const bchmin_search *search) {
    return search->plan.method->name;
}

const char *bchmin_search_identity(const bchmin_search *search) {
    return search->identity;
}

uint64_t bchmin_search_get(const bchmin_search *search, bchmin_statistic statistic) {
    const plan *p = &search->plan;
    const bool open_ended = p->request.all && p->end == COUNT_LIMIT;
    switch (statistic) {
    case BCHMIN_WORDS:
        return words_done(search);
    case BCHMIN_PLANNED:
        return open_ended ? 0 : p->end - p->begin;
    case BCHMIN_CERTAIN:
        return p->source->certain && !open_ended && !(search->time_limit > 0);
    case BCHMIN_FINISHED:
        return search->finished;
    case BCHMIN_TRIALS:
        return p->source->tally.trials;
    case BCHMIN_SUCCESSES:
        return p->source->tally.successes;
    case BCHMIN_DUPLICATES:
        return p->source->tally.duplicates;
    case BCHMIN_THREADS:
        return p->request.threads;
    case BCHMIN_EXHAUSTED:
        return search->exhausted;
    }
    return 0;
}
