#include "detect.h"

#include "engine/files/write/word_file.h"
#include "header.h"

static bool is_binary_format(const char *format) {
    return same(format, "raw") || same(format, "npy");
}

static bool starts_with(const input *in, const char *text) {
    return in->size >= strlen(text) && !memcmp(in->text, text, strlen(text));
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
    if (bchmin_code_new(r->options, &code, NULL) != BCHMIN_OK)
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
    row_parser p = {.in = &copy, .weight = r->rows.weight, .on_header = take_header, .user = r};
    bchmin_error ignored;
    p.long_cell = r->given->any_weight ? most_hex_digits(r) : 1;
    uint64_t first_cells = 0;
    for (bool found = true;
         found && !(p.rows && *r->header.format) && next_row(&p, &found, &ignored) == BCHMIN_OK;)
        first_cells = first_cells ? first_cells : p.cells;
    input_close(&copy);
    *empty = !p.rows && !p.cells;
    if (first_cells == 1 && r->given->any_weight && !*r->header.format)
        *seen = 2 * p.long_binary_cells > p.rows ? "bits" : "integer";
    else if (p.saw_hex)
        *seen = "hex";
    else if (!*empty && !p.saw_non_binary && (p.saw_long_cell ? first_cells <= 1 : first_cells > 2))
        *seen = "bits";
    return BCHMIN_OK;
}

static bchmin_status check_name(const char *format, bchmin_error *error) {
    static const char *const known[] = {"hex",     "dec", "log", "bits",
                                        "integer", "raw", "npy", "compact"};
    for (size_t k = 0; k < LENGTH_OF(known); k++)
        if (!format || same(format, known[k]))
            return BCHMIN_OK;
    return REFUSE(error,
                  "the format '%.40s' is unknown; choose from hex, dec, log, bits, integer, raw, "
                  "npy, compact",
                  format);
}

static bchmin_status detect_text(reader *r, const char *given, const char *fallback,
                                 bchmin_error *error) {
    const char *seen = NULL;
    bool empty = false;
    TRY(input_begin_text(&r->in, error));
    if (holds_json_objects(&r->in))
        seen = "compact";
    else
        TRY(sniff(r, &seen, &empty, error));
    const char *declared = *r->header.format ? r->header.format : NULL;
    TRY(check_name(declared, error));
    if (given && declared && !same(given, declared))
        return REFUSE(error, "%.300s says that it is %s, not %s; leave out the format", r->in.name,
                      declared, given);
    if (is_binary_format(fallback) || same(fallback, "compact"))
        fallback = NULL;
    if (same(given, "hex") && same(seen, "integer"))
        given = seen;
    r->format = given      ? given
                : declared ? declared
                : seen     ? seen
                : fallback ? fallback
                : empty    ? "hex"
                           : NULL;
    if (is_binary_format(r->format))
        return REFUSE(error, "%.300s is text, not %s", r->in.name, r->format);
    if (!r->format && memchr(r->in.text, 0, r->in.size))
        return REFUSE(error, "%.300s is not text; for binary words add --format raw, -m and -d",
                      r->in.name);
    if (!r->format)
        return REFUSE(
            error,
            "%.300s could be hex or decimal; add --format hex or dec for elements, or --format "
            "log for positions",
            r->in.name);
    return BCHMIN_OK;
}

/* For convert, --format names the output, and the input only if nothing else tells. */
bchmin_status detect_format(reader *r, bchmin_error *error) {
    const char *given = r->given->input_format;
    const char *by_name =
        word_format_of(r->in.name) ? format_names[word_format_of(r->in.name)] : NULL;
    const char *fallback = by_name                             ? by_name
                           : r->converting && r->given->format ? format_names[r->given->format]
                                                               : NULL;
    if (starts_with(&r->in, UNFINISHED_MARKER))
        return REFUSE(error,
                      "%.300s is unfinished; run the command that began it again, with --resume",
                      r->in.name);
    if (starts_with(&r->in, NPY_MAGIC) || same(given, "npy")) {
        r->format = "npy";
        r->positions = same(given, "log");
        return BCHMIN_OK;
    }
    if (same(given, "raw") ||
        (!given && same(fallback, "raw") && (by_name || !looks_like_text(&r->in)))) {
        r->format = "raw";
        return BCHMIN_OK;
    }
    TRY(detect_text(r, given, fallback, error));
    r->positions = same(r->format, "log") || same(r->format, "bits") || same(r->format, "integer");
    r->low_first = *r->header.order ? same(r->header.order, "low") : r->given->low_first;
    return BCHMIN_OK;
}

static bchmin_status set_if(bchmin_options *options, bool wanted, const char *name,
                            const char *value, bchmin_error *error) {
    return wanted && *value ? bchmin_options_set(options, name, value, error) : BCHMIN_OK;
}

/* --code N,K names no polynomial, so a header may still do that. */
static bool names_polynomial(const code_spec *c) {
    return c->title.preset || c->poly.plain || c->poly.binary || c->genpoly.count;
}

static bool has_title(const code_spec *c) {
    return c->title.preset || c->title.size.n;
}

