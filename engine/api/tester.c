/* A test has three phases: the vectors; probes for another convention, if most correctable words
 * went wrong; and a search for smaller failing inputs. */
#include "engine/testing/conventions.h"
#include "engine/testing/shrink.h"
#include "vectors.h"

#include <stdio.h>

/* Enough for every shape of locator up to t = 10, and a few seconds with a decoder in Python. */
enum { DEFAULT_VECTORS = 200 };

/* A crash or a malformed answer costs a new start of the decoder, and a hang a whole timeout. A
 * kind is given up when it has cost PATIENCE, and the whole test if the decoder has never answered.
 */
enum { RESTART_COST = 1, HANG_COST = 25, PATIENCE = 50 };

/* Even with 7 bits, a wrong convention passes so many probes only once in five million times. */
enum { PROBES = 8 };

typedef enum { VECTORS, PROBING, SHRINKING, DONE } phase;

struct bchmin_tester {
    bchmin_vectors *vectors;
    const bchmin_code *code;
    channel channel;
    convention tested;
    mpz_t mask;
    uint64_t random;
    phase phase;
    bool waiting;   /* for an answer */
    bool repeating; /* the word is out for a second time, after the wrong answer `first` */
    verdict first;

    /* The word that is out for an answer. */
    decoding decoding;
    uint64_t seed;
    pattern errors;

    size_t kinds;
    bchmin_score score[KINDS];
    uint64_t cost[KINDS], total_cost;
    uint64_t tried, right, correctable, corrected;
    findings findings;

    uint64_t convention_cursor, probes_passed, probing_cost;
    bchmin_error remark;
    size_t shrunk; /* findings */
    shrinker shrinker;

    bchmin_finding shown;
    bchmin_error cause, locator, score_remark;
    char expected[16 + 11 * MAX_DECODED_T];
};

static bchmin_status build(bchmin_tester *t, const bchmin_options *given, bchmin_error *error) {
    bchmin_options options = *given;
    mpz_init(t->mask);
    options.kind = options.kind ? options.kind : KIND_ALL;
    options.n = options.n ? options.n : DEFAULT_VECTORS;
    options.shard = options.rank = UNSHARDED;
    options.skip = 0;
    TRY(vectors_for_test(&options, &t->vectors, error));
    t->code = bchmin_vectors_code(t->vectors);
    t->findings.varied =
        !options.touch && (options.kind == KIND_ALL || options.kind == KIND_CORRECTABLE ||
                           options.kind == KIND_RANDOM);
    t->tested = own_convention(t->code);
    t->random = derive_seed(options.seed, KINDS);
    for (const char *name; (name = vectors_kind_at(t->vectors, t->kinds)); t->kinds++)
        t->score[t->kinds].kind = name;
    return channel_open(&t->channel, t->code, error);
}

bchmin_status bchmin_tester_new(const bchmin_options *options, bchmin_tester **tester,
                                bchmin_error *error) {
    if (!(*tester = calloc(1, sizeof **tester)))
        return OUT_OF_MEMORY(error);
    const bchmin_status status = build(*tester, options, error);
    if (status != BCHMIN_OK) {
        bchmin_tester_free(*tester);
        *tester = NULL;
    }
    return status;
}

void bchmin_tester_free(bchmin_tester *tester) {
    if (!tester)
        return;
    findings_free(&tester->findings);
    channel_close(&tester->channel);
    mpz_clear(tester->mask);
    bchmin_vectors_free(tester->vectors);
    free(tester);
}

bchmin_status bchmin_tester_set_xor(bchmin_tester *t, const char *mask, bchmin_error *error) {
    if (t->seed)
        return REFUSE(error, "a mask must be set before the first word");
    const bchmin_status status = parse_mask(t->code, mask, t->mask, &t->tested, error);
    if (status != BCHMIN_OK)
        t->tested = own_convention(t->code);
    t->channel.convention = t->tested;
    return status;
}

/* ---- Asking ---- */

static bchmin_status enter(bchmin_tester *t, phase next, bchmin_error *error) {
    t->phase = next;
    t->waiting = t->repeating = false;
    if (!group_findings(&t->findings))
        return OUT_OF_MEMORY(error);
    return channel_adopt(&t->channel, t->tested, error);
}

