#include "plan.h"

#include "engine/api/options.h"
#include "engine/code/count.h"
#include "engine/methods/linear/linear.h"
#include "engine/stream/shorten.h"
#include "engine/stream/sweep.h"
#include "reach.h"

#include <math.h>

static bchmin_status out_of_reach(const request *r, bchmin_error *error) {
    char advice[400];
    write_advice(r, advice, sizeof advice);
    if (r->place.length)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "weight %" PRIu64 " in length %" PRIu64 " is out of reach for m = %u: %s",
                    r->word.weight, r->place.length, r->word.m, advice);
    return FAIL(error, BCHMIN_INCOMPLETE, "weight %" PRIu64 " is out of reach for m = %u: %s",
                r->word.weight, r->word.m, advice);
}

static bchmin_status settle_weight(request *r, const bchmin_options *options, bchmin_code *code,
                                   bchmin_error *error) {
    const method *how = options->method;
    double seconds = estimate_reach(r, how).seconds;
    const uint64_t heavier =
        options->lightest && seconds > COMFORTABLE_SECONDS ? nearest_in_reach(r, how, true) : 0;
    if (heavier) {
        r->word = code->word = shape_of(r->word.m, heavier);
        seconds = 0;
    }
    if (how && !how->applies(&r->word))
        return REFUSE(error,
                      "%s does not apply to m = %u, d = %" PRIu64
                      ": it needs %s; use --method auto, or see 'bchmin list distances -m %u'",
                      how->name, r->word.m, r->word.weight, how->needs, r->word.m);
    if (options->all && !how && !r->word.in_family && !no_word_exists(&r->word))
        return REFUSE(error,
                      "--all lists the Kasami-Lin family, and d = %" PRIu64
                      " is outside it; use -n, or see 'bchmin list distances -m %u'",
                      r->word.weight, r->word.m);
    const bool hopeless = seconds > 2 * fmax(DEFAULT_PATIENCE, options->time_limit);
    return hopeless && !(options->all && seconds < INFINITY) ? out_of_reach(r, error) : BCHMIN_OK;
}

static const method *fastest_method(const request *r) {
    const shape *word = &r->word;
    if (!word->in_family) {
        const bool cosets_do = subgroup_method.applies(word) && !r->no_scalings &&
                               r->wanted <= r->code->field.mask / (even_weight(word) - 1);
        return cosets_do || !completion_method.applies(word) ? &subgroup_method
                                                             : &completion_method;
    }
    if (!word->pairs)
        return &subspace_method;
    /* An elimination should repay itself: it takes milliseconds when there are many pairs. */
    const bool repays = linear_dimension(word) >= 4 && (word->pairs <= 4 || r->wanted > 1000);
    return repays && !r->no_scalings && linear_stream_suffices(r) ? &linear_method
                                                                  : &descent_method;
}

static bchmin_status refuse_endless(const request *r, translates chosen, bchmin_error *error) {
    bchmin_code whole = *r->code;
    bchmin_count count;
    whole.length = whole.field.mask;
    const uint64_t each = chosen == TRANSLATES_ONE ? 1 : count_translates(&r->word, r->word.span);
    if ((double)count_classes(&r->word) * (double)each <= FINISH_LIMIT)
        return BCHMIN_OK;
    TRY(bchmin_code_count(&whole, &count, error));
    return REFUSE(error, "--all would never finish: the family has %s %s; use -n",
                  each == 1 ? count.classes : count.words, each == 1 ? "classes" : "words");
}

/* As few from each class as will do. Outside the family the classes are only estimated. */
static void spread_over_classes(plan *p, uint64_t n) {
    const request *r = &p->request;
    uint64_t classes = count_classes(&r->word);
    if (!r->word.in_family && completion_method.applies(&r->word))
        classes =
            (uint64_t)fmax(1, fmin(estimate_reach(r, NULL).orbits * (double)r->code->field.mask /
                                       (double)even_weight(&r->word),
                                   0x1p62));
    else if (!r->word.in_family)
        classes = r->code->field.mask / (even_weight(&r->word) - 1);
    if (n <= classes || !classes)
        return;
    p->each = n / classes;
    p->fuller = n % classes;
    p->request.wanted = r->word.in_family ? classes : n;
}

