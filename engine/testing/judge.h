/* Whether a decoder's answer is right. */
#ifndef BCHMIN_TESTING_JUDGE_H
#define BCHMIN_TESTING_JUDGE_H

#include "channel.h"
#include "engine/decoding/decoder.h"

typedef enum {
    /* These say nothing about the word that was sent. */
    EXTRA_LINE,
    CLOSES,
    PROMPTS,
    UNSTEADY, /* it gives another answer when the word is sent again */
    MALFORMED,
    /* These may. */
    CRASHES,
    HANGS,
    /* These are answers that are well formed. */
    REFUSES,     /* it fails on a word that can be corrected */
    MISCORRECTS, /* it gives another word than the right one */
    ACCEPTS,     /* it gives a word where it must fail */
    SYMPTOMS,
    RIGHT = SYMPTOMS
} symptom;

static inline bool concerns_protocol(symptom s) {
    return s <= MALFORMED;
}

static inline bool is_well_formed(symptom s) {
    return s >= REFUSES;
}

enum { ANSWER_TEXT = 320 };

typedef struct {
    symptom symptom;
    bool failed, unchanged;   /* it said "fail"; it gave back the word that was sent */
    uint64_t hash;            /* of a word that it gave */
    char answer[ANSWER_TEXT]; /* what a wrong answer was, in printable ASCII */
} verdict;

/* The channel holds the word that was sent with these errors, and `right` is their decoding. */
void judge_reply(const channel *c, const pattern *errors, const decoding *right, bchmin_reply reply,
                 const char *text, size_t size, verdict *v);

/* `first` was a wrong answer, and `second` is that to the same word again. Leaves in `first` what
 * the two show together. */
void judge_repeat(verdict *first, const verdict *second);

#endif
