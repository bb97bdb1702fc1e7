/* Checking a block of words, and making a key of each that does not depend on how it is written. */
#ifndef BCHMIN_WORD_BULK_CHECK_H
#define BCHMIN_WORD_BULK_CHECK_H

#include "engine/code/code.h"
#include "engine/util/key_block.h"

typedef struct {
    const bchmin_code *code;
    bool compact;       /* the words are bchmin_compact, and else raw */
    size_t row_bytes;   /* from one key to the next */
    size_t key_bytes;   /* at the start of each row */
    size_t block_words; /* at most */
    ff_network network;
} bulk_checker;

/* Refuses a code whose words cannot be checked in that form. */
bchmin_status bulk_checker_init(bulk_checker *c, const bchmin_code *code, bool compact,
                                bchmin_error *error);

/* Writes the keys of block->count words to `rows`, and makes each state KEY_NEW, or KEY_LEFT_OUT
 * for a bad word. Unless they are the `last`, it may read FF_SLACK bytes past the words. Words that
 * are `proved` need only their keys. Returns false without memory. */
bool bulk_check(const bulk_checker *c, const void *words, bool last, bool proved, buffer *rows,
                key_block *block);

#endif
