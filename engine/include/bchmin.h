/* bchmin: minimum-weight codewords of binary BCH codes.
 *
 * An element of GF(2^m) is an integer whose bit k is its coefficient of x^k, and a word is the set
 * of elements at which it is 1. An even distance names the extended code, an odd one the plain.
 * The option `even` names the plain code's words of even weight instead.
 * docs/glossary.md defines the other terms.
 *
 * Conventions
 * - No function prints, exits or aborts on its input. One that can fail returns a status and,
 * unless `error` is NULL, leaves a one-line message there. Other pointers must not be NULL unless
 * it says so. A task writes to stdout only if it is given the path "-".
 * - A failed allocation of the library's own is a status too. But GMP and the OpenMP runtime print
 * a message and end the process if the system refuses them memory or a thread.
 * - Handles share nothing, so any number can work at once. A bchmin_code may be used by several
 *   threads; any other handle by one at a time. The *_free functions accept NULL.
 * - Later releases add options, functions and enumerators, and leave these as they are. */
#ifndef BCHMIN_H
#define BCHMIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BCHMIN_API __attribute__((visibility("default")))

/* The heaviest word that is ever listed element by element. Compact words have no limit. */
#define BCHMIN_MAX_EXPANDED ((uint64_t)1 << 22)
/* The longest code that is ever written bit by bit. */
#define BCHMIN_MAX_BITS ((uint64_t)1 << 24)

typedef enum {
    BCHMIN_OK = 0,
    BCHMIN_BAD_WORD = 1,    /* not a minimum-weight word of the code */
    BCHMIN_BAD_REQUEST = 2, /* nothing was done */
    BCHMIN_INCOMPLETE = 3,  /* ran dry or reached a limit; what was delivered is valid */
    BCHMIN_NO_MEMORY = 4,
    BCHMIN_STOPPED = 5, /* by a callback or a cancellation */
    BCHMIN_WRITE_FAILED = 6,
    BCHMIN_PIPE_CLOSED = 7 /* nobody reads the output any more */
} bchmin_status;

typedef struct {
    char message[512];
} bchmin_error;

BCHMIN_API const char *bchmin_version(void);

/* Rises with any release in which some request gives other words than before. */
BCHMIN_API unsigned bchmin_stream_version(void);

/* Call it before fork() if the child will use the library. It ends the calling thread's idle OpenMP
 * threads, for which a child would wait for ever. They start again when they are needed. */
BCHMIN_API void bchmin_before_fork(void);

/* ---- Options ----------------------------------------------------------------------------------
 *
 * Names and values are those of the command line, without dashes in front. Switches take 0 or 1.
 *
 *   the code   m poly d t i s length data-bytes code genpoly even kernel
 *   a search   n all method translates orbits weight lightest seed threads shard memory time-limit
 *              format values order
 *              skip (leave out so many words at the start, to resume a run)
 *              rank (r/R: do part r of this shard, as one of R processes does under MPI)
 *   verifying  weight (of the words, if they are heavier than d) no-repeats memory threads
 *   a census   weight miss orbits estimate precision confidence seed threads shard rank memory
 *              time-limit
 *   a study    method trials exhaustive distinct seed threads shard rank memory
 *   vectors    kind zeros touch n lightest method seed threads time-limit
 *   a tester   the same, with n of each kind; by default, 200 of all
 *   reading    input-format input-values order one-based reversed header index
 *   tasks      resume any-weight generator direction (up or down) steps subspace keep-subspaces
 *              swap-bits fields (the m of a study, such as 6:64:2)
 *
 * A constructor copies what it needs, so options can be changed or freed afterwards. */
typedef struct bchmin_options bchmin_options;

/* NULL if there is no memory. */
BCHMIN_API bchmin_options *bchmin_options_new(void);
BCHMIN_API bchmin_options *bchmin_options_copy(const bchmin_options *options);
BCHMIN_API void bchmin_options_free(bchmin_options *options);
/* A NULL value takes the option back to its default. */
BCHMIN_API bchmin_status bchmin_options_set(bchmin_options *options, const char *name,
                                            const char *value, bchmin_error *error);
BCHMIN_API bchmin_status bchmin_options_set_number(bchmin_options *options, const char *name,
                                                   uint64_t value, bchmin_error *error);

/* ---- What is available ------------------------------------------------------------------------*/

typedef enum {
    BCHMIN_METHODS,
    BCHMIN_KERNELS, /* those that run on this CPU, fastest first */
    BCHMIN_CODES,
    BCHMIN_POLYNOMIALS, /* well-known ones, in hex */
    BCHMIN_STUDIES      /* the methods that have a success probability */
} bchmin_list;

/* The name of an entry, or NULL past the last. `summary` may be NULL. Both strings are static. */
BCHMIN_API const char *bchmin_list_entry(bchmin_list list, size_t index, const char **summary);

/* The even distances of the family, ascending; 0 past the last. Each is d(m, s, i), except that
 * the last is 2^(m-1), for which i is 0. */
