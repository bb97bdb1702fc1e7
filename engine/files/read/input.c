#include "input.h"

#include "engine/files/system.h"

#include <errno.h>
#include <sys/stat.h>

static bchmin_status cannot_read(const input *in, bchmin_error *error) {
    return REFUSE(error, "cannot read %.300s: %s", in->name, strerror(errno));
}

bchmin_status input_adopt(input *in, FILE *file, const char *name, bchmin_error *error) {
    *in = (input){.file = file, .name = name};
    return file ? input_fill(in, INPUT_CHUNK, error) : cannot_read(in, error);
}

bchmin_status input_open(input *in, const char *path, bchmin_error *error) {
    const bool standard = same(path, "-");
    TRY(input_adopt(in, standard ? stdin : fopen(path, "rbe"), standard ? "stdin" : path, error));
    struct stat file;
    in->can_reopen = !standard && !fstat(fileno(in->file), &file) && S_ISREG(file.st_mode);
    return BCHMIN_OK;
}

bchmin_status input_unzip(input *in, bchmin_error *error) {
    if (in->size < strlen(GZIP_MAGIC) || memcmp(in->text, GZIP_MAGIC, strlen(GZIP_MAGIC)) != 0)
        return BCHMIN_OK;
    if (!(in->gzip = gunzip_new(in->text, in->size)))
        return OUT_OF_MEMORY(error);
    in->size = 0;
    in->ended = false;
    return input_fill(in, INPUT_CHUNK, error);
}

/* The length up to and with the last of these characters; 0 if there is none. */
static size_t through_last(const char *text, size_t size, const char *characters) {
    while (size && (!text[size - 1] || !strchr(characters, text[size - 1])))
        size--;
    return size;
}

bchmin_status input_preview(const input *in, input *copy, bchmin_error *error) {
    const size_t held = in->size - in->at;
    size_t size = in->ended ? held : through_last(in->text + in->at, held, "\r\n");
    size = size ? size : through_last(in->text + in->at, held, " \t,;");
    size = size ? size : held;
    *copy = (input){
        .name = in->name, .ended = true, .text = malloc(size + 1), .size = size, .line = in->line};
    if (!copy->text)
        return OUT_OF_MEMORY(error);
    memcpy(copy->text, in->text + in->at, size);
    copy->text[size] = 0;
    return BCHMIN_OK;
}

void input_close(input *in) {
    if (in->file && in->file != stdin)
        fclose(in->file);
    if (in->decoding)
        iconv_close(in->decoder);
    gunzip_free(in->gzip);
    free(in->encoded);
    free(in->text);
    *in = (input){0};
}

/* Moves what is left to the front, with room behind it for one decoded chunk. */
static bool make_room(input *in) {
    if (in->text && in->at)
        memmove(in->text, in->text + in->at, in->size - in->at);
    in->size -= in->at;
    in->at = 0;
    const size_t needed = in->size + (size_t)2 * INPUT_CHUNK + 1;
    if (needed <= in->capacity)
        return true;
    char *grown = realloc(in->text, needed + needed / 4);
    if (grown) {
        in->text = grown;
        in->capacity = needed + needed / 4;
    }
    return grown != NULL;
}

/* A short read is the end. */
static bchmin_status read_bytes(input *in, void *data, size_t size, size_t *got,
                                bchmin_error *error) {
    if (in->gzip)
        TRY(gunzip_read(in->gzip, in->file, in->name, data, size, got, error));
    else
        *got = fread(data, 1, size, in->file);
    in->ended = *got < size;
    return ferror(in->file) ? cannot_read(in, error) : BCHMIN_OK;
}

static bchmin_status decode_chunk(input *in, bchmin_error *error) {
    size_t got;
    TRY(read_bytes(in, in->encoded + in->encoded_size, INPUT_CHUNK - in->encoded_size, &got,
                   error));
    in->encoded_size += got;
    char *from = in->encoded, *to = in->text + in->size;
    size_t room = in->capacity - in->size - 1;
    const bool failed = iconv(in->decoder, &from, &in->encoded_size, &to, &room) == (size_t)-1;
    if (failed && (errno != EINVAL || in->ended))
        return REFUSE(error,
                      "%.300s has broken UTF-16 or UTF-32; if it is binary, add --format raw",
                      in->name);
    memmove(in->encoded, from, in->encoded_size);
    in->size = (size_t)(to - in->text);
    return BCHMIN_OK;
}

bchmin_status input_fill(input *in, size_t wanted, bchmin_error *error) {
    while (in->size - in->at < wanted && !in->ended) {
        if (!make_room(in))
            return OUT_OF_MEMORY(error);
        size_t got = 0;
        const bchmin_status status =
            in->decoding ? decode_chunk(in, error)
                         : read_bytes(in, in->text + in->size, INPUT_CHUNK, &got, error);
        in->text[in->size += got] = 0;
        TRY(status);
    }
    return BCHMIN_OK;
}

bchmin_status input_fill_lines(input *in, size_t lines, size_t most, bchmin_error *error) {
    for (size_t seen = 0;;) {
        for (; lines && in->at + seen < in->size; seen++)
            lines -= in->text[in->at + seen] == '\n' || in->text[in->at + seen] == '\r';
        if (!lines || seen >= most || in->ended)
            return BCHMIN_OK;
        TRY(input_fill(in, 2 * seen + 1, error));
    }
}

