/* One call to the verifier for words of either form. */
#ifndef BCHMIN_TASKS_JUDGE_H
#define BCHMIN_TASKS_JUDGE_H

#include "engine/code/code.h"

/* `words` holds compact words if `compact` is set, and otherwise rows of elements. */
static inline bchmin_status judge_words(bchmin_verifier *verifier, bool compact, const void *words,
                                        size_t count, const uint64_t *labels, uint64_t *verdicts,
                                        bchmin_error *error) {
    return compact ? bchmin_verifier_add_compact(verifier, words, count, labels, verdicts, error)
                   : bchmin_verifier_add(verifier, words, count, labels, verdicts, error);
}

#endif
