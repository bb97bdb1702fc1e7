#include "rows.h"

#include "plain_line.h"
#include "title.h"

#include <ctype.h>

typedef enum { PART_OF_CELL, SEPARATOR, SEMICOLON, OPENER, CLOSER, COMMENT, OTHER_MARK } role;

static role role_of(char c) {
    static const unsigned char roles[256] = {
        [' '] = SEPARATOR,  ['\t'] = SEPARATOR, [','] = SEPARATOR,  ['|'] = SEPARATOR,
        ['"'] = SEPARATOR,  ['\''] = SEPARATOR, ['\f'] = SEPARATOR, ['\x1a'] = SEPARATOR,
        [';'] = SEMICOLON,  ['['] = OPENER,     ['('] = OPENER,     ['{'] = OPENER,
        [']'] = CLOSER,     [')'] = CLOSER,     ['}'] = CLOSER,     ['#'] = COMMENT,
        ['%'] = COMMENT,    ['='] = OTHER_MARK, [':'] = OTHER_MARK, ['/'] = OTHER_MARK,
        ['\0'] = OTHER_MARK};
    return (role)roles[(unsigned char)c];
}

/* Spreadsheets write 12.0, and NumPy's savetxt 1.200e+01. Fewer decimals than the exponent would
 * mean that digits were rounded away, as in 1.2E+11. */
static bool parse_whole_real(const char *text, size_t length, uint64_t *value) {
    char copy[48], *end;
    if (length >= sizeof copy || !isdigit((unsigned char)text[0]) ||
        (!memchr(text, '.', length) && !memchr(text, '+', length)))
        return false;
    snprintf(copy, sizeof copy, "%.*s", (int)length, text);
    const double real = strtod(copy, &end);
    const char *point = strchr(copy, '.'), *exponent = strpbrk(copy, "eE");
    if (*end || real >= 0x1p53 || strpbrk(copy, "xX") ||
        (exponent && (point ? exponent - point - 1 : 0) < strtol(exponent + 1, NULL, 10)))
        return false;
    *value = (uint64_t)real;
    return (double)*value == real;
}

bool parse_decimal(const char *text, size_t length, uint64_t *value) {
    if (has_hex_prefix(text, length))
        return parse_hex(text, length, value);
    *value = 0;
    for (size_t k = 0; k < length; k++) {
        if (!isdigit((unsigned char)text[k]))
            return parse_whole_real(text, length, value);
        if (__builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, (uint64_t)(text[k] - '0'), value))
            return false;
    }
    return length > 0;
}

#define REFUSE_LINE(p, error, format, ...)                                                         \
    REFUSE(error, "%.200s: line %" PRIu64 ": " format, (p)->in->name, (p)->in->line, __VA_ARGS__)

bchmin_status append_value(row_parser *p, uint64_t value, bchmin_error *error) {
    if (p->count == BCHMIN_MAX_EXPANDED)
        return REFUSE_LINE(p, error,
                           "a word is limited to %" PRIu64 " elements; use the compact format",
                           BCHMIN_MAX_EXPANDED);
    if (p->count == p->capacity) {
        const size_t capacity = p->capacity ? 2 * p->capacity : 64;
        uint64_t *grown = realloc(p->values, capacity * sizeof *grown);
        if (!grown)
            return OUT_OF_MEMORY(error);
        p->values = grown;
        p->capacity = capacity;
    }
    p->values[p->count++] = value;
    return BCHMIN_OK;
}

static bchmin_status take_digits(row_parser *p, const char *digits, size_t count,
                                 bchmin_error *error) {
    for (size_t k = 0; k < count; k++) {
        uint64_t digit;
        parse_hex(digits + k, 1, &digit);
        for (unsigned place = 4; place--; p->cells++)
            if (digit >> place & 1)
                TRY(append_value(p, p->cells, error));
    }
    return BCHMIN_OK;
}

/* 0 or 1, perhaps as 1.000e+00, which is how NumPy and Octave save a matrix. */
static bool is_one_bit(const char *cell, size_t length) {
    if (cell[0] != '0' && cell[0] != '1')
        return false;
    size_t at = cell[1] == '.' ? 2 + strspn(cell + 2, "0") : 1;
    if (at + 2 < length && (cell[at] | 32) == 'e' && (cell[at + 1] == '+' || cell[at + 1] == '-'))
        at += 2 + strspn(cell + at + 2, "0");
    return at == length;
}

