/* Counts a decoder's answers by the sort of word, and groups the wrong ones by their likely cause.
 */
#ifndef BCHMIN_TESTING_FINDINGS_H
#define BCHMIN_TESTING_FINDINGS_H

#include "causes.h"

/* An input on which the decoder went wrong. */
typedef struct {
    uint64_t seed; /* of its data */
    size_t degree, count;
    uint64_t *errors;
    verdict verdict;
} example;

/* Some wrong answers. */
typedef struct {
    uint64_t words;
    uint64_t kinds; /* a bit for each kind of vector that they came from */
    size_t least_degree, most_degree;
    example smallest; /* by the locator's degree, and then by the errors */
} failures;

typedef struct {
    evidence evidence;
    failures failures;
} finding;

typedef struct bucket bucket;

typedef struct {
    bucket *buckets;
    size_t bucket_count, bucket_room;
    finding *finding;
    size_t count, room;
    bool varied; /* set by the owner: the words have flips of every number, and anywhere */
    bool grouped;
    habit habit; /* set when they are */
    /* The answers that were well formed; and of those, some by what they were. */
    uint64_t answered, failed, changed;
    /* The words that needed a flip, and the fails among them. */
    uint64_t needed_flips, refused_flips;
} findings;

/* These return false without memory. */

bool set_example(example *e, uint64_t seed, const pattern *errors, const decoding *d,
                 const verdict *v);

bool count_answer(findings *f, const bchmin_code *code, size_t kind, uint64_t seed,
                  const pattern *errors, const decoding *d, const verdict *v);

/* Turns what has been counted into findings, the commonest first. A second call adds nothing. */
bool group_findings(findings *f);

void findings_free(findings *f);

#endif
