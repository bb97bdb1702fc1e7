/* Between compact words and listed ones, for callers of the library. */
#include "engine/word/check.h"
#include "engine/word/structure.h"
#include "engine/word/support.h"

/* Lists the extended word in ascending order, leaving out the first `dropped` elements. */
static bchmin_status list_sorted(const ff_field *f, const shape *word, const uint64_t *description,
                                 size_t dropped, uint64_t *out, size_t capacity,
                                 bchmin_error *error) {
    TRY(require_expandable(word, error));
    const size_t size = even_weight(word);
    if (capacity < size - dropped)
        return REFUSE(error, "there is room for %zu elements, and %zu are needed", capacity,
                      size - dropped);
    void *row = allocate(size * f->bytes);
    if (!row)
        return OUT_OF_MEMORY(error);
    support_list(f, word, description, row);
    for (size_t k = 0, kept = 0; k < size; k++)
        if (!dropped || ff_get(f, row, k))
            out[kept++] = ff_get(f, row, k);
    free(row);
    sort_u64(out, size - dropped);
    return BCHMIN_OK;
}

bchmin_status bchmin_expand(const bchmin_code *code, const bchmin_compact *word, uint64_t *elements,
                            size_t capacity, bchmin_error *error) {
    uint64_t description[MAX_DESCRIPTION];
    TRY(check_compact(code, word, description, error));
    return list_sorted(&code->field, &code->word, description, !code->word.extended, elements,
                       capacity, error);
}

bchmin_status bchmin_paper_set(const bchmin_code *code, const bchmin_compact *word, uint64_t *x,
                               size_t capacity, uint64_t *size, bchmin_error *error) {
    uint64_t description[MAX_DESCRIPTION];
    *size = quadric_points(code->word.pairs);
    TRY(check_compact(code, word, description, error));
    const shape bare = {
        .m = code->word.m, .weight = *size, .extended = true, .pairs = code->word.pairs};
    return capacity ? list_sorted(&code->field, &bare, description, 0, x, capacity, error)
                    : BCHMIN_OK;
}

bchmin_status bchmin_describe(const bchmin_code *code, const uint64_t *word, size_t weight,
                              bchmin_compact *compact, bchmin_error *error) {
    uint64_t *set, description[MAX_DESCRIPTION];
    TRY(extended_copy(code, word, weight, &set, error));
    const bchmin_status status = describe_set(&code->word, set, description, error);
    free(set);
    if (status == BCHMIN_OK)
        compact_from_description(compact, &code->word, description);
    return status;
}
