/* What a method is. A new one is a file or a folder here, and a row in table.c. */
#ifndef BCHMIN_METHODS_METHOD_H
#define BCHMIN_METHODS_METHOD_H

#include "engine/stream/territory.h"
#include "engine/stream/trial.h"

/* Which words a method has given by the time that it runs dry. */
typedef enum { PART_OF_FAMILY, WHOLE_FAMILY, SOME_WORDS, EVERY_WORD } scope;

/* What a method says about a request, before any work is done. The planner knows nothing else
 * about it. Only `sure` and `scope` are promises; the other figures come from models. */
typedef struct {
    double cost; /* the work for each new class, or placed word; INFINITY if there is no hope */
    double whole_cost;  /* with EVERY_WORD: the work until it runs dry */
    double miss;        /* with EVERY_WORD: the chance that any one orbit is missed all the same */
    double log2_chance; /* for a `uniform` request: that a trial finds a given word */
    double supply; /* the orbits that it can find; in a shortened code, the words up to shifts */
    uint64_t sure; /* the classes that it will give, in a code of full length, come what may */
    scope scope;
    bool lists_words; /* it has no compact form of them */
    bool in_place;    /* its words lie in the shortened code as they come */
} offer;

typedef struct method {
    const char *name, *summary;
    const char *needs; /* completes "this method needs ..." */
    bool (*applies)(const shape *word);
    bool searches; /* it lists extended words as it finds them, so a class may come many times */
    bool samples;  /* it serves `uniform` requests, with a source of jobs.h whose jobs are alike */
    bool finds_minimum; /* when it is named, the weight is the code's true minimum, and not d */
    /* Optional: gives the division a better territory, if it can. Returns false without memory. */
    bool (*divide)(division *d);
    /* For a last resort, which is asked only when it is named or all others have failed: the one
     * weight at which it has words, or 0. They lie in the shortened code, at any weight. */
    uint64_t (*own_weight)(const request *r);
    /* Both are NULL for a sweep of the construction's parameters. */
    offer (*make_offer)(const request *r);
    source_opener *open;
    const construction *construction; /* what one trial is; NULL if the method has none */
} method;

static inline bool stays_in_family(scope s) {
    return s == PART_OF_FAMILY || s == WHOLE_FAMILY;
}

/* For a method that makes only words of the code whose designed distance is their weight: whether
 * there may be any, and for a uniform request whether they are all that the code has. */
bool has_own_words(const request *r);

/* These two require that the method applies. */
offer method_offer(const method *how, const request *r);
bchmin_status method_open(const method *how, const request *r, source **s, bchmin_error *error);

/* The offer of a method that goes through its classes at a steady cost, with the placing that the
 * request needs. The classes fall into so many orbits under scaling and the Frobenius map. */
offer steady_offer(const request *r, double class_cost, double orbits, scope reach);

/* About how many such orbits the family has. */
double family_orbits(const shape *word);

offer sweep_offer(const construction *how, const request *r);

#endif
