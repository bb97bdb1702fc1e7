/* What the files of workloads share. */
#ifndef BCHMIN_BENCH_WORKLOAD_STATE_H
#define BCHMIN_BENCH_WORKLOAD_STATE_H

#include "workloads.h"

#include "engine/api/options.h"

#include <gf_complete.h>

struct workload {
    ff_field field;
    ff_map map;
    uint64_t (*run)(workload *w);
    void *a, *b, *out, *scratch, *table;
    gf_t peer;
    bool has_peer;
    bchmin_options *options;
    unsigned threads;
    size_t key_bytes; /* or those of an entry of the table */
};

/* With `bytes` for each of a, b and out, and more for scratch. */
workload *new_workload(uint64_t (*run)(workload *w), size_t bytes);

/* Frees it and returns NULL, unless it is wanted. */
workload *keep_if(bool wanted, workload *w);

#endif