BCHMIN_API uint64_t bchmin_distance_at(unsigned m, size_t index, unsigned *i, unsigned *s);

/* The even designed distance of the next smaller code of length 2^m, from 4 up to 2^(m-1); 0 past
 * the last. Start with d = 0. */
BCHMIN_API uint64_t bchmin_next_distance(unsigned m, uint64_t d);

/* Whether a method can make words of weight d over GF(2^m). */
BCHMIN_API int bchmin_method_applies(const char *method, unsigned m, uint64_t d);

/* Whether a method looks for its words, and so may find none, instead of constructing them. */
BCHMIN_API int bchmin_method_searches(const char *method);

/* The name of a cause for which a method's trial can fail; NULL past the last. */
BCHMIN_API const char *bchmin_method_cause(const char *method, size_t index);

/* ---- Codes and single words -------------------------------------------------------------------*/

typedef struct bchmin_code bchmin_code;

typedef enum {
    BCHMIN_M,
    BCHMIN_DISTANCE,      /* 0 if the options named a field only */
    BCHMIN_WEIGHT,        /* of the words: the distance, unless `lightest` or `weight` raised it */
    BCHMIN_LENGTH,        /* positions, without the extension bit */
    BCHMIN_ELEMENT_BYTES, /* 2, 4 or 8: the size of an element in a raw word */
    BCHMIN_CHECK_BITS,    /* the degree of the generator polynomial; 0 if d is past the limit */
    BCHMIN_SWAP_BITS,     /* 1 for a preset that puts the low bit of each byte first */
    BCHMIN_EXTENDED,      /* 1 if the words have an extension bit */
    BCHMIN_EVEN           /* 1 for the even-weight subcode: an even distance, and no such bit */
} bchmin_property;

BCHMIN_API bchmin_status bchmin_code_new(const bchmin_options *options, bchmin_code **code,
                                         bchmin_error *error);
BCHMIN_API void bchmin_code_free(bchmin_code *code);
BCHMIN_API uint64_t bchmin_code_get(const bchmin_code *code, bchmin_property property);
/* In hex, with the leading term. */
BCHMIN_API const char *bchmin_code_polynomial(const bchmin_code *code);
BCHMIN_API const char *bchmin_code_kernel(const bchmin_code *code);
/* Such as "shortened BCH(250, 202), t = 6, poly 0x11d". */
#define BCHMIN_NAME_BYTES 192
BCHMIN_API void bchmin_code_name(const bchmin_code *code, char name[BCHMIN_NAME_BYTES]);
/* The generator polynomial in hex, with 0x; an extended code has that of the plain one. It takes
 * BCHMIN_CHECK_BITS / 4 + 4 bytes, and needs a primitive polynomial and at most 2^18 check bits. */
BCHMIN_API bchmin_status bchmin_code_generator(const bchmin_code *code, char *hex, size_t capacity,
                                               bchmin_error *error);
/* Where a preset's hardware stores its bytes otherwise than Linux's lib/bch.c does; or empty. */
BCHMIN_API const char *bchmin_code_layout(const bchmin_code *code);
/* One line if the options could well have meant another code, and else empty. */
BCHMIN_API const char *bchmin_code_warning(const bchmin_code *code);

/* Gets `words` whole words, in order, from one thread at a time. For a report it gets text, and
 * `words` is 0. Anything but 0 stops the work, which then cannot go on. */
typedef int (*bchmin_sink)(void *user, const void *bytes, size_t size, size_t words);

/* Gives the sink what `bchmin info` prints. The format is "table" or "json". */
BCHMIN_API bchmin_status bchmin_code_report(const bchmin_code *code, const char *format,
                                            bchmin_sink sink, void *user, bchmin_error *error);

/* Convert in place. Position j is x^j, and 2^m - 1 is the extension bit, the element 0.
 * Both need m <= 32 and a primitive polynomial; a value out of range is BCHMIN_BAD_WORD. */
BCHMIN_API bchmin_status bchmin_to_positions(const bchmin_code *code, uint64_t *values,
                                             size_t count, bchmin_error *error);
BCHMIN_API bchmin_status bchmin_to_elements(const bchmin_code *code, uint64_t *values, size_t count,
                                            bchmin_error *error);

typedef struct {
    char words[400]; /* in decimal */
    char classes[400];
    int is_total;       /* whether the code is known to have no other word of this weight */
    char evidence[160]; /* why, or why not */
} bchmin_count;

/* The size of the family: its words, and its classes of translates. Both are 0 at a distance
 * outside the family; a census counts the code's words there. */
BCHMIN_API bchmin_status bchmin_code_count(const bchmin_code *code, bchmin_count *count,
                                           bchmin_error *error);

/* BCHMIN_OK, or BCHMIN_BAD_WORD with the first thing that is wrong. Any order of elements. */
BCHMIN_API bchmin_status bchmin_check(const bchmin_code *code, const uint64_t *word, size_t weight,
                                      bchmin_error *error);

