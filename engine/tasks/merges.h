/* Counts the results of `convert` that repeat an earlier one. Different words can give the same. */
#ifndef BCHMIN_TASKS_WRITE_MERGES_H
#define BCHMIN_TASKS_WRITE_MERGES_H

#include "engine/files/text.h"

/* Start from zeros, and a verifier for the code of the results. */
typedef struct {
    bchmin_verifier *verifier;
    void *row;
    uint64_t results, repeats;
    uint64_t remembered; /* the results that came before the table was full */
} merge_counter;

/* The result is `compact`, or `word` if that is NULL. */
bchmin_status count_merge(merge_counter *m, const uint64_t *word, const bchmin_compact *compact,
                          bchmin_error *error);

/* Says nothing if the results are known to be distinct. `recorded` is --keep-subspaces. */
void report_merges(const bchmin_task *task, const merge_counter *m, bool recorded);

void merge_counter_free(merge_counter *m);

#endif
