/* pandas and spreadsheets may put numbers around a table: a header above it, such as 0,1,2, and an
 * index in its first column. Search programs put each word's weight there. None of these is part of
 * a word. */
#ifndef BCHMIN_FILES_TABLE_EDGES_H
#define BCHMIN_FILES_TABLE_EDGES_H

#include "engine/api/options.h"
#include "input.h"

typedef struct {
    uint64_t header_line; /* 0 if there is none */
    bool header_is_word;  /* perhaps: 0,1,...,7 is a subspace too */
    bool index;
    bool index_is_guess; /* only its counting shows it, and the words could count so too */
    bool weights;        /* the index is each word's weight, which is a guess too */
} table_edges;

/* Looks at what is read ahead, and at the options `header` and `index`. `weight` is 0 if it is not
 * known. */
bchmin_status find_table_edges(const input *in, const bchmin_options *options, uint64_t weight,
                               table_edges *edges, bchmin_error *error);

#endif