/* The same for a codeword of any weight from 0 to BCHMIN_MAX_EXPANDED, such as an encoder gives. */
BCHMIN_API bchmin_status bchmin_check_codeword(const bchmin_code *code, const uint64_t *word,
                                               size_t weight, bchmin_error *error);

/* For a valid word of weight 5 or 6: whether its affine orbit spans the code. */
BCHMIN_API bchmin_status bchmin_is_generator(const bchmin_code *code, const uint64_t *word,
                                             size_t weight, int *spans, bchmin_error *error);

/* The set offset + { sum of x_k q[2k] + y_k q[2k+1] : sum of x_k y_k = 1 } + span(span), or just
 * offset + span(span) if there is no quadric. For a plain code it holds 0, which is left out. */
typedef struct {
    uint64_t offset;
    size_t quadric_size, span_size;
    uint64_t quadric[64], span[64];
} bchmin_compact;

/* Takes a time that depends on m and not on the weight. */
BCHMIN_API bchmin_status bchmin_check_compact(const bchmin_code *code, const bchmin_compact *word,
                                              bchmin_error *error);

/* Lists the BCHMIN_WEIGHT elements of a valid compact word, in ascending order. */
BCHMIN_API bchmin_status bchmin_expand(const bchmin_code *code, const bchmin_compact *word,
                                       uint64_t *elements, size_t capacity, bchmin_error *error);

/* The paper's description of the extended word as X + span(B): B is word->span, and this lists X.
 * It always sets *size, so a call with no capacity finds out how much is needed. */
BCHMIN_API bchmin_status bchmin_paper_set(const bchmin_code *code, const bchmin_compact *word,
                                          uint64_t *x, size_t capacity, uint64_t *size,
                                          bchmin_error *error);

/* The compact form of a listed word. BCHMIN_INCOMPLETE if it has none. */
BCHMIN_API bchmin_status bchmin_describe(const bchmin_code *code, const uint64_t *word,
                                         size_t weight, bchmin_compact *compact,
                                         bchmin_error *error);

/* One of the two conversion theorems, through the annihilator A of a subspace V. Down takes a word
 * S to A(S), and needs S to be a union of cosets of V. Up takes S to its preimage under A, and
 * needs S, or a translate, to lie in the image of A. With the same V they undo each other. */
typedef struct {
    int up;
    unsigned dimension; /* of V: the extended word's weight changes by 2^dimension */
    int given;          /* whether `basis` is V; if not, a V is found and left there */
    uint64_t basis[64];
} bchmin_conversion;

/* The distance of the converted words. */
BCHMIN_API bchmin_status bchmin_converted_distance(const bchmin_code *code,
                                                   const bchmin_conversion *conversion,
                                                   uint64_t *distance, bchmin_error *error);
/* `out` takes that many elements, in ascending order. BCHMIN_INCOMPLETE if no V serves. */
BCHMIN_API bchmin_status bchmin_convert(const bchmin_code *code, bchmin_conversion *conversion,
                                        const uint64_t *word, size_t weight, uint64_t *out,
                                        size_t capacity, bchmin_error *error);
BCHMIN_API bchmin_status bchmin_convert_compact(const bchmin_code *code,
                                                bchmin_conversion *conversion, bchmin_compact *word,
                                                bchmin_error *error);

/* ---- Searching --------------------------------------------------------------------------------
 *
 * The words depend on the options alone, and not on threads, kernel or machine. */
typedef struct bchmin_search bchmin_search;

typedef enum {
    BCHMIN_WORDS,   /* delivered so far, counting those that `skip` left out */
    BCHMIN_PLANNED, /* how many there will be if all goes well; 0 if that is not known */
    BCHMIN_CERTAIN, /* 1 if only a cancellation or a failure can keep it from that many */
    BCHMIN_FINISHED,
    BCHMIN_TRIALS,
    BCHMIN_SUCCESSES,
    BCHMIN_DUPLICATES,
    BCHMIN_THREADS,
    BCHMIN_EXHAUSTED, /* 1 if it fell short because its methods have no more words */
    BCHMIN_SHARD,     /* K and N of the option `shard` */
    BCHMIN_SHARDS,
    /* The orbits that the words came from. This may take 0.02 s and a sixteenth of the search's
     * time. It is 0 where it would take longer, as for many words of the family. */
    BCHMIN_ORBITS,
    BCHMIN_BAD /* words that a task found not to be of the code */
} bchmin_statistic;

/* Called several times a second on the thread that runs the search. Anything but 0 stops it. */
typedef int (*bchmin_progress)(void *user, const bchmin_search *search);

/* With `lightest` this settles the weight, and may search for some seconds to do so. If it fails,
 * it may take a second or two to try out the advice in its message. `time-limit` bounds both. */
BCHMIN_API bchmin_status bchmin_search_new(const bchmin_options *options, bchmin_search **search,
                                           bchmin_error *error);
