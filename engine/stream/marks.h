/* Claims for a search that starts from some points of the word; see territory.h.
 *
 * A claim is a few points, its marks, of which the first is 0. It holds the orbits that have a word
 * through all of them. For words that come by up-conversion, the marks lie in the lighter word. */
#ifndef BCHMIN_STREAM_MARKS_H
#define BCHMIN_STREAM_MARKS_H

#include "territory.h"

/* The first two marks of a claim and one more are its anchor. The test looks for an anchor among
 * all triples of the word, which bounds the weight. */
enum { ANCHOR_MARKS = 3, MAX_MARKED_WEIGHT = 96 };

typedef struct {
    unsigned count, lifts; /* the marks of a claim, and the up-conversions */
    /* The place of the anchor's third mark. If a symmetry of the words tied it to the second, many
     * triples of every word would match. */
    unsigned third;
    bool one_anchor;  /* all claims share theirs, which makes the test faster */
    double draw_cost; /* of one claim */
    size_t each;      /* claims for each shard */
    double test_cost;
    float cost;
} marking;

/* Sets the last three members, given the model of a single claim. Its `clash` need only count the
 * finds that hold another claim's marks as they are, without being moved. */
void price_marking(const division *d, const claim_model *one, marking *how);

/* One way in which three points a, b, c can be moved onto an anchor. */
typedef struct {
    uint64_t ratio; /* (a + c) / (a + b) */
    uint64_t second_mark;
    uint32_t next;
    uint8_t origin, unit; /* which of the three become the first two marks */
    uint8_t squarings;
} anchor;

/* The two tables hash by the low bits. Their chains hold numbers + 1, and end with 0. */
typedef struct {
    territory base;
    marking how;
    size_t claims, anchors;
    uint64_t *points; /* of one claim after the other */
    anchor *anchor;
    uint64_t slot_mask;
    uint32_t *by_ratio, *by_last_mark, *next_claim;
} marks;

/* Makes a zeroed block of `bytes`, which begins with marks that have no claim yet. The caller sets
 * `open`. Returns NULL without memory. */
void *marks_new(const division *d, const marking *how, size_t bytes);

/* Writes the marks of a claim, from a seed. Returns false if this seed gives none. */
typedef bool mark_drawer(void *context, uint64_t seed, uint64_t *points);

/* Draws every claim, and again where marks repeat or add nothing to an earlier claim. It then hands
 * the marks to the division, or closes them if too many draws have failed. */
void draw_claims(division *d, marks *all, mark_drawer *draw, void *context);

/* The marks that a job of this shard starts from. */
static inline const uint64_t *marks_of_job(const territory *t, uint64_t number) {
    const marks *all = (const marks *)t;
    return all->points +
           (number % all->how.each * t->shard.count + t->shard.index) * all->how.count;
}

#endif
