#include "engine/api/writer.h"
#include "engine/files/read/diagnose.h"
#include "engine/files/read/header.h"
#include "engine/files/write/word_file.h"
#include "merges.h"

typedef struct {
    bchmin_task *task;
    reader reader;
    word_file file;
    bchmin_writer *writer;
    bchmin_conversion wanted;
    bool keep_subspaces;
    bool listed; /* whether words are converted element by element, and not in compact form */
    uint64_t distance, *word, *result, *returned;
    bchmin_compact compact;
    conversion_record recorded; /* what the output's latest header says */
    merge_counter merges;
} converter;

static bchmin_status read_request(converter *c, const bchmin_options *o, bchmin_error *error) {
    bchmin_conversion *wanted = &c->wanted;
    if (!o->direction)
        return REFUSE(error, "say which way: bchmin convert up|down [FILE]");
    *wanted = o->subspace;
    wanted->up = o->direction == DIRECTION_UP;
    if (wanted->given && o->steps && o->steps != wanted->dimension)
        return REFUSE(error,
                      "--subspace has %u elements, but --steps is %" PRIu64 "; give one of them",
                      wanted->dimension, o->steps);
    if (!wanted->given)
        wanted->dimension = o->steps ? (unsigned)o->steps : 1;
    c->keep_subspaces = o->keep_subspaces;
    return BCHMIN_OK;
}

static bchmin_status open_writer(converter *c, const char *path, bchmin_error *error) {
    const reader *r = &c->reader;
    word_format format = r->given->format ? (word_format)r->given->format : word_format_of(path);
    TRY(bchmin_converted_distance(r->code, &c->wanted, &c->distance, error));
    const bool heavy = reader_is_compact(r) && c->distance > BCHMIN_MAX_EXPANDED;
    format = format ? format : heavy ? FORMAT_COMPACT : FORMAT_HEX;
    if (c->keep_subspaces && !header_repeats(format))
        return REFUSE(error,
                      "--keep-subspaces writes comments; use --format hex, dec, log or bits");
    bchmin_options *options = bchmin_options_new();
    const char *const settings[][2] = {
        {"poly", bchmin_code_polynomial(r->code)},
        {"kernel", bchmin_code_kernel(r->code)},
        {"format", format_names[format]},
        {"values", r->given->values ? value_names[r->given->values] : NULL},
        {"order", r->given->low_first ? "low" : "high"}};
    bchmin_status status = bchmin_options_set_number(options, "d", c->distance, error);
    for (size_t k = 0; k < LENGTH_OF(settings) && status == BCHMIN_OK; k++)
        status = bchmin_options_set(options, settings[k][0], settings[k][1], error);
    if (status == BCHMIN_OK)
        status = bchmin_writer_new(options, &c->writer, error);
    if (status == BCHMIN_OK)
        status = bchmin_verifier_new(options, &c->merges.verifier, error);
    bchmin_options_free(options);
    TRY(status);
    /* A shift is defined on the elements, and the output that records it is text anyway. */
    c->listed =
        !reader_is_compact(r) || (c->keep_subspaces && r->rows.weight <= BCHMIN_MAX_EXPANDED);
    if (c->listed) {
        const uint64_t results = c->distance > BCHMIN_MAX_EXPANDED ? 1 : c->distance;
        if (!(c->word = calloc(2 * r->rows.weight + results, sizeof *c->word)))
            return OUT_OF_MEMORY(error);
        c->returned = c->word + r->rows.weight;
        c->result = c->returned + r->rows.weight;
    }
    TRY(word_file_init(&c->file, c->task, path, error));
    TRY(word_file_describe(&c->file, bchmin_writer_code(c->writer), writer_layout(c->writer),
                           options_threads(r->given), error));
    return word_file_create(&c->file, error);
}

/* The header names the first word's subspace. With --keep-subspaces it is written again whenever
 * the subspace or the shift changes. Reading it back makes the opposite conversion the exact
 * inverse. */
static void record_conversion(converter *c, const bchmin_conversion *used, uint64_t shift) {
    const size_t bytes = used->dimension * sizeof *used->basis;
    const bool unchanged =
        !memcmp(used->basis, c->recorded.basis, bytes) && shift == c->recorded.shift;
    if (c->merges.results && (unchanged || !c->keep_subspaces))
        return;
    memcpy(c->recorded.basis, used->basis, bytes);
    c->recorded.shift = shift;
    char remark[REMARK_BYTES] = "";
    size_t at = 0;
    for (size_t k = 0; k < used->dimension; k++, at = strlen(remark))
        snprintf(remark + at, sizeof remark - at, "%s%" PRIx64,
                 k ? "+" : " subspace=", used->basis[k]);
    if (shift)
        snprintf(remark + at, sizeof remark - at, " shift=%" PRIx64, shift);
    if (c->merges.results)
        word_file_repeat_header(&c->file, remark);
    else
        memcpy(c->file.remark, remark, sizeof remark);
}

static bchmin_status convert_with(converter *c, const word_batch *batch, bchmin_conversion *how,
                                  bchmin_error *error) {
    const reader *r = &c->reader;
    if (!c->listed) {
        c->compact = *(const bchmin_compact *)batch->words;
        return bchmin_convert_compact(r->code, how, &c->compact, error);
    }
    if (reader_is_compact(r))
        TRY(bchmin_expand(r->code, batch->words, c->word, r->rows.weight, error));
    else
        batch_word(r, batch, 0, c->word);
    return bchmin_convert(r->code, how, c->word, r->rows.weight, c->result, c->distance, error);
}

