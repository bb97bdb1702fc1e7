#include "cursor.h"

#include "engine/code/count.h"

void cursor_close(cursor *c) {
    for (size_t k = 0; k < MAX_STAGES; k++)
        source_close(c->stage[k]);
    *c = (cursor){0};
}

static bool stage_is_over(const cursor *c) {
    const source *s = c->stage[c->at_stage];
    return c->class == s->size && s->dry;
}

bool cursor_at_end(const cursor *c) {
    return c->at_stage + 1 == c->stages && stage_is_over(c);
}

static uint64_t words_of_a_class(const cursor *c, const source *s, bool fuller) {
    return min_u64(s->each + fuller, count_translates(&c->word, s->span) - s->first_translate);
}

bchmin_status cursor_look_ahead(cursor *c, uint64_t end, stretch *next, bchmin_error *error) {
    EXPECT(!cursor_at_end(c) && c->position < end);
    if (stage_is_over(c)) {
        c->at_stage++;
        c->class = c->earlier_classes = 0;
    }
    source *s = c->stage[c->at_stage];
    if (c->class == s->size) {
        c->earlier_classes += s->size;
        c->class = s->size = 0;
        const uint64_t each = max_u64(words_of_a_class(c, s, false), 1);
        TRY(s->advance(s, divide_up(end - c->position, each), error));
    }
    const uint64_t done = c->earlier_classes + c->class;
    const bool fuller = done < s->fuller;
    const uint64_t each = words_of_a_class(c, s, fuller);
    const uint64_t classes = min_u64(s->size - c->class, fuller ? s->fuller - done : UINT64_MAX);
    *next = (stretch){.source = s,
                      .first_class = c->class,
                      .first_translate = s->first_translate,
                      .each = each,
                      .first = c->translate,
                      .count =
                          min_u64(capped_product(classes, each) - c->translate, end - c->position)};
    return BCHMIN_OK;
}

void cursor_pass(cursor *c, const stretch *next, uint64_t words) {
    EXPECT(words <= next->count);
    if (!words)
        return;
    c->position += words;
    c->class += (next->first + words) / next->each;
    c->translate = (next->first + words) % next->each;
}

tally cursor_tally(const cursor *c) {
    tally sum = {0};
    for (size_t k = 0; k < c->stages; k++)
        tally_add(&sum, &c->stage[k]->tally);
    return sum;
}

uint64_t cursor_work(const cursor *c) {
    uint64_t work = 0;
    for (size_t k = 0; k < c->stages; k++)
        work = capped_sum(work, c->stage[k]->work);
    return work;
}
