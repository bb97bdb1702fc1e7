#include "cluster.h"

void cluster_start(void) {}

void cluster_stop(void) {}

unsigned cluster_rank(void) {
    return 0;
}

unsigned cluster_size(void) {
    return 1;
}

void cluster_split(uint64_t job) {
    (void)job;
}

void cluster_sum(uint64_t *values, size_t count) {
    (void)values, (void)count;
}

int cluster_max(int value) {
    return value;
}

void cluster_take_from(unsigned sender, void *data, size_t bytes) {
    (void)sender, (void)data, (void)bytes;
}