static bchmin_status take_cell(row_parser *p, const char *cell, size_t length,
                               bchmin_error *error) {
    static const char *const expected[] = {"", "a hex number", "a decimal whole number",
                                           "0s and 1s", "a hex number"};
    if (p->has_index && !p->index_passed) {
        p->index_passed = true;
        if (!parse_decimal(cell, length, &p->index))
            p->index = UINT64_MAX;
        return BCHMIN_OK;
    }
    if ((p->kind == CELLS_BITS || p->kind == CELLS_UNKNOWN) && is_one_bit(cell, length)) {
        length = 1;
        p->one_bit_cells++;
    }
    const bool binary = p->kind != CELLS_HEX && strspn(cell, "01") >= length;
    uint64_t value;
    if (!p->cells)
        p->line = p->in->line;
    p->since_semicolon++;
    if (p->kind == CELLS_BITS && binary) {
        for (size_t k = 0; k < length; k++, p->cells++)
            if (cell[k] == '1')
                TRY(append_value(p, p->cells, error));
        return BCHMIN_OK;
    }
    const size_t prefix = has_hex_prefix(cell, length) ? 2 : 0;
    if (p->kind == CELLS_INTEGER &&
        strspn(cell + prefix, "0123456789abcdefABCDEF") >= length - prefix)
        return take_digits(p, cell + prefix, length - prefix, error);
    p->cells++;
    if (p->kind == CELLS_UNKNOWN) {
        p->saw_hex |= strspn(cell, "0123456789") < length && parse_hex(cell, length, &value);
        p->saw_non_binary |= !binary;
        p->saw_long_cell |= length > 1;
        p->long_binary_cells += binary && length > p->long_cell;
        return BCHMIN_OK;
    }
    if (holds_bits(p) || !(p->kind == CELLS_HEX ? parse_hex : parse_decimal)(cell, length, &value))
        return REFUSE_LINE(
            p, error, "'%.*s' is not %s; mend it, check --format, or make the line a # comment",
            length < 40 ? (int)length : 40, cell, expected[p->kind]);
    return append_value(p, value, error);
}

/* No-break spaces, curly quotes and stray byte-order marks become plain spaces. */
static void blank_typography(char *line) {
    static const char *const marks[] = {"\xc2\xa0",     "\xe2\x80\xaf", "\xe2\x80\x8b",
                                        "\xe2\x80\x98", "\xe2\x80\x99", "\xe2\x80\x9c",
                                        "\xe2\x80\x9d", "\xef\xbb\xbf", "\xa0"};
    for (; *line; line++)
        for (size_t k = 0; k < LENGTH_OF(marks) && *line & 0x80; k++)
            if (!strncmp(line, marks[k], strlen(marks[k])))
                memset(line, ' ', strlen(marks[k]));
}

/* Leaves the cursor NULL at the end of the text. */
static bchmin_status load_line(row_parser *p, bchmin_error *error) {
    TRY(input_line(p->in, &p->cursor, error));
    if (!p->cursor)
        return p->depth && p->kind ? REFUSE_LINE(p, error, "%s", "the file ends inside brackets")
                                   : BCHMIN_OK;
    if (p->in->line == p->header_line)
        *p->cursor = 0;
    blank_typography(p->cursor);
    if (!p->rows && !p->cells && !p->depth && is_title(p->cursor, p->weight) &&
        !(p->kind == CELLS_INTEGER && could_be_one_number(p->cursor))) {
        p->title_line = p->in->line;
        *p->cursor = 0;
    }
    return BCHMIN_OK;
}

/* A spreadsheet's #N/A or #### stands where a number should, and must not hide the row. */
static bool is_error_cell(const char *text) {
    static const char *const errors[] = {"N/A",  "DIV/0!", "VALUE!", "REF!",
                                         "NUM!", "NAME?",  "NULL!"};
    const size_t marks = strspn(text, "#");
    for (size_t k = 0; k < LENGTH_OF(errors); k++)
        if (marks && !strncmp(text + 1, errors[k], strlen(errors[k])))
            return true;
    return marks > 2 && text[marks] && strchr(",;\t", text[marks]);
}

