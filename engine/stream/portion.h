/* The part of a sweep that one shard runs, and how it keeps from writing a form twice, or one that
 * another shard writes. A run without shards is a single shard. */
#ifndef BCHMIN_STREAM_PORTION_H
#define BCHMIN_STREAM_PORTION_H

#include "request.h"
#include "trial.h"

/* The sweep's candidates are cut into equal stripes, and the shard runs the same range of each.
 * That range is cut into blocks. */
typedef struct {
    bool split;     /* the shard makes only its own forms; else all, and the caller picks */
    shard by_print; /* it runs every candidate, but keeps only the forms whose print is its own */
    /* If `sizes` is not 0, it scales each form to one of so many sizes; see claim_forms. With
     * `size_each`, no size is used twice, so no form comes twice. */
    uint64_t first_size, sizes, size_seed;
    bool size_each;
    bool has_table; /* it needs one to find its repeats */
    uint64_t stripe, begin, width;
    uint64_t block_size, blocks;
} portion;

/* For a request for forms. It may change the setup's seed, or narrow its parameters. */
portion choose_portion(trial_setup *setup, const request *r, uint64_t block_size);

/* With `size_each`, the sweep ends before its outer parameters change. This changes the seed until
 * their first values admit trials. */
void avoid_barren_start(const portion *p, trial_setup *setup, trial_batch *batch);

/* Sets *first to the number of a block's first candidate, and returns how many it has. */
size_t portion_block(const portion *p, uint64_t block, uint64_t *first);

/* After a construction's `run`: makes the survivors' forms the shard's own, if it scales them. With
 * `size_each`, the batch must have been loaded with the candidates from number `first` on. */
void claim_forms(const portion *p, trial_batch *batch, uint64_t first);

#endif
