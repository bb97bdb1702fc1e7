#include "reader.h"

#include "detect.h"
#include "header.h"
#include "json.h"
#include "title.h"

#include <sys/stat.h>

enum { BATCH_BYTES = 4 << 20, BATCH_WORDS = 1 << 17 };

const char *reader_unit(const reader *r) {
    return same(r->format, "raw") || same(r->format, "npy") ? "word" : "line";
}

static size_t row_bytes(const reader *r) {
    if (reader_is_compact(r))
        return sizeof(bchmin_compact);
    return bchmin_code_get(r->code, BCHMIN_WEIGHT) * bchmin_code_get(r->code, BCHMIN_ELEMENT_BYTES);
}

static size_t rows_in_batch(size_t bytes) {
    return bytes < BATCH_BYTES / BATCH_WORDS ? BATCH_WORDS : BATCH_BYTES / bytes + 1;
}

static bchmin_status next_compact(reader *r, bchmin_error *error) {
    for (char *line;;) {
        TRY(input_line(&r->in, &line, error));
        if (!(r->row_waits = line != NULL))
            return BCHMIN_OK;
        line += strspn(line, " \t\xef\xbb\xbf");
        if (!*line || *line == '#' || !strncmp(line, "//", 2))
            continue;
        if (!r->rows.rows && !strpbrk(line, "{}[]") && is_title(line, 0)) {
            r->rows.title_line = r->in.line;
            continue;
        }
        r->rows.rows++;
        r->rows.line = r->in.line;
        if (parse_compact(line, &r->next_compact, error) == BCHMIN_OK)
            return BCHMIN_OK;
        return REFUSE(error, "%.200s: line %" PRIu64 ": %.250s", r->in.name, r->in.line,
                      error->message);
    }
}

static bchmin_status next_npy_row(reader *r, bchmin_error *error) {
    const size_t columns = r->npy.columns, bytes = r->item_capacity * columns * r->npy.item_bytes;
    if (r->item_at == r->item_rows) {
        TRY(npy_read(&r->npy, &r->in, r->item_capacity, r->items, r->items + bytes, &r->item_rows,
                     error));
        r->item_at = 0;
    }
    if (!(r->row_waits = r->item_rows > 0))
        return BCHMIN_OK;
    r->rows.count = columns;
    r->rows.line++;
    for (size_t k = 0; k < columns; k++)
        if (!npy_item(&r->npy, r->items, r->item_at * columns + k, &r->rows.values[k]))
            return REFUSE(error,
                          "%.300s: word %" PRIu64
                          " has a negative number; save it with an unsigned type",
                          r->in.name, r->rows.line);
    r->item_at++;
    return BCHMIN_OK;
}

/* Leaves the next word in rows.values or next_compact, and sets row_waits if there was one. */
static bchmin_status read_ahead(reader *r, bchmin_error *error) {
    if (reader_is_compact(r))
        return next_compact(r, error);
    return same(r->format, "npy") ? next_npy_row(r, error)
                                  : next_row(&r->rows, &r->row_waits, error);
}

