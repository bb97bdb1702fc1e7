#include "npy.h"

#include "engine/files/write/label.h"
#include "engine/files/write/packer.h"

#include <sys/stat.h>
#include <unistd.h>

/* A pipe is read ahead in memory to find its label, if it has at most so much data. */
enum { MOST_READ_AHEAD = 64 << 20 };

/* Where the value of a key of the header's Python dictionary starts; "" if it is missing. */
static const char *value_of(const char *header, const char *key) {
    const char *found = strstr(header, key);
    if (!found || !found[strlen(key)])
        return "";
    found += strlen(key) + 1;
    return found + strspn(found, " :");
}

static bool read_type(npy_file *npy, const char *text) {
    if (strlen(text) < 5 || !strchr("'\"", text[0]) || text[4] != text[0] ||
        !strchr("<>|=", text[1]) || !strchr("iubf", text[2]) ||
        !strchr(text[2] == 'f' ? "48" : "1248", text[3]))
        return false;
    npy->big_endian = text[1] == '>';
    npy->kind = text[2];
    npy->item_bytes = (size_t)(text[3] - '0');
    return true;
}

static bool read_shape(npy_file *npy, const char *text) {
    uint64_t sizes[2];
    size_t count = 0;
    if (*text++ != '(')
        return false;
    for (char *end; *(text += strspn(text, " ,L")) != ')'; text = end) {
        if (count == 2 || *text < '0' || *text > '9')
            return false;
        sizes[count++] = strtoull(text, &end, 10);
    }
    if (!count)
        return false;
    npy->rows = count == 2 ? sizes[0] : 1;
    npy->columns = sizes[count - 1];
    return true;
}

static bchmin_status read_fields(npy_file *npy, const char *name, const char *header,
                                 bchmin_error *error) {
    const char *order = value_of(header, "fortran_order"), *type = value_of(header, "descr");
    npy->fortran = !strncmp(order, "True", 4);
    if (!npy->fortran && strncmp(order, "False", 5) != 0)
        return REFUSE(error, "%.300s has a damaged .npy header", name);
    if (!read_type(npy, type))
        return REFUSE(error, "%.300s holds %.*s, not integers; save it with astype('uint64')", name,
                      (int)strcspn(type, ",") % 24, type);
    if (!read_shape(npy, value_of(header, "shape")))
        return REFUSE(error, "%.300s must have one or two dimensions, with a word in each row",
                      name);
    if (npy->columns > BCHMIN_MAX_BITS + 1 || npy->rows > INT64_MAX / 8 / (npy->columns + 1))
        return REFUSE(error,
                      "%.300s has a shape past the limits: %" PRIu64 " columns, and 2^63 bytes",
                      name, BCHMIN_MAX_BITS + 1);
    if (!npy->columns)
        npy->rows = 0;
    return BCHMIN_OK;
}

static bchmin_status truncated(const input *in, bchmin_error *error) {
    return REFUSE(error, "%.300s is cut short: it has less data than its header says", in->name);
}

static uint64_t data_bytes(const npy_file *npy) {
    return npy->rows * npy->columns * npy->item_bytes;
}

/* Takes all that follows the data, or MOST_TRAILER_BYTES of it. */
static bchmin_status take_trailer(const input *in, const char *bytes, size_t size,
                                  file_labels *labels, bchmin_error *error) {
    char text[MOST_TRAILER_BYTES] = "";
    if (!size)
        return BCHMIN_OK;
    memcpy(text, bytes, min_u64(size, sizeof text - 1));
    const char *end = strchr(text + 1, '\n');
    if (strncmp(text, NPY_TRAILER_START, min_u64(size, strlen(NPY_TRAILER_START))) != 0 ||
        (end && end + 1 < text + size))
        return REFUSE(
            error, "%.300s has more data than its header says; .npy files cannot be concatenated",
            in->name);
    if (!end)
        return REFUSE(error, "%.300s is cut short: the label after its data has no end", in->name);
    text[size - 1] = 0;
    return take_header(labels, text, error);
}

/* For a file in which one can seek. */
static bchmin_status seek_trailer(npy_file *npy, input *in, file_labels *labels,
                                  bchmin_error *error) {
    char rest[1 + MOST_TRAILER_BYTES];
    npy->start = input_offset(in);
    /* It starts one byte early, to see that the data is all there. */
    const off_t end = npy->start + (off_t)data_bytes(npy), early = end > 0;
    const ssize_t got = pread(fileno(in->file), rest, sizeof rest, end - early);
    return got < early ? truncated(in, error)
                       : take_trailer(in, rest + early, (size_t)(got - early), labels, error);
}

/* Our own gzip files end with the trailer, which is not compressed. */
static bchmin_status seek_stored_trailer(const input *in, file_labels *labels,
                                         bchmin_error *error) {
    char tail[MOST_TRAILER_BYTES];
    struct stat file;
    const size_t start = strlen(NPY_TRAILER_START);
    if (fstat(fileno(in->file), &file) || file.st_size < STORED_END)
        return BCHMIN_OK;
    const size_t end = (size_t)file.st_size - STORED_END, size = min_u64(end, sizeof tail);
    if (pread(fileno(in->file), tail, size, (off_t)(end - size)) != (ssize_t)size)
        return BCHMIN_OK;
    for (size_t back = start; back <= size && tail[size - 1] == '\n'; back++)
        if (tail[size - back] == '\n')
            return memcmp(tail + size - back, NPY_TRAILER_START, start) != 0
                       ? BCHMIN_OK
                       : take_trailer(in, tail + size - back, back, labels, error);
    return BCHMIN_OK;
}

/* The label comes last, but the code must be known first. So a long pipe is copied to a temporary
 * file, unless the caller can do without the label until the end. A Fortran array always is, since
 * each of its rows is spread over the file. */