BCHMIN_API void bchmin_search_free(bchmin_search *search);
BCHMIN_API const bchmin_code *bchmin_search_code(const bchmin_search *search);
/* The method at work; never "auto". It changes if another has to take over. The string is static.
 */
BCHMIN_API const char *bchmin_search_method(const bchmin_search *search);
/* What the user should know even if the search succeeds, such as that `all` may leave out some of
 * the code's words. It is one line, or empty. */
BCHMIN_API const char *bchmin_search_remark(const bchmin_search *search);
/* Everything that decides the words, as one line: equal lines mean equal output. */
BCHMIN_API const char *bchmin_search_identity(const bchmin_search *search);
BCHMIN_API uint64_t bchmin_search_get(const bchmin_search *search, bchmin_statistic statistic);

/* Delivers all the words. The default format is raw, and no format has a file header here.
 * `progress` may be NULL. */
BCHMIN_API bchmin_status bchmin_search_run(bchmin_search *search, bchmin_sink sink,
                                           bchmin_progress progress, void *user,
                                           bchmin_error *error);

/* The same as an iterator: fills `words` with up to `capacity` raw words of the option `values`,
 * or with that many bchmin_compact if the format is compact. It returns within a fraction of a
 * second, perhaps with fewer or none, so loop until BCHMIN_FINISHED. *count is valid whatever the
 * status. */
BCHMIN_API bchmin_status bchmin_search_read(bchmin_search *search, void *words, size_t capacity,
                                            size_t *count, bchmin_error *error);

/* Safe from any thread and from a signal handler. The search stops after a whole word. */
BCHMIN_API void bchmin_search_cancel(bchmin_search *search);

/* Writes the caller's words as a search with the same `format`, `values` and `order` would. A word
 * is either BCHMIN_WEIGHT elements in `word`, or `compact`; the other is NULL. */
typedef struct bchmin_writer bchmin_writer;

BCHMIN_API bchmin_status bchmin_writer_new(const bchmin_options *options, bchmin_writer **writer,
                                           bchmin_error *error);
BCHMIN_API void bchmin_writer_free(bchmin_writer *writer);
BCHMIN_API const bchmin_code *bchmin_writer_code(const bchmin_writer *writer);
BCHMIN_API bchmin_status bchmin_writer_put(bchmin_writer *writer, const uint64_t *word,
                                           const bchmin_compact *compact, bchmin_sink sink,
                                           void *user, bchmin_error *error);

/* ---- The census -------------------------------------------------------------------------------
 *
 * How many words a code has at its true minimum weight, or at the option `weight`. It finds their
 * orbits under the maps x -> a x^(2^k) + b. */
typedef struct bchmin_census bchmin_census;

/* Owned by the library, and valid until the next call. Later releases may add members. */
typedef struct {
    uint64_t weight;
    /* "exact": by a formula or an exhaustive search.
     * "probable": every orbit is there, but for the chance `miss` for each one.
     * "estimate": the total lies from `low` to `high`, at the option `confidence`.
     * "partial": a lower bound, since the census is not finished, or is one shard of several. */
    const char *status;
    const char *words, *classes, *low, *high; /* in decimal, or empty where unknown */
    const char *evidence;                     /* one line on how it is known */
    uint64_t orbits;                          /* that hold those words, if `has_orbits` */
    int has_orbits;
    double miss;           /* NaN unless it is "probable" */
    double seconds_left;   /* for this weight, by a model; it may be infinite */
    const char *time_left; /* the same, such as "3.5 hours" */
} bchmin_census_result;

BCHMIN_API bchmin_status bchmin_census_new(const bchmin_options *options, bchmin_census **census,
                                           bchmin_error *error);
BCHMIN_API void bchmin_census_free(bchmin_census *census);
BCHMIN_API const bchmin_code *bchmin_census_code(const bchmin_census *census);
/* Works for a fraction of a second. Loop until BCHMIN_FINISHED. BCHMIN_INCOMPLETE means that it has
 * reached a limit, or would take over five minutes and has no `time-limit`, or that its search has
 * ended with another count than a formula gives. Its result still holds.
 */
BCHMIN_API bchmin_status bchmin_census_step(bchmin_census *census, bchmin_error *error);
/* BCHMIN_TRIALS of BCHMIN_PLANNED jobs are done at this weight. BCHMIN_ORBITS have been found. */
BCHMIN_API uint64_t bchmin_census_get(const bchmin_census *census, bchmin_statistic statistic);
BCHMIN_API const bchmin_census_result *bchmin_census_result_of(bchmin_census *census);

/* Writes the ascending elements of an orbit's canonical word, and returns the order of its
 * stabiliser; 0 past the last orbit. The word is one of the extended code of full length, so it has
 * the result's weight, made even. */
BCHMIN_API uint64_t bchmin_census_orbit(const bchmin_census *census, size_t index, uint64_t *word);