void input_extent(const input *in, double *size, double *taken) {
    struct stat file;
    const size_t unread = in->size - in->at;
    *size = *taken = 0;
    if (!in->can_reopen || fstat(fileno(in->file), &file))
        return;
    *size = (double)file.st_size;
    *taken = in->gzip ? gunzip_packed_bytes(in->gzip, unread)
                      : (double)ftello(in->file) - (double)unread;
}

bchmin_status input_read(input *in, void *data, size_t size, size_t *got, bchmin_error *error) {
    size_t more = 0;
    *got = size < in->size - in->at ? size : in->size - in->at;
    memcpy(data, in->text + in->at, *got);
    in->at += *got;
    if (*got < size && !in->ended)
        TRY(read_bytes(in, (char *)data + *got, size - *got, &more, error));
    *got += more;
    return BCHMIN_OK;
}

static bchmin_status copy_to(input *in, FILE *copy, uint64_t most, bchmin_error *error) {
    char piece[INPUT_CHUNK];
    bool written = true;
    for (size_t size = 1, copied = 0; written && size && copied <= most; copied += size) {
        TRY(input_read(in, piece, sizeof piece, &size, error));
        written = fwrite(piece, 1, size, copy) == size;
    }
    if (!written || fseeko(copy, 0, SEEK_SET))
        return FAIL(error, BCHMIN_WRITE_FAILED,
                    "cannot write a temporary file: %s; set TMPDIR to another folder",
                    strerror(errno));
    return BCHMIN_OK;
}

bchmin_status input_copy_rest(input *in, uint64_t most, bchmin_error *error) {
    FILE *copy;
    TRY(open_temporary(&copy, error));
    const bchmin_status status = copy_to(in, copy, most, error);
    if (in->file != stdin)
        fclose(in->file);
    gunzip_free(in->gzip);
    in->gzip = NULL;
    in->file = copy;
    in->at = in->size;
    in->ended = false;
    return status;
}

off_t input_offset(const input *in) {
    const off_t position = in->gzip ? -1 : ftello(in->file);
    return position < 0 ? -1 : position - (off_t)(in->size - in->at);
}

/* Without a mark, UTF-16 shows in the zero beside each of the first characters. */
static const char *wide_encoding(const unsigned char *start, size_t size) {
    if (size >= 4 && (!memcmp(start, "\xff\xfe\0\0", 4) || !memcmp(start, "\0\0\xfe\xff", 4)))
        return start[0] ? "UTF-32LE" : "UTF-32BE";
    if (size >= 2 && (!memcmp(start, "\xff\xfe", 2) || !memcmp(start, "\xfe\xff", 2)))
        return start[0] == 0xff ? "UTF-16LE" : "UTF-16BE";
    for (size_t k = 0; k < 8; k++) {
        const unsigned char own = size < 8 ? 0 : start[k], other = size < 8 ? 0 : start[k ^ 1];
        if (!own == !other || !own != !start[k % 2] || (own && (own < '\t' || own > '~')))
            return NULL;
    }
    return start[0] ? "UTF-16LE" : "UTF-16BE";
}

bchmin_status input_begin_text(input *in, bchmin_error *error) {
    const char *encoding = wide_encoding((unsigned char *)in->text, in->size);
    if (encoding) {
        in->decoder = iconv_open("UTF-8", encoding);
        in->decoding = (intptr_t)in->decoder != -1;
        if (!in->decoding)
            return REFUSE(error, "this system cannot decode %s; save %.300s as UTF-8", encoding,
                          in->name);
        in->encoded = in->text;
        in->encoded_size = in->size;
        in->text = NULL;
        in->size = in->capacity = 0;
        in->ended = false;
        TRY(input_fill(in, INPUT_CHUNK, error));
    }
    if (in->size >= 3 && !memcmp(in->text, "\xef\xbb\xbf", 3))
        in->at = 3;
    return BCHMIN_OK;
}

bchmin_status input_line(input *in, char **line, bchmin_error *error) {
    size_t length = 0;
    *line = NULL;
    /* Looks one byte past the line's end, which may be the LF of a CRLF. */
    for (;;) {
        length += strcspn(in->text + in->at + length, "\r\n");
        if (length > MAX_LINE_BYTES)
            return REFUSE(error,
                          "%.300s: line %" PRIu64
                          " is past the limit of %d MiB; put each word on a line",
                          in->name, in->line + 1, MAX_LINE_BYTES >> 20);
        if (in->at + length + 1 < in->size || in->ended)
            break;
        TRY(input_fill(in, in->size - in->at + 1, error));
    }
    if (in->at == in->size)
        return BCHMIN_OK;
    char *start = in->text + in->at, *end = start + length;
    in->line++;
    if (!*end && in->at + length < in->size)
        return REFUSE(error,
                      "%.300s: line %" PRIu64
                      " is not text; for binary words add --format raw, -m and -d",
                      in->name, in->line);
    in->at += length + (*end != 0) + (*end == '\r' && end[1] == '\n');
    *end = 0;
    *line = start;
    return BCHMIN_OK;
}
