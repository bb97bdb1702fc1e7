/* A relay lets several methods take turns at one request. Each method is a leg.
 *
 * The relay hands the legs' rows to a reader, which tells it whenever a row gave something new. A
 * leg keeps the turn while that goes on. Otherwise the turn passes to the leg with the best
 * outlook: its estimated cost, plus the work that it has done since its last find. So a leg whose
 * estimate was too hopeful soon shares its time with the next, and sooner if it is far past that
 * estimate. One that runs dry drops out.
 *
 * Turns are measured in work. Every row has a fixed time on its leg's clock, and a turn ends at a
 * fixed time too. So the rows, and the state of the relay between them, depend on the request
 * alone, although a source may have run far ahead on many threads. */
#ifndef BCHMIN_STREAM_RELAY_H
#define BCHMIN_STREAM_RELAY_H

#include "source.h"

enum { MAX_LEGS = 12 };

typedef struct leg leg;

struct leg {
    /* Set by the planner. */
    const char *name;
    uint64_t cost;       /* the estimated work for each find */
    bool finds_all;      /* once it runs dry, no word is left that the reader has not had */
    double miss;         /* but for this chance of missing any one orbit */
    bool in_place;       /* its words lie in the shortened code as they come */
    bool sampled;        /* it has so many classes that one candidate from each will do */
    const void *context; /* for `open` */
    bchmin_status (*open)(const leg *l, const request *classes, source **s, bchmin_error *error);

    source *source;       /* NULL until its first turn */
    uint64_t at;          /* the next row of the source's round */
    uint64_t rows;        /* how many have been read */
    uint64_t clock, idle; /* its work in all, and since its last find */
    size_t batch_chunks;
    bool ended;
};

/* The part of reading a row that can be done on any thread. */
typedef struct {
    /* Fills `result`. Returns false if the row is of no use; the reader then never sees it. */
    bool (*examine)(const void *reader, const leg *from, const void *row, void *result);
    const void *reader;
    size_t result_bytes;
    uint64_t row_cost; /* the work that this takes */
} examiner;

typedef struct {
    /* Set by the planner. The three limits can end the stream of rows, but never change it. */
    request classes;
    leg leg[MAX_LEGS]; /* the cheapest first */
    size_t legs;
    uint64_t patience;     /* it gives up after this much work without a find */
    uint64_t dearest_cost; /* or if the turn comes to a leg that is estimated at more */
    uint64_t afterwards;   /* or, unless this is 0, after so much work from its first find on */

    examiner examiner;
    row_reader row_reader;
    leg *running;      /* NULL once every leg has ended */
    const leg *finder; /* of the latest find; NULL before the first */
    bool complete;     /* a leg that finds all has ended */
    uint64_t turn_end; /* on the running leg's clock */
    uint64_t clock, idle, first_find;

    /* The rows that have been examined ahead, in chunks. */
    buffer batch;
    size_t chunk_rows, chunk_bytes, batch_rows, batch_at;
} relay;

/* Opens the first leg. Call relay_close even after a failure. */
bchmin_status relay_start(relay *r, examiner how, bchmin_error *error);
void relay_close(relay *r);

typedef struct {
    /* It has done a piece of searching, and its state is as it was. How often that happens depends
     * on the threads, so the reader may return to its caller, but must decide nothing by it. */
    bool busy;
    const void *row, *result; /* NULL if it is busy, or if a turn has ended */
} relay_step;

/* Requires that the relay is not over. */
bchmin_status relay_next(relay *r, relay_step *step, bchmin_error *error);

/* The latest row gave something new. */
void relay_credit(relay *r);

/* Whether it has ended or given up, and which of the two. */
bool relay_is_over(const relay *r);
bool relay_gave_up(const relay *r);

/* Whether the next find looks much dearer than the best leg promised. A reader that can make more
 * words from those it has should then do so. This is true before the relay gives up by default. */
bool relay_has_stalled(const relay *r);

/* The cost at which that happens, given the best leg's. */
uint64_t stalling_cost(uint64_t best_cost);

tally relay_tally(const relay *r);

/* The default for `patience`, for each thread. */
#define DEFAULT_PATIENCE SECONDS(30)

#endif
