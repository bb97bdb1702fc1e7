/* Words of any weight, by completing half of one.
 *
 * A set of w = 2t + 1 non-zero points is a word exactly when its polynomial is X g(X)^2 + 1.
 * A trial chooses up to t + 1 roots, which fixes g, and succeeds if the cofactor splits. That
 * happens once in t! trials, and three symmetries make it likelier: g over a subfield K, a set that
 * is closed under the e-th roots of unity, and up-conversion of a lighter word. */
#ifndef BCHMIN_METHODS_COMPLETION_H
#define BCHMIN_METHODS_COMPLETION_H

#include "engine/stream/territory.h"
#include "engine/stream/trial.h"

/* One batch, whose many polynomials should stay in the cache. */
enum { TRIALS_A_JOB = 512 };

/* A plan retires when each word that it can find is expected to have come this often. A given one
 * is then missed with probability e^-40. */
enum { RETIRING_HITS = 40 };

enum {
    /* The cheapest few share the work, as any one of them may turn out to have no word. The plan
     * without symmetry is added to them, since it alone can reach every word. */
    CHEAPEST_PLANS = 4,
    MAX_PLANS = CHEAPEST_PLANS + 1,
    MAX_HALF = 64, /* the largest t of a trial, after the symmetries */
    /* More successes than this in a batch go unused. Finding their roots is scalar work, and would
     * make a batch slow to finish for a request that needs only one. */
    WORDS_A_BATCH = 32
};

typedef struct {
    uint64_t e;
    unsigned subfield; /* K is GF(2^subfield) */
    unsigned lifts;
    unsigned weight, chosen;      /* of a trial: its roots, and how many of them are drawn */
    unsigned marked;              /* the first so many roots are given by a claim's marks */
    uint8_t orbit[MAX_HALF + 1];  /* the sizes of their Frobenius orbits over K, then 0 */
    uint64_t window;              /* if not 0, they are drawn from the positions below this */
    const territory *steered_by;  /* NULL unless the trials keep to a shard's claims */
    double chance;                /* that a trial succeeds */
    double trial_cost, word_cost; /* the work of a trial, and of listing the word of a success */
    double orbits;                /* words that it can find, up to scalings and Frobenius images */
    double useful_orbits;         /* those that also lift, and can be placed */
    double cost;                  /* of one useful word */
} completion_plan;

static inline bool has_symmetry(const completion_plan *plan, unsigned m) {
    return plan->subfield < m || plan->e > 1 || plan->lifts;
}

/* The share of trials whose words are used. */
static inline double useful_chance(const completion_plan *plan) {
    const double most = (double)WORDS_A_BATCH / TRIALS_A_JOB;
    return plan->chance < most ? plan->chance : most;
}

/* The most promising plans, cheapest first. Returns how many. */
size_t completion_plans(const request *r, completion_plan *plans);

/* The useful orbits, when those that differ by a translation count once. */
double affine_orbits(const completion_plan *plan, unsigned m);

/* The model of one claim, for a plan with marked roots of which all claims share the first few. */
claim_model model_of_marked_trials(const completion_plan *plan, unsigned m, unsigned shared);

/* Opens a search with these plans. */
bchmin_status open_completion(const request *r, const completion_plan *plans, size_t count,
                              source **s, bchmin_error *error);

/* The `divide` of method.h. */
bool divide_completion(division *d);

/* For studies. It runs the cheapest plan. */
extern const construction completion_construction;

bchmin_status completion_setup(trial_setup *setup, const request *r, const completion_plan *plan,
                               uint64_t seed, bchmin_error *error);

/* Writes the extended word of a batch's survivor. Returns false if it does not lift. */
bool completion_word(const trial_batch *batch, size_t survivor, uint64_t *word);

#endif
