#include "detect.h"

#include "engine/files/write/word_file.h"

/* A file without a label is judged by at least so many line ends, which leaves room for titles and
 * for CRLF, unless they take more than so many bytes. */
enum { PREVIEW_LINES = 24, PREVIEW_BYTES = 8 << 20 };

static bool is_binary_format(const char *format) {
    return same(format, "raw") || same(format, "npy");
}

static bool starts_with(const input *in, const char *text) {
    return in->size - in->at >= strlen(text) && !memcmp(in->text + in->at, text, strlen(text));
}

static bool looks_like_text(const input *in) {
    for (size_t k = 0; k < in->size && k < 256; k++)
        if ((in->text[k] < ' ' || in->text[k] > '~') &&
            (!in->text[k] || !strchr("\t\r\n", in->text[k])))
            return false;
    return true;
}

static bool holds_json_objects(const input *in) {
    for (const char *line = in->text + in->at; *line; line += strspn(line, "\r\n")) {
        line += strspn(line, " \t[");
        if (*line == '{' && line[1 + strspn(line + 1, " \t\r\n")] == '"' && strstr(line, "\":"))
            return true;
        line += strcspn(line, "\r\n");
    }
    return false;
}

/* A word of one element is no codeword, so a single cell is a whole word. One of 0s and 1s may
 * still be hex, if it is at most half as long as a word in bits. The preview may end inside a
 * very long word. */
static size_t most_hex_digits(const reader *r) {
    bchmin_code *code;
    if (bchmin_code_new(&r->options, &code, NULL) != BCHMIN_OK)
        return 0;
    const uint64_t length = bchmin_code_get(code, BCHMIN_LENGTH);
    bchmin_code_free(code);
    return length / 2 < INPUT_CHUNK / 4 ? length / 2 : INPUT_CHUNK / 4;
}

/* Reads ahead for a header, and for what the cells look like. *seen stays NULL if they could be hex
 * or decimal. Faults are left for the real pass to report. */
static bchmin_status sniff(reader *r, const char **seen, bool *empty, bchmin_error *error) {
    input copy;
    TRY(input_preview(&r->in, &copy, error));
    row_parser p = {.in = &copy,
                    .weight = r->rows.weight,
                    .on_header = take_header,
                    .user = &r->labels,
                    .header_line = r->edges.header_line,
                    .has_index = r->edges.index};
    bchmin_error ignored;
    p.long_cell = r->how.given->any_weight ? most_hex_digits(r) : 1;
    uint64_t first_cells = 0, cells = 0;
    for (bool found = true; found && !(p.rows && *r->labels.header.format) &&
                            next_row(&p, &found, &ignored) == BCHMIN_OK;
         cells += p.cells)
        first_cells = first_cells ? first_cells : p.cells;
    input_close(&copy);
    *empty = !p.rows && !p.cells;
    /* A word has 0 and 1 at most once each, so this is a matrix even if some cells are damaged. */
    const bool mostly_bits = first_cells > 2 && p.one_bit_cells > cells / 2 + 2 * p.rows;
    const bool only_bits =
        !*empty && !p.saw_non_binary && (p.saw_long_cell ? first_cells <= 1 : first_cells > 2);
    if (first_cells == 1 && r->how.given->any_weight && !*r->labels.header.format)
        *seen = 2 * p.long_binary_cells > p.rows ? "bits" : "integer";
    else if (mostly_bits || only_bits)
        *seen = "bits";
    else if (p.saw_hex)
        *seen = "hex";
    return BCHMIN_OK;
}

static value_kind values_of_text(const char *format) {
    if (same(format, "bits") || same(format, "integer") || same(format, "mtx"))
        return VALUES_BITS;
    return same(format, "log") ? VALUES_POSITIONS : VALUES_ELEMENTS;
}

/* CSV is read as the format of lines that has the same values. */
static const char *text_with(value_kind values) {
    return values == VALUES_ELEMENTS ? "dec" : values == VALUES_BITS ? "bits" : "log";
}

