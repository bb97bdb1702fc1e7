#include "settle.h"

static bool is_compact(const reader *r) {
    return r->source == FROM_COMPACT;
}

static bchmin_status set_if(reader *r, bool wanted, const char *name, const char *value,
                            bchmin_error *error) {
    if (wanted && *value && bchmin_options_set(&r->options, name, value, NULL) != BCHMIN_OK)
        return REFUSE(error, "%.300s names its code with %s=%s, which is not valid; mend that",
                      r->in.name, name, value);
    return BCHMIN_OK;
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
    const code_spec *a = &r->how.given->code;
    const file_header *h = &r->labels.header;
    const bool own_field = names_polynomial(a);
    if (a->m && *h->m && a->m != strtoul(h->m, NULL, 10))
        return REFUSE(error, "%.300s says m=%s, not %" PRIu64 "; leave out -m", r->in.name, h->m,
                      a->m);
    TRY(set_if(r, !own_field, "m", h->m, error));
    TRY(set_if(r, !own_field, "poly", h->poly, error));
    TRY(set_if(r, !names_distance(a), "d", h->d, error));
    TRY(set_if(r, !a->length && !a->data_bytes && !has_title(a), "length", h->length, error));
    TRY(set_if(r, true, "even", h->even, error));
    return set_if(r, !a->weight, "weight", h->weight, error);
}

static bchmin_status refuse_contradiction(const reader *r, const char *name, const char *said,
                                          const char *given, bchmin_error *error) {
    return REFUSE(error, "%.300s says %s=%s, but the options say %s=%s; leave them out", r->in.name,
                  name, said, name, given);
}

/* A label without a length or `even` is that of the whole code. The options may then name a part of
 * it, which only makes the check stricter. */
static bchmin_status check_against_header(const reader *r, bool check_field, bchmin_error *error) {
    const file_header *h = &r->labels.header;
    const bchmin_code *code = r->code;
    const struct {
        const char *name, *said;
        uint64_t given;
    } numbers[] = {{"d", h->d, code->d},
                   {"length", h->length, code->length},
                   {"weight", h->weight, code->word.weight},
                   {"even", h->even, code->even}};
    if (check_field && *h->poly && !same(h->poly, code->polynomial))
        return refuse_contradiction(r, "poly", h->poly, code->polynomial, error);
    for (size_t k = 0; k < LENGTH_OF(numbers); k++) {
        char given[FIELD_BYTES];
        snprintf(given, sizeof given, "%" PRIu64, numbers[k].given);
        if (*numbers[k].said && strtoull(numbers[k].said, NULL, 10) != numbers[k].given)
            return refuse_contradiction(r, numbers[k].name, numbers[k].said, given, error);
    }
    /* For convert, the option is about the output. */
    const bool low = r->low_first || (r->how.given->low_first && !r->how.converting);
    if (is_labelled(&r->labels) && r->values == VALUES_BITS && low != same(h->order, "low"))
        return refuse_contradiction(r, "order", low ? "high" : "low", low ? "low" : "high", error);
    return BCHMIN_OK;
}

bchmin_status check_late_label(const reader *r, bchmin_error *error) {
    const char *said = r->labels.header.values, *taken = value_names[r->values];
    said = *said ? said : value_names[VALUES_ELEMENTS];
    return same(said, taken) ? check_against_header(r, true, error)
                             : refuse_contradiction(r, "values", said, taken, error);
}

static bool first_word_passes(const reader *r) {
    bchmin_code *code;
    if (bchmin_code_new(&r->options, &code, NULL) != BCHMIN_OK)
        return false;
    const bchmin_status status = is_compact(r)
                                     ? bchmin_check_compact(code, &r->next_compact, NULL)
                                     : bchmin_check(code, r->rows.values, r->rows.count, NULL);
    bchmin_code_free(code);
    return status == BCHMIN_OK;
}

/* An .npy or compact file without a label is taken to be in the smallest field, under the
 * default polynomials, in which the first word is valid; failing that, in which it fits. */
