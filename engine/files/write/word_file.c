#include "word_file.h"

#include "engine/word/encode.h"

#include <errno.h>

/* The words are compressed here, and not by the output, so that members end where words do. */
bchmin_status word_file_init(word_file *w, bchmin_task *task, const char *path,
                             bchmin_error *error) {
    TRY(output_init(&w->out, task, path, error));
    w->gzip = w->out.gzip;
    w->out.gzip = false;
    w->packer = (packer){.sink = word_file_put, .user = w};
    return BCHMIN_OK;
}

bchmin_status word_file_describe(word_file *w, const bchmin_code *code, layout as, unsigned threads,
                                 bchmin_error *error) {
    encoder e;
    TRY(encoder_init(&e, code, as, error));
    w->kind.code = code;
    w->kind.as = as;
    w->member_words = max_u64(MEMBER_BYTES / e.most_bytes, 1);
    w->packer.threads = threads;
    w->packer.random = as.values != VALUES_BITS && as.format != FORMAT_COMPACT;
    const size_t most = most_header_bytes(&w->kind);
    w->header = malloc(most_stored_bytes(most) + most);
    return w->header ? BCHMIN_OK : OUT_OF_MEMORY(error);
}

/* Room for a header that is not yet in the form that the file has. */
static char *plain_header(const word_file *w) {
    return w->header + most_stored_bytes(most_header_bytes(&w->kind));
}

/* In a gzip file, a header or a trailer is a member of its own, and not compressed. So the one can
 * be written again, and the other found without unpacking the words. */
static size_t as_in_file(word_file *w, size_t size) {
    if (!w->gzip) {
        memcpy(w->header, plain_header(w), size);
        return size;
    }
    const size_t stored = store_member(plain_header(w), size, w->header);
    w->out.failure = stored ? w->out.failure : ENOMEM;
    return stored;
}

size_t word_file_header(word_file *w, uint64_t words) {
    return as_in_file(w, write_header(&w->kind, words, w->remark, plain_header(w)));
}

size_t word_file_trailer(word_file *w) {
    const size_t size = write_trailer(&w->kind, plain_header(w));
    return size ? as_in_file(w, size) : 0;
}

size_t size_of_first_words(const word_file *w, const char *bytes, size_t size, size_t words,
                           size_t first) {
    if (first == words)
        return size;
    if (is_binary(w->kind.as.format))
        return size / words * first;
    const char *end = bytes;
    for (size_t lines = first * (w->kind.as.format == FORMAT_MTX ? w->kind.code->word.weight : 1);
         lines--;)
        end = (const char *)memchr(end, '\n', size - (size_t)(end - bytes)) + 1;
    return (size_t)(end - bytes);
}

static void put_header(word_file *w, uint64_t words) {
    output_write(&w->out, w->header, word_file_header(w, words));
}

bchmin_status word_file_create(word_file *w, bchmin_error *error) {
    const word_format format = w->kind.as.format;
    TRY(output_create(&w->out, format_names[format], error));
    if (is_binary(format) && w->out.terminal)
        return REFUSE(error, "%s is binary, and this is a terminal; add -o FILE or a pipe",
                      format_names[format]);
    const bool must_wait =
        header_counts(format) && w->out.direct && !w->promised && !same(w->out.path, "/dev/null");
    return must_wait ? open_temporary(&w->spool, error) : BCHMIN_OK;
}

int word_file_put(void *file, const void *bytes, size_t size, size_t words) {
    word_file *w = file;
    if (!w->words && !w->spool)
        put_header(w, w->promised);
    if (!w->spool)
        output_write(&w->out, bytes, size);
    else if (fwrite(bytes, 1, size, w->spool) != size)
        w->out.failure = errno;
    w->words += w->out.failure ? 0 : words;
    return w->out.failure;
}

static int packing_failed(word_file *w) {
    w->out.failure = w->packer.out_of_memory ? ENOMEM : w->out.failure;
    return 1;
}

int word_file_feed(void *file, const void *bytes, size_t size, size_t words) {
    word_file *w = file;
    if (!w->gzip)
        return w->packer.sink(w->packer.user, bytes, size, words);
    for (const char *rest = bytes; size;) {
        const size_t room = w->member_words - packer_open_member(&w->packer).words;
        const size_t taken = min_u64(room, words);
        const size_t piece = size_of_first_words(w, rest, size, words, taken);
        if (!packer_add(&w->packer, rest, piece, taken) ||
            (taken == room && !packer_end_member(&w->packer)))
            return packing_failed(w);
        rest += piece, size -= piece, words -= taken;
    }
    return 0;
}

void word_file_repeat_header(word_file *w, const char *remark) {
    word_file_feed(w, plain_header(w), write_header(&w->kind, 0, remark, plain_header(w)), 0);
}

int word_file_drain(word_file *w) {
    return packer_finish(&w->packer) ? 0 : packing_failed(w);
}

static void empty_spool(word_file *w) {
    char piece[OUTPUT_BUFFER];
    put_header(w, w->words);
    if (fseek(w->spool, 0, SEEK_SET))
        w->out.failure = errno;
    for (size_t size; !w->out.failure && (size = fread(piece, 1, sizeof piece, w->spool));)
        output_write(&w->out, piece, size);
    if (ferror(w->spool))
        w->out.failure = errno;
}

bchmin_status word_file_conclude(word_file *w, bchmin_status status, char suffix[32],
                                 bchmin_error *error) {
    if (status == BCHMIN_OK || (status == BCHMIN_INCOMPLETE && w->words)) {
        if (w->spool)
            empty_spool(w);
        else if (!w->words)
            put_header(w, 0);
        else if (header_counts(w->kind.as.format) && !w->out.direct)
            output_rewrite(&w->out, w->header, word_file_header(w, w->words));
        output_write(&w->out, w->header, word_file_trailer(w));
    }
    return output_conclude(&w->out, status, suffix, error);
}

void word_file_close(word_file *w, bool keep) {
    if (w->spool)
        fclose(w->spool);
    w->spool = NULL;
    free(w->header);
    w->header = NULL;
    packer_free(&w->packer);
    output_close(&w->out, keep);
}
