#include "batches.h"

#include "source.h"

static size_t row_bytes(const reader *r) {
    return gives_compact(r) ? sizeof(bchmin_compact) : r->code->word.weight * r->code->field.bytes;
}

bchmin_status prepare_batches(reader *r, bchmin_error *error) {
    const uint64_t weight = r->code->word.weight;
    if (!gives_compact(r) && weight > BCHMIN_MAX_EXPANDED)
        return REFUSE(error,
                      "a listed word is limited to %" PRIu64 " elements; use the compact format",
                      BCHMIN_MAX_EXPANDED);
    if (has_positions(r))
        TRY(prepare_positions(r->code, "this format", error));
    else if (r->how.given->one_based || r->how.given->reversed)
        return REFUSE(error,
                      "--one-based and --reversed concern positions, and %.300s is read as "
                      "elements; leave them out%s",
                      r->in.name,
                      is_labelled(&r->labels) ? ""
                      : r->how.converting     ? ", or add --input-values positions"
                                              : ", or add --values positions");
    /* An expanded word goes where the rows of other sources do. */
    while (r->source == FROM_COMPACT && r->how.expand && r->rows.count < weight)
        TRY(append_value(&r->rows, 0, error));
    free(r->batch);
    free(r->lines);
    r->most_words = rows_in_batch(row_bytes(r));
    r->batch = allocate(r->most_words * row_bytes(r)); /* narrow_row needs the slack */
    r->lines = malloc(r->most_words * sizeof *r->lines);
    return r->batch && r->lines ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

/* A number may have any zeros in front, so its places count from where the word would begin. */
static bchmin_status align_integer(row_parser *row, uint64_t line, bchmin_error *why) {
    if (row->count && row->cells - row->values[0] > line)
        return FAIL(why, BCHMIN_BAD_WORD, "it has %" PRIu64 " bits, more than %" PRIu64,
                    row->cells - row->values[0], line);
    for (size_t k = 0; k < row->count; k++)
        row->values[k] += line - row->cells;
    row->cells = line;
    return BCHMIN_OK;
}

/* Turns the row's numbers into positions from 0, lowest degree first. */
static bchmin_status normalise_positions(reader *r, bchmin_error *why) {
    row_parser *row = &r->rows;
    const uint64_t length = r->code->length, line = bits_in_word(r->code);
    const uint64_t extension = r->code->field.mask;
    const bool bits = holds_bits(row), one_based = !bits && r->how.given->one_based;
    const bool reversed = (bits && !r->low_first) != (r->how.given->reversed != 0);
    if (row->kind == CELLS_INTEGER)
        TRY(align_integer(row, line, why));
    if (bits && row->cells != line)
        return FAIL(why, BCHMIN_BAD_WORD, "it has %" PRIu64 " bits, not %" PRIu64, row->cells,
                    line);
    for (size_t k = 0; k < row->count; k++) {
        uint64_t *j = &row->values[k];
        if (one_based && !(*j)--)
            return FAIL(why, BCHMIN_BAD_WORD, "it has position 0, but --one-based is given");
        if (bits && *j == length)
            *j = extension;
        else if (reversed && *j < length)
            *j = length - 1 - *j;
    }
    return BCHMIN_OK;
}

/* Writes the row as a raw word, or says why it is none. A misfit keeps its positions. */
static bchmin_status narrow_row(reader *r, uint64_t m, size_t bytes, unsigned char *out,
                                bchmin_error *why) {
    row_parser *row = &r->rows;
    if (r->source == FROM_COMPACT)
        TRY(bchmin_expand(r->code, &r->next_compact, row->values, row->count, why));
    if (has_positions(r))
        TRY(normalise_positions(r, why));
    if (row->count != row->weight)
        return FAIL(why, BCHMIN_BAD_WORD, "the weight is %zu, not %" PRIu64, row->count,
                    row->weight);
    if (has_positions(r))
        TRY(bchmin_to_elements(r->code, row->values, row->count, why));
    const uint64_t largest = UINT64_MAX >> (64 - m);
#pragma GCC unroll 4
    for (const uint64_t *x = row->values, *end = x + row->count; x < end; x++, out += bytes) {
        if (*x > largest)
            return FAIL(why, BCHMIN_BAD_WORD, "%" PRIx64 " is not an element of GF(2^%" PRIu64 ")",
                        *x, m);
        memcpy(out, x, sizeof *x); /* the next element overwrites the bytes too many */
    }
    return BCHMIN_OK;
}

static bchmin_status gather_rows(reader *r, word_batch *batch, bchmin_error *error) {
    const size_t bytes = row_bytes(r), element_bytes = r->code->field.bytes;
    const bool compact = gives_compact(r), text = r->source == FROM_TEXT;
    batch->lines = r->lines;
    while (batch->count < r->most_words && !batch->misfit) {
        if (!r->row_waits)
            TRY(text ? next_row(&r->rows, &r->row_waits, error) : read_ahead(r, error));
        if (!r->row_waits)
            break;
        r->row_waits = false;
        unsigned char *out = (unsigned char *)r->batch + batch->count * bytes;
        if (compact) {
            memcpy(out, &r->next_compact, bytes);
        } else if (narrow_row(r, r->code->field.m, element_bytes, out, &batch->misfit_reason) !=
                   BCHMIN_OK) {
            batch->misfit = r->rows.values ? r->rows.values : r->lines;
            batch->misfit_size = r->rows.count;
            batch->misfit_line = r->rows.line;
            break;
        }
        r->lines[batch->count++] = r->rows.line;
    }
    return BCHMIN_OK;
}

/* Whether an array's rows are raw words, of elements or of plain positions. */
static bool rows_are_raw(const reader *r) {
    const npy_file *npy = &r->npy;
    return r->source == FROM_ARRAY && r->values != VALUES_BITS && npy->kind == 'u' &&
           npy->item_bytes == r->code->field.bytes && npy->columns == r->rows.weight &&
           !npy->big_endian && !npy->fortran && !r->how.given->one_based && !r->how.given->reversed;
}

/* A position past the field stays as it is, and so is no element either. */
static void replace_by_elements(const bchmin_code *code, void *rows, size_t count) {
    const ff_field *f = &code->field;
    for (size_t k = 0; k < count * code->word.weight; k++) {
        const uint64_t j = ff_get(f, rows, k);
        ff_put(f, rows, k, j <= f->mask ? element_at(code->logs, j) : j);
    }
}

/* The row that was read to settle the code comes first. */
static bchmin_status take_raw_rows(reader *r, word_batch *batch, bchmin_error *error) {
    if (r->row_waits) {
        memcpy(r->batch, r->items, row_bytes(r));
        r->row_waits = false;
        batch->count = 1;
    } else {
        TRY(read_array_rows(r, r->most_words, r->batch, NULL, &batch->count, error));
    }
    if (has_positions(r))
        replace_by_elements(r->code, r->batch, batch->count);
    return BCHMIN_OK;
}

bchmin_status reader_next(reader *r, word_batch *batch, bchmin_error *error) {
    *batch = (word_batch){.words = r->batch};
    TRY(task_check(r->how.task, error));
    TRY((rows_are_raw(r) ? take_raw_rows : gather_rows)(r, batch, error));
    r->words += batch->count + (batch->misfit != NULL);
    return BCHMIN_OK;
}

bchmin_status reader_next_row(reader *r, bool *found, bchmin_error *misfit, bchmin_error *error) {
    row_parser *row = &r->rows;
    TRY(task_check(r->how.task, error));
    if (!r->row_waits)
        TRY(read_ahead(r, error));
    *found = r->row_waits;
    r->row_waits = false;
    r->words += *found;
    *misfit->message = 0;
    if (*found && has_positions(r) && normalise_positions(r, misfit) == BCHMIN_OK)
        bchmin_to_elements(r->code, row->values, row->count, misfit);
    return BCHMIN_OK;
}

void batch_word(const reader *r, const word_batch *batch, size_t index, uint64_t *word) {
    const ff_field *f = &r->code->field;
    ff_widen(f, word, ff_at(f, batch->words, index * r->rows.weight), r->rows.weight);
}

bchmin_status check_in_batch(const reader *r, const word_batch *batch, size_t index,
                             uint64_t *elements, bchmin_error *why) {
    if (gives_compact(r))
        return bchmin_check_compact(r->code, (const bchmin_compact *)batch->words + index, why);
    batch_word(r, batch, index, elements);
    return bchmin_check(r->code, elements, r->rows.weight, why);
}

bool next_word_is_valid(reader *r, uint64_t *line) {
    bchmin_error ignored, misfit;
    if (r->any_weight) {
        bool found;
        return reader_next_row(r, &found, &misfit, &ignored) == BCHMIN_OK && found &&
               !*misfit.message &&
               bchmin_check_codeword(r->code, r->rows.values, r->rows.count, NULL) == BCHMIN_OK;
    }
    word_batch batch;
    r->most_words = 1;
    if (reader_next(r, &batch, &ignored) != BCHMIN_OK || !batch.count)
        return false;
    *line = line_in_batch(r, &batch, 0);
    uint64_t *elements = malloc((gives_compact(r) ? 1 : r->rows.weight) * sizeof *elements);
    const bool valid = elements && check_in_batch(r, &batch, 0, elements, NULL) == BCHMIN_OK;
    free(elements);
    return valid;
}
