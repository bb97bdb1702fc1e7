#include "title.h"

#include <ctype.h>

typedef struct {
    uint64_t pieces, words, numbers;
    bool starts_with_word;
    /* Whether the pieces are one letter and a count, as in e0, e1, e2, which is valid hex too. */
    bool counting;
    char letter;
    unsigned long next;
} census;

static bool is_inside_piece(unsigned char c) {
    return isalnum(c) || c >= 0x80 || (c && strchr("_.-:", c));
}

static void follow_count(census *c, const char *piece, size_t length) {
    char *end = NULL;
    const bool shaped =
        length > 1 && isalpha((unsigned char)piece[0]) && isdigit((unsigned char)piece[1]);
    const unsigned long number = shaped ? strtoul(piece + 1, &end, 10) : 0;
    c->counting =
        shaped && end == piece + length &&
        (c->pieces ? c->counting && piece[0] == c->letter && number == c->next : number < 2);
    c->letter = piece[0];
    c->next = number + 1;
}

/* A number, perhaps damaged, starts with a digit or is mostly hex. A word has other letters. */
static void count_piece(census *c, const char *piece, size_t length) {
    size_t digits = 0, hex = 0, letters = 0;
    for (size_t k = 0; k < length; k++) {
        const unsigned char x = (unsigned char)piece[k];
        digits += isdigit(x) != 0;
        hex += isxdigit(x) != 0;
        letters += !isxdigit(x) && (isalpha(x) || x >= 0x80);
    }
    if (!hex && !letters)
        return;
    follow_count(c, piece, length);
    const bool word = letters && !isdigit((unsigned char)piece[0]) && digits <= 4 + letters;
    c->starts_with_word |= word && !c->pieces;
    c->pieces++;
    c->words += word;
    c->numbers += !word && (digits || length > 1);
}

bool is_title(const char *line, uint64_t weight) {
    census c = {0};
    const char *first = line + strspn(line, " \t");
    if (*first && strspn(first, "-=_*~ \t") == strlen(first))
        return true;
    while (*line && *line != '#' && *line != '%' && strncmp(line, "//", 2) != 0) {
        size_t length = 0;
        while (is_inside_piece((unsigned char)line[length]))
            length++;
        /* Code that prints or assigns a list is for the parser. */
        if (strchr("[{", *line) && strspn(line + 1, " '\"[(0123456789") + !line[1] > 0)
            return false;
        if (length && line[length] != '(')
            count_piece(&c, line, length);
        line += length ? length : 1;
    }
    /* With a power of two of them, the numbers could be a subspace, and so a word. */
    if (c.counting && c.pieces > 2 && (c.pieces & (c.pieces - 1)))
        return true;
    if (!c.words || (c.numbers && c.pieces == weight))
        return false;
    return c.words > c.numbers || (weight && c.words == c.numbers) ||
           (c.starts_with_word && c.numbers <= 4 && 2 * c.numbers < weight);
}

bool could_be_one_number(const char *line) {
    size_t digits = 0;
    for (line += strspn(line, " \t"); *line && !strchr(" \t", *line); line++)
        digits += isdigit((unsigned char)*line) != 0;
    return digits > 1 && !line[strspn(line, " \t")];
}
