/* Chooses the sizes of the homes and the town. As in round_plan.c, the model takes a word's columns
 * to be a random subset of all. */
#include "homes.h"

#include "engine/util/binomials.h"

#include <math.h>

/* The test's table stays within 16 MiB, and so do the homes of all shards together. */
#define MOST_BITS ((uint64_t)1 << 27)

/* The work for a limb of the table and for a bit that is set there, and for drawing a column of a
 * home. */
enum { TABLE_COST = 4, HOME_COST = 10 };

/* The work of the test: for a frame and Frobenius part, for a limb that is counted there, for a map
 * that tears a cycle apart, for a point of a word in town, and for looking one up in a home. */
enum { FRAME_COST = 80, LIMB_COST = 8, TORN_COST = 100, POINT_COST = 150, LOOKUP_COST = 4 };

/* Sizes are tried in steps of this part of the last one. */
enum { SIZE_STEP = 8 };

/* The chance that at most `away` of a word's columns are outside a given set. */
static double chance_within(const homeland *land, size_t set, unsigned away) {
    const unsigned c = land->quarry.most;
    double chance = 0;
    for (unsigned k = 0; k <= away; k++)
        chance += exp2(log2_binomial(set, c - k) + log2_binomial(land->cycles - set, k) -
                       log2_binomial(land->cycles, c));
    return chance;
}

static double chance_of_exactly(unsigned hits, unsigned tries, double each) {
    return (double)binomial(tries, hits) * pow(each, hits) * pow(1 - each, tries - hits);
}

/* The chance that a find, as it stands, is within another shard's home too. Each of its columns
 * that is not must be made up for by one that was away, and is at home there. */
static double chance_next_door(const homeland *land, const home_plan *p) {
    const unsigned inside = land->quarry.most - p->away;
    const double shared = (double)p->home / (double)p->town;
    const double gained = shared * (double)(p->town - p->home) / (double)(land->cycles - p->home);
    double chance = 0;
    for (unsigned gains = 0; gains <= p->away; gains++)
        for (unsigned losses = 0; losses <= min_u64(gains, inside); losses++)
            chance += chance_of_exactly(gains, p->away, gained) *
                      chance_of_exactly(losses, inside, 1 - shared);
    return chance;
}

static double cost_of_test(const division *d, const homeland *land, const home_plan *p) {
    const double weight = (double)d->request.word.weight, starts = p->away + 1;
    const double m = d->request.word.m, targets = (double)count_targets(land->order, p->town);
    const double frames = (land->order == 1 ? weight : 1) * starts * m;
    const double within = chance_within(land, p->town, p->away);
    const double torn = m * (double)land->cycles * (double)(land->order - 1) * within;
    const double homes = (double)d->request.shard.count * LOOKUP_COST * (starts + 2);
    return frames * (FRAME_COST + ceil(targets / 64) * LIMB_COST * (starts + 5)) +
           torn * TORN_COST + (1 + land->in_orbit * within) * (weight * POINT_COST + homes);
}

/* For a plan whose home and round are set. */
static void consider_towns(const division *d, const homeland *land, size_t columns, home_plan p,
                           home_plan *best) {
    const double within = chance_within(land, p.home, p.away),
                 shards = (double)d->request.shard.count;
    const double field = (double)bit(d->request.word.m);
    quarry q = land->quarry;
    q.log2_words += log2(p.away ? 1 : within);
    p.finds = hits_in_round(&p.round, &q);
    p.orbits = exp2(land->quarry.log2_words) * within;
    for (p.town = p.home; p.town < columns;) {
        p.town = min_u64(p.town + p.town / SIZE_STEP + 1, columns);
        const size_t targets = count_targets(land->order, p.town);
        if (targets << d->request.word.m > MOST_BITS || p.town * d->request.shard.count > MOST_BITS)
            break;
        const claim_model claims = {.orbits = p.orbits,
                                    .share = land->in_orbit * within,
                                    .clash = land->in_orbit * within + chance_next_door(land, &p),
                                    .find_cost = cost_of_find(&p.round, &q),
                                    .test_cost = p.test_cost = cost_of_test(d, land, &p),
                                    .setup_cost = (field / 64 + (double)(p.town * land->order)) *
                                                      (double)targets * TABLE_COST +
                                                  shards * (double)p.home * HOME_COST};
        p.cost = cost_with_claims(d, &claims);
        if (p.cost < best->cost)
            *best = p;
    }
}

/* With `away` 0, each size of home is a puzzle of its own. */
static void consider_homes(const division *d, const homeland *land, home_plan p, home_plan *best) {
    const size_t columns =
        min_u64(land->largest_town ? land->largest_town : p.puzzle.columns, land->cycles);
    const double shards = (double)d->request.shard.count;
    for (p.home = lead_columns(&p.puzzle); p.home < columns; p.home += p.home / SIZE_STEP / 2 + 1) {
        const double within = chance_within(land, p.home, p.away);
        if ((float)((shards - 1) * land->in_orbit * within) > MOST_CLASHES)
            break;
        if ((float)(exp2(land->quarry.log2_words) * within) < (float)d->orbits)
            continue;
        if (!p.away) {
            quarry q = land->quarry;
            q.log2_words += log2(within);
            p.puzzle.columns = p.home;
            p.round = plan_round(&p.puzzle, &q);
        }
        if (p.round.rows)
            consider_towns(d, land, columns, p, best);
    }
}

home_plan plan_homes(const division *d, const homeland *land, const puzzle *z) {
    const quarry *q = &land->quarry;
    const double orbits = exp2(q->log2_words) / land->in_orbit;
    if (!((float)orbits > (float)(d->orbits * (double)d->request.shard.count)) ||
        d->request.shard.count > MAX_CLAIMS)
        return (home_plan){.cost = INFINITY};
    const round_plan round = plan_round(z, q);
    home_plan best = {.cost = d->cost};
    if (2 * round.depth < q->most)
        consider_homes(d, land, (home_plan){.away = 2 * round.depth, .puzzle = *z, .round = round},
                       &best);
    consider_homes(d, land, (home_plan){.puzzle = *z}, &best);
    return best.home ? best : (home_plan){.cost = INFINITY};
}
