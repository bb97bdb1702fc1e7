/* Turns a stretch of a source's round into words, on all threads. */
#ifndef BCHMIN_ENGINE_EMIT_H
#define BCHMIN_ENGINE_EMIT_H

#include "cursor.h"
#include "engine/util/ordered.h"
#include "engine/word/encode.h"

typedef struct {
    encoder encoder;
    row_reader reader;
    unsigned threads;
    size_t job_words;
    buffer *buffers; /* BUFFERS_A_THREAD for each thread, then a scratch area for each */
} emitter;

bchmin_status emitter_init(emitter *e, const bchmin_code *code, layout as, unsigned threads,
                           bchmin_error *error);
void emitter_free(emitter *e);

/* Adds to *delivered the words that the sink took; a cancellation leaves that short. `before`
 * counts the words of the output that came earlier. */
bchmin_status emit_to_sink(const emitter *e, const stretch *s, uint64_t before, bchmin_sink sink,
                           void *user, const atomic_bool *cancelled, uint64_t *delivered,
                           bchmin_error *error);

/* Fills an array of words in a binary format, or of bchmin_compact. */
bchmin_status emit_to_memory(const emitter *e, const stretch *s, void *words, bchmin_error *error);

#endif
