/* Between positions and elements, for callers of the library. */
#include "engine/code/code.h"

bchmin_status bchmin_to_positions(const bchmin_code *code, uint64_t *values, size_t count,
                                  bchmin_error *error) {
    TRY(prepare_positions(code, "this format", error));
    for (size_t k = 0; k < count; k++)
        if (values[k] > code->field.mask)
            return FAIL(error, BCHMIN_BAD_WORD, "%" PRIx64 " is not an element of GF(2^%u)",
                        values[k], code->field.m);
    for (size_t k = 0; k < count; k++)
        values[k] = position_of(code->logs, values[k]);
    return BCHMIN_OK;
}

bchmin_status bchmin_to_elements(const bchmin_code *code, uint64_t *values, size_t count,
                                 bchmin_error *error) {
    TRY(prepare_positions(code, "this format", error));
    for (size_t k = 0; k < count; k++)
        if (values[k] > code->field.mask)
            return FAIL(error, BCHMIN_BAD_WORD,
                        "position %" PRIu64 " is past the end of a code with m = %u", values[k],
                        code->field.m);
    for (size_t k = 0; k < count; k++)
        values[k] = element_at(code->logs, values[k]);
    return BCHMIN_OK;
}
