#include "earlier.h"

#include "engine/files/read/reader.h"

#include <sys/stat.h>

enum { VALUE_BYTES = 32 };

/* An identity is a line of name=value. A missing name has the empty value. */
static char *value_in(const char *identity, const char *name, char value[VALUE_BYTES]) {
    const size_t length = strlen(name);
    *value = 0;
    for (const char *item = identity; *item; item += strspn(item, " ")) {
        const size_t size = strcspn(item, " ");
        if (!strncmp(item, name, length) && item[length] == '=')
            snprintf(value, VALUE_BYTES, "%.*s", (int)(size - length - 1), item + length + 1);
        item += size;
    }
    return value;
}

bool is_from_earlier_release(const checkpoint *record) {
    char value[VALUE_BYTES];
    uint64_t stream;
    return parse_count(value_in(record->identity, "stream", value), &stream) == PARSED &&
           stream < bchmin_stream_version();
}

word_format recorded_format(const checkpoint *record) {
    char value[VALUE_BYTES];
    bchmin_options options = {0};
    bchmin_options_set(&options, "format", value_in(record->identity, "format", value), NULL);
    return (word_format)options.format;
}

uint64_t recorded_member_words(const checkpoint *record) {
    char value[VALUE_BYTES];
    return strtoull(value_in(record->identity, "member", value), NULL, 10);
}

bool same_options(const char *earlier, const char *identity) {
    static const char *const names[] = {"poly",  "d",    "length", "n",     "translates", "seed",
                                        "shard", "rank", "format", "order", "even",       "values"};
    char old[VALUE_BYTES], new[VALUE_BYTES];
    for (size_t k = 0; k < LENGTH_OF(names); k++)
        if (!same(value_in(earlier, names[k], old), value_in(identity, names[k], new)))
            return false;
    value_in(earlier, "method", old);
    value_in(identity, "method", new);
    return same(old, new) || (!strncmp(old, "auto/", 5) && !strncmp(new, "auto/", 5));
}

size_t size_of_npy_header(FILE *file, bool gzip) {
    enum { SIZE_AT = 8, PREFIX = 10 };
    uint16_t rest = 0;
    if (!file || fseek(file, SIZE_AT + (gzip ? STORED_START : 0), SEEK_SET) ||
        fread(&rest, sizeof rest, 1, file) != 1)
        return NPY_HEADER;
    return min_u64(max_u64(PREFIX + (size_t)rest, NPY_HEADER), LONGEST_NPY_HEADER);
}

bool is_earlier_npy_header(FILE *old, const word_file *w, size_t size) {
    char found[STORED_START + LONGEST_NPY_HEADER], label[MOST_TRAILER_BYTES];
    size -= w->gzip ? STORED_END : 0;
    if (size > sizeof found || fread(found, 1, size, old) != size)
        return false;
    /* The label is the trailer without its line ends. */
    const size_t length = write_trailer(&w->kind, label) - 2;
    char *comment = memchr(found, '#', size);
    if (comment && comment + length <= found + size && !memcmp(comment, label + 1, length))
        memset(comment, ' ', length);
    return !memcmp(found, w->header, size);
}

/* The options with which `verify` would read the record's words without their header. */
typedef struct {
    bchmin_options options;
    layout as;
    bchmin_code *code;
} recorded_code;

static bchmin_status open_recorded(recorded_code *c, const checkpoint *record,
                                   bchmin_error *error) {
    static const char *const names[] = {"poly", "d", "length", "order", "even", "weight", "values"};
    char value[VALUE_BYTES];
    *c = (recorded_code){0};
    const word_format format = recorded_format(record);
    TRY(bchmin_options_set(&c->options, "input-format",
                           is_binary(format) ? "raw" : format_names[format], error));
    c->options.values = has_choice_of_values(format) ? VALUES_ELEMENTS : VALUES_DEFAULT;
    for (size_t k = 0; k < LENGTH_OF(names); k++) {
        const bool implied =
            same(names[k], "weight") &&
            strtoull(value_in(record->identity, "weight", value), NULL, 10) == c->options.code.d;
        if (*value_in(record->identity, names[k], value) && !implied)
            TRY(bchmin_options_set(&c->options, names[k], value, error));
    }
    c->options.input_values = c->options.values;
    c->as = options_layout(&c->options);
    c->as.format = format;
    TRY(bchmin_code_new(&c->options, &c->code, error));
    return settle_layout(c->code, &c->as, error);
}

/* The reader passes over comments and titles, but here such a line is damage. */
static bool next_line_is_valid(reader *r) {
    uint64_t line;
    return next_word_is_valid(r, &line) && line == r->words;
}

