/* Estimates of what a request costs. They are models, not measurements, so that every machine
 * makes the same choices. A cost is in 16-bit field products. */
#ifndef BCHMIN_ENGINE_REACH_H
#define BCHMIN_ENGINE_REACH_H

#include "engine/stream/source.h"

#define PRODUCTS_A_SECOND 2e9
/* A search that may stall ends after so long without a word, unless it has a time limit. */
#define DEFAULT_PATIENCE 30.0
/* What `lightest` and the advice count as within reach. */
#define COMFORTABLE_SECONDS 10.0

typedef struct {
    double seconds; /* for each word; infinite if no method applies or no word exists */
    double orbits;  /* how many words there are, up to shifts and Frobenius images */
    bool by_completion;
} reach;

/* For `auto` if `how` is NULL. */
reach estimate_reach(const request *r, const struct method *how);

/* True when the code's real distance is provably larger than the weight. */
bool no_word_exists(const shape *word);

/* The next weight of the same parity, up or down, that is within reach; 0 if there is none. */
uint64_t nearest_in_reach(const request *r, const struct method *how, bool up);

/* Says what the request is estimated to cost, and what would work instead. */
void write_advice(const request *r, char *text, size_t size);

#endif
