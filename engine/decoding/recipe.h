/* The kinds of error pattern. A recipe makes one pattern of its kind for each number, and goes
 * through its cases in turn, so that a short list has each of them. */
#ifndef BCHMIN_DECODING_RECIPE_H
#define BCHMIN_DECODING_RECIPE_H

#include "engine/stream/request.h"
#include "solver.h"

/* What the recipes for one request share. */
typedef struct {
    const bchmin_code *code;
    size_t t; /* but at most MAX_PLACED_WEIGHT, which bounds a correctable pattern */
    touch touch;
    uint64_t zeros; /* the syndromes that must vanish; 0 if the user has not said */
    solver solver;  /* set up only for the recipes that choose a locator */
    uint64_t (*partitions)[MAX_DECODED_T + 1]; /* [n][k]: of n, into parts of at most k */
    pattern spare;
} workshop;

/* What one recipe keeps from pattern to pattern. */
typedef struct {
    uint64_t number; /* of this attempt, from 0 */
    uint64_t misses; /* the latest attempts that gave nothing new */
    uint64_t random;
    uint64_t cursor, spent; /* the recipe's own: a place in its cases, and tries of its search */
    bool found;             /* whether that search has had a success */
    const pattern *word;    /* for a recipe that takes one; NULL if there is none */
} draw;

/* Returns false if this attempt gave no pattern. `errors` starts empty. The caller decodes what a
 * locator's recipe gives, and drops it if the outcome is not that of the kind. */
typedef bool recipe(workshop *w, draw *d, pattern *errors);

recipe make_correctable, make_detected, make_random; /* light.c */
recipe make_zero_syndromes;                          /* discrepancies.c */
recipe make_no_split, make_phantom, make_too_long;   /* locators.c */

/* Whether attempt `number` takes a word: for zero-syndromes one of a weaker code, and for detected
 * one of the plain code, of weight 2t + 1. */
bool zero_syndromes_takes_word(uint64_t number);
bool detected_takes_word(uint64_t number);

/* Returns false without memory. */
bool prepare_locators(workshop *w);

#define NO_POSITION UINT64_MAX

/* A position that `touch` asks for, or NO_POSITION. */
uint64_t touched_position(const workshop *w, uint64_t *random);

/* The position of a placed word that is where `touch` asks, or NO_POSITION. */
uint64_t touched_in(const workshop *w, const pattern *word);

#endif
