/* What a method is asked to make. */
#ifndef BCHMIN_STREAM_REQUEST_H
#define BCHMIN_STREAM_REQUEST_H

#include "engine/code/code.h"

typedef enum { TRANSLATES_DEFAULT, TRANSLATES_ONE, TRANSLATES_ALL } translates;
typedef enum { TOUCH_NONE, TOUCH_FIRST, TOUCH_LAST, TOUCH_PARITY } touch;

/* Whether a word, as a set of even size, holds the element 0. */
typedef enum {
    ZERO_ALWAYS, /* a word of odd weight, which is written without its 0 */
    ZERO_NEVER,  /* a word of even weight in a plain code */
    ZERO_EITHER  /* a word of an extended code, where 0 is the extension bit */
} zero_rule;

/* Where the words must lie, for a shortened code or a test vector. */
typedef struct {
    uint64_t length; /* 0 if they may lie anywhere; the rest is then unused */
    uint64_t beyond; /* if not 0: at least one position is past the length, and at most so many */
    touch touch;
    uint64_t check_bits; /* the positions that TOUCH_PARITY means are those below this */
    zero_rule zero;
} placement;

/* How shards come to write different words, where the words come from searches. */
typedef enum {
    BY_RANGES, /* all run the same search, and each writes its own range of the words */
    /* Each writes its own part of whatever it finds: some classes of an orbit, or some shifts of a
     * word in a shortened code. So each may search with a seed of its own. */
    BY_SLICES,
    BY_CLAIMS /* each has a seed of its own, and writes only its orbits; see territory.h */
} sharing;

typedef struct territory territory;

#define DEFAULT_MISS 1e-10

typedef struct {
    const bchmin_code *code; /* for its field and its positions alone */
    uint64_t distance;       /* the designed distance of the code that the words must be in */
    shape word;              /* their weight, which may be more than that */
    uint64_t wanted;         /* classes, over all shards; COUNT_LIMIT if there is no telling */
    bool all, one_of_each_orbit;
    bool uniform;     /* words are only counted, and a trial must find each with the same chance */
    double miss;      /* how likely a search for every word may be to miss any one orbit */
    bool translated;  /* every translate of a class will be written */
    bool no_scalings; /* multiples of a word are of no use to the caller */
    uint64_t seed, memory;
    unsigned threads;
    shard shard;
    sharing sharing;
    territory *territory; /* for BY_CLAIMS; the plan owns it */
    placement place;
} request;

/* The words that a source must make. If it does not split itself, that is those of all shards. */
static inline uint64_t own_words(const request *r) {
    return r->sharing == BY_RANGES || r->all ? r->wanted : share_size(r->wanted, r->shard);
}

/* What a method is asked for when its classes are not written as they come, but are placed or
 * pooled first: extended words, for as long as they are needed. */
static inline request request_for_classes(const request *r) {
    request classes = *r;
    classes.word = shape_of(r->word.m, even_weight(&r->word));
    classes.no_scalings = true;
    if (r->sharing != BY_RANGES && !r->all)
        classes.seed = derive_seed(r->seed, r->shard.count << 32 | r->shard.index);
    classes.wanted = COUNT_LIMIT;
    classes.shard = UNSHARDED;
    return classes;
}

#endif
