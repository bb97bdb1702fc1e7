/* Whether a decoder's answer is right. */
#ifndef BCHMIN_TESTING_JUDGE_H
#define BCHMIN_TESTING_JUDGE_H

#include "channel.h"
#include "engine/decoding/decoder.h"

typedef enum {
    CRASHES,
    HANGS,
    MALFORMED,
    REFUSES,     /* it fails on a word that can be corrected */
    MISCORRECTS, /* it gives another word than the right one */
    ACCEPTS,     /* it gives a word where it must fail */
    SYMPTOMS,
    RIGHT = SYMPTOMS
} symptom;

enum { ANSWER_TEXT = 320 };

typedef struct {
    symptom symptom;
    char answer[ANSWER_TEXT]; /* what a wrong answer was, in printable ASCII */
} verdict;

/* The channel holds the word that was sent with these errors, and `right` is their decoding. */
void judge_reply(const channel *c, const pattern *errors, const decoding *right, bchmin_reply reply,
                 const char *text, size_t size, verdict *v);

#endif
