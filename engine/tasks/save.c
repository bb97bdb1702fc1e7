#include "save.h"

#include "engine/api/writer.h"
#include "judge.h"

bchmin_status save_open(saver *s, bchmin_task *task, const bchmin_options *options,
                        const char *path, bchmin_error *error) {
    bchmin_options chosen = *options;
    bchmin_code *code;
    TRY(bchmin_code_new(options, &code, error));
    const uint64_t weight = code->word.weight;
    bchmin_code_free(code);
    chosen.format = chosen.format ? chosen.format : word_format_of(path);
    if (!chosen.format)
        chosen.format = weight > BCHMIN_MAX_EXPANDED ? FORMAT_COMPACT : FORMAT_HEX;
    if (chosen.keep_subspaces && !header_repeats((word_format)chosen.format))
        return REFUSE(error,
                      "--keep-subspaces writes comments; use --format hex, dec, log or bits");
    TRY(bchmin_writer_new(&chosen, &s->writer, error));
    if (!(s->elements = malloc(min_u64(weight, BCHMIN_MAX_EXPANDED) * sizeof *s->elements)))
        return OUT_OF_MEMORY(error);
    TRY(word_file_init(&s->file, task, path, error));
    TRY(word_file_describe(&s->file, bchmin_writer_code(s->writer), writer_layout(s->writer),
                           options_threads(options), error));
    return word_file_create(&s->file, error);
}

/* The writer knows only that its sink has stopped. */
static bchmin_status with_cause(saver *s, bchmin_status status, size_t words, bchmin_error *error) {
    s->words += status == BCHMIN_OK ? words : 0;
    return status == BCHMIN_STOPPED ? output_flush(&s->file.out, error) : status;
}

bchmin_status save_word(saver *s, const uint64_t *word, const bchmin_compact *compact,
                        bchmin_error *error) {
    return with_cause(
        s, bchmin_writer_put(s->writer, word, compact, word_file_feed, &s->file, error), 1, error);
}

bchmin_status save_valid(saver *s, const void *words, size_t count, bool compact,
                         bchmin_error *error) {
    const bchmin_code *code = s->file.kind.code;
    const size_t weight = code->word.weight;
    if (!compact && s->file.kind.as.format != FORMAT_COMPACT)
        return with_cause(
            s, writer_put_valid(s->writer, words, count, word_file_feed, &s->file, error), count,
            error);
    for (size_t k = 0; k < count; k++) {
        TRY(task_check(s->file.out.task, error));
        if (!compact)
            ff_widen(&code->field, s->elements, ff_at(&code->field, words, k * weight), weight);
        TRY(save_word(s, s->elements, compact ? (const bchmin_compact *)words + k : NULL, error));
    }
    return BCHMIN_OK;
}

bchmin_status save_conclude(saver *s, bchmin_status status, bchmin_error *error) {
    char suffix[32];
    if ((status == BCHMIN_OK || status == BCHMIN_INCOMPLETE) && word_file_drain(&s->file))
        status = output_flush(&s->file.out, error);
    return word_file_conclude(&s->file, status, suffix, error);
}

void save_close(saver *s) {
    word_file_close(&s->file, false);
    bchmin_writer_free(s->writer);
    free(s->elements);
}

/* So many words are checked and written between two looks at the task. */
static size_t words_in_step(size_t bytes) {
    enum { STEP_BYTES = 1 << 20 };
    return STEP_BYTES / bytes + 1;
}

static bchmin_status refuse_word(saver *s, const char *word, bool compact, uint64_t number,
                                 bchmin_error *error) {
    const bchmin_code *code = s->file.kind.code;
    if (compact) {
        bchmin_check_compact(code, (const bchmin_compact *)word, error);
    } else {
        ff_widen(&code->field, s->elements, word, code->word.weight);
        bchmin_check(code, s->elements, code->word.weight, error);
    }
    return FAIL(error, BCHMIN_BAD_WORD, "row %" PRIu64 ": %.450s", number, error->message);
}

static bchmin_status save_all(saver *s, bchmin_verifier *verifier, const char *words, size_t count,
                              bool compact, bchmin_error *error) {
    const bchmin_code *code = s->file.kind.code;
    const size_t bytes = compact ? sizeof(bchmin_compact) : code->word.weight * code->field.bytes;
    uint64_t *verdicts = malloc(words_in_step(bytes) * sizeof *verdicts);
    bchmin_status status = verdicts ? BCHMIN_OK : OUT_OF_MEMORY(error);
    while (status == BCHMIN_OK && s->words < count &&
           (status = task_check(s->file.out.task, error)) == BCHMIN_OK) {
        const size_t step = min_u64(words_in_step(bytes), count - s->words);
        const char *first = words + s->words * bytes;
        status = judge_words(verifier, compact, first, step, NULL, verdicts, error);
        for (size_t k = 0; k < step && status == BCHMIN_OK; k++)
            if (verdicts[k] != BCHMIN_VALID)
                status = refuse_word(s, first + k * bytes, compact, s->words + k, error);
        if (status == BCHMIN_OK)
            status = save_valid(s, first, step, compact, error);
        task_progress(s->file.out.task, "words", s->words, count);
    }
    free(verdicts);
    return status;
}

bchmin_status bchmin_task_save(bchmin_task *task, const bchmin_options *options, const void *words,
                               size_t count, int compact, const char *path, bchmin_error *error) {
    saver s = EMPTY_SAVER;
    bchmin_options checking = {
        .code = options->code, .threads = options->threads, .no_repeats = true};
    bchmin_verifier *verifier;
    error = task_begin(task, error);
    s.file.promised = count;
    bchmin_status status = bchmin_verifier_new(&checking, &verifier, error);
    if (status == BCHMIN_OK)
        status = save_open(&s, task, options, path, error);
    if (status == BCHMIN_OK)
        status = save_all(&s, verifier, words, count, compact, error);
    status = save_conclude(&s, status, error);
    task->words = s.words;
    save_close(&s);
    bchmin_verifier_free(verifier);
    return task_leave(task, status);
}
