#include "reader.h"

#include "detect.h"
#include "settle.h"
#include "source.h"

/* The weight that the flags give, if they give a whole code. */
static uint64_t weight_from_flags(const bchmin_options *options) {
    bchmin_code *code;
    if (bchmin_code_new(options, &code, NULL) != BCHMIN_OK)
        return 0;
    const uint64_t weight = bchmin_code_get(code, BCHMIN_WEIGHT);
    bchmin_code_free(code);
    return weight;
}

static bchmin_status no_words(reader *r, bchmin_error *error) {
    r->is_empty = is_labelled(&r->labels) || !r->in.size;
    return REFUSE(error, "%.300s holds no words%s", r->in.name,
                  r->rows.title_line ? ", only text that reads as a title" : "");
}

/* The shifts of a word, or its translates, can have first cells that count, and a word can begin
 * with one less than its weight. So such a column is skipped only if the rows are no words with it.
 */
static bool rows_pass_with_first_column(const reader *r) {
    bchmin_options whole_rows = *r->how.given;
    reading how = r->how;
    reader trial = {0};
    input copy;
    bchmin_error ignored;
    uint64_t line;
    whole_rows.index = ANSWER_NO;
    how.given = &whole_rows;
    bool passes = input_preview(&r->in, &copy, &ignored) == BCHMIN_OK &&
                  reader_open(&trial, how, &copy, &ignored) == BCHMIN_OK;
    /* With an index of 0, the first row of a plain code is a word of the extended one. */
    for (int row = 0; row < (r->edges.weights ? 1 : 2); row++)
        passes = passes && next_word_is_valid(&trial, &line);
    reader_close(&trial);
    return passes;
}

static bchmin_status read_first_word(reader *r, bchmin_error *error) {
    const file_header *label = &r->labels.header;
    if (!r->rows.weight)
        r->rows.weight = strtoull(*label->weight ? label->weight : label->d, NULL, 10);
    if (r->any_weight)
        r->rows.weight = 0;
    TRY(open_source(r, error));
    TRY(read_ahead(r, error));
    return r->row_waits ? BCHMIN_OK : no_words(r, error);
}

bchmin_status reader_open(reader *r, reading how, const input *in, bchmin_error *error) {
    *r = (reader){.how = how, .in = *in, .options = *how.given, .labels.name = in->name};
    r->rows = (row_parser){.in = &r->in,
                           .weight = weight_from_flags(how.given),
                           .on_header = take_header,
                           .user = &r->labels};
    TRY(detect_format(r, error));
    if (r->edges.index_is_guess && rows_pass_with_first_column(r))
        r->edges.index = r->edges.index_is_guess = r->edges.weights = false;
    r->rows.header_line = r->edges.header_line;
    r->rows.has_index = r->edges.index;
    r->rows.has_weights = r->edges.weights;
    /* Only its code shows where the words of a raw file end. */
    const bool raw = same(r->format, "raw");
    r->any_weight =
        how.given->any_weight && r->source != FROM_COMPACT && (!raw || r->values == VALUES_BITS);
    if (raw && !r->in.size)
        return no_words(r, error);
    if (!raw)
        TRY(read_first_word(r, error));
    TRY(settle_code(r, error));
    if (raw)
        TRY(open_source(r, error));
    r->rows.weight = r->any_weight ? 0 : r->code->word.weight;
    return prepare_batches(r, error);
}

bchmin_status reader_open_path(reader *r, reading how, const char *path, bchmin_error *error) {
    input in;
    *r = (reader){.how = how};
    const bchmin_status status = input_open(&in, path, error);
    if (status != BCHMIN_OK)
        input_close(&in);
    return status == BCHMIN_OK ? reader_open(r, how, &in, error) : status;
}

void reader_close(reader *r) {
    input_close(&r->in);
    bchmin_code_free(r->code);
    free(r->rows.values);
    free(r->mtx.held);
    free(r->items);
    free(r->batch);
    free(r->lines);
    *r = (reader){0};
}

void note_what_is_skipped(const reader *r) {
    const bchmin_task *task = r->how.task;
    if (r->rows.title_line && r->row_waits)
        task_note(task, "%s: line %" PRIu64 " is skipped as a title", r->in.name,
                  r->rows.title_line);
    if (r->rows.header_line && !r->how.given->header)
        task_note(task, "%s: line %" PRIu64 " is skipped, as it numbers the columns%s", r->in.name,
                  r->rows.header_line,
                  r->edges.header_is_word ? "; if it is a word, add --header no" : "");
    if (r->rows.has_index && !r->how.given->index)
        task_note(task, "%s: the first column is skipped as %s%s", r->in.name,
                  r->edges.weights ? "each word's weight" : "an index",
                  r->edges.index_is_guess ? "; if it is part of the words, add --index no" : "");
}

uint64_t reader_expected_words(const reader *r) {
    double size, taken;
    input_extent(&r->in, &size, &taken);
    if (!r->in.can_reopen || reader_stated_words(r))
        return r->in.can_reopen ? reader_stated_words(r) : 0;
    return (uint64_t)((double)r->words * size / (taken < 1 ? 1 : taken)) + 1;
}
