#include "emit.h"

#include "engine/code/count.h"
#include "engine/word/translate.h"

#include <omp.h>

/* A job's output stays in the second-level cache, and still dwarfs the cost of a system call. */
enum { JOB_BYTES = 256 << 10, ALL_BUFFERS_BYTES = 512 << 20 };

bchmin_status emitter_init(emitter *e, const bchmin_code *code, layout as, unsigned threads,
                           bchmin_error *error) {
    TRY(encoder_init(&e->encoder, code, as, error));
    const size_t word_bytes = e->encoder.most_bytes;
    e->job_words = max_u64(JOB_BYTES / word_bytes, 1);
    if (e->job_words > 64)
        e->job_words -= e->job_words % 64;
    e->threads =
        (unsigned)min_u64(threads, ALL_BUFFERS_BYTES / (BUFFERS_A_THREAD * word_bytes) + 1);
    e->buffers = calloc((size_t)(BUFFERS_A_THREAD + 1) * e->threads, sizeof *e->buffers);
    if (!e->buffers || !row_reader_init(&e->reader, &code->field, &code->word,
                                        e->encoder.as.format == FORMAT_COMPACT))
        return OUT_OF_MEMORY(error);
    return BCHMIN_OK;
}

void emitter_free(emitter *e) {
    for (size_t k = 0; k < (size_t)(BUFFERS_A_THREAD + 1) * e->threads && e->buffers; k++)
        free(e->buffers[k].memory);
    free(e->buffers);
    expander_free(&e->reader.expander);
}

typedef struct {
    char *rows, *spare, *descriptions;
} scratch;

static bool find_scratch(const emitter *e, unsigned thread, scratch *out) {
    buffer *b = &e->buffers[(size_t)BUFFERS_A_THREAD * e->threads + thread];
    const size_t rows =
        divide_up(e->job_words * e->reader.row_bytes, FF_VECTOR) * FF_VECTOR + FF_SLACK;
    if (!buffer_reserve(b, 2 * rows + e->job_words * e->reader.scratch_bytes))
        return false;
    *out = (scratch){b->memory, (char *)b->memory + rows, (char *)b->memory + 2 * rows};
    return true;
}

static size_t words_in_job(const emitter *e, const stretch *s, size_t job) {
    return min_u64(e->job_words, s->count - job * e->job_words);
}

static void make_rows(const emitter *e, const stretch *s, size_t job, const scratch *work,
                      char *out) {
    EXPECT(s->each >= 1 && s->first_translate + s->each <=
                               count_translates(&e->encoder.code->word, s->source->span));
    const uint64_t first = s->first + job * e->job_words, first_class = first / s->each;
    size_t count = words_in_job(e, s, job);
    if (s->each == 1 && !s->first_translate) {
        row_reader_read(&e->reader, s->source, s->first_class + first, count, out,
                        work->descriptions);
        return;
    }
    row_reader_read(&e->reader, s->source, s->first_class + first_class,
                    (first + count - 1) / s->each - first_class + 1, work->spare,
                    work->descriptions);
    const bchmin_code *code = e->encoder.code;
    translator t = {&code->field, code->word, e->encoder.as.format == FORMAT_COMPACT};
    t.word.span = s->source->span;
    uint64_t translate = first % s->each;
    for (const char *row = work->spare; count; row += e->reader.row_bytes, translate = 0) {
        const size_t taken = min_u64(count, s->each - translate);
        translate_row(&t, row, s->first_translate + translate, taken, out);
        out += taken * e->reader.row_bytes;
        count -= taken;
    }
}

typedef struct {
    const emitter *emitter;
    const stretch *stretch;
    bchmin_sink sink;
    void *user;
    uint64_t before, *delivered;
} delivery;

static bool produce(void *context, unsigned thread, size_t job, void *out, size_t *size) {
    const delivery *d = context;
    const emitter *e = d->emitter;
    const size_t count = words_in_job(e, d->stretch, job);
    scratch work;
    if (!find_scratch(e, thread, &work))
        return false;
    char *rows = encodes_in_place(&e->encoder) ? out : work.rows;
    make_rows(e, d->stretch, job, &work, rows);
    *size = encode(&e->encoder, rows, count, d->before + job * e->job_words, work.spare, out);
    return true;
}

static bool deliver(void *context, size_t job, const void *bytes, size_t size) {
    const delivery *d = context;
    const size_t count = words_in_job(d->emitter, d->stretch, job);
    if (d->sink(d->user, bytes, size, count))
        return false;
    *d->delivered += count;
    return true;
}

bchmin_status emit_to_sink(const emitter *e, const stretch *s, uint64_t before, bchmin_sink sink,
                           void *user, const atomic_bool *cancelled, uint64_t *delivered,
                           bchmin_error *error) {
    const ordered_jobs work = {.produce = produce,
                               .deliver = deliver,
                               .context = &(delivery){e, s, sink, user, before, delivered},
                               .cancelled = cancelled,
                               .buffer_bytes = e->job_words * e->encoder.most_bytes,
                               .buffers = e->buffers,
                               .threads = e->threads};
    const bchmin_status status = run_in_order(&work, divide_up(s->count, e->job_words));
    if (status == BCHMIN_STOPPED)
        return FAIL(error, status, "the sink stopped the search");
    return status == BCHMIN_OK ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

/* Kernels write past the end of their rows, so a job never writes to the caller's array itself. */
static bool copy_job(const emitter *e, const stretch *s, size_t job, void *words) {
    const bchmin_code *code = e->encoder.code;
    const size_t count = words_in_job(e, s, job), first = job * e->job_words;
    scratch work;
    if (!find_scratch(e, (unsigned)omp_get_thread_num(), &work))
        return false;
    make_rows(e, s, job, &work, work.rows);
    if (e->encoder.as.format != FORMAT_COMPACT) {
        encode(&e->encoder, work.rows, count, 0, work.spare,
               (char *)words + first * e->encoder.most_bytes);
        return true;
    }
    for (size_t k = 0; k < count; k++) {
        uint64_t description[MAX_DESCRIPTION] = {0};
        ff_widen(&code->field, description, work.rows + k * e->reader.row_bytes,
                 description_size(&code->word));
        compact_from_description((bchmin_compact *)words + first + k, &code->word, description);
    }
    return true;
}

bchmin_status emit_to_memory(const emitter *e, const stretch *s, void *words, bchmin_error *error) {
    const size_t jobs = divide_up(s->count, e->job_words);
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(e->threads) reduction(+ : failures) if (jobs > 1)
    for (size_t job = 0; job < jobs; job++)
        failures += !copy_job(e, s, job, words);
    return failures ? OUT_OF_MEMORY(error) : BCHMIN_OK;
}