static bchmin_status open_npy(reader *r, bchmin_error *error) {
    TRY(npy_open(&r->npy, &r->in, error));
    const size_t bytes = r->npy.columns * r->npy.item_bytes;
    r->item_capacity = r->npy.fortran ? rows_in_batch(bytes) : 1;
    r->items = malloc(2 * r->item_capacity * bytes + 1);
    r->rows.values = malloc((r->npy.columns + 1) * sizeof *r->rows.values);
    return r->items && r->rows.values ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

/* The weight that the flags give, if they give a whole code. */
static uint64_t weight_from_flags(const bchmin_options *options) {
    bchmin_code *code;
    if (bchmin_code_new(options, &code, NULL) != BCHMIN_OK)
        return 0;
    const uint64_t weight = bchmin_code_get(code, BCHMIN_WEIGHT);
    bchmin_code_free(code);
    return weight;
}

static bchmin_status no_words(const reader *r, bchmin_error *error) {
    return REFUSE(error, "%.300s holds no words%s", r->in.name,
                  r->rows.title_line ? ", only text that reads as a title" : "");
}

static bchmin_status allocate_batch(reader *r, bchmin_error *error) {
    if (!reader_is_compact(r) && bchmin_code_get(r->code, BCHMIN_WEIGHT) > BCHMIN_MAX_EXPANDED)
        return REFUSE(error,
                      "a listed word is limited to %" PRIu64 " elements; use the compact format",
                      BCHMIN_MAX_EXPANDED);
    if (r->positions)
        TRY(bchmin_to_elements(r->code, &(uint64_t){0}, 1, error));
    else if (r->given->one_based || r->given->reversed)
        return REFUSE(error, "--one-based and --reversed concern positions; add --format log");
    r->most_words = rows_in_batch(row_bytes(r));
    r->batch = malloc(r->most_words * row_bytes(r) + sizeof(uint64_t)); /* see narrow_row */
    r->lines = malloc(r->most_words * sizeof *r->lines);
    return r->batch && r->lines ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

static bchmin_status open_words(reader *r, const input *in, bchmin_error *error) {
    r->in = *in;
    if (!(r->options = bchmin_options_copy(r->given)))
        return OUT_OF_MEMORY(error);
    r->rows = (row_parser){
        .in = &r->in, .weight = weight_from_flags(r->given), .on_header = take_header, .user = r};
    TRY(detect_format(r, error));
    if (!r->rows.weight)
        r->rows.weight = strtoull(*r->header.weight ? r->header.weight : r->header.d, NULL, 10);
    r->rows.kind = same(r->format, "hex")       ? CELLS_HEX
                   : same(r->format, "bits")    ? CELLS_BITS
                   : same(r->format, "integer") ? CELLS_INTEGER
                                                : CELLS_DECIMAL;
    r->any_weight = r->given->any_weight && !reader_is_compact(r) && !same(r->format, "raw");
    if (r->any_weight)
        r->rows.weight = 0;
    if (same(r->format, "npy"))
        TRY(open_npy(r, error));
    if (!same(r->format, "raw"))
        TRY(read_ahead(r, error));
    if (same(r->format, "raw") ? !r->in.size : !r->row_waits)
        return no_words(r, error);
    TRY(settle_code(r, error));
    r->rows.weight = r->any_weight ? 0 : bchmin_code_get(r->code, BCHMIN_WEIGHT);
    return allocate_batch(r, error);
}

bchmin_status reader_open(reader *r, const input *in, bchmin_error *error) {
    const bchmin_status status = open_words(r, in, error);
    if (r->rows.title_line && r->row_waits)
        task_note(r->task, "%s: line %" PRIu64 " is skipped as a title", r->in.name,
                  r->rows.title_line);
    return status;
}

uint64_t reader_expected_words(const reader *r) {
    struct stat file;
    if (!r->in.can_reopen || fstat(fileno(r->in.file), &file))
        return 0;
    const double taken = (double)ftello(r->in.file) - (double)(r->in.size - r->in.at);
    return r->npy.rows
               ? r->npy.rows
               : (uint64_t)((double)r->words * (double)file.st_size / (taken < 1 ? 1 : taken)) + 1;
}

bchmin_status reader_reopen(reader *r, bchmin_error *error) {
    reader old = *r;
    input in;
    *r = (reader){.task = old.task, .given = old.given, .converting = old.converting};
    bchmin_status status = input_open(&in, old.in.name, error);
    if (status == BCHMIN_OK)
        status = open_words(r, &in, error);
    else
        input_close(&in);
    if (status == BCHMIN_OK && (!same(r->format, old.format) || row_bytes(r) != row_bytes(&old) ||
                                r->rows.weight != old.rows.weight))
        status = REFUSE(error, "%.300s changed while it was read; check it again", r->in.name);
    reader_close(&old);
    return status;
}

bchmin_status reader_open_path(reader *r, const char *path, bchmin_error *error) {
    input in;
    const bchmin_status status = input_open(&in, path, error);
    if (status != BCHMIN_OK)
        input_close(&in);
    return status == BCHMIN_OK ? reader_open(r, &in, error) : status;
}

void reader_close(reader *r) {
    input_close(&r->in);
    bchmin_options_free(r->options);
    bchmin_code_free(r->code);
    free(r->rows.values);
    free(r->items);
    free(r->batch);
    free(r->lines);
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
    const uint64_t length = bchmin_code_get(r->code, BCHMIN_LENGTH);
    const uint64_t extension = UINT64_MAX >> (64 - bchmin_code_get(r->code, BCHMIN_M));
    const uint64_t line = length + bchmin_code_get(r->code, BCHMIN_EXTENDED);
    const bool bits = holds_bits(row), one_based = !bits && r->given->one_based;
    const bool reversed = (bits && !r->low_first) != (r->given->reversed != 0);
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
    if (r->positions)
        TRY(normalise_positions(r, why));
    if (row->count != row->weight)
        return FAIL(why, BCHMIN_BAD_WORD, "the weight is %zu, not %" PRIu64, row->count,
                    row->weight);
    if (r->positions)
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
    const size_t bytes = row_bytes(r);
    const size_t element_bytes = bchmin_code_get(r->code, BCHMIN_ELEMENT_BYTES);
    const uint64_t m = bchmin_code_get(r->code, BCHMIN_M);
    const bool compact = reader_is_compact(r), text = !compact && !same(r->format, "npy");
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
        } else if (narrow_row(r, m, element_bytes, out, &batch->misfit_reason) != BCHMIN_OK) {
            batch->misfit = r->rows.values ? r->rows.values : r->lines;
            batch->misfit_size = r->rows.count;
            batch->misfit_line = r->rows.line;
            break;
        }
        r->lines[batch->count++] = r->rows.line;
    }
    return BCHMIN_OK;
}

