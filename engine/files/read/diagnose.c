#include "diagnose.h"

/* Past this weight, trying every convention would take longer than the user would wait. */
enum { MAX_DIAGNOSED = 4096 };

enum { ONE_BASED = 1, REVERSED = 2, AS_POSITIONS = 4 };

typedef struct {
    const uint64_t *values; /* positions or elements, as the file had them */
    size_t count;
    const bchmin_compact *compact;
} suspect;

static bool check(const reader *r, const bchmin_code *code, const uint64_t *word, size_t count) {
    return (r->any_weight ? bchmin_check_codeword : bchmin_check)(code, word, count, NULL) ==
           BCHMIN_OK;
}

static bool passes(const reader *r, const bchmin_code *code, const suspect *s, unsigned change) {
    if (s->compact)
        return bchmin_check_compact(code, s->compact, NULL) == BCHMIN_OK;
    const uint64_t length = bchmin_code_get(code, BCHMIN_LENGTH);
    uint64_t word[MAX_DIAGNOSED];
    for (size_t k = 0; k < s->count; k++) {
        word[k] = s->values[k] - (change & ONE_BASED);
        if (change & REVERSED && word[k] < length)
            word[k] = length - 1 - word[k];
    }
    if ((has_positions(r) || change & AS_POSITIONS) &&
        bchmin_to_elements(code, word, s->count, NULL) != BCHMIN_OK)
        return false;
    return check(r, code, word, s->count);
}

/* `source` is NULL for the code's own polynomial. */
static bool try_code(const reader *r, const bchmin_code *code, const suspect *s,
                     const char *source) {
    const bool bits = holds_bits(&r->rows);
    const bool maybe_positions = (same(r->format, "dec") || r->source == FROM_ARRAY) &&
                                 !is_labelled(&r->labels) && bchmin_code_get(code, BCHMIN_M) <= 20;
    const unsigned changes = has_positions(r)  ? AS_POSITIONS
                             : maybe_positions ? 2 * AS_POSITIONS
                                               : 1;
    for (unsigned change = 0; change < changes;
         change = change || has_positions(r) ? change + 1 : AS_POSITIONS) {
        if ((bits && change & ONE_BASED) || !passes(r, code, s, change))
            continue;
        const char *as_positions = !same(r->format, "raw") ? " as positions (--format log)"
                                   : r->how.converting ? " as positions (--input-values positions)"
                                                       : " as positions (--values positions)";
        char poly[160] = "";
        if (source)
            snprintf(poly, sizeof poly, " under the polynomial of %s (--poly %s)", source,
                     bchmin_code_polynomial(code));
        const char *order = !bits          ? " in reversed order (--reversed)"
                            : r->low_first ? " in reversed order (--order high)"
                                           : " in reversed order (--order low)";
        task_fault(r->how.task, "that word would pass%s%s%s%s",
                   change & AS_POSITIONS ? as_positions : "", poly,
                   change & ONE_BASED ? " with 1-based positions (--one-based)" : "",
                   change & REVERSED ? order : "");
        return true;
    }
    return false;
}

static void diagnose(const reader *r, const suspect *s) {
    if (s->count > MAX_DIAGNOSED || try_code(r, r->code, s, NULL))
        return;
    if (r->assumed_positions && check(r, r->code, s->values, s->count)) {
        task_fault(r->how.task, "that word would pass as elements (--%s elements)",
                   r->how.converting ? "input-values" : "values");
        return;
    }
    bchmin_options *options = bchmin_options_new();
    const uint64_t m = bchmin_code_get(r->code, BCHMIN_M),
                   length = bchmin_code_get(r->code, BCHMIN_LENGTH);
    bchmin_options_set_number(options, "d", bchmin_code_get(r->code, BCHMIN_DISTANCE), NULL);
    bchmin_options_set_number(options, "even", bchmin_code_get(r->code, BCHMIN_EVEN), NULL);
    if (!s->compact && !r->any_weight)
        bchmin_options_set_number(options, "weight", r->rows.weight, NULL);
    if (!r->guessed_field || holds_bits(&r->rows))
        bchmin_options_set_number(options, "m", m, NULL);
    if (length != UINT64_MAX >> (64 - m))
        bchmin_options_set_number(options, "length", length, NULL);
    const char *poly, *source;
    bool found = false;
    for (size_t k = 0; !found && (poly = bchmin_list_entry(BCHMIN_POLYNOMIALS, k, &source)); k++) {
        bchmin_code *code = NULL;
        found = bchmin_options_set(options, "poly", poly, NULL) == BCHMIN_OK &&
                bchmin_code_new(options, &code, NULL) == BCHMIN_OK && try_code(r, code, s, source);
        bchmin_code_free(code);
    }
    bchmin_options_free(options);
    if (!found && r->guessed_field)
        task_fault(r->how.task,
                   "the field was guessed from the first word; if it is not m = %" PRIu64
                   " with %s, add --poly",
                   m, bchmin_code_polynomial(r->code));
}

void diagnose_word(const reader *r, const uint64_t *elements) {
    uint64_t values[MAX_DIAGNOSED];
    const size_t count = r->any_weight ? r->rows.count : r->rows.weight;
    if (!count || count > MAX_DIAGNOSED)
        return;
    memcpy(values, elements, count * sizeof *values);
    if (!has_positions(r) || bchmin_to_positions(r->code, values, count, NULL) == BCHMIN_OK)
        diagnose(r, &(suspect){.values = values, .count = count});
}

void diagnose_misfit(const reader *r, const word_batch *batch) {
    const bool wrong_weight = !strncmp(batch->misfit_reason.message, "the weight is", 13);
    if (r->source == FROM_COMPACT)
        diagnose(r, &(suspect){.compact = &r->next_compact});
    else if (batch->misfit_size == r->rows.weight && !holds_bits(&r->rows))
        diagnose(r, &(suspect){.values = batch->misfit, .count = batch->misfit_size});
    else if (wrong_weight && r->source == FROM_TEXT && !holds_bits(&r->rows) && r->words == 1 &&
             batch->misfit_size == r->rows.weight + 1 && batch->misfit[0] <= 1)
        task_fault(r->how.task, "if the first column numbers the rows, add --index yes");
    else if (wrong_weight && !r->how.converting)
        task_fault(r->how.task,
                   "to check codewords of any weight, such as an encoder's, add --any-weight");
}

void diagnose_in_batch(const reader *r, const word_batch *batch, size_t index,
                       const uint64_t *elements) {
    if (gives_compact(r))
        diagnose(r, &(suspect){.compact = (const bchmin_compact *)batch->words + index});
    else
        diagnose_word(r, elements);
}