/* The valid words in a row from `offset` on. The first bytes of the file lie under the marker. */
static bchmin_status count_valid(const recorded_code *c, const output *out, const char *name,
                                 uint64_t offset, uint64_t *count, bchmin_error *error) {
    FILE *file = fopen(name, "rb");
    if (file)
        fseeko(file, (off_t)offset, SEEK_SET);
    input in;
    reader r = {0};
    const bchmin_status status = input_adopt(&in, file, name, error);
    if (status == BCHMIN_OK && !offset && in.size >= MARKER_BYTES)
        memcpy(in.text, out->head, MARKER_BYTES);
    bchmin_error ignored;
    *count = 0;
    if (status != BCHMIN_OK)
        input_close(&in);
    else if (reader_open(&r, (reading){.task = out->task, .given = &c->options}, &in, &ignored) ==
             BCHMIN_OK)
        while (next_line_is_valid(&r))
            ++*count;
    reader_close(&r);
    TRY(task_check(out->task, error));
    return status;
}

/* Moves the mark over up to `count` lines, each with its line end. */
static void pass_lines(const char *name, mark *at, uint64_t count) {
    FILE *file = fopen(name, "rb");
    if (!file)
        return;
    fseeko(file, (off_t)at->bytes, SEEK_SET);
    uint64_t bytes = at->bytes;
    for (int c; count && (c = getc_unlocked(file)) != EOF;) {
        bytes++;
        if (c == '\n') {
            *at = (mark){at->words + 1, bytes};
            count--;
        }
    }
    fclose(file);
}

/* Where the first word begins, in a file that is not gzip or mtx. */
static mark start_of_words(const char *name, word_format format) {
    mark at = {0};
    if (format == FORMAT_NPY) {
        FILE *file = fopen(name, "rb");
        at.bytes = size_of_npy_header(file, false);
        if (file)
            fclose(file);
    }
    pass_lines(name, &at, header_repeats(format) || format == FORMAT_CSV);
    return (mark){0, at.bytes};
}

/* The record vouches for the words up to its mark. A kill or a power cut may have left more. Those
 * of gzip and mtx cannot be read from the middle, so there the mark stays. */
static bchmin_status extend_mark(const recorded_code *c, checkpoint *record, const output *out,
                                 bchmin_error *error) {
    char name[PATH_BYTES];
    struct stat status;
    const word_format format = c->as.format;
    const bool exists = !stat(output_name(out, record->suffix, name), &status);
    if (!exists || record->written.bytes > (uint64_t)status.st_size)
        record->written = record->synced = (mark){0};
    if (!exists || format == FORMAT_MTX || recorded_member_words(record))
        return BCHMIN_OK;
    mark at = record->written.words ? record->written : start_of_words(name, format);
    uint64_t more;
    TRY(count_valid(c, out, name, at.bytes, &more, error));
    const uint64_t row_bytes = columns_of(c->code, c->as.values) *
                               (c->as.values == VALUES_BITS ? 1 : c->code->field.bytes);
    if (is_binary(format))
        at = (mark){at.words + more, at.bytes + more * row_bytes};
    else
        pass_lines(name, &at, more);
    record->written = at;
    record->synced = record->synced.bytes > at.bytes ? at : record->synced;
    return BCHMIN_OK;
}

bchmin_status find_last_word(checkpoint *record, const output *out, bchmin_error *error) {
    recorded_code c;
    bchmin_status status = open_recorded(&c, record, error);
    if (status == BCHMIN_OK)
        status = extend_mark(&c, record, out, error);
    bchmin_code_free(c.code);
    return status;
}

static bchmin_status publish_words(const recorded_code *c, checkpoint *record, word_file *file,
                                   bchmin_error *error) {
    word_file_close(file, true);
    TRY(word_file_describe(file, c->code, c->as, 1, error));
    file->words = record->written.words;
    TRY(output_adopt(&file->out, record->suffix, record->written.bytes, error));
    const bchmin_status status = word_file_conclude(file, BCHMIN_INCOMPLETE, record->suffix, error);
    return status == BCHMIN_INCOMPLETE ? BCHMIN_OK : status;
}

bchmin_status close_earlier_run(checkpoint *record, word_file *file, bchmin_error *error) {
    recorded_code c;
    bchmin_status status = open_recorded(&c, record, error);
    /* Under any other name the file is valid already. */
    if (status == BCHMIN_OK && same(record->suffix, PARTIAL_SUFFIX))
        status = publish_words(&c, record, file, error);
    word_file_close(file, true);
    file->kind.code = NULL;
    bchmin_code_free(c.code);
    TRY(status);
    checkpoint_remove(record, &file->out);
    return FAIL(error, BCHMIN_INCOMPLETE,
                "an earlier release began this run, and this one does not make the same words. Its "
                "%" PRIu64 " words are now the valid file %.200s%s. For all that were asked for, "
                "start afresh under another name",
                record->written.words, file->out.path, record->suffix);
}
