/* A source makes classes of words, a round at a time. A class is a word and its translates.
 *
 * `advance` does the searching, on all threads. After it the round is a read-only list, of which
 * any thread can fetch any part. The concatenated rounds depend on the request alone, and never on
 * where one round ends, so a source may size its rounds to suit the threads. */
#ifndef BCHMIN_ENGINE_SOURCE_H
#define BCHMIN_ENGINE_SOURCE_H

#include "engine/word/support.h"
#include "request.h"
#include "work.h"

typedef struct {
    uint64_t trials, successes, duplicates;
} tally;

static inline void tally_add(tally *sum, const tally *part) {
    sum->trials += part->trials;
    sum->successes += part->successes;
    sum->duplicates += part->duplicates;
}

typedef struct source source;

struct source {
    /* Replaces the round, within a fraction of a second; it may be empty. `wanted` is a hint. */
    bchmin_status (*advance)(source *s, uint64_t wanted, bchmin_error *error);
    /* Writes rows: descriptions, or with `lists_words` the words of support.h. Padded. */
    void (*fetch)(const source *s, uint64_t first, size_t count, void *rows);
    /* Optional: the descriptions passed through a stencil, without writing them first. */
    void (*walk)(const source *s, const ff_stencil *stencil, uint64_t first, size_t count,
                 void *rows);
    /* Optional: the work that had been done when a class of this round was found. Like the classes,
     * it depends on the request alone. A source without it leaves `work` at 0. */
    uint64_t (*found_at)(const source *s, uint64_t index);
    /* Optional: the number of the find that a class of this round came from, over all rounds. It
     * may raise *after, from index + 1, past the further classes of that find. */
    uint64_t (*origin)(const source *s, uint64_t index, uint64_t *after);
    /* Frees what the source owns, but not the source. */
    void (*release)(source *s);

    bool lists_words, origins_are_orbits;
    bool split;     /* it makes only its shard's classes; else all, and the caller picks */
    bool certain;   /* it will deliver what was wanted, or `total` if that is less */
    uint64_t total; /* classes over all shards, if it knows; else 0 */

    uint64_t size; /* classes in this round */
    unsigned span; /* the dimension of their periods */
    void *rows;    /* for fetch_held, with the size of each */
    size_t row_bytes;
    bool dry;      /* no round follows */
    uint64_t work; /* done so far; no class of a later round is found at less */
    tally tally;

    /* Which translates of a class are written: `each` of them from number `first_translate` on, or
     * as many as it has. The first `fuller` classes of the whole stream give one more. The planner
     * sets these for a method's source, and a source that pools classes sets its own. */
    uint64_t first_translate, each, fuller;
};

/* An opener sets *s as soon as there is something to close, even if it then fails. */
typedef bchmin_status source_opener(const request *r, source **s, bchmin_error *error);

void source_close(source *s);

static inline uint64_t source_found_at(const source *s, uint64_t index) {
    return s->found_at ? s->found_at(s, index) : 0;
}

/* The `advance` of a source that needs no search: its one round is all its classes. */
bchmin_status advance_to_total(source *s, uint64_t wanted, bchmin_error *error);

/* The `fetch` of a source that keeps its round in `rows`, which source_close frees. */
void fetch_held(const source *s, uint64_t first, size_t count, void *rows);

/* The entry that holds an index, where entry k begins at start[k]. */
size_t entry_holding(const uint64_t *start, size_t entries, uint64_t index);

/* Fetches a source's rows as words or, with `keep`, as descriptions. */
typedef struct {
    expander expander;
    size_t row_bytes;
    size_t scratch_bytes; /* for each row */
} row_reader;

bool row_reader_init(row_reader *reader, const ff_field *f, const shape *word, bool keep);
void row_reader_read(const row_reader *reader, const source *s, uint64_t first, size_t count,
                     void *rows, void *scratch);

#endif
