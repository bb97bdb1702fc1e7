/* The ranks of an MPI job. Without MPI, or outside mpirun, there is one. */
#ifndef BCHMIN_CLI_CLUSTER_H
#define BCHMIN_CLI_CLUSTER_H

#include "cli.h"

void cluster_start(void);
void cluster_stop(void);
unsigned cluster_rank(void);
unsigned cluster_size(void);

/* Every rank must make these calls, in the same order. All get the result. */
void cluster_sum(uint64_t *values, size_t count);
int cluster_max(int value);
void cluster_take_from(unsigned sender, void *data, size_t bytes);

/* Gives this rank its part of the options' shard. */
static inline int share_among_ranks(bchmin_options *options, bchmin_error *error) {
    char text[32];
    snprintf(text, sizeof text, "%u/%u", cluster_rank(), cluster_size());
    return (int)bchmin_options_set(options, "rank", text, error);
}

#endif
