/* Rewrites a file: in another format, or through one of the two conversion theorems. */
#include "load.h"
#include "merges.h"
#include "save.h"

/* The theorems are slow beside reading, so a larger batch would delay a request to stop. */
enum { THEOREM_BATCH = 256 };

typedef struct {
    bchmin_task *task;
    bchmin_reader from;
    saver to;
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
    if (!o->direction && (o->steps || o->subspace.given || o->keep_subspaces))
        return REFUSE(error,
                      "--steps, --subspace and --keep-subspaces need a direction; say up or down");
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

static bchmin_status prepare_theorem(converter *c, bchmin_options *results, const char *path,
                                     bchmin_error *error) {
    const reader *r = &c->from.reader;
    TRY(bchmin_converted_distance(r->code, &c->wanted, &c->distance, error));
    results->code = (code_spec){.d = c->distance, .kernel = results->code.kernel};
    results->no_repeats = false;
    TRY(bchmin_options_set(results, "poly", r->code->polynomial, error));
    TRY(bchmin_verifier_new(results, &c->merges.verifier, error));
    /* In release 0.1.0, dec could name an input only, and the output was then hex. */
    if (r->named_as_output && r->source == FROM_TEXT && results->format == FORMAT_DEC &&
        word_format_of(path) != FORMAT_DEC) {
        results->format = FORMAT_HEX;
        task_note(c->task,
                  "--format dec names the input here; to write dec, add --input-format dec");
    }
    /* A shift is defined on the elements, and the output that records it is text anyway. */
    c->listed = !gives_compact(r) || (c->keep_subspaces && r->rows.weight <= BCHMIN_MAX_EXPANDED);
    if (!c->listed)
        return BCHMIN_OK;
    const uint64_t room = c->distance > BCHMIN_MAX_EXPANDED ? 1 : c->distance;
    if (!(c->word = calloc(2 * r->rows.weight + room, sizeof *c->word)))
        return OUT_OF_MEMORY(error);
    c->returned = c->word + r->rows.weight;
    c->result = c->returned + r->rows.weight;
    return BCHMIN_OK;
}

/* The header names the first word's subspace. With --keep-subspaces it is written again whenever
 * the subspace or the shift changes. Reading it back makes the opposite conversion the exact
 * inverse. */
static void record_conversion(converter *c, const bchmin_conversion *used, uint64_t shift) {
    const size_t bytes = used->dimension * sizeof *used->basis;
    const bool unchanged =
        !memcmp(used->basis, c->recorded.basis, bytes) && shift == c->recorded.shift;
    if (c->to.words && (unchanged || !c->keep_subspaces))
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
    if (c->to.words)
        word_file_repeat_header(&c->to.file, remark);
    else
        memcpy(c->to.file.remark, remark, sizeof remark);
}

static bchmin_status convert_with(converter *c, const word_batch *batch, size_t index,
                                  bchmin_conversion *how, bchmin_error *error) {
    const reader *r = &c->from.reader;
    if (!c->listed) {
        c->compact = ((const bchmin_compact *)batch->words)[index];
        return bchmin_convert_compact(r->code, how, &c->compact, error);
    }
    if (gives_compact(r))
        TRY(bchmin_expand(r->code, (const bchmin_compact *)batch->words + index, c->word,
                          r->rows.weight, error));
    else
        batch_word(r, batch, index, c->word);
    return bchmin_convert(r->code, how, c->word, r->rows.weight, c->result, c->distance, error);
}

/* A word that cannot go up where it lies is first moved so that its least element is 0. Going down
 * again gives either the word itself or that translate, and their least elements tell which. */
static bchmin_status find_shift(const converter *c, bchmin_conversion used, uint64_t *shift,
                                bchmin_error *error) {
    const size_t weight = c->from.reader.rows.weight;
    uint64_t least = UINT64_MAX;
    for (size_t k = 0; k < weight; k++)
        least = c->word[k] < least ? c->word[k] : least;
    used.up = false;
    used.given = true;
    TRY(bchmin_convert(c->to.file.kind.code, &used, c->result, c->distance, c->returned, weight,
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
static bchmin_status convert_word(converter *c, const word_batch *batch, size_t index,
                                  bchmin_error *error) {
    const conversion_record *earlier = &c->from.reader.labels.conversion;
    bchmin_conversion how = c->wanted;
    bchmin_status status = BCHMIN_INCOMPLETE;
    if (!how.given && earlier->dimension == how.dimension) {
        how.given = true;
        memcpy(how.basis, earlier->basis, sizeof how.basis);
        status = convert_with(c, batch, index, &how, error);
    }
    if (status != BCHMIN_OK) {
        how = c->wanted;
        TRY(convert_with(c, batch, index, &how, error));
    }
    if (!how.up && earlier->dimension == how.dimension &&
        !memcmp(how.basis, earlier->basis, how.dimension * sizeof *how.basis))
        undo_shift(c, earlier->shift);
    uint64_t shift = 0;
    if (how.up && c->keep_subspaces)
        TRY(find_shift(c, how, &shift, error));
    record_conversion(c, &how, shift);
    const bchmin_compact *compact = c->listed ? NULL : &c->compact;
    TRY(save_word(&c->to, c->result, compact, error));
    return count_merge(&c->merges, c->result, compact, error);
}

static bchmin_status convert_batch(converter *c, const word_batch *batch, bchmin_error *error) {
    const reader *r = &c->from.reader;
    const uint64_t before = c->to.words;
    bchmin_status status = BCHMIN_OK;
    if (r->how.given->direction)
        for (size_t k = 0; k < batch->count && status == BCHMIN_OK; k++)
            status = convert_word(c, batch, k, error);
    else
        status = save_valid(&c->to, batch->words, batch->count, gives_compact(r), error);
    if (status != BCHMIN_BAD_WORD && status != BCHMIN_INCOMPLETE)
        return status;
    locate_message(r, line_in_batch(r, batch, c->to.words - before), error);
    return status == BCHMIN_BAD_WORD ? BCHMIN_BAD_REQUEST : status;
}

static bchmin_status convert(converter *c, const bchmin_options *options, const char *from,
                             const char *to, bchmin_error *error) {
    reader *r = &c->from.reader;
    TRY(read_request(c, options, error));
    TRY(load_open(&c->from, (reading){.task = c->task, .given = options, .converting = true}, from,
                  error));
    bchmin_options results = r->options;
    if (options->direction) {
        TRY(prepare_theorem(c, &results, to, error));
        /* A header may stand before any line, and the latest one must be this word's. */
        r->most_words = r->source == FROM_TEXT ? 1 : min_u64(r->most_words, THEOREM_BATCH);
    }
    TRY(save_open(&c->to, c->task, &results, to, error));
    for (word_batch batch;;) {
        TRY(load_next(&c->from, &batch, error));
        if (!batch.count)
            return BCHMIN_OK;
        TRY(convert_batch(c, &batch, error));
        if (!c->to.file.out.terminal)
            task_progress(c->task, "words", r->words, reader_stated_words(r));
    }
}

static void summarise(const converter *c, bool directed) {
    const file_kind *kind = &c->to.file.kind;
    const char *plural = c->to.words == 1 ? "" : "s";
    char name[BCHMIN_NAME_BYTES];
    bchmin_code_name(kind->code, name);
    if (directed)
        task_note(c->task, "%" PRIu64 " word%s converted to weight %" PRIu64 "; %s", c->to.words,
                  plural, c->distance, name);
    else
        task_note(c->task, "%" PRIu64 " word%s of weight %" PRIu64 " written as %s, with %s; %s",
                  c->to.words, plural, kind->code->word.weight, format_names[kind->as.format],
                  value_names[kind->as.values], name);
}

bchmin_status bchmin_task_convert(bchmin_task *task, const bchmin_options *options,
                                  const char *from, const char *to, bchmin_error *error) {
    converter c = {.task = task, .to = EMPTY_SAVER};
    error = task_begin(task, error);
    const bchmin_status status = save_conclude(&c.to, convert(&c, options, from, to, error), error);
    if (status == BCHMIN_OK)
        summarise(&c, options->direction);
    if (status == BCHMIN_OK || status == BCHMIN_INCOMPLETE)
        report_merges(task, &c.merges, c.keep_subspaces);
    task->words = c.to.words;
    task->repeated = c.merges.repeats;
    merge_counter_free(&c.merges);
    save_close(&c.to);
    load_close(&c.from);
    free(c.word);
    return task_leave(task, status);
}
