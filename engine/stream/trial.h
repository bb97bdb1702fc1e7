/* Constructions that turn free parameters into forms, a batch of trials at a time.
 * Both the sweeps of `enumerate` and the draws of `study` run through here. */
#ifndef BCHMIN_ENGINE_TRIAL_H
#define BCHMIN_ENGINE_TRIAL_H

#include "engine/code/code.h"

enum {
    /* Even the few lanes that pass every test then fill enough vectors to repay a call. A sweep
       numbers its sizes by batch, so this is part of its stream. */
    TRIAL_LANES = FF_MOST_KEPT,
    TRIAL_STRIDE = TRIAL_LANES + 32, /* so that batches do not fall into the same cache sets */
    TRIAL_WORK = 12,
    MAX_PARAMETERS = 4,
    MAX_CAUSES = 3,
    /* A run is this many candidates, as a power of two, that differ only in their lowest bits. It
     * is long enough to share their work, and short enough that few of them give the same form. */
    RUN_BITS = 6
};

typedef struct construction construction;

/* A construction, set up for one field. Threads share it. */
typedef struct {
    const construction *how;
    const bchmin_code *code;
    const ff_field *f;
    shape word;
    uint64_t seed;
    void *own;         /* the construction's precomputation */
    size_t lanes;      /* in a batch, at most */
    size_t scratch;    /* bytes that a batch needs beyond TRIAL_WORK batches */
    size_t parameters; /* 0 if it draws for itself, and makes no forms */
    uint8_t bits[MAX_PARAMETERS];
    /* The last `outer` parameters change only when the others have been swept. */
    size_t outer;
    bool distinct; /* no two candidates give the same form */
} trial_setup;

typedef struct {
    const trial_setup *setup;
    const ff_field *f;
    uint64_t first; /* the number of lane 0 */
    size_t n;       /* lanes still in the running */
    bool in_runs;   /* lane k of `in` is the first candidate of run k, and stands for all of it */
    void *in[MAX_PARAMETERS];
    void *form[MAX_DESCRIPTION]; /* the offset, then the pairs */
    void *work[TRIAL_WORK];      /* adjacent, so several serve as one scratch area */
    void *scratch;
    size_t bytes;                    /* of all those */
    uint16_t lane[TRIAL_LANES];      /* the lane of `in` in which each survivor began */
    uint16_t candidate[TRIAL_LANES]; /* the candidate that each lane of `in` was loaded with */
    uint64_t failures[MAX_CAUSES];
} trial_batch;

struct construction {
    unsigned pairs; /* the weight that a study uses, unless it is given one */
    /* For a sweep: about how many distinct forms it gives, and rather too few; and the work for
     * each, which need only be good enough to rank the methods. */
    double (*forms)(unsigned m, unsigned pairs);
    double form_cost;
    size_t own_bytes;
    bchmin_status (*prepare)(trial_setup *setup, bchmin_error *error);
    /* Optional, for shards: narrows the parameters so that the setup is `distinct`, if it can. At
     * least half of `forms` remain. */
    void (*narrow)(trial_setup *setup);
    /* Optional: leaves work[0] zero in the lanes whose parameters do not make a trial. */
    void (*admit)(trial_batch *batch);
    /* Drops the lanes that fail, and writes the pairs of the rest. */
    void (*run)(trial_batch *batch);
    /* Optional, after `run` in a sweep: leaves work[0] zero for each survivor whose form an earlier
     * candidate gives too. Such a sweep needs no table. */
    void (*mark_firsts)(trial_batch *batch);
    /* What a failure can be due to. A construction without causes has no study. */
    const char *causes[MAX_CAUSES];
    /* Optional: the probability of failure and the paper's bound on it, where they are known. */
    void (*theory)(const trial_setup *setup, const uint64_t *outer, double *exact, double *bound);
    bool admits_late; /* a non-trial fails or gives the zero form, so a sweep only drops those */
    bool has_runs;    /* in a sweep, through the last of MAX_PARAMETERS; needs admits_late */
    bool reaches_all; /* a full sweep gives every form of the family */
    bool lifts;       /* heavier words come by up-conversion, and the offset is part of the word */
};

bchmin_status trial_setup_init(trial_setup *setup, const construction *how, const bchmin_code *code,
                               const shape *word, uint64_t seed, bchmin_error *error);

/* One batch for each thread; NULL without memory. */
trial_batch *trial_batches_new(const trial_setup *setup, unsigned threads);
void trial_batches_free(trial_batch *batches, unsigned threads);

/* The bits of the parameters, with or without the outer ones. */
unsigned trial_bits(const trial_setup *setup, bool with_outer);

/* The values of the outer parameters at one step of their sweep. */
void trial_outer_values(const trial_setup *setup, uint64_t step, uint64_t *values);

/* Loads candidates first .. first + n - 1 of the seeded sweep, and drops those that are no trials.
 * They must not straddle a change of the outer parameters. */
void trial_load_sweep(trial_batch *batch, uint64_t first, size_t n);

/* The same for candidates with any numbers. */
void trial_load_numbers(trial_batch *batch, const uint64_t *numbers, size_t n);

/* Loads part of a sweep of the inner parameters alone, without runs, with the outer ones held at
 * `outer`. */
void trial_load_at(trial_batch *batch, const uint64_t *outer, uint64_t first, size_t n);

/* Loads independent, uniform trials, with the outer parameters held at `outer`. */
void trial_load_random(trial_batch *batch, const uint64_t *outer, uint64_t first, size_t n);

/* Keeps the lanes in which `test` is zero, or those in which it is not, and counts the others
 * under `cause`. The listed batches are compacted to match. */
void trial_keep(trial_batch *batch, const void *test, bool zero, unsigned cause,
                void *const *batches, size_t count);

#define TRIAL_KEEP(batch, test, zero, cause, ...)                                                  \
    trial_keep(batch, test, zero, cause, (void *const[]){__VA_ARGS__},                             \
               LENGTH_OF(((void *const[]){__VA_ARGS__})))

/* For constructions that are not worth a lane each: `one` maps parameters to a description, and
 * returns whether it did. Failures count under the first cause. */
void trial_run_each(trial_batch *batch, bool (*one)(const trial_setup *setup, const uint64_t *in,
                                                    uint64_t *description));

/* For `mark_firsts`, with one parameter. work[0] holds it, and the next `rivals` work batches the
 * other values that give the same form. */
void trial_mark_firsts(trial_batch *batch, size_t rivals);

/* Leaves c_i and the next count - 1 coefficients of each survivor's form in batch->scratch, with
 * TRIAL_STRIDE. The count is at most that of a key, or 2. */
void trial_coefficients(trial_batch *batch, size_t count);

/* The bytes that identify a form, and those of each survivor as a row. It drops any zero forms. */
size_t trial_key_bytes(const trial_setup *setup);
void trial_keys(trial_batch *batch, void *rows);

/* f_1(a, b) = a^2 b + a b^2. `out` must differ from both. */
void wedge_cubic(const ff_field *f, void *out, const void *a, const void *b, size_t n);

/* An element of the given order, which must divide 2^m - 1 and be 3 or 5. */
uint64_t root_of_unity(const ff_field *f, unsigned order);

#endif
