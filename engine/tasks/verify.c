#include "engine/files/read/diagnose.h"
#include "engine/files/write/output.h"

enum { MOST_REPORTS = 20 };

typedef struct {
    bchmin_task *task;
    output out; /* for the answers of --generator */
    reader reader;
    bchmin_verifier *verifier;
    uint64_t *verdicts, *word;
    uint64_t bad, repeated;
    uint64_t pass;          /* from 0 */
    bchmin_error shortfall; /* how far it looked for repeats, if not all the way */
} verification;

static bool worth_reporting(const verification *v) {
    return v->bad + v->repeated <= MOST_REPORTS;
}

static void report(const verification *v, uint64_t line, const char *reason) {
    task_fault(v->task, "%s: %s %" PRIu64 ": %s", v->reader.in.name, reader_unit(&v->reader), line,
               reason);
}

static void explain(const verification *v, const word_batch *batch, size_t index, uint64_t line) {
    const reader *r = &v->reader;
    bchmin_error why = {"it is not a word of the code"};
    if (reader_is_compact(r)) {
        const bchmin_compact *word = (const bchmin_compact *)batch->words + index;
        bchmin_check_compact(r->code, word, &why);
        report(v, line, why.message);
        if (v->bad == 1)
            diagnose_compact(r, word);
        return;
    }
    batch_word(r, batch, index, v->word);
    bchmin_check(r->code, v->word, r->rows.weight, &why);
    report(v, line, why.message);
    if (v->bad == 1)
        diagnose_word(r, v->word);
}

static bchmin_status print_generator(verification *v, const word_batch *batch, size_t index,
                                     uint64_t line, bchmin_error *error) {
    const reader *r = &v->reader;
    uint64_t word[6];
    int spans;
    if (reader_is_compact(r))
        TRY(bchmin_expand(r->code, (const bchmin_compact *)batch->words + index, word,
                          LENGTH_OF(word), error));
    else
        batch_word(r, batch, index, word);
    TRY(bchmin_is_generator(r->code, word, r->rows.weight, &spans, error));
    output_printf(&v->out, "%s %" PRIu64 ": %s\n", reader_unit(r), line,
                  spans ? "yes, its affine orbit spans the code"
                        : "no, its affine orbit does not span the code");
    return v->out.failure ? output_flush(&v->out, error) : BCHMIN_OK;
}

static bchmin_status judge(verification *v, const word_batch *batch, bchmin_error *error) {
    const reader *r = &v->reader;
    const bool generator = r->given->generator;
    const bchmin_status status =
        reader_is_compact(r) ? bchmin_verifier_add_compact(v->verifier, batch->words, batch->count,
                                                           batch->lines, v->verdicts, error)
                             : bchmin_verifier_add(v->verifier, batch->words, batch->count,
                                                   batch->lines, v->verdicts, error);
    if (status == BCHMIN_INCOMPLETE)
        v->shortfall = *error;
    else
        TRY(status);
    for (size_t k = 0; k < batch->count; k++) {
        const uint64_t verdict = v->verdicts[k];
        if (verdict == BCHMIN_VALID && !generator)
            continue;
        const uint64_t line = batch->lines ? batch->lines[k] : r->words - batch->count + k + 1;
        if (verdict == BCHMIN_VALID) {
            TRY(print_generator(v, batch, k, line, error));
            continue;
        }
        ++*(verdict == BCHMIN_INVALID ? &v->bad : &v->repeated);
        if (worth_reporting(v) && verdict == BCHMIN_INVALID)
            explain(v, batch, k, line);
        else if (worth_reporting(v))
            task_fault(v->task, "%s: %s %" PRIu64 ": it repeats %s %" PRIu64, r->in.name,
                       reader_unit(r), line, reader_unit(r), verdict);
    }
    if (!batch->misfit || v->pass)
        return BCHMIN_OK;
    v->bad++;
    if (worth_reporting(v))
        report(v, batch->misfit_line, batch->misfit_reason.message);
    if (v->bad == 1)
        diagnose_misfit(r, batch);
    return BCHMIN_OK;
}

/* A file can be read again, so its repeats are found in passes. The generator test speaks of each
 * word as it comes, and cannot wait for those. */
static bchmin_status read_through(verification *v, bchmin_error *error) {
    reader *r = &v->reader;
    for (bool first = !v->pass;; first = false) {
        word_batch batch;
        TRY(reader_next(r, &batch, error));
        if (!batch.count && !batch.misfit)
            return BCHMIN_OK;
        const uint64_t expected = reader_expected_words(r);
        if (first && expected && !r->given->generator)
            TRY(bchmin_verifier_use_passes(v->verifier, expected, error));
        TRY(judge(v, &batch, error));
        task_progress(v->task, v->pass ? "words, again for repeats" : "words", r->words,
                      r->npy.rows);
    }
}

