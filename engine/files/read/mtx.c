#include "mtx.h"

#include "engine/util/memory.h"

#include <strings.h>

/* A row without entries takes no bytes, so a tiny file could claim any number of them. */
enum { MOST_EMPTY_ROWS = 1 << 16 };

#define BLANKS " \t"

static bchmin_status refuse_line(const input *in, const char *reason, bchmin_error *error) {
    return REFUSE(error, "%.200s: line %" PRIu64 ": %s", in->name, in->line, reason);
}

/* Passes over comments and blank lines. Labels count only if `labels` is not NULL. */
static bchmin_status next_line(input *in, file_labels *labels, char **line, bchmin_error *error) {
    for (;;) {
        TRY(input_line(in, line, error));
        if (!*line || (*(*line += strspn(*line, BLANKS)) && **line != '%'))
            return BCHMIN_OK;
        char *text = *line + strspn(*line, "%" BLANKS);
        if (labels && !strncmp(text, "bchmin", strlen("bchmin")))
            TRY(take_header(labels, text, error));
    }
}

/* Whether the line is just so many whole numbers. */
static bool read_numbers(const char *line, uint64_t *numbers, size_t count) {
    for (size_t k = 0; k < count; k++, line += strspn(line, BLANKS)) {
        size_t length = 0;
        while (line[length] && line[length] != ' ' && line[length] != '\t')
            length++;
        if (!parse_decimal(line, length, &numbers[k]))
            return false;
        line += length;
    }
    return !*line;
}

static bchmin_status read_banner(mtx_file *mtx, input *in, bchmin_error *error) {
    char *line, object[32] = "", storage[32] = "", field[32] = "", symmetry[32] = "";
    TRY(input_line(in, &line, error));
    if (!line || strncasecmp(line, MTX_MAGIC, strlen(MTX_MAGIC)) != 0)
        return REFUSE(error, "%.300s is not Matrix Market, which starts with %s", in->name,
                      MTX_MAGIC);
    sscanf(line + strlen(MTX_MAGIC), "%31s %31s %31s %31s", object, storage, field, symmetry);
    if (strcasecmp(object, "matrix") != 0 || strcasecmp(storage, "coordinate") != 0 ||
        strcasecmp(symmetry, "general") != 0 || !strcasecmp(field, "complex"))
        return refuse_line(in,
                           "only a sparse matrix of the kind 'coordinate' and 'general' is read; "
                           "save it so, or as .npy",
                           error);
    mtx->has_values = strcasecmp(field, "pattern") != 0;
    return BCHMIN_OK;
}

/* Leaves the next entry that is a one waiting, if there is any. */
static bchmin_status read_entry(mtx_file *mtx, input *in, bchmin_error *error) {
    for (mtx->waits = false; !mtx->waits; mtx->entries_read++) {
        char *line;
        uint64_t entry[3] = {0, 0, 1};
        TRY(next_line(in, NULL, &line, error));
        if (!line && mtx->entries_read < mtx->entries)
            return REFUSE(error, "%.300s is cut short: it has fewer entries than its header says",
                          in->name);
        if (!line)
            return BCHMIN_OK;
        if (mtx->entries_read == mtx->entries)
            return refuse_line(
                in,
                "there are more entries than the header says; .mtx files cannot be concatenated",
                error);
        if (!read_numbers(line, entry, 2 + mtx->has_values) || entry[2] > 1)
            return refuse_line(in, "an entry is a row, a column and the value 0 or 1", error);
        mtx->row = entry[0] - 1;
        mtx->column = entry[1] - 1;
        if (mtx->row >= mtx->rows || mtx->column >= mtx->columns)
            return refuse_line(
                in, "the entry lies outside the matrix, whose rows and columns count from 1",
                error);
        mtx->waits = entry[2];
    }
    return BCHMIN_OK;
}

static bchmin_status hold_entries(mtx_file *mtx, input *in, bchmin_error *error) {
    if (mtx->entries > MAX_HELD_ENTRIES)
        return REFUSE(
            error, "%.300s has over %d entries, the limit for another program's matrix; split it",
            in->name, MAX_HELD_ENTRIES);
    for (size_t room = 0;;) {
        TRY(read_entry(mtx, in, error));
        if (!mtx->waits)
            break;
        uint64_t *grown = room_for_one_more(mtx->held, mtx->held_count, &room, sizeof *grown);
        if (!grown)
            return OUT_OF_MEMORY(error);
        mtx->held = grown;
        mtx->held[mtx->held_count++] = mtx->row * mtx->columns + mtx->column;
    }
    if (mtx->held)
        sort_u64(mtx->held, mtx->held_count);
    mtx->is_held = true;
    return BCHMIN_OK;
}

static bchmin_status next_entry(mtx_file *mtx, input *in, bchmin_error *error) {
    if (!mtx->is_held)
        return read_entry(mtx, in, error);
    if ((mtx->waits = mtx->held_taken < mtx->held_count)) {
        mtx->row = mtx->held[mtx->held_taken] / mtx->columns;
        mtx->column = mtx->held[mtx->held_taken++] % mtx->columns;
    }
    return BCHMIN_OK;
}

bchmin_status mtx_open(mtx_file *mtx, input *in, file_labels *labels, bchmin_error *error) {
    char *line;
    uint64_t size[3];
    labels->implied_format = "mtx";
    TRY(read_banner(mtx, in, error));
    TRY(next_line(in, labels, &line, error));
    if (!line || !read_numbers(line, size, LENGTH_OF(size)))
        return refuse_line(in, "the numbers of rows, columns and entries should stand here", error);
    mtx->rows = size[0], mtx->columns = size[1], mtx->entries = size[2];
    if (mtx->columns > bit(32) || mtx->rows > capped_sum(mtx->entries, MOST_EMPTY_ROWS))
        return REFUSE(
            error,
            "%.300s has a shape past the limits: 2^32 columns, and %d more rows than entries",
            in->name, MOST_EMPTY_ROWS);
    if (!is_labelled(labels))
        TRY(hold_entries(mtx, in, error));
    return next_entry(mtx, in, error);
}

bchmin_status mtx_next_row(mtx_file *mtx, row_parser *row, bool *found, bchmin_error *error) {
    if (!(*found = row->rows < mtx->rows))
        return BCHMIN_OK;
    const uint64_t wanted = row->rows;
    row->line = ++row->rows;
    row->cells = mtx->columns;
    for (row->count = 0; mtx->waits && mtx->row == wanted;) {
        TRY(append_value(row, mtx->column, error));
        TRY(next_entry(mtx, row->in, error));
    }
    if (mtx->waits && mtx->row != wanted + 1 && !mtx->is_held)
        return refuse_line(
            row->in,
            "the rows are not in order; remove the bchmin comment to read them in any order",
            error);
    return BCHMIN_OK;
}
