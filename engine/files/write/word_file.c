#include "word_file.h"

#include <errno.h>
#include <unistd.h>

bool is_binary_format(const char *format) {
    return same(format, "raw") || same(format, "npy");
}

bool has_text_header(const char *format) {
    return !is_binary_format(format) && !same(format, "compact");
}

/* Always the same size, so that it can be written again when the count is known. */
static size_t npy_header(const word_file *w, uint64_t words, char *header) {
    const char start[] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, NPY_HEADER - 10, 0};
    char fields[NPY_HEADER];
    snprintf(fields, sizeof fields,
             "{'descr': '<u%" PRIu64 "', 'fortran_order': False, 'shape': (%" PRIu64 ", %" PRIu64
             "), }",
             bchmin_code_get(w->code, BCHMIN_ELEMENT_BYTES), words,
             bchmin_code_get(w->code, BCHMIN_WEIGHT));
    memcpy(header, start, sizeof start);
    snprintf(header + sizeof start, HEADER_BYTES - sizeof start, "%-*s\n", NPY_HEADER - 11, fields);
    return NPY_HEADER;
}

size_t word_file_header(const word_file *w, uint64_t words, char header[HEADER_BYTES]) {
    if (!has_text_header(w->format))
        return same(w->format, "npy") ? npy_header(w, words, header) : 0;
    const uint64_t m = bchmin_code_get(w->code, BCHMIN_M),
                   d = bchmin_code_get(w->code, BCHMIN_DISTANCE);
    const uint64_t weight = bchmin_code_get(w->code, BCHMIN_WEIGHT);
    const uint64_t length = bchmin_code_get(w->code, BCHMIN_LENGTH);
    char heavier[32] = "", shortened[32] = "";
    if (weight != d)
        snprintf(heavier, sizeof heavier, " weight=%" PRIu64, weight);
    if (length != UINT64_MAX >> (64 - m))
        snprintf(shortened, sizeof shortened, " length=%" PRIu64, length);
    snprintf(
        header, HEADER_BYTES, "# bchmin format=%s m=%" PRIu64 " poly=%s d=%" PRIu64 "%s%s%s%s%s\n",
        w->format, m, bchmin_code_polynomial(w->code), d,
        bchmin_code_get(w->code, BCHMIN_EVEN) ? " even=1" : "", heavier, shortened,
        w->low_first && same(w->format, "bits") ? " order=low" : "", w->remark ? w->remark : "");
    return strlen(header);
}

static void write_header(word_file *w, uint64_t words) {
    char header[HEADER_BYTES];
    output_write(&w->out, header, word_file_header(w, words, header));
}

bchmin_status word_file_create(word_file *w, bchmin_error *error) {
    TRY(output_create(&w->out, error));
    if (is_binary_format(w->format) && isatty(w->out.fd))
        return REFUSE(error, "%s is binary, and this is a terminal; add -o FILE or a pipe",
                      w->format);
    const bool must_wait =
        same(w->format, "npy") && w->out.direct && !w->promised && !same(w->out.path, "/dev/null");
    return must_wait ? open_temporary(&w->spool, error) : BCHMIN_OK;
}

int word_file_put(void *file, const void *bytes, size_t size, size_t words) {
    word_file *w = file;
    if (!w->words && !w->spool)
        write_header(w, w->promised);
    if (!w->spool)
        output_write(&w->out, bytes, size);
    else if (fwrite(bytes, 1, size, w->spool) != size)
        w->out.failure = errno;
    w->words += w->out.failure ? 0 : words;
    return w->out.failure;
}

static void empty_spool(word_file *w) {
    char piece[OUTPUT_BUFFER];
    write_header(w, w->words);
    if (fseek(w->spool, 0, SEEK_SET))
        w->out.failure = errno;
    for (size_t size; !w->out.failure && (size = fread(piece, 1, sizeof piece, w->spool));)
        output_write(&w->out, piece, size);
    if (ferror(w->spool))
        w->out.failure = errno;
}

bchmin_status word_file_conclude(word_file *w, bchmin_status status, char suffix[32],
                                 bchmin_error *error) {
    char header[HEADER_BYTES];
    if (status == BCHMIN_OK || (status == BCHMIN_INCOMPLETE && w->words)) {
        if (w->spool)
            empty_spool(w);
        else if (!w->words)
            write_header(w, 0);
        else if (same(w->format, "npy") && !w->out.direct)
            output_rewrite(&w->out, header, word_file_header(w, w->words, header));
    }
    if (w->spool)
        fclose(w->spool);
    w->spool = NULL;
    return output_conclude(&w->out, status, suffix, error);
}