static bchmin_status verify(verification *v, bchmin_error *error) {
    reader *r = &v->reader;
    const uint64_t weight = r->rows.weight;
    if (r->given->generator && weight != 5 && weight != 6)
        return REFUSE(error,
                      "--generator is for d = 5 and d = 6, and these words have weight %" PRIu64,
                      weight);
    TRY(bchmin_verifier_new(r->options, &v->verifier, error));
    v->verdicts = malloc(r->most_words * sizeof *v->verdicts);
    v->word = malloc(reader_is_compact(r) ? 1 : weight * sizeof *v->word);
    if (!v->verdicts || !v->word)
        return OUT_OF_MEMORY(error);
    for (int again = 1; again; v->pass++) {
        if (v->pass)
            TRY(reader_reopen(r, error));
        TRY(read_through(v, error));
        TRY(bchmin_verifier_end_pass(v->verifier, &again, error));
    }
    if (v->bad || v->repeated || *v->shortfall.message)
        return FAIL(error, v->bad || v->repeated ? BCHMIN_BAD_WORD : BCHMIN_INCOMPLETE,
                    "of %" PRIu64 " words, %" PRIu64 " bad and %" PRIu64 " repeated%s%s", r->words,
                    v->bad, v->repeated, *v->shortfall.message ? "; " : "", v->shortfall.message);
    TRY(output_flush(&v->out, error));
    char name[BCHMIN_NAME_BYTES];
    bchmin_code_name(r->code, name);
    task_note(v->task,
              "%" PRIu64 " valid%s word%s of weight %" PRIu64 " (m = %" PRIu64
              ", poly %s, d = %" PRIu64 "); %s",
              r->words, r->given->no_repeats || r->given->any_weight ? "" : ", distinct",
              r->words == 1 ? "" : "s", weight, bchmin_code_get(r->code, BCHMIN_M),
              bchmin_code_polynomial(r->code), bchmin_code_get(r->code, BCHMIN_DISTANCE), name);
    return BCHMIN_OK;
}

/* Every bad line is named, since the user will look each one up. */
static bchmin_status verify_any_weight(verification *v, bchmin_error *error) {
    reader *r = &v->reader;
    char name[BCHMIN_NAME_BYTES];
    for (bool found;;) {
        bchmin_error why;
        TRY(reader_next_row(r, &found, &why, error));
        if (!found)
            break;
        task_progress(v->task, v->pass ? "words, again for repeats" : "words", r->words,
                      r->npy.rows);
        const bool misfit = *why.message;
        const bchmin_status status =
            misfit ? BCHMIN_BAD_WORD
                   : bchmin_check_codeword(r->code, r->rows.values, r->rows.count, &why);
        if (status == BCHMIN_OK)
            continue;
        if (status != BCHMIN_BAD_WORD)
            return *error = why, status;
        report(v, r->rows.line, why.message);
        if (!v->bad++ && !misfit)
            diagnose_word(r, r->rows.values);
    }
    bchmin_code_name(r->code, name);
    if (v->bad)
        return FAIL(error, BCHMIN_BAD_WORD, "of %" PRIu64 " words, %" PRIu64 " bad; %s", r->words,
                    v->bad, name);
    task_note(v->task, "%" PRIu64 " valid codeword%s; %s", r->words, r->words == 1 ? "" : "s",
              name);
    return BCHMIN_OK;
}

bchmin_status bchmin_task_verify(bchmin_task *task, const bchmin_options *given,
                                 const char *const *inputs, size_t count, const char *path,
                                 bchmin_error *error) {
    bchmin_options options = *given;
    verification v = {.task = task, .reader = {.task = task, .given = &options}};
    if (count != 1)
        return REFUSE(error, "name one file to verify");
    if (options.any_weight && options.generator)
        return REFUSE(error, "--generator is for words of one weight; leave out --any-weight");
    options.no_repeats |= options.any_weight;
    error = task_begin(task, error);
    bchmin_status status = output_init(&v.out, task, path, error);
    if (status == BCHMIN_OK)
        status = reader_open_path(&v.reader, inputs[0], error);
    if (status == BCHMIN_OK)
        status = (v.reader.any_weight ? verify_any_weight : verify)(&v, error);
    /* A bad word is the graver news. */
    if (status == BCHMIN_PIPE_CLOSED && (v.bad || v.repeated))
        status = FAIL(error, BCHMIN_BAD_WORD, "stopped after a bad or repeated word");
    bchmin_verifier_free(v.verifier);
    reader_close(&v.reader);
    free(v.verdicts);
    free(v.word);
    output_flush(&v.out, NULL);
    return task_leave(task, status);
}
