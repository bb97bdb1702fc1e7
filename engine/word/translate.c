#include "translate.h"

#include "support.h"

enum { BLOCK_BYTES = 8192 };

/* The unit vectors that complete the row's span to the field. */
static void complement_of_span(const translator *t, const void *row, uint64_t *units) {
    const shape *word = &t->word;
    echelon span;
    span.pivots = 0;
    for (unsigned k = 0; k < word->span; k++)
        echelon_add(&span,
                    t->descriptions ? ff_get(t->f, row, 1 + 2 * word->pairs + k)
                                    : ff_get(t->f, row, word->weight >> (word->span - k)) ^
                                          ff_get(t->f, row, 0),
                    0);
    for (uint64_t rest = t->f->mask & ~span.pivots; rest; rest &= rest - 1)
        *units++ = rest & -rest;
}

static void translate_description(const translator *t, const void *row, uint64_t first,
                                  size_t count, void *out) {
    const size_t width = description_size(&t->word);
    uint64_t description[MAX_DESCRIPTION] = {0}, units[64];
    ff_widen(t->f, description, row, width);
    complement_of_span(t, row, units);
    for (size_t k = 0; k < count; k++, out = ff_at(t->f, out, width)) {
        ff_copy(t->f, out, row, width);
        ff_put(t->f, out, 0,
               t->word.extended ? description[0] ^ combine(units, first + k)
                                : quadric_point(description + 1, t->word.pairs, first + k));
    }
}

/* The first translates form a block that stays in the first-level cache, and every later block is
 * that one plus a constant. */
static void translate_extended(const translator *t, const void *row, uint64_t first, size_t count,
                               void *out) {
    const ff_field *f = t->f;
    const size_t width = t->word.weight;
    _Alignas(FF_VECTOR) char scratch[BLOCK_BYTES];
    uint64_t units[64];
    complement_of_span(t, row, units);
    const void *block = row;
    size_t rows = 1;
    for (; 2 * rows <= count && 2 * rows * width * f->bytes <= BLOCK_BYTES; rows *= 2) {
        if (rows == 1)
            block = memcpy(scratch, row, width * f->bytes);
        f->ops->add_constant(ff_at(f, scratch, rows * width), scratch, units[lowest_bit(rows)],
                             rows * width);
    }
    while (count) {
        const size_t inside = first & (rows - 1), taken = min_u64(count, rows - inside);
        f->ops->add_constant(out, ff_at(f, block, inside * width), combine(units, first - inside),
                             taken * width);
        out = ff_at(f, out, taken * width);
        first += taken;
        count -= taken;
    }
}

/* The element that moves to 0 gives its place to the one that 0 moves to. */
static void translate_plain(const translator *t, const void *row, uint64_t first, size_t count,
                            void *out) {
    const size_t width = t->word.weight;
    for (uint64_t k = first; k < first + count; k++, out = ff_at(t->f, out, width)) {
        const uint64_t shift = k ? ff_get(t->f, row, k - 1) : 0;
        t->f->ops->add_constant(out, row, shift, width);
        if (k)
            ff_put(t->f, out, k - 1, shift);
    }
}

void translate_row(const translator *t, const void *row, uint64_t first, size_t count, void *out) {
    if (t->descriptions)
        translate_description(t, row, first, count, out);
    else if (t->word.extended)
        translate_extended(t, row, first, count, out);
    else
        translate_plain(t, row, first, count, out);
}