static bchmin_status open_placed(plan *p, const method *named, translates slides,
                                 bchmin_error *error) {
    const request *r = &p->request;
    if (r->all && r->word.extended)
        return REFUSE(error, "a shortened, extended code gets only words with the extension bit, "
                             "so --all cannot list it; use an odd d");
    const request candidates = request_for_candidates(r);
    p->method = named                                   ? named
                : estimate_reach(r, NULL).by_completion ? &completion_method
                                                        : fastest_method(&candidates);
    TRY(method_open(p->method, &candidates, &p->source, error));
    return shorten_source(r, named, slides, &p->source, error);
}

static bchmin_status open_source(plan *p, const bchmin_options *options, uint64_t n,
                                 bchmin_error *error) {
    request *r = &p->request;
    const method *named = options->method;
    translates chosen = (translates)options->translates;
    if (!chosen && (r->all || (named && !r->place.length)))
        chosen = r->all ? TRANSLATES_ALL : TRANSLATES_ONE;
    const bool whole_family = !named || named == &linear_method || named == &descent_method ||
                              named == &subspace_method ||
                              (named->construction && named->construction->reaches_all);
    if (r->all && whole_family)
        TRY(refuse_endless(r, chosen, error));
    if (r->place.length)
        return open_placed(p, named, chosen, error);
    if (chosen == TRANSLATES_ALL) {
        p->each = COUNT_LIMIT;
        r->translated = true;
        if (!r->all)
            r->wanted = divide_up(n, count_translates(&r->word, r->word.span));
    } else if (!chosen) {
        spread_over_classes(p, n);
    }
    p->method = named ? named : fastest_method(r);
    return method_open(p->method, r, &p->source, error);
}

/* A source that splits itself needs only a quota. Otherwise a shard is a range of the one stream.
 */
static bchmin_status choose_range(plan *p, uint64_t n, bchmin_error *error) {
    const source *s = p->source;
    const shard part = p->request.shard;
    const uint64_t most = count_translates(&p->request.word, s->span);
    if (p->each >= most)
        p->fuller = 0;
    const uint64_t supply =
        s->total
            ? min_u64(capped_product(s->total, min_u64(p->each, most)) + p->fuller, COUNT_LIMIT)
            : COUNT_LIMIT;
    if (p->request.all && s->total && (double)supply > FINISH_LIMIT)
        return REFUSE(error, "--all would never finish: %s has %" PRIu64 "%s words; use -n",
                      p->method->name, supply, supply == COUNT_LIMIT ? " or more" : "");
    const uint64_t total = min_u64(n, supply);
    p->falls_short = !p->request.all && total < n;
    p->begin = share_start(total, part.index, part.count);
    p->end = share_start(total, part.index + 1, part.count);
    if (s->split) {
        p->end = p->request.all ? COUNT_LIMIT : p->end - p->begin;
        p->begin = 0;
    }
    return BCHMIN_OK;
}

bchmin_status plan_search(plan *p, const bchmin_options *options, bchmin_code *code,
                          placement place, bchmin_error *error) {
    const uint64_t n = options->all ? COUNT_LIMIT : max_u64(options->n, 1);
    *p = (plan){.request = {.code = code,
                            .word = code->word,
                            .wanted = n,
                            .all = options->all,
                            .seed = options->seed,
                            .memory = options_memory(options),
                            .threads = options_threads(options),
                            .shard = options_shard(options),
                            .place = place},
                .each = 1};
    if (options->all && options->n)
        return REFUSE(error, "-n and --all contradict each other; give one of them");
    if (place.length)
        TRY(prepare_positions(code, "a shortened code", error));
    TRY(settle_weight(&p->request, options, code, error));
    TRY(open_source(p, options, n, error));
    return choose_range(p, n, error);
}