static bchmin_status ask_vector(bchmin_tester *t, bchmin_error *error) {
    const bchmin_vector *vector;
    if ((t->waiting = t->repeating))
        return BCHMIN_OK;
    if (!t->findings.answered && t->total_cost >= PATIENCE) {
        for (size_t k = 0; k < t->kinds; k++)
            t->score[k].given_up = true;
        return enter(t, DONE, error);
    }
    if (bchmin_vectors_get(t->vectors, BCHMIN_FINISHED))
        return enter(
            t, t->findings.answered && 2 * t->corrected < t->correctable ? PROBING : SHRINKING,
            error);
    TRY(bchmin_vectors_next(t->vectors, &vector, error));
    if (!(t->waiting = vector != NULL))
        return BCHMIN_OK;
    t->seed = next_random(&t->random) | 1;
    pattern_assign(&t->errors, vector->errors, vector->error_count);
    decode(t->code, &t->errors, &t->decoding);
    return BCHMIN_OK;
}

/* Most conventions are ruled out by their first word, which has a single error. */
static bchmin_status ask_probe(bchmin_tester *t, bchmin_error *error) {
    convention next;
    if (!t->probes_passed) {
        if (t->probing_cost >= PATIENCE ||
            !next_convention(t->code, &t->tested, &t->convention_cursor, &next))
            return enter(t, SHRINKING, error);
        TRY(channel_adopt(&t->channel, next, error));
    }
    t->seed = next_random(&t->random) | 1;
    t->errors.count = 0;
    pattern_fill(&t->errors, t->probes_passed % 2 ? errors_corrected(t->code) : 1, t->code->length,
                 &t->random);
    decode(t->code, &t->errors, &t->decoding); /* its flips are its errors, under any convention */
    t->waiting = true;
    return BCHMIN_OK;
}

static bchmin_status ask_smaller(bchmin_tester *t, bchmin_error *error) {
    if (t->shrunk == t->findings.count)
        return enter(t, DONE, error);
    t->waiting = next_candidate(&t->shrinker, t->code, &t->findings.finding[t->shrunk], &t->seed,
                                &t->errors, &t->decoding);
    if (!t->waiting) {
        t->shrunk++;
        t->shrinker = (shrinker){0};
    }
    return BCHMIN_OK;
}

bchmin_status bchmin_tester_next(bchmin_tester *t, const char **word, bchmin_error *error) {
    *word = NULL;
    if (t->waiting)
        return REFUSE(error, "the last word has no answer yet; call bchmin_tester_answer");
    if (t->phase != DONE)
        TRY((t->phase == VECTORS   ? ask_vector
             : t->phase == PROBING ? ask_probe
                                   : ask_smaller)(t, error));
    if (!t->waiting)
        return BCHMIN_OK;
    channel_send(&t->channel, t->seed, &t->errors);
    *word = t->channel.line;
    return BCHMIN_OK;
}

/* ---- Taking answers ---- */

static bchmin_status count_vector(bchmin_tester *t, const verdict *v, uint64_t cost,
                                  bchmin_error *error) {
    const size_t index = vectors_latest_kind(t->vectors);
    const bool right = v->symptom == RIGHT, correctable = t->decoding.outcome == DECODES;
    bchmin_score *score = &t->score[index];
    t->tried++;
    t->right += right;
    t->correctable += correctable;
    t->corrected += correctable && right;
    t->total_cost += cost;
    score->tried++;
    if (!right && !score->wrong++)
        score->first_wrong = score->tried;
    if ((t->cost[index] += cost) >= PATIENCE)
        score->given_up = vectors_drop_kind(t->vectors, index);
    return count_answer(&t->findings, t->code, index, t->seed, &t->errors, &t->decoding, v)
               ? BCHMIN_OK
               : OUT_OF_MEMORY(error);
}

static bchmin_status count_probe(bchmin_tester *t, bool passed, uint64_t cost,
                                 bchmin_error *error) {
    t->probing_cost += cost;
    t->probes_passed = passed ? t->probes_passed + 1 : 0;
    if (t->probes_passed < PROBES)
        return BCHMIN_OK;
    describe_convention(t->code, &t->tested, t->channel.convention, &t->remark);
    return enter(t, DONE, error);
}

static bchmin_status count_smaller(bchmin_tester *t, const verdict *v, bchmin_error *error) {
    example *smallest = &t->findings.finding[t->shrunk].failures.smallest;
    if (v->symptom != smallest->verdict.symptom)
        return BCHMIN_OK;
    candidate_succeeded(&t->shrinker);
    return set_example(smallest, t->seed, &t->errors, &t->decoding, v) ? BCHMIN_OK
                                                                       : OUT_OF_MEMORY(error);
}

