#include "npy.h"

#include "engine/files/system.h"

#include <errno.h>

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

static bchmin_status overlong(const input *in, bchmin_error *error) {
    return REFUSE(error,
                  "%.300s has more data than its header says; .npy files cannot be concatenated",
                  in->name);
}

/* Stops soon after `most` bytes, which is enough to tell that there are too many. */
static bchmin_status copy_rest(input *in, FILE *copy, uint64_t most, bchmin_error *error) {
    char piece[INPUT_CHUNK];
    for (size_t size = 1, copied = 0; size && copied <= most; copied += size) {
        TRY(input_read(in, piece, sizeof piece, &size, error));
        if (fwrite(piece, 1, size, copy) != size)
            return FAIL(error, BCHMIN_WRITE_FAILED, "cannot write a temporary file: %s",
                        strerror(errno));
    }
    return BCHMIN_OK;
}

/* A row of a Fortran array is spread over the file, so a pipe or gzip is first copied to a
 * temporary one. */
static bchmin_status make_seekable(npy_file *npy, input *in, bchmin_error *error) {
    const uint64_t bytes = npy->rows * npy->columns * npy->item_bytes;
    const off_t position = in->gzip ? -1 : ftello(in->file);
    npy->start = position < 0 ? 0 : position - (off_t)(in->size - in->at);
    if (position < 0) {
        FILE *copy;
        TRY(open_temporary(&copy, error));
        const bchmin_status status = copy_rest(in, copy, bytes, error);
        if (in->file != stdin)
            fclose(in->file);
        in->file = copy;
        TRY(status);
    }
    const off_t expected = npy->start + (off_t)bytes;
    if (fseeko(in->file, 0, SEEK_END) || ftello(in->file) < expected)
        return truncated(in, error);
    return ftello(in->file) > expected ? overlong(in, error) : BCHMIN_OK;
}

bchmin_status npy_open(npy_file *npy, input *in, file_labels *labels, bchmin_error *error) {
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
    char *label = strstr(header, "# bchmin ");
    labels->implied_format = "npy";
    if (label) {
        label[strcspn(label, "\n")] = 0;
        TRY(take_header(labels, label, error));
    }
    return npy->fortran ? make_seekable(npy, in, error) : BCHMIN_OK;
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
        TRY(input_read(in, items, left ? wanted : 1, &size, error));
        if (size != wanted)
            return left ? truncated(in, error) : overlong(in, error);
    }
    npy->rows_read += *got;
    return BCHMIN_OK;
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
