/* The ranks of an MPI job. Without MPI, or outside mpirun, there is one. */
#ifndef BCHMIN_CLI_CLUSTER_H
#define BCHMIN_CLI_CLUSTER_H

#include "cli.h"

void cluster_start(void);
void cluster_stop(void);
unsigned cluster_rank(void);
unsigned cluster_size(void);

/* Every rank calls this once. From then on, the functions here concern only the ranks that gave the
 * same number, as if they were a job of their own. */
void cluster_split(uint64_t job);

/* Every rank must make these calls, in the same order. All get the result. */
void cluster_sum(uint64_t *values, size_t count);
int cluster_max(int value);
void cluster_take_from(unsigned sender, void *data, size_t bytes);

static inline void share_among_ranks(bchmin_task *task) {
    bchmin_task_share(task, &(bchmin_ranks){cluster_rank(), cluster_size(), cluster_sum,
                                            cluster_max, cluster_take_from});
}

#endif