/* How far a census has come. With its orbits' words, that is all it needs to go on. */
typedef struct {
    uint64_t weight, shard, shards;
    uint64_t jobs, trials, finds, squares;
    size_t orbits;
    const uint64_t *words; /* end to end; saving leaves this to the caller */
} bchmin_census_part;

/* Everything but the shard that decides the jobs, as one line. Parts must agree in it. */
BCHMIN_API const char *bchmin_census_identity(const bchmin_census *census);
BCHMIN_API void bchmin_census_save(const bchmin_census *census, bchmin_census_part *part);
/* Gives a new census the work of earlier ones: its own part, to resume, or all the parts that it
 * was split into, in order, to merge. It checks every word. Go on with bchmin_census_step. */
BCHMIN_API bchmin_status bchmin_census_restore(bchmin_census *census,
                                               const bchmin_census_part *parts, size_t count,
                                               bchmin_error *error);

/* ---- Verifying in bulk ------------------------------------------------------------------------*/

typedef struct bchmin_verifier bchmin_verifier;

/* A verdict is one of these, or else the label of the earlier word that this one repeats. */
#define BCHMIN_VALID ((uint64_t)0)
#define BCHMIN_INVALID UINT64_MAX

BCHMIN_API bchmin_status bchmin_verifier_new(const bchmin_options *options,
                                             bchmin_verifier **verifier, bchmin_error *error);
BCHMIN_API void bchmin_verifier_free(bchmin_verifier *verifier);
BCHMIN_API const bchmin_code *bchmin_verifier_code(const bchmin_verifier *verifier);

/* Gives a verdict on each of `count` raw words; bchmin_check explains a bad one. Labels are the
 * caller's, such as line numbers, from 1. With NULL, words are numbered from 1 across calls.
 * A verifier takes either raw words or compact ones.
 *
 * Once the table of repeats has used up `memory`, the status is BCHMIN_INCOMPLETE. Every word
 * still gets a verdict, but one that repeats a word outside the table counts as valid. */
BCHMIN_API bchmin_status bchmin_verifier_add(bchmin_verifier *verifier, const void *words,
                                             size_t count, const uint64_t *labels,
                                             uint64_t *verdicts, bchmin_error *error);
BCHMIN_API bchmin_status bchmin_verifier_add_compact(bchmin_verifier *verifier,
                                                     const bchmin_compact *words, size_t count,
                                                     const uint64_t *labels, uint64_t *verdicts,
                                                     bchmin_error *error);

/* For words that you can give again, as from a file. The table then takes 14 bytes a word, and one
 * that does not fit `memory` is worked through in slices. Call this before the first word, with
 * about how many there are, or 0. Then give all the words, and end the pass. While that sets
 * *again, give the same words with the same labels once more. A bad word gets its verdict in the
 * first pass, and a repeat in one later pass. In any other pass they count as valid.
 *
 * If that would take over 256 slices, one last pass works as it does without this call. */
BCHMIN_API bchmin_status bchmin_verifier_use_passes(bchmin_verifier *verifier, uint64_t expected,
                                                    bchmin_error *error);
BCHMIN_API bchmin_status bchmin_verifier_end_pass(bchmin_verifier *verifier, int *again,
                                                  bchmin_error *error);

/* ---- Success probabilities --------------------------------------------------------------------*/

typedef struct bchmin_study bchmin_study;

BCHMIN_API bchmin_status bchmin_study_new(const bchmin_options *options, bchmin_study **study,
                                          bchmin_error *error);
BCHMIN_API void bchmin_study_free(bchmin_study *study);
BCHMIN_API const bchmin_code *bchmin_study_code(const bchmin_study *study);
/* Everything but the shard that decides the counts, as one line. */
BCHMIN_API const char *bchmin_study_identity(const bchmin_study *study);
/* Works for a fraction of a second. Loop until BCHMIN_FINISHED. */
BCHMIN_API bchmin_status bchmin_study_step(bchmin_study *study, bchmin_error *error);
/* BCHMIN_WORDS is the number of distinct forms, with `distinct`. BCHMIN_PLANNED is candidates. */
BCHMIN_API uint64_t bchmin_study_get(const bchmin_study *study, bchmin_statistic statistic);
/* The name of a cause of failure and how often it occurred; NULL past the last. */
BCHMIN_API const char *bchmin_study_cause(const bchmin_study *study, size_t index, uint64_t *count);
/* The probability of failure: its exact value, and the paper's upper bound. NaN if not known. */
BCHMIN_API void bchmin_study_theory(const bchmin_study *study, double *exact, double *bound);

/* The Clopper-Pearson interval. For precision near 1, pass the failures and subtract. */
BCHMIN_API bchmin_status bchmin_interval(uint64_t successes, uint64_t trials, double confidence,
                                         double *low, double *high, bchmin_error *error);

/* ---- Test vectors for decoders ----------------------------------------------------------------*/

typedef struct bchmin_vectors bchmin_vectors;

