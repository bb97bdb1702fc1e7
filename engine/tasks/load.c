#include "load.h"

#include "engine/files/read/diagnose.h"
#include "judge.h"

bchmin_status load_open(bchmin_reader *l, reading how, const char *path, bchmin_error *error) {
    *l = (bchmin_reader){.given = *how.given};
    l->given.no_repeats = true;
    l->given.any_weight = false;
    how.given = &l->given;
    snprintf(l->path, sizeof l->path, "%s", path);
    const bchmin_status status = reader_open_path(&l->reader, how, l->path, error);
    note_what_is_skipped(&l->reader);
    TRY(status);
    if (!(l->verdicts = malloc(BATCH_WORDS * sizeof *l->verdicts)))
        return OUT_OF_MEMORY(error);
    return bchmin_verifier_new(&l->reader.options, &l->verifier, error);
}

void load_close(bchmin_reader *l) {
    reader_close(&l->reader);
    bchmin_verifier_free(l->verifier);
    free(l->verdicts);
}

void locate_message(const reader *r, uint64_t line, bchmin_error *error) {
    set_message(error, "%.200s: %s %" PRIu64 ": %.270s", r->in.name, reader_unit(r), line,
                error->message);
}

static bchmin_status refuse_word(const reader *r, const word_batch *batch, size_t index,
                                 bchmin_error *error) {
    uint64_t *elements = malloc((gives_compact(r) ? 1 : r->rows.weight) * sizeof *elements);
    if (!elements)
        return OUT_OF_MEMORY(error);
    set_message(error, "it is not a word of the code");
    check_in_batch(r, batch, index, elements, error);
    locate_message(r, line_in_batch(r, batch, index), error);
    diagnose_in_batch(r, batch, index, elements);
    free(elements);
    return BCHMIN_BAD_REQUEST;
}

bchmin_status load_next(bchmin_reader *l, word_batch *batch, bchmin_error *error) {
    reader *r = &l->reader;
    TRY(reader_next(r, batch, error));
    TRY(judge_words(l->verifier, gives_compact(r), batch->words, batch->count, NULL, l->verdicts,
                    error));
    for (size_t k = 0; k < batch->count; k++)
        if (l->verdicts[k] != BCHMIN_VALID)
            return refuse_word(r, batch, k, error);
    if (!batch->misfit)
        return BCHMIN_OK;
    *error = batch->misfit_reason;
    locate_message(r, batch->misfit_line, error);
    diagnose_misfit(r, batch);
    return BCHMIN_BAD_REQUEST;
}

bchmin_status bchmin_reader_new(bchmin_task *task, const bchmin_options *options, const char *path,
                                bchmin_reader **result, bchmin_error *error) {
    if (!(*result = malloc(sizeof **result)))
        return OUT_OF_MEMORY(error);
    error = task_begin(task, error);
    const bchmin_status status = load_open(
        *result, (reading){.task = task, .given = options, .expand = options->format == FORMAT_RAW},
        path, error);
    if (status != BCHMIN_OK) {
        bchmin_reader_free(*result);
        *result = NULL;
    }
    return task_leave(task, status);
}

void bchmin_reader_free(bchmin_reader *l) {
    if (l)
        load_close(l);
    free(l);
}

const bchmin_code *bchmin_reader_code(const bchmin_reader *l) {
    return l->reader.code;
}

int bchmin_reader_is_compact(const bchmin_reader *l) {
    return gives_compact(&l->reader);
}

bchmin_status bchmin_reader_next(bchmin_reader *l, const void **words, size_t *count,
                                 bchmin_error *error) {
    bchmin_task *task = l->reader.how.task;
    word_batch batch;
    const bchmin_status status = load_next(l, &batch, task_enter(task, error));
    *words = batch.words;
    *count = status == BCHMIN_OK ? batch.count : 0;
    task->words = l->reader.words;
    task_progress(task, "words", task->words, reader_stated_words(&l->reader));
    return task_leave(task, status);
}
