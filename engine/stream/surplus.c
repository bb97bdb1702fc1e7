#include "surplus.h"

/* The shards are gone through twice: first those before this one, to add up what they lack, and
 * then all, for their surplus. */
typedef struct {
    source base;
    shard shard;
    uint64_t wanted;
    const relay *own;
    shard_searches others;
    uint64_t *total;

    bool taking;          /* it is in the second pass */
    uint64_t index;       /* of the shard that is being repeated */
    cursor *repeated;     /* NULL between two shards */
    uint64_t spoken_for;  /* words of the list that go to earlier shards, and are still to come */
    uint64_t counted;     /* the words of the shards that the second pass has finished */
    const source *lender; /* the round is this source's, from `first` on */
    uint64_t first;
} surplus;

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const surplus *self = (const surplus *)s;
    self->lender->fetch(self->lender, self->first + first, count, rows);
}

/* Makes a round of whole classes, or else of some translates of one. Returns its words. */
static uint64_t lend(surplus *self, const stretch *next) {
    source *s = &self->base;
    self->lender = next->source;
    self->first = next->first_class;
    s->span = next->source->span;
    s->first_translate = next->first_translate + next->first;
    s->each = min_u64(next->each - next->first, next->count);
    s->size = next->first ? 1 : next->count / s->each;
    return s->size * s->each;
}

static void release(source *s) {
    surplus *self = (surplus *)s;
    self->others.close(self->others.context);
    self->repeated = NULL;
}

static void leave_shard(surplus *self, uint64_t quota) {
    if (self->taking)
        self->counted += self->repeated->position;
    else
        self->spoken_for += quota - self->repeated->position;
    release(&self->base);
    if ((self->base.dry = ++self->index == self->shard.count))
        *self->total = self->counted;
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    surplus *self = (surplus *)s;
    if ((s->dry = relay_gave_up(self->own)))
        return BCHMIN_OK;
    if (!self->taking && self->index == self->shard.index) {
        self->taking = true;
        self->index = 0;
    }
    if (!self->repeated)
        TRY(self->others.open(self->others.context, self->index, &self->repeated, error));
    cursor *c = self->repeated;
    const uint64_t quota = share_size(self->wanted, (shard){self->index, self->shard.count});
    if (cursor_at_end(c) || (!self->taking && c->position == quota)) {
        leave_shard(self, quota);
        return BCHMIN_OK;
    }
    const bool spare = c->position >= quota, ours = spare && !self->spoken_for;
    const uint64_t before = cursor_work(c);
    const uint64_t end = spare ? capped_sum(c->position, ours ? wanted : self->spoken_for) : quota;
    stretch next;
    TRY(cursor_look_ahead(c, end, &next, error));
    s->work += cursor_work(c) - before;
    if (spare && !ours)
        self->spoken_for -= next.count;
    cursor_pass(c, &next, ours && next.count ? lend(self, &next) : next.count);
    return BCHMIN_OK;
}

bchmin_status surplus_open(const request *r, const relay *own, shard_searches others,
                           uint64_t *total, source **s, bchmin_error *error) {
    surplus *self = malloc(sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *self = (surplus){.base = {.advance = advance,
                               .fetch = fetch,
                               .release = release,
                               .lists_words = true,
                               .each = 1},
                      .shard = r->shard,
                      .wanted = r->wanted,
                      .own = own,
                      .others = others,
                      .total = total};
    *s = &self->base;
    return BCHMIN_OK;
}
