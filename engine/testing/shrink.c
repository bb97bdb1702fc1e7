#include "shrink.h"

/* A crash costs a new start of the decoder, and a hang a whole timeout. A fault of the protocol
 * seldom depends on the word. */
static size_t most_questions(symptom s) {
    return is_well_formed(s) ? 256 : s == CRASHES || s == MALFORMED ? 16 : 0;
}

/* Leaving out errors changes the locator, so most candidates are of another sort. Those are dropped
 * without asking the decoder. */
static bool is_same_sort(const bchmin_code *code, const finding *f, const decoding *d) {
    const evidence *e = &f->evidence;
    return (e->situation == ANY_OUTCOME || d->outcome == e->situation) &&
           locator_degree(d) <= f->failures.smallest.degree &&
           (e->trait == NO_TRAIT || traits_of(code, d) >> e->trait & 1);
}

static bool leave_out_a_run(shrinker *s, const example *e, pattern *errors) {
    if (s->start >= e->count) {
        s->start = 0;
        s->run /= 2;
    }
    if (!s->run || !e->count)
        return false;
    const size_t end = min_u64(s->start + s->run, e->count);
    pattern_assign(errors, e->errors, s->start);
    for (size_t k = end; k < e->count; k++)
        errors->position[errors->count++] = e->errors[k];
    s->start += s->run;
    return true;
}

bool next_candidate(shrinker *s, const bchmin_code *code, const finding *f, uint64_t *seed,
                    pattern *errors, decoding *d) {
    const example *e = &f->failures.smallest;
    if (s->asked++ >= most_questions(e->verdict.symptom))
        return false;
    if (s->asked == 1) {
        s->run = divide_up(e->count, 2);
        *seed = 0;
        pattern_assign(errors, e->errors, e->count);
        decode(code, errors, d);
        return true;
    }
    for (*seed = e->seed; leave_out_a_run(s, e, errors);) {
        decode(code, errors, d);
        if (is_same_sort(code, f, d))
            return true;
    }
    return false;
}

void candidate_succeeded(shrinker *s) {
    s->start -= min_u64(s->start, s->run);
}
