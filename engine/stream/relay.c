#include "relay.h"

/* A turn lasts as long as the leg's outlook, within these bounds. A shorter one would waste the
 * rows that were examined ahead. A longer one would be slow to notice a stall. */
#define SHORTEST_TURN SECONDS(0.002)
#define LONGEST_TURN SECONDS(0.1)

/* A leg whose estimate is right goes 8 times that without a find once in e^8, or 3,000, finds. */
enum { STALL_FACTOR = 8 };
/* Less than the first bound is not worth giving up variety for. The second is below the default
 * patience, so that a reader hands out what it holds before the relay gives up. */
#define EARLIEST_STALL SECONDS(0.05)
#define LATEST_STALL (DEFAULT_PATIENCE / 3 * 2)

/* A thread takes a chunk of about this many elements at a time, which fits the first-level cache.
 * Batches double from one chunk until each thread has BATCH_WORK, or they fill BATCH_BYTES. */
enum { CHUNK_ELEMENTS = 2048, BATCH_BYTES = 16 << 20 };
#define BATCH_WORK SECONDS(0.002)

static uint64_t outlook(const leg *l) {
    return capped_sum(l->cost, l->idle);
}

/* A leg that is past its own stalling cost has shown its estimate to be wrong, so its further work
 * counts so many times more against it. That ends after the bound, as the others may be wrong too.
 */
enum { OVERDUE_PENALTY = 3 };
#define LONGEST_PENALISED SECONDS(1)

static uint64_t standing(const leg *l) {
    const uint64_t overdue = l->idle - min_u64(l->idle, stalling_cost(l->cost));
    return capped_sum(outlook(l), OVERDUE_PENALTY * min_u64(overdue, LONGEST_PENALISED));
}

static void start_turn(relay *r) {
    const uint64_t length = min_u64(max_u64(outlook(r->running), SHORTEST_TURN), LONGEST_TURN);
    r->turn_end = r->running->clock + length;
}

static void choose_leg(relay *r) {
    leg *best = NULL;
    for (leg *l = r->leg; l < r->leg + r->legs; l++)
        if (!l->ended && (!best || standing(l) < standing(best)))
            best = l;
    if (best != r->running)
        r->batch_at = r->batch_rows = 0;
    if ((r->running = best))
        start_turn(r);
}

static void run_clock_to(relay *r, uint64_t time) {
    leg *l = r->running;
    EXPECT(time >= l->clock);
    l->idle += time - l->clock;
    r->idle += time - l->clock;
    r->clock += time - l->clock;
    l->clock = time;
}

/* ---- Examining rows ahead ---- */

/* A chunk holds these arrays, with an entry for each row. */
typedef struct {
    char *rows, *scratch, *results;
    uint64_t *found_at;
    bool *useful;
} chunk;

static char *take_array(char **next, size_t bytes) {
    char *array = *next;
    *next += divide_up(bytes, FF_VECTOR) * FF_VECTOR + FF_SLACK;
    return array;
}

static chunk chunk_at(const relay *r, size_t index) {
    char *next = (char *)r->batch.memory + index * r->chunk_bytes;
    chunk c;
    c.rows = take_array(&next, r->chunk_rows * r->row_reader.row_bytes);
    c.scratch = take_array(&next, r->chunk_rows * r->row_reader.scratch_bytes);
    c.results = take_array(&next, r->chunk_rows * r->examiner.result_bytes);
    c.found_at = (uint64_t *)take_array(&next, r->chunk_rows * sizeof *c.found_at);
    c.useful = (bool *)take_array(&next, r->chunk_rows * sizeof *c.useful);
    EXPECT(next <= (char *)r->batch.memory + (index + 1) * r->chunk_bytes);
    return c;
}

static size_t chunk_bytes(const relay *r) {
    const size_t each_row = r->row_reader.row_bytes + r->row_reader.scratch_bytes +
                            r->examiner.result_bytes + sizeof(uint64_t) + sizeof(bool);
    const size_t arrays = sizeof(chunk) / sizeof(void *);
    return divide_up(r->chunk_rows * each_row, FF_VECTOR) * FF_VECTOR +
           arrays * (FF_VECTOR + FF_SLACK);
}

/* Given times[0] and times[last]. Times never fall, and come in long runs, so few are looked up. */
static void fill_times_between(const source *s, uint64_t first, size_t last, uint64_t *times) {
    if (last < 2 || times[0] == times[last]) {
        for (size_t k = 1; k < last; k++)
            times[k] = times[0];
        return;
    }
    const size_t middle = last / 2;
    times[middle] = source_found_at(s, first + middle);
    fill_times_between(s, first, middle, times);
    fill_times_between(s, first + middle, last - middle, times + middle);
}

static void examine_chunk(const relay *r, size_t index) {
    const leg *l = r->running;
    const examiner *how = &r->examiner;
    const chunk c = chunk_at(r, index);
    const uint64_t first = l->at + index * r->chunk_rows;
    const size_t count = min_u64(r->chunk_rows, r->batch_rows - index * r->chunk_rows);
    c.found_at[0] = source_found_at(l->source, first);
    c.found_at[count - 1] = source_found_at(l->source, first + count - 1);
    fill_times_between(l->source, first, count - 1, c.found_at);
    row_reader_read(&r->row_reader, l->source, first, count, c.rows, c.scratch);
    for (size_t k = 0; k < count; k++)
        c.useful[k] = how->examine(how->reader, l, c.rows + k * r->row_reader.row_bytes,
                                   c.results + k * how->result_bytes);
}

