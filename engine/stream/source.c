#include "source.h"

void source_close(source *s) {
    if (s && s->release)
        s->release(s);
    if (s)
        free(s->rows);
    free(s);
}

bchmin_status advance_to_total(source *s, uint64_t wanted, bchmin_error *error) {
    (void)wanted, (void)error;
    s->size = s->total;
    s->dry = true;
    return BCHMIN_OK;
}

void fetch_held(const source *s, uint64_t first, size_t count, void *rows) {
    memcpy(rows, (const char *)s->rows + first * s->row_bytes, count * s->row_bytes);
}

size_t entry_holding(const uint64_t *start, size_t entries, uint64_t index) {
    size_t low = 0;
    for (size_t size = entries; size > 1; size -= size / 2)
        low += start[low + size / 2] <= index ? size / 2 : 0;
    return low;
}

bool row_reader_init(row_reader *reader, const ff_field *f, const shape *word, bool keep) {
    reader->scratch_bytes = description_size(word) * f->bytes;
    reader->row_bytes = keep ? reader->scratch_bytes : word->weight * f->bytes;
    reader->expander = (expander){0};
    return !word->in_family || expander_init(&reader->expander, f, word, keep);
}

void row_reader_read(const row_reader *reader, const source *s, uint64_t first, size_t count,
                     void *rows, void *scratch) {
    EXPECT(first <= s->size && count <= s->size - first);
    if (s->lists_words) {
        s->fetch(s, first, count, rows);
    } else if (s->walk && reader->expander.stencil.selectors) {
        s->walk(s, &reader->expander.stencil, first, count, rows);
    } else {
        s->fetch(s, first, count, scratch);
        expander_run(&reader->expander, rows, scratch, count);
    }
}
