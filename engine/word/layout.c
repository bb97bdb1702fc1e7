#include "layout.h"

#include <stdio.h>

const char *const format_names[] = {"",        "raw", "npy", "hex", "log", "bits",
                                    "compact", "dec", "csv", "mtx", NULL};
const char *const value_names[] = {"", "elements", "positions", "bits", NULL};

static value_kind usual_values(const bchmin_code *code, word_format format) {
    if (format == FORMAT_BITS || format == FORMAT_MTX)
        return VALUES_BITS;
    if (format == FORMAT_LOG ||
        (format == FORMAT_CSV && require_positions(code, "", NULL) == BCHMIN_OK))
        return VALUES_POSITIONS;
    return VALUES_ELEMENTS;
}

static bchmin_status require_compact(const bchmin_code *code, bchmin_error *error) {
    if (code->word.in_family && has_compact_words(code))
        return BCHMIN_OK;
    return REFUSE(error, "compact holds only Kasami-Lin words of full length%s%s",
                  code->even ? ", and not those of --even" : "",
                  code->word.weight <= BCHMIN_MAX_EXPANDED ? "; hex holds any word of this weight"
                                                           : "");
}

bchmin_status settle_layout(const bchmin_code *code, layout *as, bchmin_error *error) {
    as->format = as->format ? as->format : FORMAT_RAW;
    const value_kind usual = usual_values(code, as->format);
    const bool free_choice = has_choice_of_values(as->format);
    if (as->values && as->values != usual && !free_choice)
        return REFUSE(error, "%s always holds %s; for --values %s, add --format npy, raw or csv",
                      format_names[as->format], value_names[usual], value_names[as->values]);
    as->values = as->values ? as->values : usual;
    if (as->format == FORMAT_COMPACT)
        return require_compact(code, error);
    TRY(require_expandable(&code->word, error));
    if (as->values == VALUES_BITS && as->format != FORMAT_MTX && code->length > BCHMIN_MAX_BITS)
        return REFUSE(error,
                      "a line of %" PRIu64 " bits is past the limit of %" PRIu64
                      "; hex has no such limit",
                      code->length, BCHMIN_MAX_BITS);
    if (as->values == VALUES_ELEMENTS)
        return BCHMIN_OK;
    char what[32];
    snprintf(what, sizeof what, "--%s %s", free_choice ? "values" : "format",
             free_choice ? value_names[as->values] : format_names[as->format]);
    const bchmin_status status = prepare_positions(code, what, error);
    if (status == BCHMIN_BAD_REQUEST)
        append_message(error, "; %s needs no positions", free_choice ? "--values elements" : "hex");
    return status;
}
