#include "ordered.h"

#include "machine.h"

#include <omp.h>
#include <pthread.h>
#include <string.h>

enum { MAX_BUFFERS = BUFFERS_A_THREAD * MAX_THREADS };

typedef struct {
    const ordered_jobs *work;
    pthread_mutex_t lock; /* guards everything below */
    pthread_cond_t freed;
    size_t jobs, started, delivered, ring;
    bool delivering;
    bchmin_status status;
    uint16_t parked[MAX_BUFFERS]; /* by job modulo `ring`: its buffer + 1, once it is ready */
    bool busy[MAX_BUFFERS];
    size_t size[MAX_BUFFERS];
} queue;

static void deliver_due(queue *q) {
    q->delivering = true;
    for (uint16_t *due; q->status == BCHMIN_OK && *(due = &q->parked[q->delivered % q->ring]);) {
        const size_t b = *due - 1U, job = q->delivered;
        pthread_mutex_unlock(&q->lock);
        const bool more =
            q->work->deliver(q->work->context, job, q->work->buffers[b].memory, q->size[b]);
        pthread_mutex_lock(&q->lock);
        *due = 0;
        q->busy[b] = false;
        q->delivered++;
        if (!more)
            q->status = BCHMIN_STOPPED;
        pthread_cond_broadcast(&q->freed);
    }
    q->delivering = false;
}

static void serve(queue *q, unsigned thread) {
    const ordered_jobs *work = q->work;
    const size_t first = (size_t)thread * BUFFERS_A_THREAD, end = first + BUFFERS_A_THREAD;
    pthread_mutex_lock(&q->lock);
    while (q->status == BCHMIN_OK && q->started < q->jobs && !atomic_load(work->cancelled)) {
        size_t b = first;
        while (b < end && q->busy[b])
            b++;
        if (b == end) {
            pthread_cond_wait(&q->freed, &q->lock);
            continue;
        }
        const size_t job = q->started++;
        q->busy[b] = true;
        pthread_mutex_unlock(&q->lock);
        const bool made =
            buffer_reserve(&work->buffers[b], work->buffer_bytes) &&
            work->produce(work->context, thread, job, work->buffers[b].memory, &q->size[b]);
        pthread_mutex_lock(&q->lock);
        if (!made) {
            q->status = BCHMIN_NO_MEMORY;
            pthread_cond_broadcast(&q->freed);
        }
        q->parked[job % q->ring] = (uint16_t)(b + 1);
        if (!q->delivering)
            deliver_due(q);
    }
    pthread_mutex_unlock(&q->lock);
}

bchmin_status run_in_order(const ordered_jobs *work, size_t jobs) {
    queue q;
    q.work = work;
    q.jobs = jobs;
    q.started = q.delivered = 0;
    q.ring = (size_t)BUFFERS_A_THREAD * work->threads;
    q.delivering = false;
    q.status = BCHMIN_OK;
    memset(q.parked, 0, q.ring * sizeof *q.parked);
    memset(q.busy, 0, q.ring * sizeof *q.busy);
    pthread_mutex_init(&q.lock, NULL);
    pthread_cond_init(&q.freed, NULL);
#pragma omp parallel num_threads(work->threads) if (jobs > 1)
    serve(&q, (unsigned)omp_get_thread_num());
    pthread_cond_destroy(&q.freed);
    pthread_mutex_destroy(&q.lock);
    return q.status;
}
