/* The formats, for words that the caller brings. */
#include "writer.h"

#include "engine/word/check.h"
#include "engine/word/support.h"
#include "options.h"

/* The text of so many words is made at once. It stays in the second-level cache. */
enum { PIECE_BYTES = 256 << 10 };

struct bchmin_writer {
    bchmin_code *code;
    encoder encoder;
    size_t width, most_words;
    uint64_t words;
    uint64_t *elements;
    void *row, *scratch;
    char *text;
};

static bchmin_status build(bchmin_writer *w, const bchmin_options *options, bchmin_error *error) {
    if (!w)
        return OUT_OF_MEMORY(error);
    TRY(code_with_distance(&options->code, &w->code, error));
    TRY(encoder_init(&w->encoder, w->code, options_layout(options), error));
    const shape *word = &w->code->word;
    w->width = w->encoder.as.format == FORMAT_COMPACT ? description_size(word) : word->weight;
    w->elements = malloc(max_u64(w->width, MAX_DESCRIPTION) * sizeof *w->elements);
    w->most_words = max_u64(PIECE_BYTES / w->encoder.most_bytes, 1);
    w->row = allocate(w->most_words * w->width * w->code->field.bytes);
    w->scratch = allocate(w->most_words * w->width * w->code->field.bytes);
    w->text = allocate(w->most_words * w->encoder.most_bytes);
    return w->elements && w->row && w->scratch && w->text ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

bchmin_status bchmin_writer_new(const bchmin_options *options, bchmin_writer **writer,
                                bchmin_error *error) {
    *writer = calloc(1, sizeof **writer);
    const bchmin_status status = build(*writer, options, error);
    if (status != BCHMIN_OK) {
        bchmin_writer_free(*writer);
        *writer = NULL;
    }
    return status;
}

void bchmin_writer_free(bchmin_writer *writer) {
    if (!writer)
        return;
    bchmin_code_free(writer->code);
    free(writer->elements);
    free(writer->row);
    free(writer->scratch);
    free(writer->text);
    free(writer);
}

const bchmin_code *bchmin_writer_code(const bchmin_writer *writer) {
    return writer->code;
}

/* Checks the word, and leaves its row in `elements`. */
static bchmin_status take_word(bchmin_writer *w, const uint64_t *word,
                               const bchmin_compact *compact, bchmin_error *error) {
    const bchmin_code *code = w->code;
    bchmin_compact described;
    if (!compact)
        TRY(bchmin_check(code, word, code->word.weight, error));
    if (w->encoder.as.format != FORMAT_COMPACT) {
        if (compact)
            return bchmin_expand(code, compact, w->elements, w->width, error);
        memcpy(w->elements, word, w->width * sizeof *word);
        return BCHMIN_OK;
    }
    if (!compact)
        TRY(bchmin_describe(code, word, code->word.weight, &described, error));
    return check_compact(code, compact ? compact : &described, w->elements, error);
}

static bchmin_status deliver(bchmin_writer *w, size_t count, bchmin_sink sink, void *user,
                             bchmin_error *error) {
    const size_t size = encode(&w->encoder, w->row, count, w->words, w->scratch, w->text);
    w->words += count;
    if (sink(user, w->text, size, count))
        return FAIL(error, BCHMIN_STOPPED, "the sink stopped the writer");
    return BCHMIN_OK;
}

layout writer_layout(const bchmin_writer *w) {
    return w->encoder.as;
}

bchmin_status writer_put_valid(bchmin_writer *w, const void *words, size_t count, bchmin_sink sink,
                               void *user, bchmin_error *error) {
    const ff_field *f = &w->code->field;
    EXPECT(w->encoder.as.format != FORMAT_COMPACT);
    for (size_t done = 0, piece; done < count; done += piece) {
        piece = min_u64(w->most_words, count - done);
        ff_copy(f, w->row, ff_at(f, words, done * w->width), piece * w->width);
        TRY(deliver(w, piece, sink, user, error));
    }
    return BCHMIN_OK;
}

bchmin_status bchmin_writer_put(bchmin_writer *writer, const uint64_t *word,
                                const bchmin_compact *compact, bchmin_sink sink, void *user,
                                bchmin_error *error) {
    TRY(take_word(writer, word, compact, error));
    ff_narrow(&writer->code->field, writer->row, writer->elements, writer->width);
    return deliver(writer, 1, sink, user, error);
}
