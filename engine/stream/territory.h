/* Dividing the orbits among shards that never talk to each other.
 *
 * A hash of its canonical word could give each orbit an owner. But then each of N shards would
 * throw away all but 1 / N of its finds. So a search is steered: each shard looks only for words
 * with some rare feature of its own. The orbits that have a word with that feature are the shard's
 * claim.
 *
 * An orbit goes to the first claim that holds it, and by the hash if there is none. That depends on
 * the orbit alone, so no two shards write the same one, whatever their searches find. The claims
 * together make a territory, which every shard works out in the same way. The kinds are in
 * marks.h, matrix/homes.h and methods/sieve/map_classes.c. */
#ifndef BCHMIN_STREAM_TERRITORY_H
#define BCHMIN_STREAM_TERRITORY_H

#include "source.h"

#include "engine/word/orbit_table.h"

/* No claim holds the orbit; or this word of it does not tell, and no shard may write it. */
#define UNCLAIMED UINT64_MAX
#define UNDECIDED (UINT64_MAX - 1)

/* Claim k is that of shard k mod N. Where every shard has to draw the claims of all, there are at
 * most so many. */
enum { MAX_CLAIMS = 1 << 16 };

struct territory {
    /* The first claim that holds the orbit of an extended word, as it was found. */
    uint64_t (*first_claim)(const territory *t, const void *word, const stabiliser *s);
    /* Opens the search that is steered to this shard's claims. */
    bchmin_status (*open)(const territory *t, const request *classes, source **s,
                          bchmin_error *error);
    /* Frees what the territory owns, but not the territory. */
    void (*release)(territory *t);
    const ff_field *f;
    size_t weight;
    shard shard;
    uint64_t test_cost; /* the work of `first_claim` */
};

void territory_close(territory *t);

bool shard_owns_find(const territory *t, const void *word, const orbit_key *key);

/* For the test of a word that came by up-conversion: writes the lighter word, and returns its
 * weight. The words of one orbit give words of one orbit. Returns 0 unless the periods have just
 * that dimension. With no lifts, it copies any word. */
size_t lighter_word(const territory *t, const void *word, const stabiliser *s, unsigned lifts,
                    uint64_t *points);

enum { MAX_UNSTEERED = 64 };

/* The planner asks each method in turn for a territory that is better than the best so far. */
typedef struct {
    request request; /* for extended words; its seed is the one that all shards share */
    double orbits;   /* that each shard needs */
    territory *best;
    float cost; /* the work for each of them, with that or else without claims */
    double bid; /* the cost at which a relay comes to the method that is being asked */
    struct {
        double orbits, find_cost;
        float outlook;          /* the larger of its find's cost and its method's bid */
    } unsteered[MAX_UNSTEERED]; /* by outlook, which is the order in which a relay uses them */
    size_t unsteered_count;
} division;

/* Notes what a model expects of a search that is not steered, or of one of its plans before that
 * retires. */
void note_unsteered(division *d, double orbits, double find_cost);

/* The work of finding so many orbits with those; INFINITY if they have too few. */
float unsteered_work(const division *d, double orbits);

/* What a model says about one shard's claims. */
typedef struct {
    double orbits; /* that they hold */
    double share;  /* the part that those are of all that the search could find unsteered */
    double clash;  /* the chance that another given shard also claims a find */
    double find_cost, test_cost, setup_cost;
} claim_model;

/* A bound on the clashes with all other shards: the last keeps at least 1 / e of its finds. */
#define MOST_CLASHES 1.0

/* The work for each orbit that the last shard writes; INFINITY if orbits are not plentiful. */
float cost_with_claims(const division *d, const claim_model *c);

/* Makes a zeroed block of `bytes`, which begins with a territory. Returns NULL without memory. */
void *territory_new(const division *d, size_t bytes, double test_cost);

/* Takes over the territory, in place of the best so far. */
void adopt_territory(division *d, territory *t, float cost);

#endif