/* Owned by the library, and valid until the next call. Later releases may add members. */
typedef struct {
    const char *kind;
    const char *expect; /* "clean", "correct", "miscorrect" or "fail" */
    size_t error_count, flip_count;
    const uint64_t *errors, *flips; /* ascending positions */
    uint64_t zeros;                 /* for zero-syndromes: how many syndromes vanish */
    uint64_t weight;                /* of the codeword that the vector comes from; 0 if none */
} bchmin_vector;

/* What Berlekamp-Massey makes of a vector. It is owned and extended in the same way. */
typedef struct {
    /* For no-split, phantom and too-long: the locator's degree, and the ascending degrees of its
     * irreducible factors. There are no factors if the degree is above 256. */
    uint64_t degree;
    size_t factor_count;
    const uint64_t *factors;
    /* For zero-syndromes: the steps, up to 256, whose discrepancy is zero. Step k takes in syndrome
     * 2k - 1. */
    size_t zero_step_count;
    const uint64_t *zero_steps;
} bchmin_locator;

BCHMIN_API bchmin_status bchmin_vectors_new(const bchmin_options *options, bchmin_vectors **vectors,
                                            bchmin_error *error);
BCHMIN_API void bchmin_vectors_free(bchmin_vectors *vectors);
BCHMIN_API const bchmin_code *bchmin_vectors_code(const bchmin_vectors *vectors);
/* Returns within a fraction of a second, with *vector NULL if none is ready yet. */
BCHMIN_API bchmin_status bchmin_vectors_next(bchmin_vectors *vectors, const bchmin_vector **vector,
                                             bchmin_error *error);
/* That of the latest vector. What its kind does not have is 0. */
BCHMIN_API const bchmin_locator *bchmin_vectors_locator(const bchmin_vectors *vectors);
/* One line, or empty. It names the kinds that ran out, and those made from heavier words. */
BCHMIN_API const char *bchmin_vectors_remark(const bchmin_vectors *vectors);
BCHMIN_API uint64_t bchmin_vectors_get(const bchmin_vectors *vectors, bchmin_statistic statistic);

typedef struct {
    size_t data_bytes, ecc_bytes;
    size_t pad_bits; /* zeros in front of the data, which make it whole bytes */
} bchmin_mask_size;

/* An error pattern as masks for the bytes of Linux's lib/bch.c: that of the data, then that of the
 * ECC. A call with no capacity only sets *size. A preset may swap the bits by itself. */
BCHMIN_API bchmin_status bchmin_mask(const bchmin_code *code, const uint64_t *positions,
                                     size_t count, int swap_bits, unsigned char *mask,
                                     size_t capacity, bchmin_mask_size *size, bchmin_error *error);

/* ---- Testing a decoder ------------------------------------------------------------------------
 *
 * The tester gives received words, and the caller brings back what the decoder made of each. After
 * the vectors it may give more words, to find a smaller failing input or another bit order. */
typedef struct bchmin_tester bchmin_tester;

BCHMIN_API bchmin_status bchmin_tester_new(const bchmin_options *options, bchmin_tester **tester,
                                           bchmin_error *error);
BCHMIN_API void bchmin_tester_free(bchmin_tester *tester);
BCHMIN_API const bchmin_code *bchmin_tester_code(const bchmin_tester *tester);
/* Before the first word: the decoder's words are codewords plus this constant. It is a list with
 * commas of the inverted parts, from "data", "check-bits", "extension" and "all"; or a whole word
 * in 0s and 1s; or the same bits as one number, after 0x or 0b. */
BCHMIN_API bchmin_status bchmin_tester_set_xor(bchmin_tester *tester, const char *mask,
                                               bchmin_error *error);
/* BCHMIN_TRIALS of at most BCHMIN_PLANNED vectors have been judged, and BCHMIN_SUCCESSES of them
 * were right. Loop until BCHMIN_FINISHED. */
BCHMIN_API uint64_t bchmin_tester_get(const bchmin_tester *tester, bchmin_statistic statistic);

/* Returns within a fraction of a second, with *word NULL if none is ready. A word is a string of 0s
 * and 1s, highest degree first and the extension bit last. It is valid until it is answered. */
BCHMIN_API bchmin_status bchmin_tester_next(bchmin_tester *tester, const char **word,
                                            bchmin_error *error);

typedef enum {
    /* The text is the corrected word or "fail". One that starts with "crash" reports a fault that
     * the decoder survived, such as an exception. Anything else is malformed. */
    BCHMIN_ANSWERED,
    /* For these, the text says what happened. After many of them, a kind is given up. */
    BCHMIN_CRASHED,
    BCHMIN_HUNG,
    BCHMIN_MALFORMED,
    BCHMIN_EXTRA_LINE,    /* it gave a line that was not asked for */
    BCHMIN_CLOSED_OUTPUT, /* and went on running */
    BCHMIN_PROMPTED       /* it was stopped as it tried to use the terminal */
} bchmin_reply;

/* A wrong answer is no failure of this call, and its word is then given once more. A malformed
 * answer gives BCHMIN_BAD_WORD, and so does a second answer that differs from the first. The
 * decoder may then be out of step, and should be started anew. The test goes on. */
