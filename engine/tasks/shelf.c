#include "shelf.h"

/* The words in so many bytes give the number of all well enough. They are read a few at a time. */
enum { SAMPLE_BYTES = 1 << 20, SAMPLE_STEP = 64 };

static bool same_code(const shelf *s, const bchmin_code *b) {
    const bchmin_code *a = s->code;
    return same(a->polynomial, b->polynomial) && a->d == b->d && a->even == b->even &&
           a->length == b->length && a->word.weight == b->word.weight;
}

static bchmin_status admit_code(shelf *s, const reader *r, bchmin_error *error) {
    char ours[BCHMIN_NAME_BYTES], theirs[BCHMIN_NAME_BYTES];
    if (!s->code) {
        s->options = r->options;
        s->first = r->in.name;
        s->how.like = &s->options.code;
        return bchmin_code_new(&s->options, &s->code, error);
    }
    if (same_code(s, r->code))
        return BCHMIN_OK;
    bchmin_code_name(s->code, ours);
    bchmin_code_name(r->code, theirs);
    return REFUSE(error,
                  "%.100s has weight %" PRIu64 " in %.100s, but %.100s has weight %" PRIu64
                  " in %.100s; check them apart",
                  s->first, s->code->word.weight, ours, r->in.name, r->code->word.weight, theirs);
}

/* A fault among these words is left for the real reading to report. */
static uint64_t estimate_words(reader *r) {
    word_batch batch;
    bchmin_error ignored;
    double size, taken = 0;
    if (r->any_weight)
        return 1;
    r->most_words = min_u64(r->most_words, SAMPLE_STEP);
    while (!reader_stated_words(r) && taken < SAMPLE_BYTES &&
           reader_next(r, &batch, &ignored) == BCHMIN_OK && (batch.count || batch.misfit))
        input_extent(&r->in, &size, &taken);
    return reader_expected_words(r);
}

/* A shard of a small request may have no words. */
static bchmin_status look_at(shelf *s, shelved_file *file, reader *r, bchmin_error *error) {
    TRY(task_check(s->how.task, error));
    const bchmin_status status = reader_open_path(r, s->how, file->name, error);
    note_what_is_skipped(r);
    if ((file->is_empty = status != BCHMIN_OK && r->is_empty && s->count > 1)) {
        task_note(s->how.task, "%s", error->message);
        *error->message = '\0';
        return BCHMIN_OK;
    }
    TRY(status);
    file->name = r->in.name;
    file->unit = reader_unit(r);
    file->is_compact = gives_compact(r);
    return admit_code(s, r, error);
}

bchmin_status shelf_open(shelf *s, const char *const *paths, size_t count, bchmin_error *error) {
    size_t standard = 0, compact = 0, listed = 0, pipes = 0, silent = 0;
    if (!count || count > MAX_FILES)
        return REFUSE(error, "name from 1 to %d files", MAX_FILES);
    for (size_t k = 0; k < count; k++)
        standard += same(paths[k], "-");
    if (standard > 1)
        return REFUSE(error, "stdin can be read only once; name '-' once");
    if (!(s->files = calloc(count, sizeof *s->files)))
        return OUT_OF_MEMORY(error);
    s->count = count;
    for (shelved_file *file = s->files; file < s->files + count; file++) {
        file->name = *paths++;
        if (!(file->open = calloc(1, sizeof *file->open)))
            return OUT_OF_MEMORY(error);
        TRY(look_at(s, file, file->open, error));
        if (!file->is_empty) {
            ++*(file->is_compact ? &compact : &listed);
            s->stated = capped_sum(s->stated, reader_stated_words(file->open));
            silent += !reader_stated_words(file->open);
            if (!file->open->in.can_reopen) {
                pipes++;
                continue;
            }
            s->expected = capped_sum(s->expected, estimate_words(file->open));
        }
        shelf_give_back(file->open);
        file->open = NULL;
    }
    s->expected = pipes ? 0 : s->expected;
    s->stated = silent ? 0 : s->stated;
    s->how.expand = compact && listed;
    return s->code ? BCHMIN_OK : REFUSE(error, "none of the %zu files holds any words", count);
}

bchmin_status shelf_take(shelf *s, size_t index, reader **r, bchmin_error *error) {
    shelved_file *file = &s->files[index];
    if ((*r = file->open)) {
        file->open = NULL;
        (*r)->how.expand = s->how.expand;
        return prepare_batches(*r, error);
    }
    if (!(*r = calloc(1, sizeof **r)))
        return OUT_OF_MEMORY(error);
    /* The file that settled the code does so again, and so knows what it guessed. */
    reading how = s->how;
    how.like = file->name == s->first ? NULL : how.like;
    TRY(reader_open_path(*r, how, file->name, error));
    if (!same_code(s, (*r)->code) || ((*r)->source == FROM_COMPACT) != file->is_compact)
        return REFUSE(error, "%.300s changed while it was read; check it again", file->name);
    return BCHMIN_OK;
}

void shelf_give_back(reader *r) {
    if (r)
        reader_close(r);
    free(r);
}

void shelf_close(shelf *s) {
    for (size_t k = 0; k < s->count; k++)
        shelf_give_back(s->files[k].open);
    free(s->files);
    bchmin_code_free(s->code);
}
