/* Checks the words of some files, and looks for repeats among them all. */
#include "engine/files/read/diagnose.h"
#include "engine/files/write/output.h"
#include "judge.h"
#include "shelf.h"

enum { MOST_REPORTS = 20 };

typedef struct {
    bchmin_task *task; /* counts the words, and the bad and repeated ones */
    bchmin_options options;
    shelf shelf;
    output out; /* for the answers of --generator */
    bchmin_verifier *verifier;
    uint64_t *verdicts, *labels, *word;
    uint64_t pass;          /* from 0 */
    bchmin_error shortfall; /* how far it looked for repeats, if not all the way */
} verification;

static bool worth_reporting(const verification *v) {
    return v->task->bad + v->task->repeated <= MOST_REPORTS;
}

static void report(const reader *r, uint64_t line, const char *reason) {
    task_fault(r->how.task, "%s: %s %" PRIu64 ": %s", r->in.name, reader_unit(r), line, reason);
}

static void report_bad(const verification *v, const reader *r, const word_batch *batch,
                       size_t index) {
    bchmin_error why = {"it is not a word of the code"};
    check_in_batch(r, batch, index, v->word, &why);
    report(r, line_in_batch(r, batch, index), why.message);
    if (v->task->bad == 1)
        diagnose_in_batch(r, batch, index, v->word);
}

static void report_repeat(const verification *v, const reader *r, uint64_t own, uint64_t earlier) {
    const shelved_file *file = &v->shelf.files[earlier >> FILE_SHIFT];
    const bool elsewhere = (own ^ earlier) >> FILE_SHIFT;
    bchmin_error why;
    set_message(&why, "it repeats %s %" PRIu64 "%s%.200s", file->unit,
                earlier & low_bits(FILE_SHIFT), elsewhere ? " of " : "",
                elsewhere ? file->name : "");
    report(r, own & low_bits(FILE_SHIFT), why.message);
}

static bchmin_status print_generator(verification *v, const reader *r, const word_batch *batch,
                                     size_t index, bchmin_error *error) {
    uint64_t word[6];
    int spans;
    if (gives_compact(r))
        TRY(bchmin_expand(r->code, (const bchmin_compact *)batch->words + index, word,
                          LENGTH_OF(word), error));
    else
        batch_word(r, batch, index, word);
    TRY(bchmin_is_generator(r->code, word, r->rows.weight, &spans, error));
    if (v->shelf.count > 1)
        output_printf(&v->out, "%s: ", r->in.name);
    output_printf(&v->out, "%s %" PRIu64 ": %s\n", reader_unit(r), line_in_batch(r, batch, index),
                  spans ? "yes, its affine orbit spans the code"
                        : "no, its affine orbit does not span the code");
    return v->out.failure ? output_flush(&v->out, error) : BCHMIN_OK;
}

static bchmin_status judge(verification *v, const reader *r, uint64_t file, const word_batch *batch,
                           bchmin_error *error) {
    for (size_t k = 0; k < batch->count; k++)
        v->labels[k] = file << FILE_SHIFT | line_in_batch(r, batch, k);
    const bchmin_status status = judge_words(v->verifier, gives_compact(r), batch->words,
                                             batch->count, v->labels, v->verdicts, error);
    if (status == BCHMIN_INCOMPLETE)
        v->shortfall = *error;
    else
        TRY(status);
    const bool generator = v->options.generator;
    for (size_t k = 0; k < batch->count; k++) {
        const uint64_t verdict = v->verdicts[k];
        if (verdict == BCHMIN_VALID) {
            if (generator)
                TRY(print_generator(v, r, batch, k, error));
            continue;
        }
        ++*(verdict == BCHMIN_INVALID ? &v->task->bad : &v->task->repeated);
        if (worth_reporting(v) && verdict == BCHMIN_INVALID)
            report_bad(v, r, batch, k);
        else if (worth_reporting(v))
            report_repeat(v, r, v->labels[k], verdict);
    }
    if (!batch->misfit || v->pass)
        return BCHMIN_OK;
    v->task->bad++;
    if (worth_reporting(v))
        report(r, batch->misfit_line, batch->misfit_reason.message);
    if (v->task->bad == 1)
        diagnose_misfit(r, batch);
    return BCHMIN_OK;
}

static void show_progress(const verification *v, const reader *r) {
    task_progress(v->task, v->pass ? "words, again for repeats" : "words",
                  v->task->words + r->words, v->shelf.stated);
}

static bchmin_status check_batches(verification *v, reader *r, uint64_t file, bchmin_error *error) {
    for (word_batch batch;; show_progress(v, r)) {
        TRY(reader_next(r, &batch, error));
        if (!batch.count && !batch.misfit)
            return BCHMIN_OK;
        TRY(judge(v, r, file, &batch, error));
    }
}

/* Every bad line is named, since the user will look each one up. */
static bchmin_status check_rows(verification *v, reader *r, bchmin_error *error) {
    for (bool found;; show_progress(v, r)) {
        bchmin_error why;
        TRY(reader_next_row(r, &found, &why, error));
        if (!found)
            return BCHMIN_OK;
        const bool misfit = *why.message;
        const bchmin_status status =
            misfit ? BCHMIN_BAD_WORD
                   : bchmin_check_codeword(r->code, r->rows.values, r->rows.count, &why);
        if (status == BCHMIN_OK)
            continue;
        if (status != BCHMIN_BAD_WORD)
            return *error = why, status;
        report(r, r->rows.line, why.message);
        if (!v->task->bad++ && !misfit)
            diagnose_word(r, r->rows.values);
    }
}

