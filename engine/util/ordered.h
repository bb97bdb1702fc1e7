/* Runs jobs on all threads, and delivers their bytes in order.
 *
 * A thread that finishes out of turn parks its buffer and takes the next job. Whichever thread
 * completes the job that is due delivers it and those parked behind it. So nobody waits unless
 * the sink is the bottleneck, and in the steady state each thread reuses one buffer, in cache. */
#ifndef BCHMIN_ENGINE_ORDERED_H
#define BCHMIN_ENGINE_ORDERED_H

#include "error.h"
#include "memory.h"

#include <stdatomic.h>

enum { BUFFERS_A_THREAD = 4 };

typedef struct {
    /* Fills a buffer of `buffer_bytes`, and sets its size. Returns false without memory. */
    bool (*produce)(void *context, unsigned thread, size_t job, void *out, size_t *size);
    /* Returns false to stop. */
    bool (*deliver)(void *context, size_t job, const void *bytes, size_t size);
    void *context;
    const atomic_bool *cancelled; /* no job starts once this is set */
    size_t buffer_bytes;
    buffer *buffers; /* BUFFERS_A_THREAD for each thread; they are allocated as needed */
    unsigned threads;
} ordered_jobs;

/* BCHMIN_STOPPED if `deliver` said so. It sets no message. */
bchmin_status run_in_order(const ordered_jobs *work, size_t jobs);

#endif
