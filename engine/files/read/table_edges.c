#include "table_edges.h"

#include "rows.h"
#include "title.h"

/* Two cells that count could well be a word of weight 2. */
enum { FEWEST_COLUMN_NUMBERS = 3 };

/* A line with commas, semicolons or tabs between its cells. Any other line has one cell. */
typedef struct {
    uint64_t cells; /* without empty ones at the end */
    bool first_is_empty, first_is_number;
    uint64_t first;
    bool numbers_columns; /* it reads 0,1,2,..., perhaps after a first cell that is no number */
} line_shape;

static line_shape shape_of_line(const char *line) {
    const char delimiter[] = {line[strcspn(line, ",;\t")], 0};
    line_shape shape = {.numbers_columns = !strpbrk(line, "[]{}()")};
    uint64_t next = 0, value = 0;
    if (!shape.numbers_columns)
        return shape;
    for (uint64_t k = 0;; k++, line++) {
        const char *cell = line + strspn(line, " \"'");
        line += strcspn(line, delimiter);
        size_t length = (size_t)(line - cell);
        while (length && strchr(" \"'", cell[length - 1]))
            length--;
        const bool number = parse_decimal(cell, length, &value);
        if (!k)
            shape = (line_shape){0, !length, number, value, true};
        if (length && (k || number))
            shape.numbers_columns &= number && value == next++;
        shape.cells = length ? k + 1 : shape.cells;
        if (!*line)
            break;
    }
    shape.numbers_columns &= next >= FEWEST_COLUMN_NUMBERS && next + 1 >= shape.cells;
    return shape;
}

typedef struct {
    bool labelled;
    uint64_t header_line;
    line_shape names; /* the last line above the words that may name their columns */
    line_shape top;   /* the first word */
    uint64_t rows;
    bool rows_count; /* each first cell is one more than the one above */
} survey;

/* Returns whether the line stands above the words. */
static bool take_heading(survey *s, const char *line, uint64_t number, uint64_t header,
                         uint64_t weight) {
    const line_shape shape = shape_of_line(line);
    const char *start = line + strspn(line, " \t,;\"");
    const bool comment = *start == '#' || *start == '%' || !strncmp(start, "//", 2);
    const bool label = comment && strstr(start, "bchmin") && strstr(start, "poly=");
    s->labelled |= label;
    if (comment && !label)
        return true;
    if (!comment && !s->header_line && !s->labelled &&
        (header ? header == ANSWER_YES : shape.numbers_columns))
        s->header_line = number;
    else if (!comment && !is_title(line, weight))
        return false;
    s->names = shape;
    return true;
}

static table_edges edges_of(const survey *s, const bchmin_options *options, uint64_t weight) {
    const line_shape *names = &s->names, *top = &s->top;
    const bool fits = s->rows && names->cells == top->cells;
    const bool named =
        fits && !top->first_is_empty &&
        (names->first_is_empty || (names->numbers_columns && !names->first_is_number));
    table_edges e = {.header_line =
                         fits || options->header || !names->first_is_number ? s->header_line : 0};
    e.header_is_word = e.header_line && !options->header && names->first_is_number &&
                       !(names->cells & (names->cells - 1));
    e.index_is_guess = !options->index && !named && !s->labelled &&
                       !(fits && names->numbers_columns) && s->rows > 1 && s->rows_count &&
                       top->first <= 1 && top->cells > 1 && top->cells != weight;
    e.index = options->index ? options->index == ANSWER_YES : named || e.index_is_guess;
    return e;
}

/* Whether the first row, and most others, begin with the number of their other cells. */
static bchmin_status find_weights(const input *in, uint64_t weight, table_edges *e,
                                  bchmin_error *error) {
    input copy;
    TRY(input_preview(in, &copy, error));
    row_parser p = {.in = &copy, .header_line = e->header_line, .has_index = true};
    uint64_t counted = 0;
    for (bool found; next_row(&p, &found, NULL) == BCHMIN_OK && found;) {
        counted += p.index == p.cells;
        if (p.rows == 1 && (!counted || p.cells < LIGHTEST_WORD || p.cells + 1 == weight)) {
            counted = 0;
            break;
        }
    }
    input_close(&copy);
    e->index = e->index_is_guess = e->weights = 2 * counted > p.rows;
    return BCHMIN_OK;
}

/* A fault in the text is left for the real pass to report. */
bchmin_status find_table_edges(const input *in, const bchmin_options *options, uint64_t weight,
                               table_edges *edges, bchmin_error *error) {
    survey s = {.rows_count = true};
    input copy;
    TRY(input_preview(in, &copy, error));
    for (char *line; s.rows_count && input_line(&copy, &line, NULL) == BCHMIN_OK && line;) {
        if (!line[strspn(line, " \t,;\"")] ||
            (!s.rows && take_heading(&s, line, copy.line, options->header, weight)) ||
            line[strspn(line, " \t")] == '#')
            continue;
        const line_shape shape = shape_of_line(line);
        s.top = s.rows ? s.top : shape;
        s.rows_count = shape.first_is_number && shape.first == s.top.first + s.rows;
        s.rows++;
    }
    input_close(&copy);
    *edges = edges_of(&s, options, weight);
    return edges->index || options->index || s.labelled ? BCHMIN_OK
                                                        : find_weights(in, weight, edges, error);
}