/* VALUES_DEFAULT if the label has none. */
static bchmin_status labelled_values(const reader *r, value_kind *values, bchmin_error *error) {
    const char *name = r->labels.header.values;
    for (*values = VALUES_DEFAULT; value_names[*values]; ++*values)
        if (same(value_names[*values], name))
            return BCHMIN_OK;
    return REFUSE(error, "%.300s holds values=%s, which this release does not know", r->in.name,
                  name);
}

/* NULL if there is no label. */
static bchmin_status labelled_format(const reader *r, const char **format, bchmin_error *error) {
    bchmin_options parsed = {0};
    value_kind values;
    TRY(labelled_values(r, &values, error));
    TRY(bchmin_options_set(&parsed, "input-format",
                           is_labelled(&r->labels) ? r->labels.header.format : NULL, error));
    *format = same(parsed.input_format, "csv") ? text_with(values) : parsed.input_format;
    return BCHMIN_OK;
}

static bchmin_status look_at_text(reader *r, const char **seen, bool *empty, bchmin_error *error) {
    if (holds_json_objects(&r->in)) {
        *seen = "compact";
        return BCHMIN_OK;
    }
    if (!starts_with(&r->in, "# bchmin format="))
        TRY(input_fill_lines(&r->in, PREVIEW_LINES, PREVIEW_BYTES, error));
    TRY(find_table_edges(&r->in, r->how.given, r->rows.weight, &r->edges, error));
    return sniff(r, seen, empty, error);
}

/* The format is what the options say, or the label, or the content; and only then `fallback`. */
static bchmin_status detect_text(reader *r, const char *given, const char *fallback,
                                 bchmin_error *error) {
    const value_kind values = (value_kind)r->how.given->input_values;
    const char *seen = NULL, *declared;
    bool empty = false;
    TRY(look_at_text(r, &seen, &empty, error));
    TRY(labelled_format(r, &declared, error));
    if (same(given, "csv"))
        fallback = given, given = NULL;
    if (given && declared && !same(given, declared))
        return REFUSE(error, "%.300s says that it is %s, not %s; leave out the format", r->in.name,
                      declared, given);
    if (is_binary_format(fallback) || same(fallback, "compact") || same(fallback, "mtx"))
        fallback = NULL;
    if (same(given, "hex") && same(seen, "integer"))
        given = seen;
    if (values && !(seen && values_of_text(seen) == values))
        seen = values == VALUES_ELEMENTS ? NULL : text_with(values);
    r->format = given ? given : declared ? declared : seen;
    if (!r->format) {
        r->named_as_output &= fallback != NULL;
        r->assumed_positions = same(fallback, "csv") && !values;
        r->format = same(fallback, "csv") ? text_with(values)
                    : fallback            ? fallback
                    : empty               ? "hex"
                                          : NULL;
    } else {
        r->named_as_output = false;
    }
    if (is_binary_format(r->format) || same(r->format, "mtx"))
        return REFUSE(error, "%.300s is plain text, not %s", r->in.name, r->format);
    if (!r->format && memchr(r->in.text, 0, r->in.size))
        return REFUSE(error, "%.300s is not text; for binary words add --format raw, -m and -d",
                      r->in.name);
    if (!r->format)
        return REFUSE(
            error,
            "%.300s could be hex or decimal; add --format hex or dec for elements, or --format "
            "log for positions",
            r->in.name);
    r->source = same(r->format, "compact") ? FROM_COMPACT : FROM_TEXT;
    r->values = values_of_text(r->format);
    return BCHMIN_OK;
}

/* --format log or bits on an .npy file says what it holds. */
static bchmin_status detect_npy(reader *r, const char *given, value_kind *asked,
                                bchmin_error *error) {
    r->format = "npy";
    r->source = FROM_ARRAY;
    TRY(npy_open(&r->npy, &r->in, r->how.task, !r->rows.weight, &r->labels, error));
    TRY(labelled_values(r, &r->values, error));
    if (same(given, "log") || same(given, "bits"))
        *asked = values_of_text(given);
    if (!r->values)
        r->values = is_labelled(&r->labels) ? VALUES_ELEMENTS : *asked;
    return BCHMIN_OK;
}

