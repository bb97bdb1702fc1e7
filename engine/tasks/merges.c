#include "merges.h"

#include "engine/code/code.h"
#include "kernels/batch.h"

static bchmin_status judge_listed(merge_counter *m, const uint64_t *word, uint64_t *verdict,
                                  bchmin_error *error) {
    const bchmin_code *code = bchmin_verifier_code(m->verifier);
    const size_t weight = bchmin_code_get(code, BCHMIN_WEIGHT),
                 bytes = bchmin_code_get(code, BCHMIN_ELEMENT_BYTES);
    if (!m->row && !(m->row = malloc(weight * bytes)))
        return OUT_OF_MEMORY(error);
    ff_narrow(&code->field, m->row, word, weight);
    return bchmin_verifier_add(m->verifier, m->row, 1, NULL, verdict, error);
}

bchmin_status count_merge(merge_counter *m, const uint64_t *word, const bchmin_compact *compact,
                          bchmin_error *error) {
    uint64_t verdict = BCHMIN_VALID;
    const bchmin_status status =
        compact ? bchmin_verifier_add_compact(m->verifier, compact, 1, NULL, &verdict, error)
                : judge_listed(m, word, &verdict, error);
    m->results++;
    m->remembered += status == BCHMIN_OK;
    m->repeats += verdict != BCHMIN_VALID;
    return status == BCHMIN_INCOMPLETE ? BCHMIN_OK : status;
}

void report_merges(const bchmin_task *task, const merge_counter *m, bool recorded) {
    if (m->repeats)
        task_note(task,
                  "%" PRIu64 " of the %" PRIu64
                  " results repeat an earlier one, as different words "
                  "can convert to the same word; %s",
                  m->repeats, m->results,
                  recorded ? "the headers record the way back for each"
                           : "--keep-subspaces, with text output, records the way back for each");
    if (m->remembered < m->results)
        task_note(task, "there was memory to compare the results with the first %" PRIu64 " only",
                  m->remembered);
}

void merge_counter_free(merge_counter *m) {
    bchmin_verifier_free(m->verifier);
    free(m->row);
}
