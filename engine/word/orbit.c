#include "orbit.h"

#include "translate.h"

void orbit_words(const ff_field *f, const ff_ratio *generator, const shape *word,
                 const orbit_part *part, uint64_t first, size_t count, void *rows) {
    const size_t width = word->weight;
    const uint64_t scalings = f->mask / part->stabiliser.roots;
    translator t = {.f = f, .word = *word};
    t.word.span = part->stabiliser.span;
    EXPECT(part->classes <= orbit_classes(&part->stabiliser, f->m) - part->first_class);
    /* Each run is one word and its multiples by the powers of the generator. */
    while (count) {
        const uint64_t inside = first % part->classes, class = part->first_class + inside;
        const size_t run =
            min_u64(count, min_u64(part->classes - inside, scalings - class % scalings));
        translate_row(&t, ff_at(f, part->word, !word->extended), first / part->classes, 1, rows);
        for (uint64_t image = class / scalings; image; image--)
            ff_square_batch(f, rows, rows, width);
        ff_scale_batch(f, rows, rows,
                       ff_mul(f, part->factor, ff_pow(f, generator->ratio, class % scalings)),
                       width);
        ff_ratio_rows(f, generator, rows, width, run);
        rows = ff_at(f, rows, run * width);
        first += run;
        count -= run;
    }
}