BCHMIN_API bchmin_status bchmin_tester_answer(bchmin_tester *tester, bchmin_reply reply,
                                              const char *text, size_t size, bchmin_error *error);

/* Ends a test before it is finished, so that it has findings for what was judged. */
BCHMIN_API bchmin_status bchmin_tester_stop(bchmin_tester *tester, bchmin_error *error);

/* Both are owned by the library, and valid until the next call. Later releases may add members. */
typedef struct {
    const char *kind;
    uint64_t tried, wrong;
    uint64_t first_wrong; /* its number within the kind, from 1; 0 if there is none */
    int given_up;         /* the rest were left out, after crashes or hangs */
} bchmin_score;

typedef struct {
    const char *symptom;                /* such as "crashes" */
    const char *cause;                  /* the likely one, or a sentence that says that none fits */
    uint64_t words;                     /* that went wrong in this way */
    uint64_t kinds;                     /* bit k is set if some of them count in score k */
    uint64_t least_degree, most_degree; /* of their locators */
    /* The smallest failing input that was found. */
    const char *word;
    int on_zero_word; /* whether the errors alone make it */
    size_t error_count;
    const uint64_t *errors;
    const char *locator, *expected, *answer; /* as text */
} bchmin_finding;

/* NULL past the last. There are no findings until the test is finished or stopped. */
BCHMIN_API const bchmin_score *bchmin_tester_score(const bchmin_tester *tester, size_t index);
BCHMIN_API const bchmin_finding *bchmin_tester_finding(bchmin_tester *tester, size_t index);

/* For a score: one line if heavier words stand in for those of minimum weight, or if the kind has
 * fewer vectors than were asked for; and else empty. It is valid until the next call. */
BCHMIN_API const char *bchmin_tester_score_remark(bchmin_tester *tester, size_t index);

/* One line if another bit order, polynomial or mask explains the wrong answers, and else empty. */
BCHMIN_API const char *bchmin_tester_remark(const bchmin_tester *tester);

/* Gives the sink the whole report in one call. The format is "table" or "junit". */
BCHMIN_API bchmin_status bchmin_tester_report(bchmin_tester *tester, const char *format,
                                              bchmin_sink sink, void *user, bchmin_error *error);

/* ---- Tasks: whole commands, on files ----------------------------------------------------------
 *
 * Each of these functions does what the command of its name does, and returns at its end. The path
 * "-" is stdin or stdout. A file takes its name only when it is whole, so a failed task leaves an
 * existing one alone. docs/files.md has the formats. A caller that writes to a pipe should ignore
 * SIGPIPE. Numbers are read and written alike in every locale. */
typedef struct bchmin_task bchmin_task;

/* NULL if there is no memory. A task may be used for one call after another. */
BCHMIN_API bchmin_task *bchmin_task_new(void);
BCHMIN_API void bchmin_task_free(bchmin_task *task);

/* Safe from any thread and from a signal handler. This call and all later ones give BCHMIN_STOPPED.
 */
BCHMIN_API void bchmin_task_cancel(bchmin_task *task);

typedef enum {
    BCHMIN_NOTE,    /* such as a summary */
    BCHMIN_WARNING, /* the result may not be what was meant */
    BCHMIN_FAULT    /* a bad or repeated word, or what might explain one */
} bchmin_notice;

/* Gets one line of text, from one thread at a time. */
typedef void (*bchmin_message_hook)(void *user, bchmin_notice kind, const char *text);
/* Called several times a second, on the task's own thread. `total` is 0 if it is not known, and
 * `unit` is NULL when a bar should be taken away. Anything but 0 cancels the task. */
typedef int (*bchmin_progress_hook)(void *user, const char *unit, uint64_t done, uint64_t total);
/* Gets each census of a task when it has ended, to read its result and its orbits. */
typedef void (*bchmin_census_hook)(void *user, bchmin_census *census);

/* A hook may be NULL, as it is at first. */
BCHMIN_API void bchmin_task_on_message(bchmin_task *task, bchmin_message_hook hook, void *user);
BCHMIN_API void bchmin_task_on_progress(bchmin_task *task, bchmin_progress_hook hook, void *user);
BCHMIN_API void bchmin_task_on_census(bchmin_task *task, bchmin_census_hook hook, void *user);

/* Processes that share a search, a study or a census, as under MPI. Each makes the same call. Each
 * of these functions is then called by all of them in the same order, and gives all the result. */
typedef struct {
    unsigned rank, size;
    void (*sum)(uint64_t *values, size_t count);
    int (*max)(int value);
    void (*broadcast)(unsigned sender, void *data, size_t bytes);
} bchmin_ranks;

BCHMIN_API void bchmin_task_share(bchmin_task *task, const bchmin_ranks *ranks);

/* Of the latest call: the BCHMIN_WORDS or vectors that it wrote or read, and how many of those were
 * BCHMIN_BAD and BCHMIN_DUPLICATES. */
