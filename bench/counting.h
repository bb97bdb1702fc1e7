/* A back end that counts the products in its batches, for one thread. */
#ifndef BCHMIN_BENCH_COUNTING_H
#define BCHMIN_BENCH_COUNTING_H

#include "kernels/field.h"

/* It wraps the fastest one. */
const ff_backend *counting_backend(void);

/* Since the last call. */
uint64_t counted_products(void);

#endif
