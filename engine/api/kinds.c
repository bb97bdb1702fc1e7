#include "kinds.h"

#include "engine/stream/placement.h"

const kind_spec kind_specs[KIND_SPECS] = {
    {KIND_CORRECTABLE, NO_WORDS, make_correctable, .most_t = MAX_PLACED_WEIGHT},
    {KIND_ZERO_SYNDROMES, WEAKER_WORDS, make_zero_syndromes, zero_syndromes_takes_word,
     .least_t = 3},
    {KIND_UNDETECTED, .words = OWN_WORDS},
    {KIND_MISCORRECT, .words = OWN_WORDS},
    {KIND_DETECTED, PLAIN_WORDS, make_detected, detected_takes_word,
     .most_t = MAX_PLACED_WEIGHT - 1, .needs_parity = true},
    {KIND_OUTSIDE, REACHING_OUT, .needs_shortening = true},
    {KIND_PHANTOM, NO_WORDS, make_phantom, .failure = PHANTOM, .most_t = MAX_DECODED_T,
     .needs_shortening = true},
    {KIND_NO_SPLIT, NO_WORDS, make_no_split, .failure = NO_SPLIT, .least_t = 2,
     .most_t = MAX_DECODED_T},
    {KIND_TOO_LONG, NO_WORDS, make_too_long, .failure = TOO_LONG, .least_t = 2,
     .most_t = MAX_DECODED_T},
    {KIND_RANDOM, NO_WORDS, make_random, .most_t = MAX_DECODED_T},
};

bchmin_status require_kind(const kind_spec *spec, const bchmin_code *code, bchmin_error *error) {
    const char *name = kind_names[spec->kind];
    const uint64_t t = errors_corrected(code);
    if (spec->needs_shortening && !is_shortened(code))
        return REFUSE(error, "--kind %s needs a shortened code; give a length below %" PRIu64, name,
                      code->length);
    if (spec->needs_parity && code->d % 2)
        return REFUSE(error,
                      "--kind %s needs a code that detects t + 1 errors; add --even, or give "
                      "-d %" PRIu64 " for the extended code",
                      name, code->d + 1);
    if (t < spec->least_t)
        return REFUSE(error, "--kind %s needs t >= %u, and this code has t = %" PRIu64, name,
                      spec->least_t, t);
    if (spec->most_t && t > spec->most_t)
        return REFUSE(error, "--kind %s is limited to t <= %u", name, spec->most_t);
    return BCHMIN_OK;
}