static bool names_distance(const code_spec *c) {
    return c->d || c->t_plus_one || c->i || c->s_plus_one || has_title(c) || c->genpoly.count;
}

/* The header fills in what the flags leave open, and may not contradict them. */
static bchmin_status apply_header(reader *r, bchmin_error *error) {
    const code_spec *a = &r->given->code;
    const file_header *h = &r->header;
    const bool own_field = names_polynomial(a);
    if (a->m && *h->m && a->m != strtoul(h->m, NULL, 10))
        return REFUSE(error, "%.300s says m=%s, not %" PRIu64 "; leave out -m", r->in.name, h->m,
                      a->m);
    TRY(set_if(r->options, !own_field, "m", h->m, error));
    TRY(set_if(r->options, !own_field, "poly", h->poly, error));
    TRY(set_if(r->options, !names_distance(a), "d", h->d, error));
    TRY(set_if(r->options, !a->length && !has_title(a), "length", h->length, error));
    TRY(set_if(r->options, true, "even", h->even, error));
    return set_if(r->options, true, "weight", h->weight, error);
}

static bchmin_status check_against_header(const reader *r, bchmin_error *error) {
    const file_header *h = &r->header;
    const char *poly = bchmin_code_polynomial(r->code);
    const uint64_t d = bchmin_code_get(r->code, BCHMIN_DISTANCE);
    const bool own_field = names_polynomial(&r->given->code);
    if ((*h->poly && own_field && !same(h->poly, poly)) || (*h->d && strtoull(h->d, NULL, 10) != d))
        return REFUSE(error,
                      "%.300s says poly=%s d=%s, but the options say poly=%s d=%" PRIu64
                      "; leave them out",
                      r->in.name, h->poly, h->d, poly, d);
    return BCHMIN_OK;
}

static bool first_word_passes(const reader *r) {
    bchmin_code *code;
    if (bchmin_code_new(r->options, &code, NULL) != BCHMIN_OK)
        return false;
    const bchmin_status status = reader_is_compact(r)
                                     ? bchmin_check_compact(code, &r->next_compact, NULL)
                                     : bchmin_check(code, r->rows.values, r->rows.count, NULL);
    bchmin_code_free(code);
    return status == BCHMIN_OK;
}

/* .npy and compact files have no place to name their field. It is taken to be the smallest, under
 * the default polynomials, in which the first word is valid; failing that, in which it fits. */
static bchmin_status guess_field(reader *r, bchmin_error *error) {
    uint64_t all_bits = r->next_compact.offset | 2;
    for (size_t k = 0; k < 64; k++)
        all_bits |= r->next_compact.quadric[k] | r->next_compact.span[k];
    for (size_t k = 0; k < r->rows.count; k++)
        all_bits |= r->rows.values[k];
    const unsigned least = 64 - (unsigned)__builtin_clzll(all_bits);
    r->guessed_field = true;
    for (unsigned m = least; m <= 64 && m < least + 16; m++) {
        TRY(bchmin_options_set_number(r->options, "m", m, error));
        if (first_word_passes(r))
            return BCHMIN_OK;
    }
    return bchmin_options_set_number(r->options, "m", least, error);
}

/* In the extended code; 0 if it makes no sense. */
static uint64_t compact_weight(const bchmin_compact *word) {
    const size_t pairs = word->quadric_size / 2;
    const uint64_t points = pairs ? (((uint64_t)1 << pairs) - 1) << (pairs - 1) : 1;
    return 2 * pairs + word->span_size - (pairs > 0) < 64 ? points << word->span_size : 0;
}

bchmin_status settle_code(reader *r, bchmin_error *error) {
    const code_spec *a = &r->given->code;
    const uint64_t first_weight =
        reader_is_compact(r) ? compact_weight(&r->next_compact) : r->rows.count;
    const bool field_known = *r->header.poly || a->m || has_title(a) || names_polynomial(a);
    const bool distance_known = names_distance(a) || *r->header.d;
    TRY(apply_header(r, error));
    if (!field_known && (r->positions || !(same(r->format, "npy") || reader_is_compact(r))))
        return REFUSE(
            error, "%.300s does not name its code; add -m M, --poly P, --code N,K or --genpoly G",
            r->in.name);
    if (!distance_known && r->given->any_weight)
        return REFUSE(error,
                      "%.300s does not name its code; add -t T, -d D, --code N,K or --genpoly G",
                      r->in.name);
    /* Any one or two elements are a word, so a column of numbers would pass whatever it held. */
    if (!distance_known && first_weight <= (reader_is_compact(r) ? 0 : 2))
        return REFUSE(error, "%.300s does not show the weight of its words; add -d D", r->in.name);
    if (!distance_known)
        TRY(bchmin_options_set_number(r->options, "d", first_weight, error));
    else if ((r->given->lightest || (r->given->any_weight && reader_is_compact(r))) &&
             first_weight > r->rows.weight && first_weight <= BCHMIN_MAX_EXPANDED)
        TRY(bchmin_options_set_number(r->options, "weight", first_weight, error));
    if (!field_known)
        TRY(guess_field(r, error));
    TRY(bchmin_code_new(r->options, &r->code, error));
    return check_against_header(r, error);
}
