#include "support.h"

/* With a further pair (a, b), the points of value 1 are the old ones shifted by 0, a and b, and
 * then the old points of value 0 shifted by a + b. The same holds with 0 and 1 exchanged. */
uint64_t quadric_point(const uint64_t *pairs, unsigned pair_count, uint64_t index) {
    EXPECT(index < quadric_points(pair_count));
    uint64_t point = 0;
    bool value = true;
    for (unsigned k = pair_count; k--;) {
        const uint64_t ones = k ? quadric_points(k) : 0;
        const uint64_t same = value ? ones : bit(2 * k) - ones;
        const uint64_t part = same ? min_u64(index / same, 3) : 3;
        index -= part * same;
        value ^= part == 3;
        point ^= combine(pairs + 2 * (size_t)k, part);
    }
    return point;
}

/* Writes the points of the first `count` pairs at which the quadric has that value. */
static size_t list_points(const ff_field *f, const uint64_t *pairs, size_t count, bool value,
                          uint64_t offset, void *out) {
    if (!count) {
        if (!value)
            ff_put(f, out, 0, offset);
        return !value;
    }
    const uint64_t a = pairs[2 * count - 2], b = pairs[2 * count - 1];
    const size_t same = list_points(f, pairs, count - 1, value, offset, out);
    f->ops->add_constant(ff_at(f, out, same), out, a, same);
    f->ops->add_constant(ff_at(f, out, 2 * same), out, b, same);
    return 3 * same +
           list_points(f, pairs, count - 1, !value, offset ^ a ^ b, ff_at(f, out, 3 * same));
}

void support_list(const ff_field *f, const shape *word, const uint64_t *description, void *out) {
    size_t size =
        list_points(f, description + 1, word->pairs, word->pairs > 0, description[0], out);
    for (unsigned k = 0; k < word->span; k++, size *= 2)
        f->ops->add_constant(ff_at(f, out, size), out, description[1 + 2 * word->pairs + k], size);
}

/* One row, the slow way. `out` has room for one element more. */
static void expand_row(const expander *e, bool keep, uint64_t *description, void *out) {
    if (!e->word.extended)
        description[0] = quadric_point(description + 1, e->word.pairs, 0);
    if (keep) {
        ff_narrow(e->f, out, description, description_size(&e->word));
        return;
    }
    support_list(e->f, &e->word, description, out);
    if (!e->word.extended)
        ff_copy(e->f, out, ff_at(e->f, out, 1), e->word.weight);
}

/* A row is linear in its description, so a selector is the row of a description with one entry. */
bool expander_init(expander *e, const ff_field *f, const shape *word, bool keep) {
    const size_t inputs = description_size(word), width = keep ? inputs : word->weight;
    *e = (expander){f, *word, {.inputs = inputs, .width = width}};
    if (width * f->bytes > FF_STENCIL_BYTES)
        return true;
    e->stencil.stride = divide_up((width + 1) * f->bytes, FF_VECTOR) * FF_VECTOR;
    char *selectors = allocate_zeroed(inputs * e->stencil.stride);
    e->stencil.selectors = selectors;
    for (size_t k = 0; k < inputs && selectors; k++) {
        uint64_t unit[MAX_DESCRIPTION] = {0};
        unit[k] = UINT64_MAX;
        expand_row(e, keep, unit, selectors + k * e->stencil.stride);
    }
    return selectors != NULL;
}

void expander_free(expander *e) {
    free((void *)e->stencil.selectors);
}

void expander_run(const expander *e, void *out, const void *descriptions, size_t count) {
    const ff_field *f = e->f;
    if (e->stencil.selectors) {
        f->ops->expand(&e->stencil, out, descriptions, count);
        return;
    }
    for (size_t k = 0; k < count; k++) {
        uint64_t description[MAX_DESCRIPTION] = {0};
        ff_widen(f, description, ff_at(f, descriptions, k * e->stencil.inputs), e->stencil.inputs);
        expand_row(e, false, description, ff_at(f, out, k * e->stencil.width));
    }
}

void compact_from_description(bchmin_compact *compact, const shape *word,
                              const uint64_t *description) {
    *compact = (bchmin_compact){
        .offset = description[0], .quadric_size = 2 * (size_t)word->pairs, .span_size = word->span};
    memcpy(compact->quadric, description + 1, compact->quadric_size * sizeof(uint64_t));
    memcpy(compact->span, description + 1 + compact->quadric_size, word->span * sizeof(uint64_t));
}

bchmin_status description_from_compact(const bchmin_code *code, const bchmin_compact *compact,
                                       uint64_t *description, bchmin_error *error) {
    const shape *word = &code->word;
    if (!word->in_family)
        return FAIL(error, BCHMIN_BAD_WORD, "no compact word has weight %" PRIu64 " for m = %u",
                    word->weight, word->m);
    /* A quadric of one pair is the single point a + b. */
    const bool one_point = compact->quadric_size == 2;
    const size_t entries = one_point ? 0 : compact->quadric_size;
    if (entries != 2 * (size_t)word->pairs || compact->span_size != word->span)
        return FAIL(error, BCHMIN_BAD_WORD,
                    "weight %" PRIu64 " takes %u quadric and %u span entries, not %zu and %zu",
                    word->weight, 2 * word->pairs, word->span, compact->quadric_size,
                    compact->span_size);
    description[0] = compact->offset ^ (one_point ? compact->quadric[0] ^ compact->quadric[1] : 0);
    memcpy(description + 1, compact->quadric, entries * sizeof(uint64_t));
    memcpy(description + 1 + entries, compact->span, word->span * sizeof(uint64_t));
    for (size_t k = 0; k < description_size(word); k++)
        if (description[k] > code->field.mask)
            return FAIL(error, BCHMIN_BAD_WORD, "%" PRIx64 " is not an element of GF(2^%u)",
                        description[k], word->m);
    return BCHMIN_OK;
}