BCHMIN_API uint64_t bchmin_task_get(const bchmin_task *task, bchmin_statistic statistic);
/* The file that the latest call made, or empty. A shorter result may be under another name. */
BCHMIN_API const char *bchmin_task_file(const bchmin_task *task);

/* Without `n` or `all` it writes one word. `format` defaults from the name, and else to hex. */
BCHMIN_API bchmin_status bchmin_task_enumerate(bchmin_task *task, const bchmin_options *options,
                                               const char *output, bchmin_error *error);
/* BCHMIN_BAD_WORD if a word is bad, or repeats one in any of the files. With `generator`, the
 * answers go to `output`, which is not used otherwise and may be NULL. */
BCHMIN_API bchmin_status bchmin_task_verify(bchmin_task *task, const bchmin_options *options,
                                            const char *const *inputs, size_t count,
                                            const char *output, bchmin_error *error);
/* Without `direction` it changes only the format. */
BCHMIN_API bchmin_status bchmin_task_convert(bchmin_task *task, const bchmin_options *options,
                                             const char *input, const char *output,
                                             bchmin_error *error);

/* The size of the family, and where that has no words or no formula, the code's total by a census.
 * A lower bound or an estimate comes with a BCHMIN_WARNING. Of the words and the classes, only the
 * one that the option `translates` asks for is sure to be set. */
BCHMIN_API bchmin_status bchmin_task_count(bchmin_task *task, const bchmin_options *options,
                                           bchmin_count *count, bchmin_error *error);

/* Checks the caller's words and writes them. They are raw, or else bchmin_compact. */
BCHMIN_API bchmin_status bchmin_task_save(bchmin_task *task, const bchmin_options *options,
                                          const void *words, size_t count, int compact,
                                          const char *output, bchmin_error *error);

/* For these three, a `format` of NULL is chosen by the name of the output. */
BCHMIN_API bchmin_status bchmin_task_vectors(bchmin_task *task, const bchmin_options *options,
                                             const char *output, const char *format,
                                             bchmin_error *error);
/* With `count` shards' JSON files, these two merge them. Without an output they write no file. */
BCHMIN_API bchmin_status bchmin_task_census(bchmin_task *task, const bchmin_options *options,
                                            const char *const *shards, size_t count,
                                            const char *output, const char *format,
                                            bchmin_error *error);
/* `plot` is the path of an SVG file, or NULL. A study that is stopped keeps its finished rows. */
BCHMIN_API bchmin_status bchmin_task_study(bchmin_task *task, const bchmin_options *options,
                                           const char *const *shards, size_t count,
                                           const char *output, const char *format, const char *plot,
                                           bchmin_error *error);
/* Gives the sink the finished rows of the latest study, as "table", "csv", "json" or "svg". */
BCHMIN_API bchmin_status bchmin_task_study_report(bchmin_task *task, const char *format,
                                                  bchmin_sink sink, void *user,
                                                  bchmin_error *error);

/* The words of a file in any format that `verify` reads. They come as raw words of elements, or as
 * bchmin_compact if the file has those and the option `format` is not raw. Each is checked, and a
 * bad one is BCHMIN_BAD_REQUEST. Repeats are not looked for. The task must outlive the reader. */
typedef struct bchmin_reader bchmin_reader;

BCHMIN_API bchmin_status bchmin_reader_new(bchmin_task *task, const bchmin_options *options,
                                           const char *input, bchmin_reader **reader,
                                           bchmin_error *error);
BCHMIN_API void bchmin_reader_free(bchmin_reader *reader);
BCHMIN_API const bchmin_code *bchmin_reader_code(const bchmin_reader *reader);
BCHMIN_API int bchmin_reader_is_compact(const bchmin_reader *reader);
/* Gives up to some megabytes of words, which are valid until the next call. *count is 0 at the end.
 */
BCHMIN_API bchmin_status bchmin_reader_next(bchmin_reader *reader, const void **words,
                                            size_t *count, bchmin_error *error);

/* A file for the caller's own bytes, which is as safe as those of a task. `format` names what it
 * will hold, such as "junit". The task must outlive it. */
typedef struct bchmin_output bchmin_output;

BCHMIN_API bchmin_status bchmin_output_new(bchmin_task *task, const char *path, const char *format,
                                           bchmin_output **output, bchmin_error *error);
/* The regular file that it will become; NULL for a pipe, a terminal or another device. */
BCHMIN_API const char *bchmin_output_file(const bchmin_output *output);
/* A bchmin_sink. A write that fails is reported by bchmin_output_finish. */
BCHMIN_API int bchmin_output_write(void *output, const void *bytes, size_t size, size_t words);
BCHMIN_API bchmin_status bchmin_output_finish(bchmin_output *output, bchmin_error *error);
/* Unless it was finished, this leaves no file. */
BCHMIN_API void bchmin_output_free(bchmin_output *output);

#ifdef __cplusplus
}
#endif

#endif
