#include "all.h"

#include "engine/code/count.h"
#include "engine/util/duration.h"

/* A method that finds the true minimum has already weighed a proof against a cheaper search. */
static const bid *every_word_bid(const ranking *list) {
    const bid *best = NULL;
    for (const bid *b = list->bid; b < list->bid + list->count; b++)
        if (b->offer.scope == EVERY_WORD && (!best || b->method->finds_minimum))
            best = b;
    return best;
}

static bool is_within_reach(const goal *g, const bid *b) {
    return as_work(b->offer.whole_cost) <= dearest_cost(g);
}

const method *method_for_every_word(const goal *g) {
    goal any = *g;
    ranking list;
    any.named = NULL;
    rank_methods(&any, false, &list);
    const bid *found = every_word_bid(&list);
    return found && is_within_reach(g, found) ? found->method : NULL;
}

static bchmin_status refuse_endless_family(const goal *g, bchmin_error *error) {
    const shape *word = &g->request.word;
    const bool one = chosen_translates(g) == TRANSLATES_ONE;
    const uint64_t each = one ? 1 : count_translates(word, word->span);
    if ((double)count_classes(word) * (double)each <= FINISH_LIMIT)
        return BCHMIN_OK;
    bchmin_count count;
    count_family(word, &count);
    return REFUSE(error, "--all would never finish: the family has %s %s",
                  one ? count.classes : count.words, one ? "classes" : "words");
}

static bchmin_status refuse_endless_search(const goal *g, const bid *b, bchmin_error *error) {
    const request *r = &g->request;
    const double words = b->offer.supply * words_in_orbit(g);
    char length[DURATION_TEXT];
    /* An exhaustive search that is asked for by name may take as long as it likes. */
    if (!is_within_reach(g, b) && (!g->named || g->named->finds_minimum))
        return REFUSE(error,
                      "--all cannot list weight %" PRIu64 ": the search for every word would take "
                      "about %s of one core; a --time-limit that long allows it",
                      r->word.weight,
                      describe_duration(b->offer.whole_cost / WORK_A_SECOND, length));
    if (!needs_relay(r) && words > FINISH_LIMIT)
        return REFUSE(error, "--all would never finish: the code has about %.2g such words", words);
    return BCHMIN_OK;
}

bool all_means_family(const goal *g) {
    const request *r = &g->request;
    return !g->named && r->word.in_family && (r->word.weight == r->distance || g->others);
}

bchmin_status choose_for_all(const goal *g, const ranking *list, const bid **chosen,
                             bchmin_error *error) {
    const bid *b = g->named              ? list->bid
                   : all_means_family(g) ? whole_family_bid(list)
                                         : every_word_bid(list);
    if (!b)
        return REFUSE(error,
                      "--all cannot list weight %" PRIu64 ": the code is too large to search whole",
                      g->request.word.weight);
    if (b->method->searches && b->offer.scope != EVERY_WORD)
        return REFUSE(error, "%s is a random search, and cannot know when it has every word",
                      b->method->name);
    if (b->offer.scope == WHOLE_FAMILY)
        TRY(refuse_endless_family(g, error));
    if (b->offer.scope == EVERY_WORD)
        TRY(refuse_endless_search(g, b, error));
    *chosen = b;
    return BCHMIN_OK;
}