/* --one-based and --reversed speak of positions. For convert, --format names the output, and the
 * input only if nothing else tells. Going up or down, it does so ahead of the extension .csv, as it
 * did in release 0.1.0. */
static const char *fallback_format(reader *r) {
    const word_format by_name = word_format_of(r->in.name);
    if (!by_name && (r->how.given->one_based || r->how.given->reversed))
        return format_names[FORMAT_LOG];
    const word_format output =
        r->how.converting ? (word_format)r->how.given->format : FORMAT_DEFAULT;
    r->named_as_output = !by_name || (by_name == FORMAT_CSV && r->how.given->direction &&
                                      (output == FORMAT_HEX || output == FORMAT_DEC));
    const word_format chosen = r->named_as_output ? output : by_name;
    return chosen ? format_names[chosen] : NULL;
}

static bchmin_status refuse_foreign_container(const input *in, bchmin_error *error) {
    static const char *const foreign[][2] = {
        {"PK\3\4", "a zip archive, such as .npz or a workbook; save the words as .npy or .csv"},
        {"MATLAB 5.0 MAT",
         "a MATLAB file; save the words with dlmwrite('w.csv', W, 'precision', '%d')"},
        {"MATLAB 7.3 MAT",
         "a MATLAB file; save the words with dlmwrite('w.csv', W, 'precision', '%d')"},
        {"\x89HDF", "HDF5; save the words as .npy or .csv"},
        {"\3757zXZ", "xz; unpack it into a pipe, or use gzip"},
        {"\x28\xb5\x2f\xfd", "Zstandard; unpack it into a pipe, or use gzip"}};
    for (size_t k = 0; k < LENGTH_OF(foreign); k++)
        if (starts_with(in, foreign[k][0]))
            return REFUSE(error, "%.300s is %s", in->name, foreign[k][1]);
    return BCHMIN_OK;
}

static bchmin_status detect_container(reader *r, value_kind *asked, bchmin_error *error) {
    const char *given = r->how.given->input_format, *fallback = fallback_format(r);
    const bool raw_by_name = !given && same(fallback, "raw") && !r->named_as_output;
    /* Raw words may start with any bytes. */
    if (!(same(given, "raw") || raw_by_name) || is_gzip_name(r->in.name))
        TRY(input_unzip(&r->in, error));
    if (starts_with(&r->in, UNFINISHED_MARKER))
        return REFUSE(error,
                      "%.300s is unfinished; run the command that began it again, with --resume if "
                      "it has that option",
                      r->in.name);
    if (starts_with(&r->in, NPY_MAGIC) || same(given, "npy"))
        return detect_npy(r, given, asked, error);
    if (same(given, "raw") || raw_by_name ||
        (!given && same(fallback, "raw") && !looks_like_text(&r->in))) {
        r->format = "raw";
        r->source = FROM_ARRAY;
        r->values = *asked ? *asked : VALUES_ELEMENTS;
        return BCHMIN_OK;
    }
    TRY(refuse_foreign_container(&r->in, error));
    TRY(input_begin_text(&r->in, error));
    if (!starts_with(&r->in, MTX_MAGIC) && !same(given, "mtx"))
        return detect_text(r, given, fallback, error);
    r->format = "mtx";
    r->source = FROM_MTX;
    r->values = VALUES_BITS;
    return mtx_open(&r->mtx, &r->in, &r->labels, error);
}

bchmin_status detect_format(reader *r, bchmin_error *error) {
    value_kind asked = (value_kind)r->how.given->input_values;
    TRY(detect_container(r, &asked, error));
    if (asked && asked != r->values)
        return REFUSE(error, "%.300s holds %s, not %s; leave out --values and --format", r->in.name,
                      value_names[r->values], value_names[asked]);
    r->low_first =
        is_labelled(&r->labels) ? same(r->labels.header.order, "low") : r->how.given->low_first;
    return BCHMIN_OK;
}
