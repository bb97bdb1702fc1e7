#include "report.h"

#include "all.h"

static bool covers_family(const plan *p) {
    return p->direct.method && p->direct.offer.scope == WHOLE_FAMILY;
}

static void name_the_words(const goal *g, bchmin_error *error) {
    const request *r = &g->request;
    append_message(error, "of weight %" PRIu64, r->word.weight);
    if (r->place.length && r->place.length < r->code->field.mask)
        append_message(error, " in length %" PRIu64, r->place.length);
    if (r->place.touch || r->place.beyond)
        append_message(error, " that can be placed as the vector needs");
}

static void report_proof(const plan *p, bchmin_error *error) {
    const goal *g = &p->goal;
    const uint64_t total = plan_words_of_all_shards(p);
    const bool any = total > 0;
    if (any && is_divided(g))
        append_message(error, ", and the shards together write all %" PRIu64 " that the code has ",
                       total);
    else
        append_message(error, ", and the code has %s ", any ? "no more" : "none");
    name_the_words(g, error);
    if (any && g->request.one_of_each_orbit)
        append_message(error, ", but for the rest of their orbits");
    else if (any && chosen_translates(g) == TRANSLATES_ONE)
        append_message(error, ", but for their %s",
                       g->request.place.length ? "shifts" : "translates");
    bchmin_count count;
    const leg *last = p->relay.leg;
    while (p->relay.complete && !(last->finds_all && last->ended))
        last++;
    if (p->relay.complete && last->miss > 0)
        append_message(error, ", unless %s missed an orbit, which has a chance of %g for each",
                       last->name, last->miss);
    else if (p->relay.complete)
        append_message(error, ": %s went through every candidate", last->name);
    else if (family_has_every_word(&g->request, &count))
        append_message(error, ": %s", count.evidence);
}

static void report_searches(const plan *p, bchmin_error *error) {
    const relay *r = &p->relay;
    const char *lead = ". It tried";
    if (covers_family(p)) {
        append_message(error, "%s the whole Kasami-Lin family", lead);
        lead = ",";
    }
    for (const leg *l = r->leg; l < r->leg + r->legs; l++) {
        if (l->ended)
            append_message(error, "%s %s to its end", lead, l->name);
        else if (l->clock)
            append_message(error, "%s %s for %.2g s of work", lead, l->name,
                           (double)l->clock / WORK_A_SECOND);
        lead = l->ended || l->clock ? "," : lead;
    }
    if (r->running && r->running->cost > r->dearest_cost)
        append_message(error, ", and left %s, which is estimated at %.2g seconds a word%s",
                       r->running->name, (double)r->running->cost / WORK_A_SECOND,
                       r->running->cost == COUNT_LIMIT ? " or more" : "");
    append_message(error, ". That does not prove that there %s",
                   p->cursor.position || is_divided(&p->goal) ? "are no more" : "is none");
}

void report_shortfall(const plan *p, uint64_t words, bchmin_error *error) {
    const bool gave_up = relay_gave_up(&p->relay);
    const bool several = p->relay.legs + (p->direct.method != NULL) > 1;
    set_message(error, "%s %s ", several ? "the search" : plan_method(p),
                gave_up ? "gave up" : "ran dry");
    if (words)
        append_message(error, "after %" PRIu64 " word%s", words, words == 1 ? "" : "s");
    else
        append_message(error, "without a word");
    if (is_divided(&p->goal))
        append_message(error, " in this shard");
    if (gave_up && p->relay.idle > p->relay.patience)
        append_message(error, ", as it does without a time limit");
    if (p->relay.complete || (covers_family(p) && family_has_every_word(&p->goal.request, NULL)))
        report_proof(p, error);
    else if (p->relay.legs)
        report_searches(p, error);
    else if (covers_family(p))
        append_message(error, ", at the end of the Kasami-Lin family. The code may have others, "
                              "which were not searched for");
    else
        append_message(error, ". The code may have others, which this method does not make");
}

void report_scope(const plan *p, bchmin_error *remark) {
    const goal *g = &p->goal;
    bchmin_count count;
    remark->message[0] = 0;
    if (g->request.all && p->relay.leg[0].miss > 0)
        set_message(remark, "%s probably every word: any one orbit is missed with a chance of %g",
                    is_divided(g) ? "the shards together have" : "that is", p->relay.leg[0].miss);
    if (!g->request.all || p->relay.leg[0].finds_all)
        return;
    if (family_has_every_word(&g->request, &count) && covers_family(p))
        return;
    if (g->named)
        set_message(remark, "--all lists only the words that %s makes", g->named->name);
    else
        set_message(remark, "--all lists only the Kasami-Lin family");
    append_message(remark, ", and the code may have others");
    const method *whole = method_for_every_word(g);
    if (whole)
        append_message(remark, "; --method %s lists them all", whole->name);
    else if (!is_shortened(g->request.code))
        append_message(remark, "; 'bchmin census --estimate' may tell how many");
}
