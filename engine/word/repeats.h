/* Finds the repeats among words that can be given more than once, in little memory.
 *
 * A first pass keeps only each word's print. If a print comes twice it is a suspect, and a later
 * pass compares the words that have such prints. So distinct words almost always take one pass.
 * Where the prints or the suspects' words do not fit in memory, each pass takes one slice of them.
 */
#ifndef BCHMIN_WORD_REPEATS_H
#define BCHMIN_WORD_REPEATS_H

#include "engine/util/printset.h"

/* More passes over a large file would take days. */
enum { MAX_SLICES = 256 };

typedef struct {
    printset prints, suspects;
    uint64_t memory;
    unsigned threads;
    uint64_t pass;       /* from 0 */
    uint64_t offered;    /* valid words in the first pass */
    shard slice;         /* of the prints */
    shard suspect_slice; /* in a pass that compares words; else its count is 0 */
    bool overflowed; /* the first pass ran out of room, and only counts the words from there on */
    bool given_up;   /* there are too many slices, so the caller must do without the search */
} repeat_search;

/* `expected` is about how many words there are, or 0. */
void repeat_search_init(repeat_search *r, uint64_t expected, uint64_t memory, unsigned threads);
void repeat_search_free(repeat_search *r);

static inline bool compares_words(const repeat_search *r) {
    return r->suspect_slice.count > 0;
}

/* How many more words the pass can keep. Only the first one runs out of room. */
uint64_t repeat_search_room(const repeat_search *r);

/* For a block in which the valid words are KEY_NEW. Any thread may call it. */
void repeat_search_prepare(const repeat_search *r, key_block *block, const uint64_t *prints);

/* Takes the prepared blocks, with KEY_BLOCK prints for each. It leaves KEY_NEW just the words that
 * the caller must compare with each other in this pass. Returns false without memory. */
bool repeat_search_add(repeat_search *r, key_block *blocks, const uint64_t *prints, size_t count);

/* Ends a pass, and returns whether another must follow. The caller can compare `most_compared`
 * different words in one. */
bool repeat_search_next(repeat_search *r, uint64_t most_compared);

#endif