static bchmin_status look_ahead(npy_file *npy, input *in, const bchmin_task *task, bool needs_label,
                                file_labels *labels, bchmin_error *error) {
    const uint64_t bytes = data_bytes(npy);
    if (input_offset(in) >= 0)
        return seek_trailer(npy, in, labels, error);
    if (in->gzip && in->can_reopen)
        TRY(seek_stored_trailer(in, labels, error));
    if (!npy->fortran && (is_labelled(labels) || (bytes > MOST_READ_AHEAD && !needs_label)))
        return BCHMIN_OK;
    if (npy->fortran || bytes > MOST_READ_AHEAD) {
        if (!npy->fortran)
            task_note(task,
                      "%.300s is copied to a temporary file, to see if a label follows its data; "
                      "naming the code spares that",
                      in->name);
        TRY(input_copy_rest(in, bytes + MOST_TRAILER_BYTES, error));
        return seek_trailer(npy, in, labels, error);
    }
    TRY(input_fill(in, bytes + MOST_TRAILER_BYTES, error));
    const size_t held = in->size - in->at;
    return held < bytes ? truncated(in, error)
                        : take_trailer(in, in->text + in->at + bytes,
                                       min_u64(held - bytes, MOST_TRAILER_BYTES), labels, error);
}

bchmin_status npy_open(npy_file *npy, input *in, const bchmin_task *task, bool needs_label,
                       file_labels *labels, bchmin_error *error) {
    const unsigned char *start = (unsigned char *)in->text;
    *npy = (npy_file){0};
    if (in->size < 12 || memcmp(start, NPY_MAGIC, 6) != 0 || start[6] < 1 || start[6] > 3)
        return REFUSE(error, "%.300s is not an .npy file of version 1, 2 or 3", in->name);
    const size_t prefix = start[6] == 1 ? 10 : 12;
    size_t size = 0, got;
    for (size_t k = prefix; k-- > 8;)
        size = size << 8 | start[k];
    if (size > MAX_NPY_HEADER)
        return REFUSE(error, "%.300s has an .npy header of %zu bytes, past the limit of %d",
                      in->name, size, MAX_NPY_HEADER);
    char header[MAX_NPY_HEADER + 1];
    in->at = prefix;
    TRY(input_read(in, header, size, &got, error));
    if (got < size)
        return truncated(in, error);
    header[size] = 0;
    TRY(read_fields(npy, in->name, header, error));
    char *label = strstr(header, "# bchmin "); /* where release 0.2.0 put it */
    labels->implied_format = "npy";
    if (label) {
        label[strcspn(label, "\n")] = 0;
        TRY(take_header(labels, label, error));
    }
    return look_ahead(npy, in, task, needs_label, labels, error);
}

static bchmin_status read_transposed(const npy_file *npy, input *in, size_t rows,
                                     unsigned char *items, unsigned char *column,
                                     bchmin_error *error) {
    const size_t bytes = npy->item_bytes;
    for (size_t c = 0; c < npy->columns && rows; c++) {
        if (fseeko(in->file, npy->start + (off_t)((c * npy->rows + npy->rows_read) * bytes),
                   SEEK_SET) ||
            fread(column, bytes, rows, in->file) != rows)
            return truncated(in, error);
        for (size_t r = 0; r < rows; r++)
            memcpy(items + (r * npy->columns + c) * bytes, column + r * bytes, bytes);
    }
    return BCHMIN_OK;
}

static bchmin_status read_headerless(const npy_file *npy, input *in, size_t rows,
                                     unsigned char *items, size_t *got, bchmin_error *error) {
    const size_t bytes = npy->columns * npy->item_bytes;
    TRY(input_read(in, items, rows * bytes, got, error));
    if (*got % bytes)
        return REFUSE(
            error, "%.300s ends inside a word of %zu bytes; it is cut short, or -m or -d is wrong",
            in->name, bytes);
    *got /= bytes;
    return BCHMIN_OK;
}

bchmin_status npy_read(npy_file *npy, input *in, size_t rows, unsigned char *items,
                       unsigned char *spare, size_t *got, bchmin_error *error) {
    if (npy->headerless)
        return read_headerless(npy, in, rows, items, got, error);
    const uint64_t left = npy->rows - npy->rows_read;
    *got = rows < left ? rows : left;
    if (npy->fortran) {
        TRY(read_transposed(npy, in, *got, items, spare, error));
    } else {
        const size_t wanted = *got * npy->columns * npy->item_bytes;
        size_t size;
        TRY(input_read(in, items, wanted, &size, error));
        if (size != wanted)
            return truncated(in, error);
    }
    npy->rows_read += *got;
    return BCHMIN_OK;
}

bchmin_status npy_finish(const npy_file *npy, input *in, file_labels *labels, bchmin_error *error) {
    char rest[MOST_TRAILER_BYTES];
    size_t size;
    if (npy->headerless || npy->fortran)
        return BCHMIN_OK;
    TRY(input_read(in, rest, sizeof rest, &size, error));
    return take_trailer(in, rest, size, labels, error);
}

bool npy_item(const npy_file *npy, const unsigned char *items, size_t index, uint64_t *value) {
    const size_t bytes = npy->item_bytes;
    *value = 0;
    for (size_t k = 0; k < bytes; k++)
        *value = *value << 8 | items[index * bytes + (npy->big_endian ? k : bytes - 1 - k)];
    const uint64_t sign = bit(8 * (unsigned)bytes - 1);
    if (npy->kind != 'f')
        return npy->kind != 'i' || !(*value & sign);
    const uint64_t pattern = *value, one = bytes == 4 ? 0x3f800000 : 0x3ff0000000000000;
    *value = pattern == one;
    return *value || !(pattern & ~sign);
}
