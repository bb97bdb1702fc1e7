/* What the benchmarks time, in C. benchmarks.cpp only registers it with Google Benchmark. */
#ifndef BCHMIN_BENCH_WORKLOADS_H
#define BCHMIN_BENCH_WORKLOADS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct workload workload;

/* Each returns NULL if it does not apply, or gives wrong results. */

/* `operation` is multiply, square, invert or map. */
workload *kernel_workload(const char *kernel, const char *operation, unsigned m, int dense);
/* gf-complete's own multiply, in one of its modes. */
workload *gfcomplete_workload(size_t mode, unsigned m);
const char *gfcomplete_mode(size_t mode);
workload *memset_workload(void);
/* Random reads from a table of 2^16 entries, of 2 or 32 bytes each. */
workload *look_up_workload(size_t entry_bytes);
/* Inserts keys, one in `repeat_every` of them a repeat: of 8 or 16 bytes into the deduplicator, or
 * with `key_bytes` 0 into a bare table. */
workload *table_workload(size_t key_bytes, unsigned threads, unsigned repeat_every);
/* A search to a sink that drops the words, or into a fresh array. `options` is "m=16 d=28 ...". */
workload *search_workload(const char *options, int into_array);
/* The same to a sink, on one thread. Its items are the products that it takes. */
workload *products_workload(const char *options);

/* Runs it once. Returns how many items that was; 0 after a failure. */
uint64_t workload_run(workload *w);
void workload_free(workload *w);

#ifdef __cplusplus
}
#endif

#endif
