#include "judge.h"

#include <stdio.h>
#include <strings.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { QUOTED_BYTES = 200, LISTED_FLIPS = 16 };

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static void trim(const char **text, size_t *size) {
    for (; *size && is_blank(**text); --*size)
        ++*text;
    while (*size && is_blank((*text)[*size - 1]))
        --*size;
}

/* A decoder's own text must not be able to steer a terminal, or to spoil an XML file. */
static void quote(verdict *v, symptom s, const char *lead, const char *text, size_t size,
                  size_t most) {
    char safe[QUOTED_BYTES + 1] = "";
    for (size_t k = 0; k < size && k < most; k++)
        safe[k] = (char)(text[k] >= ' ' && text[k] <= '~' ? text[k] : '?');
    snprintf(v->answer, sizeof v->answer, "%.100s%s%s", lead, safe, size > most ? "..." : "");
    v->symptom = s;
}

static bool is_binary(const char *text, size_t size) {
    size_t k = 0;
    while (k < size && (text[k] | 1) == '1')
        k++;
    return k == size;
}

static void report_malformed(const channel *c, const char *text, size_t size, verdict *v) {
    char lead[100];
    const bool data_alone = size == c->code->length - c->checks;
    if (size && is_binary(text, size))
        snprintf(lead, sizeof lead, "%zu bits, not %zu%s: ", size, c->bits,
                 data_alone ? ", as if it were the data alone" : "");
    else
        snprintf(lead, sizeof lead, "%s", size ? "neither a word nor 'fail': " : "an empty line");
    quote(v, MALFORMED, lead, text, size, QUOTED_BYTES / 4);
}

static bool flips_exactly(const channel *c, const char *text, const uint64_t *positions,
                          size_t count) {
    size_t changed = 0;
    for (size_t k = 0; k < c->bits; k++)
        changed += text[k] != c->line[k];
    for (size_t k = 0; k < count; k++)
        if (text[place_in_line(c, positions[k])] == c->line[place_in_line(c, positions[k])])
            return false;
    return changed == count;
}

/* The answer is a codeword if its flips have the syndromes of the errors. */
static void report_flips(const channel *c, const pattern *errors, const char *text, verdict *v) {
    const bchmin_code *code = c->code;
    const size_t t = errors_corrected(code);
    char list[LISTED_FLIPS * 12 + 8] = "";
    size_t count = 0;
    syndromes rest;
    syndromes_of(code, errors, t, &rest);
    for (uint64_t k = 0; k < c->bits; k++) {
        const uint64_t j = k < code->length ? k : code->field.mask;
        if (text[place_in_line(c, j)] == c->line[place_in_line(c, j)])
            continue;
        add_error(code, j, t, &rest);
        if (++count <= LISTED_FLIPS)
            snprintf(list + strlen(list), sizeof list - strlen(list), " %" PRIu64, j);
    }
    bool codeword = code->d % 2 || !rest.parity;
    for (size_t k = 0; k < t; k++)
        codeword &= !rest.odd[k];
    if (count)
        snprintf(v->answer, sizeof v->answer, "%s, by %zu flip%s:%s%s",
                 codeword ? "a codeword" : "a word outside the code", count, count == 1 ? "" : "s",
                 list, count > LISTED_FLIPS ? " ..." : "");
    else
        snprintf(v->answer, sizeof v->answer, "the word unchanged, which is no codeword");
}

void judge_reply(const channel *c, const pattern *errors, const decoding *right, bchmin_reply reply,
                 const char *text, size_t size, verdict *v) {
    const bool decodes = right->outcome == DECODES;
    static const symptom reported[] = {
        [BCHMIN_CRASHED] = CRASHES,      [BCHMIN_HUNG] = HANGS,
        [BCHMIN_MALFORMED] = MALFORMED,  [BCHMIN_EXTRA_LINE] = EXTRA_LINE,
        [BCHMIN_CLOSED_OUTPUT] = CLOSES, [BCHMIN_PROMPTED] = PROMPTS};
    *v = (verdict){0};
    trim(&text, &size);
    if (reply != BCHMIN_ANSWERED) {
        quote(v, reply < LENGTH_OF(reported) ? reported[reply] : MALFORMED, "", text, size,
              QUOTED_BYTES);
    } else if (size >= 5 && !strncasecmp(text, "crash", 5)) {
        quote(v, CRASHES, "", text, size, QUOTED_BYTES);
    } else if (size == 4 && !strncasecmp(text, "fail", 4)) {
        quote(v, decodes ? REFUSES : RIGHT, "fail", "", 0, 0);
        v->failed = true;
    } else if (size != c->bits || !is_binary(text, size)) {
        report_malformed(c, text, size, v);
    } else if (decodes && flips_exactly(c, text, right->position, right->count)) {
        v->symptom = RIGHT;
        v->unchanged = !right->count;
    } else {
        v->symptom = decodes ? MISCORRECTS : ACCEPTS;
        v->unchanged = !memcmp(text, c->line, size);
        v->hash = XXH3_64bits(text, size);
        report_flips(c, errors, text, v);
    }
}

void judge_repeat(verdict *first, const verdict *second) {
    if (second->symptom == first->symptom && second->hash == first->hash)
        return;
    if (second->symptom == EXTRA_LINE) {
        *first = *second;
        return;
    }
    verdict both = {.symptom = UNSTEADY};
    snprintf(both.answer, sizeof both.answer, "%.140s; when sent again, %.140s", first->answer,
             second->symptom == RIGHT ? "the right answer" : second->answer);
    *first = both;
}