static bchmin_status read_raw(reader *r, word_batch *batch, bchmin_error *error) {
    const size_t bytes = row_bytes(r);
    size_t got;
    TRY(input_read(&r->in, r->batch, r->most_words * bytes, &got, error));
    if (got % bytes)
        return REFUSE(
            error, "%.300s ends inside a word of %zu bytes; it is cut short, or -m or -d is wrong",
            r->in.name, bytes);
    batch->count = got / bytes;
    return BCHMIN_OK;
}

/* After the first row, an .npy file of our own layout needs no conversion. */
static bool npy_is_raw(const reader *r) {
    const npy_file *npy = &r->npy;
    return npy->item_bytes == bchmin_code_get(r->code, BCHMIN_ELEMENT_BYTES) &&
           npy->columns == r->rows.weight && !npy->is_signed && !npy->big_endian && !npy->fortran &&
           !r->positions;
}

bchmin_status reader_next(reader *r, word_batch *batch, bchmin_error *error) {
    *batch = (word_batch){.words = r->batch};
    TRY(task_check(r->task, error));
    if (same(r->format, "raw")) {
        TRY(read_raw(r, batch, error));
    } else if (npy_is_raw(r) && r->row_waits) {
        memcpy(r->batch, r->items, row_bytes(r));
        r->row_waits = false;
        batch->count = 1;
    } else if (npy_is_raw(r)) {
        TRY(npy_read(&r->npy, &r->in, r->most_words, r->batch, NULL, &batch->count, error));
    } else {
        TRY(gather_rows(r, batch, error));
    }
    r->words += batch->count + (batch->misfit != NULL);
    return BCHMIN_OK;
}

bchmin_status reader_next_row(reader *r, bool *found, bchmin_error *misfit, bchmin_error *error) {
    row_parser *row = &r->rows;
    TRY(task_check(r->task, error));
    if (!r->row_waits)
        TRY(read_ahead(r, error));
    *found = r->row_waits;
    r->row_waits = false;
    r->words += *found;
    *misfit->message = 0;
    if (*found && r->positions && normalise_positions(r, misfit) == BCHMIN_OK)
        bchmin_to_elements(r->code, row->values, row->count, misfit);
    return BCHMIN_OK;
}

void batch_word(const reader *r, const word_batch *batch, size_t index, uint64_t *word) {
    const size_t bytes = bchmin_code_get(r->code, BCHMIN_ELEMENT_BYTES), weight = r->rows.weight;
    for (size_t k = 0; k < weight; k++) {
        word[k] = 0;
        memcpy(&word[k], (const char *)batch->words + (index * weight + k) * bytes, bytes);
    }
}