/* A word that cannot go up where it lies is first moved so that its least element is 0. Going down
 * again gives either the word itself or that translate, and their least elements tell which. */
static bchmin_status find_shift(const converter *c, bchmin_conversion used, uint64_t *shift,
                                bchmin_error *error) {
    const size_t weight = c->reader.rows.weight;
    uint64_t least = UINT64_MAX;
    for (size_t k = 0; k < weight; k++)
        least = c->word[k] < least ? c->word[k] : least;
    used.up = false;
    used.given = true;
    TRY(bchmin_convert(c->file.kind.code, &used, c->result, c->distance, c->returned, weight,
                       error));
    *shift = least ^ c->returned[0];
    return BCHMIN_OK;
}

static void undo_shift(converter *c, uint64_t shift) {
    c->compact.offset ^= shift;
    for (size_t k = 0; k < c->distance && c->listed; k++)
        c->result[k] ^= shift;
}

/* The file's own subspace goes first, and where it does not serve one is found. */
static bchmin_status convert_word(converter *c, const word_batch *batch, bchmin_error *error) {
    const conversion_record *earlier = &c->reader.conversion;
    bchmin_conversion how = c->wanted;
    bchmin_status status = BCHMIN_INCOMPLETE;
    if (!how.given && earlier->dimension == how.dimension) {
        how.given = true;
        memcpy(how.basis, earlier->basis, sizeof how.basis);
        status = convert_with(c, batch, &how, error);
    }
    if (status != BCHMIN_OK) {
        how = c->wanted;
        TRY(convert_with(c, batch, &how, error));
    }
    if (!how.up && earlier->dimension == how.dimension &&
        !memcmp(how.basis, earlier->basis, how.dimension * sizeof *how.basis))
        undo_shift(c, earlier->shift);
    uint64_t shift = 0;
    if (how.up && c->keep_subspaces)
        TRY(find_shift(c, how, &shift, error));
    record_conversion(c, &how, shift);
    const bchmin_compact *compact = c->listed ? NULL : &c->compact;
    status = bchmin_writer_put(c->writer, c->result, compact, word_file_feed, &c->file, error);
    TRY(status == BCHMIN_STOPPED ? output_flush(&c->file.out, error) : status);
    return count_merge(&c->merges, c->result, compact, error);
}

static bchmin_status convert(converter *c, bchmin_error *error) {
    reader *r = &c->reader;
    r->most_words = 1; /* so that the latest header is this word's */
    for (word_batch batch;;) {
        TRY(reader_next(r, &batch, error));
        if (!batch.count && !batch.misfit)
            return BCHMIN_OK;
        const bchmin_status status =
            batch.misfit ? BCHMIN_BAD_WORD : convert_word(c, &batch, error);
        if (!c->file.out.direct)
            task_progress(c->task, "words", r->words, r->npy.rows);
        if (status == BCHMIN_OK)
            continue;
        if (status != BCHMIN_BAD_WORD && status != BCHMIN_INCOMPLETE)
            return status;
        const uint64_t line = batch.misfit  ? batch.misfit_line
                              : batch.lines ? *batch.lines
                                            : r->words;
        set_message(error, "%.200s: %s %" PRIu64 ": %.260s", r->in.name, reader_unit(r), line,
                    (batch.misfit ? &batch.misfit_reason : error)->message);
        if (batch.misfit)
            diagnose_misfit(r, &batch);
        else if (status == BCHMIN_BAD_WORD && !reader_is_compact(r))
            diagnose_word(r, c->word);
        return status == BCHMIN_BAD_WORD ? BCHMIN_BAD_REQUEST : status;
    }
}

bchmin_status bchmin_task_convert(bchmin_task *task, const bchmin_options *options,
                                  const char *from, const char *to, bchmin_error *error) {
    converter c = {.task = task,
                   .reader = {.task = task, .given = options, .converting = true},
                   .file.out.fd = -1};
    char suffix[32];
    error = task_begin(task, error);
    bchmin_status status = read_request(&c, options, error);
    if (status == BCHMIN_OK)
        status = reader_open_path(&c.reader, from, error);
    if (status == BCHMIN_OK)
        status = open_writer(&c, to, error);
    if (status == BCHMIN_OK)
        status = convert(&c, error);
    if (word_file_drain(&c.file))
        status = output_flush(&c.file.out, error);
    status = word_file_conclude(&c.file, status, suffix, error);
    if (status == BCHMIN_OK)
        task_note(task, "%" PRIu64 " word%s converted to weight %" PRIu64, c.file.words,
                  c.file.words == 1 ? "" : "s", c.distance);
    if (status == BCHMIN_OK || status == BCHMIN_INCOMPLETE)
        report_merges(task, &c.merges, c.keep_subspaces);
    merge_counter_free(&c.merges);
    word_file_close(&c.file, false);
    bchmin_writer_free(c.writer);
    reader_close(&c.reader);
    free(c.word);
    task->words = c.file.words;
    task->repeated = c.merges.repeats;
    return task_leave(task, status);
}