static bchmin_status check_files(verification *v, bchmin_error *error) {
    v->task->words = 0;
    for (size_t k = 0; k < v->shelf.count; k++) {
        reader *r;
        if (v->shelf.files[k].is_empty)
            continue;
        bchmin_status status = shelf_take(&v->shelf, k, &r, error);
        if (status == BCHMIN_OK) {
            status = r->any_weight ? check_rows(v, r, error) : check_batches(v, r, k, error);
            v->task->words += r->words;
        }
        shelf_give_back(r);
        TRY(status);
    }
    return BCHMIN_OK;
}

/* Files can be read again, so their repeats are found in passes. The generator test speaks of each
 * word as it comes, and cannot wait for those. */
static bchmin_status prepare(verification *v, bchmin_error *error) {
    const uint64_t weight = v->shelf.code->word.weight;
    if (v->options.generator && weight != 5 && weight != 6)
        return REFUSE(error,
                      "--generator is for d = 5 and d = 6, and these words have weight %" PRIu64,
                      weight);
    TRY(bchmin_verifier_new(&v->shelf.options, &v->verifier, error));
    v->verdicts = malloc(BATCH_WORDS * sizeof *v->verdicts);
    v->labels = malloc(BATCH_WORDS * sizeof *v->labels);
    v->word = malloc(min_u64(weight, BCHMIN_MAX_EXPANDED) * sizeof *v->word);
    if (!v->verdicts || !v->labels || !v->word)
        return OUT_OF_MEMORY(error);
    if (v->shelf.expected && !v->options.generator)
        TRY(bchmin_verifier_use_passes(v->verifier, v->shelf.expected, error));
    return BCHMIN_OK;
}

static bchmin_status summarise(const verification *v, bchmin_error *error) {
    const bchmin_task *t = v->task;
    const bchmin_code *code = v->shelf.code;
    const char *plural = t->words == 1 ? "" : "s";
    char name[BCHMIN_NAME_BYTES], files[32] = "";
    bchmin_code_name(code, name);
    if (v->shelf.count > 1)
        snprintf(files, sizeof files, " in %zu files", v->shelf.count);
    if (v->options.any_weight && t->bad)
        return FAIL(error, BCHMIN_BAD_WORD, "of %" PRIu64 " words%s, %" PRIu64 " bad; %s", t->words,
                    files, t->bad, name);
    if (t->bad || t->repeated || *v->shortfall.message)
        return FAIL(error, t->bad || t->repeated ? BCHMIN_BAD_WORD : BCHMIN_INCOMPLETE,
                    "of %" PRIu64 " words%s, %" PRIu64 " bad and %" PRIu64 " repeated%s%s",
                    t->words, files, t->bad, t->repeated, *v->shortfall.message ? "; " : "",
                    v->shortfall.message);
    if (v->options.any_weight)
        task_note(t, "%" PRIu64 " valid codeword%s%s; %s", t->words, plural, files, name);
    else
        task_note(t,
                  "%" PRIu64 " valid%s word%s of weight %" PRIu64
                  "%s (m = %u, poly %s, d = %" PRIu64 "); %s",
                  t->words, v->options.no_repeats ? "" : ", distinct", plural, code->word.weight,
                  files, code->field.m, code->polynomial, code->d, name);
    return BCHMIN_OK;
}

static bchmin_status verify(verification *v, const char *const *inputs, size_t count,
                            const char *path, bchmin_error *error) {
    if (v->options.any_weight && v->options.generator)
        return REFUSE(error, "--generator is for words of one weight; leave out --any-weight");
    v->options.no_repeats |= v->options.any_weight;
    TRY(output_init(&v->out, v->task, v->options.generator ? path : NULL, error));
    TRY(shelf_open(&v->shelf, inputs, count, error));
    TRY(prepare(v, error));
    TRY(output_create(&v->out, "text", error));
    for (int again = 1; again; v->pass++) {
        TRY(check_files(v, error));
        TRY(bchmin_verifier_end_pass(v->verifier, &again, error));
    }
    TRY(output_publish(&v->out, "", error));
    return summarise(v, error);
}

bchmin_status bchmin_task_verify(bchmin_task *task, const bchmin_options *options,
                                 const char *const *inputs, size_t count, const char *path,
                                 bchmin_error *error) {
    verification v = {.task = task,
                      .options = *options,
                      .shelf.how = {.task = task, .given = &v.options},
                      .out.fd = -1};
    error = task_begin(task, error);
    bchmin_status status = verify(&v, inputs, count, path, error);
    /* A bad word is the graver news. */
    if (status == BCHMIN_PIPE_CLOSED && (task->bad || task->repeated))
        status = FAIL(error, BCHMIN_BAD_WORD, "stopped after a bad or repeated word");
    if (v.out.direct)
        output_flush(&v.out, NULL);
    output_close(&v.out, false);
    bchmin_verifier_free(v.verifier);
    shelf_close(&v.shelf);
    free(v.verdicts);
    free(v.labels);
    free(v.word);
    return task_leave(task, status);
}
