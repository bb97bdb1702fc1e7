#include "jobs.h"

#include <omp.h>

/* In one round: a job for each of the most threads. */
enum { MAX_JOBS = 1024 };

/* Rounds double until each thread has this much work. Starting small spares a request for one word
 * the cost of a full round, and at this size the wait for the slowest thread is a few percent. */
#define ROUND_WORK SECONDS(0.02)

typedef struct {
    source base;
    const job_steps *steps;
    void *search;
    const ff_field *f;
    size_t weight, jobs;
    unsigned threads;
    buffer *spaces; /* one for each thread */
    job job[MAX_JOBS];
    uint64_t start[MAX_JOBS + 1], finished_at[MAX_JOBS];
} job_source;

uint64_t *job_room(job *j, size_t weight) {
    uint64_t *list = room_for_one_more(j->found, j->words, &j->capacity, weight * sizeof *list);
    if (!list)
        return NULL;
    j->found = list;
    return j->found + j->words * weight;
}

static size_t choose_jobs(job_source *self) {
    const size_t most = min_u64(max_u64(2 * self->jobs, self->threads), MAX_JOBS);
    uint64_t work = 0;
    size_t count = 0;
    for (; count < most && (count < self->threads || work < ROUND_WORK * self->threads); count++) {
        job *j = &self->job[count];
        *j = (job){.capacity = j->capacity, .found = j->found};
        if ((self->base.dry = !self->steps->next(self->search, j)))
            break;
        work += j->work;
    }
    return count;
}

uint64_t work_of_first_job(source *s) {
    const job_source *self = (const job_source *)s;
    job first = {0};
    self->steps->next(self->search, &first);
    return first.work;
}

bool run_job_of(source *s, job *j, unsigned thread) {
    const job_source *self = (const job_source *)s;
    j->space = &self->spaces[thread];
    return self->steps->run(self->search, j, thread);
}

static bchmin_status advance(source *s, uint64_t wanted, bchmin_error *error) {
    (void)wanted;
    job_source *self = (job_source *)s;
    const size_t jobs = self->jobs = choose_jobs(self);
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(self->threads) reduction(+ : failures) if (jobs > 1)
    for (size_t k = 0; k < jobs; k++)
        failures += !run_job_of(s, &self->job[k], (unsigned)omp_get_thread_num());
    if (failures)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < jobs; k++) {
        self->start[k + 1] = self->start[k] + self->job[k].words;
        self->finished_at[k] = s->work += self->job[k].work;
        tally_add(&s->tally, &self->job[k].tally);
    }
    s->size = self->start[jobs];
    return BCHMIN_OK;
}

static void fetch(const source *s, uint64_t first, size_t count, void *rows) {
    const job_source *self = (const job_source *)s;
    for (size_t k = entry_holding(self->start, self->jobs, first); count; k++) {
        const size_t taken = min_u64(count, self->start[k + 1] - first);
        if (taken)
            ff_narrow(self->f, rows, self->job[k].found + (first - self->start[k]) * self->weight,
                      taken * self->weight);
        rows = ff_at(self->f, rows, taken * self->weight);
        first += taken;
        count -= taken;
    }
}

static uint64_t found_at(const source *s, uint64_t index) {
    const job_source *self = (const job_source *)s;
    return self->finished_at[entry_holding(self->start, self->jobs, index)];
}

static void release(source *s) {
    job_source *self = (job_source *)s;
    if (self->search && self->steps->release)
        self->steps->release(self->search);
    free(self->search);
    for (size_t k = 0; k < self->threads && self->spaces; k++)
        free(self->spaces[k].memory);
    free(self->spaces);
    for (size_t k = 0; k < MAX_JOBS; k++)
        free(self->job[k].found);
}

bchmin_status jobs_open(const job_steps *steps, size_t bytes, const request *r, void **search,
                        source **s, bchmin_error *error) {
    EXPECT(r->word.extended);
    job_source *self = calloc(1, sizeof *self);
    if (!self)
        return OUT_OF_MEMORY(error);
    *s = &self->base;
    self->base = (source){.advance = advance,
                          .fetch = fetch,
                          .found_at = found_at,
                          .release = release,
                          .lists_words = true};
    self->steps = steps;
    self->f = &r->code->field;
    self->weight = r->word.weight;
    self->threads = r->threads;
    self->spaces = calloc(r->threads, sizeof *self->spaces);
    *search = self->search = allocate_zeroed(bytes);
    return *search && self->spaces ? BCHMIN_OK : OUT_OF_MEMORY(error);
}