static bchmin_status take_comment(row_parser *p, bchmin_error *error) {
    if (is_error_cell(p->cursor))
        return REFUSE_LINE(p, error, "'%.*s' is a spreadsheet's error, not a number",
                           (int)strcspn(p->cursor, ",;\t \"") % 40, p->cursor);
    char *text = p->cursor + strspn(p->cursor, "#%/ \t\"'");
    p->cursor += strlen(p->cursor);
    return p->on_header && !strncmp(text, "bchmin", 6) ? p->on_header(p->user, text, error)
                                                       : BCHMIN_OK;
}

static bchmin_status open_bracket(row_parser *p, bool wraps, bchmin_error *error) {
    if (p->depth == MAX_BRACKETS)
        return REFUSE_LINE(p, error, "brackets nest deeper than the limit of %d", MAX_BRACKETS);
    p->wraps[p->depth++] = wraps;
    p->cursor++;
    return BCHMIN_OK;
}

/* A name is no cell if it is called, as in array(, or assigned to, as in ans = or dtype=uint16. */
static bchmin_status take_word(row_parser *p, bchmin_error *error) {
    char *cell = p->cursor;
    size_t length = 1;
    while (role_of(cell[length]) == PART_OF_CELL)
        length++;
    char *next = p->cursor += length;
    while (*next == ' ')
        next++;
    const bool called = *p->cursor == '(',
               assigned = *next == '=' || (*next == ':' && next[1] == '=');
    if ((!called && !assigned) || !isalpha((unsigned char)*cell))
        return take_cell(p, cell, length, error);
    if (called)
        return open_bracket(p, true, error);
    p->cursor = next + 1 + (*next == ':');
    if (!strncmp(cell, "dtype", 5) || !strncmp(cell, "order", 5))
        p->cursor += strcspn(p->cursor, ",)");
    return BCHMIN_OK;
}

/* Takes one mark or cell. Sets *ends if that ends a row. */
static bchmin_status take_token(row_parser *p, bool *ends, bchmin_error *error) {
    const char c = *p->cursor;
    const role is = role_of(c);
    if (is == COMMENT || (c == '/' && p->cursor[1] == '/'))
        return take_comment(p, error);
    if (is == OPENER) {
        *ends = true;
        return open_bracket(p, false, error);
    }
    if (is == CLOSER) {
        if (!p->depth)
            return REFUSE_LINE(p, error, "'%c' closes no bracket", c);
        *ends = !p->wraps[--p->depth];
    } else if (is == SEMICOLON) {
        /* MATLAB parts the rows of a matrix with it, but also the cells of a column. */
        *ends = p->depth && p->since_semicolon > 1;
        p->since_semicolon = 0;
    } else if (is != SEPARATOR) {
        return take_word(p, error);
    }
    p->cursor++;
    return BCHMIN_OK;
}

bchmin_status next_row(row_parser *p, bool *found, bchmin_error *error) {
    const bool numbers = p->kind == CELLS_HEX || p->kind == CELLS_DECIMAL;
    if (numbers && p->rows && !p->has_index && !p->cursor && !p->depth &&
        (p->count = take_plain_line(p->in, p->kind == CELLS_HEX, p->values, p->count))) {
        p->cells = p->count;
        p->line = p->in->line;
        p->rows++;
        *found = true;
        return BCHMIN_OK;
    }
    p->count = p->cells = p->since_semicolon = 0;
    p->index_passed = false;
    for (bool ends = false; !ends || !p->cells;) {
        if (!p->cursor)
            TRY(load_line(p, error));
        if (!p->cursor)
            break;
        ends = false;
        if (*p->cursor) {
            TRY(take_token(p, &ends, error));
            continue;
        }
        /* Inside brackets a long row wraps, unless it is a whole word already. */
        ends = !p->depth || (!holds_bits(p) && p->count == p->weight && p->count);
        p->index_passed &= p->cells > 0;
        p->cursor = NULL;
    }
    *found = p->cells > 0;
    p->rows += *found;
    if (*found && p->has_weights && p->index != p->cells)
        return REFUSE_LINE(p, error,
                           "the first column gives the weights, but is not %" PRIu64
                           " here; mend the line, or add --index yes to pass over that column",
                           p->cells);
    return BCHMIN_OK;
}
