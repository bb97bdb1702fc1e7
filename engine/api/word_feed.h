/* The codewords that test vectors are made from. */
#ifndef BCHMIN_API_WORD_FEED_H
#define BCHMIN_API_WORD_FEED_H

#include "engine/decoding/pattern.h"
#include "search.h"

typedef enum {
    OWN_WORDS,    /* of the code, inside its length */
    REACHING_OUT, /* the same, with 1 to t positions in the removed part */
    WEAKER_WORDS, /* of a code with a smaller t, and light enough to be corrected */
    PLAIN_WORDS,  /* of weight 2t + 1, for a code of even distance */
    WORD_SORTS,
    NO_WORDS = WORD_SORTS
} word_sort;

typedef enum {
    EVERY_WORD_NEW, /* each vector has a word of its own, and falls short where the words do */
    FIRST_REQUIRED, /* the first must be found, and words come again once the search has ended */
    AS_AVAILABLE    /* a few words serve many vectors, and a short search may find none */
} word_demand;

typedef struct {
    bchmin_search *search; /* NULL if the feed is empty */
    word_demand demand;
    bool may_shift, search_ended;
    uint64_t stored, random;
    uint32_t *store;
} word_feed;

/* The feed must be zeroed. Close it even after a failure. */
bchmin_status feed_open(word_feed *feed, const bchmin_options *options, word_sort sort,
                        word_demand demand, bchmin_error *error);
void feed_close(word_feed *feed);

/* Sets *busy if the search must be asked again. Otherwise an empty word means that there is none.
 */
bchmin_status feed_next(word_feed *feed, pattern *word, bool *busy, bchmin_error *error);

#endif