bchmin_status bchmin_tester_answer(bchmin_tester *t, bchmin_reply reply, const char *text,
                                   size_t size, bchmin_error *error) {
    verdict v;
    if (!t->waiting)
        return REFUSE(error, "no word waits for an answer; call bchmin_tester_next");
    t->waiting = false;
    judge_reply(&t->channel, &t->errors, &t->decoding, reply, text, size, &v);
    /* Before a wrong answer is blamed on its word, it must come a second time. */
    if (t->repeating) {
        judge_repeat(&t->first, &v);
        v = t->first;
        t->repeating = false;
    } else if (t->phase == VECTORS && is_well_formed(v.symptom) && v.symptom != RIGHT) {
        t->first = v;
        t->repeating = true;
        return BCHMIN_OK;
    }
    const bool out_of_step = concerns_protocol(v.symptom);
    const uint64_t cost = reply == BCHMIN_HUNG || v.symptom == CLOSES || v.symptom == PROMPTS
                              ? HANG_COST
                          : reply != BCHMIN_ANSWERED || out_of_step ? RESTART_COST
                                                                    : 0;
    TRY(t->phase == VECTORS   ? count_vector(t, &v, cost, error)
        : t->phase == PROBING ? count_probe(t, v.symptom == RIGHT, cost, error)
                              : count_smaller(t, &v, error));
    return out_of_step ? FAIL(error, BCHMIN_BAD_WORD, "%s", v.answer) : BCHMIN_OK;
}

bchmin_status bchmin_tester_stop(bchmin_tester *tester, bchmin_error *error) {
    if (tester->repeating)
        TRY(count_vector(tester, &tester->first, 0, error));
    return enter(tester, DONE, error);
}

/* ---- Results ---- */

const bchmin_finding *bchmin_tester_finding(bchmin_tester *t, size_t index) {
    if (t->phase != DONE || index >= t->findings.count)
        return NULL;
    const finding *f = &t->findings.finding[index];
    const example *e = &f->failures.smallest;
    pattern_assign(&t->errors, e->errors, e->count);
    decode(t->code, &t->errors, &t->decoding);
    channel_send(&t->channel, e->seed, &t->errors);
    describe_cause(&f->evidence, e->verdict.symptom, t->findings.habit, &t->cause);
    describe_locator(t->code, &t->decoding, &t->locator);
    const bool decodes = t->decoding.outcome == DECODES;
    const size_t flips = decodes ? t->decoding.count : 0;
    size_t used = (size_t)snprintf(t->expected, sizeof t->expected, "%s",
                                   !decodes ? "fail"
                                   : flips  ? "flips at"
                                            : "no flips");
    for (size_t k = 0; k < flips; k++)
        used += (size_t)snprintf(t->expected + used, sizeof t->expected - used, " %" PRIu64,
                                 t->decoding.position[k]);
    t->shown = (bchmin_finding){.symptom = symptom_text(e->verdict.symptom),
                                .cause = *t->remark.message ? t->remark.message : t->cause.message,
                                .words = f->failures.words,
                                .kinds = f->failures.kinds,
                                .least_degree = f->failures.least_degree,
                                .most_degree = f->failures.most_degree,
                                .word = t->channel.line,
                                .on_zero_word = !e->seed && !t->tested.inverted && !t->tested.mask,
                                .error_count = e->count,
                                .errors = e->errors,
                                .locator = t->locator.message,
                                .expected = t->expected,
                                .answer = e->verdict.answer};
    return &t->shown;
}

const bchmin_score *bchmin_tester_score(const bchmin_tester *tester, size_t index) {
    return index < tester->kinds ? &tester->score[index] : NULL;
}

const char *bchmin_tester_score_remark(bchmin_tester *t, size_t index) {
    bchmin_error *text = &t->score_remark;
    if (index >= t->kinds)
        return "";
    const bchmin_score *score = &t->score[index];
    vectors_describe_kind(t->vectors, index, text);
    const char *lead = *text->message ? "; " : "";
    if (score->given_up)
        append_message(text, "%sgiven up after crashes, hangs or malformed answers", lead);
    else if (t->phase == DONE && vectors_kind_is_open(t->vectors, index))
        append_message(text, "%sthe test was stopped before its end", lead);
    return text->message;
}

const char *bchmin_tester_remark(const bchmin_tester *tester) {
    return tester->remark.message;
}

const bchmin_code *bchmin_tester_code(const bchmin_tester *tester) {
    return tester->code;
}

uint64_t bchmin_tester_get(const bchmin_tester *tester, bchmin_statistic statistic) {
    return statistic == BCHMIN_TRIALS      ? tester->tried
           : statistic == BCHMIN_SUCCESSES ? tester->right
           : statistic == BCHMIN_PLANNED   ? bchmin_vectors_get(tester->vectors, statistic)
           : statistic == BCHMIN_FINISHED  ? tester->phase == DONE
                                           : 0;
}
