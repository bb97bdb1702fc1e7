/* A place in the stream of words that some sources give, one source after the other. */
#ifndef BCHMIN_STREAM_CURSOR_H
#define BCHMIN_STREAM_CURSOR_H

#include "source.h"

/* Word k of a stretch is translate first_translate + k % each of class first_class + k / each. */
typedef struct {
    const source *source;
    uint64_t first_class, first_translate, each;
    uint64_t first, count; /* the words that are wanted */
} stretch;

enum { MAX_STAGES = 2 };

typedef struct {
    shape word;
    source *stage[MAX_STAGES]; /* the cursor owns them */
    size_t stages, at_stage;
    uint64_t position;         /* the number of the next word */
    uint64_t class, translate; /* where that is: a class of this round, and one of its translates */
    uint64_t earlier_classes;  /* in this stage's earlier rounds */
} cursor;

void cursor_close(cursor *c);

/* Whether no word follows. */
bool cursor_at_end(const cursor *c);

/* Sets *next to some of the words from here up to number `end`, without moving. If the round is
 * used up, this first takes another, which may be empty. */
bchmin_status cursor_look_ahead(cursor *c, uint64_t end, stretch *next, bchmin_error *error);

/* Moves over the first words of that stretch. */
void cursor_pass(cursor *c, const stretch *next, uint64_t words);

/* The sums over all stages. */
tally cursor_tally(const cursor *c);
uint64_t cursor_work(const cursor *c);

#endif