static bchmin_status guess_field(reader *r, bchmin_error *error) {
    uint64_t all_bits = r->next_compact.offset | 2;
    for (size_t k = 0; k < 64; k++)
        all_bits |= r->next_compact.quadric[k] | r->next_compact.span[k];
    for (size_t k = 0; k < r->rows.count; k++)
        all_bits |= r->rows.values[k];
    const unsigned least = 64 - (unsigned)__builtin_clzll(all_bits);
    r->guessed_field = true;
    for (unsigned m = least; m <= 64 && m < least + 16; m++) {
        TRY(bchmin_options_set_number(&r->options, "m", m, error));
        if (first_word_passes(r))
            return BCHMIN_OK;
    }
    return bchmin_options_set_number(&r->options, "m", least, error);
}

/* In the extended code; 0 if it makes no sense. */
static uint64_t compact_weight(const bchmin_compact *word) {
    const size_t pairs = word->quadric_size / 2;
    const uint64_t points = pairs ? (((uint64_t)1 << pairs) - 1) << (pairs - 1) : 1;
    return 2 * pairs + word->span_size - (pairs > 0) < 64 ? points << word->span_size : 0;
}

/* A row of 2^m - 1 or 2^m bits shows m. Any other length could be shortened from several. */
static bchmin_status field_from_length(reader *r, bchmin_error *error) {
    const uint64_t bits = r->rows.cells, points = bits + bits % 2;
    if (points < 4 || points & (points - 1))
        return REFUSE(error,
                      "%.300s has rows of %" PRIu64 " bits, which is no full length; for a "
                      "shortened code add --code N,K, or -m M and --length N",
                      r->in.name, bits);
    r->guessed_field = true;
    r->options.code.m = lowest_bit(points);
    return BCHMIN_OK;
}

static bchmin_status distance_from_word(reader *r, uint64_t weight, bchmin_error *error) {
    const uint64_t bits = r->rows.cells, length = r->options.code.length;
    if (r->how.given->any_weight)
        return REFUSE(error,
                      "%.300s does not name its code; add -t T, -d D, --code N,K or --genpoly G",
                      r->in.name);
    if (weight < LIGHTEST_WORD)
        return REFUSE(error, "%.300s does not show the weight of its words; add -d D", r->in.name);
    /* An even weight in a row that has no extension bit. */
    if (r->rows.kind == CELLS_BITS && weight % 2 == 0 &&
        (length ? bits == length : !(bits & (bits + 1))))
        r->options.code.even = true;
    return bchmin_options_set_number(&r->options, "d", weight, error);
}

static bchmin_status complete_options(reader *r, bchmin_error *error) {
    const bchmin_options *given = r->how.given;
    const code_spec *a = &given->code;
    const bool labelled = is_labelled(&r->labels);
    const bool field_known = labelled || a->m || has_title(a) || names_polynomial(a) ||
                             (a->data_bytes && names_distance(a));
    const bool guessable = !has_positions(r) && (same(r->format, "npy") || is_compact(r));
    uint64_t weight = is_compact(r) ? compact_weight(&r->next_compact) : r->rows.count;
    /* The compact word of a plain code holds 0, which is no part of the word. */
    weight -= is_compact(r) && weight && r->rows.weight % 2;
    TRY(apply_header(r, error));
    if (!field_known && r->rows.kind == CELLS_BITS)
        TRY(field_from_length(r, error));
    else if (!field_known && !guessable)
        return REFUSE(
            error, "%.300s does not name its code; add -m M, --poly P, --code N,K or --genpoly G",
            r->in.name);
    if (!names_distance(a) && !*r->labels.header.d)
        TRY(distance_from_word(r, weight, error));
    else if (!labelled && (given->lightest || (given->any_weight && is_compact(r))) &&
             weight > r->rows.weight && weight <= BCHMIN_MAX_EXPANDED)
        r->options.code.weight = weight;
    return !field_known && guessable ? guess_field(r, error) : BCHMIN_OK;
}

bchmin_status settle_code(reader *r, bchmin_error *error) {
    if (r->how.like && !is_labelled(&r->labels))
        r->options.code = *r->how.like;
    else
        TRY(complete_options(r, error));
    TRY(bchmin_code_new(&r->options, &r->code, error));
    /* As when it is written, CSV holds elements where the field has no positions. */
    if (r->assumed_positions && require_positions(r->code, "", NULL) != BCHMIN_OK) {
        r->assumed_positions = false;
        r->values = VALUES_ELEMENTS;
        r->format = "dec";
    }
    return check_against_header(r, names_polynomial(&r->how.given->code), error);
}