static bchmin_status examine_batch(relay *r, bchmin_error *error) {
    leg *l = r->running;
    const unsigned threads = r->classes.threads;
    const uint64_t worthwhile = BATCH_WORK / (r->chunk_rows * r->examiner.row_cost) + 1;
    const size_t most = min_u64(worthwhile * threads, BATCH_BYTES / r->chunk_bytes + 1);
    l->batch_chunks = min_u64(max_u64(2 * l->batch_chunks, 1), most);
    r->batch_rows = min_u64(l->batch_chunks * r->chunk_rows, l->source->size - l->at);
    r->batch_at = 0;
    const size_t chunks = divide_up(r->batch_rows, r->chunk_rows);
    if (!buffer_reserve(&r->batch, chunks * r->chunk_bytes))
        return OUT_OF_MEMORY(error);
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (chunks > 1)
    for (size_t k = 0; k < chunks; k++)
        examine_chunk(r, k);
    return BCHMIN_OK;
}

/* ---- Steps ---- */

/* The time on a leg's clock when it has searched so far, and had so many rows examined. */
static uint64_t time_at(const relay *r, uint64_t searched, uint64_t rows) {
    return searched + rows * r->examiner.row_cost;
}

static void end_turn(relay *r) {
    run_clock_to(r, r->turn_end);
    choose_leg(r);
}

/* Goes through the present chunk up to a useful row, or to the end of the turn. */
static bool step_in_chunk(relay *r, relay_step *step) {
    leg *l = r->running;
    const chunk c = chunk_at(r, r->batch_at / r->chunk_rows);
    for (size_t k = r->batch_at % r->chunk_rows; k < r->chunk_rows && r->batch_at < r->batch_rows;
         k++) {
        const uint64_t time = time_at(r, c.found_at[k], l->rows + 1);
        if (time > r->turn_end) {
            end_turn(r);
            return true;
        }
        r->batch_at++, l->at++, l->rows++;
        if (c.useful[k]) {
            run_clock_to(r, time);
            step->row = c.rows + k * r->row_reader.row_bytes;
            step->result = c.results + k * r->examiner.result_bytes;
            return true;
        }
    }
    return false;
}

static bchmin_status open_running(relay *r, bchmin_error *error) {
    leg *l = r->running;
    EXPECT(l != NULL);
    return l->source ? BCHMIN_OK : l->open(l, &r->classes, &l->source, error);
}

bchmin_status relay_next(relay *r, relay_step *step, bchmin_error *error) {
    EXPECT(!relay_is_over(r));
    *step = (relay_step){0};
    TRY(open_running(r, error));
    leg *l = r->running;
    source *s = l->source;
    while (r->batch_at < r->batch_rows)
        if (step_in_chunk(r, step))
            return BCHMIN_OK;
    if (l->at < s->size) {
        step->busy = true;
        return examine_batch(r, error);
    }
    /* No later row can come before this time, so the turn ends here whatever they turn out to be.
     */
    const uint64_t reached = time_at(r, s->work, l->rows);
    if (reached > r->turn_end) {
        end_turn(r);
    } else if (s->dry) {
        run_clock_to(r, max_u64(reached, l->clock));
        l->ended = true;
        r->complete |= l->finds_all;
        choose_leg(r);
    } else {
        step->busy = true;
        l->at = s->size = 0;
        return s->advance(s, max_u64(l->rows, r->chunk_rows), error);
    }
    return BCHMIN_OK;
}

void relay_credit(relay *r) {
    if (!r->finder)
        r->first_find = r->clock;
    r->finder = r->running;
    r->idle = r->running->idle = 0;
    start_turn(r);
}

bool relay_gave_up(const relay *r) {
    return !r->complete && r->running &&
           (r->idle > r->patience || r->running->cost > r->dearest_cost ||
            (r->afterwards && r->finder && r->clock - r->first_find > r->afterwards));
}

bool relay_is_over(const relay *r) {
    return r->complete || !r->running || relay_gave_up(r);
}

uint64_t stalling_cost(uint64_t best_cost) {
    return min_u64(max_u64(capped_product(STALL_FACTOR, best_cost), EARLIEST_STALL), LATEST_STALL);
}

bool relay_has_stalled(const relay *r) {
    return r->complete || !r->running ||
           max_u64(r->idle, r->running->cost) > stalling_cost(r->leg[0].cost);
}

tally relay_tally(const relay *r) {
    tally sum = {0};
    for (const leg *l = r->leg; l < r->leg + r->legs; l++)
        if (l->source)
            tally_add(&sum, &l->source->tally);
    return sum;
}

bchmin_status relay_start(relay *r, examiner how, bchmin_error *error) {
    EXPECT(r->legs >= 1 && r->classes.word.extended && how.row_cost >= 1);
    r->examiner = how;
    if (!row_reader_init(&r->row_reader, &r->classes.code->field, &r->classes.word, false))
        return OUT_OF_MEMORY(error);
    r->chunk_rows = divide_up(CHUNK_ELEMENTS, r->classes.word.weight);
    r->chunk_bytes = chunk_bytes(r);
    choose_leg(r);
    return open_running(r, error);
}

void relay_close(relay *r) {
    for (leg *l = r->leg; l < r->leg + r->legs; l++)
        source_close(l->source);
    expander_free(&r->row_reader.expander);
    free(r->batch.memory);
    *r = (relay){0};
}
