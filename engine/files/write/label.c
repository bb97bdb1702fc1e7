#include "label.h"

enum { LABEL_BYTES = 256 + REMARK_BYTES, FRAME_BYTES = 256 };

/* A file has under 2^63 bytes, so no count in it has more digits. */
enum { COUNT_DIGITS = 19 };

/* An .npy file shows its format anyway. */
static void write_label(const file_kind *kind, const char *remark, char label[LABEL_BYTES]) {
    const bchmin_code *code = kind->code;
    const layout *as = &kind->as;
    char format[24] = "", values[24] = "", heavier[32] = "", shortened[32] = "";
    if (as->format != FORMAT_NPY)
        snprintf(format, sizeof format, " format=%s", format_names[as->format]);
    if (as->format == FORMAT_CSV || (as->format == FORMAT_NPY && as->values != VALUES_ELEMENTS))
        snprintf(values, sizeof values, " values=%s", value_names[as->values]);
    if (code->word.weight != code->d)
        snprintf(heavier, sizeof heavier, " weight=%" PRIu64, code->word.weight);
    if (is_shortened(code))
        snprintf(shortened, sizeof shortened, " length=%" PRIu64, code->length);
    snprintf(label, LABEL_BYTES, "bchmin%s%s m=%u poly=%s d=%" PRIu64 "%s%s%s%s%s", format, values,
             code->field.m, code->polynomial, code->d, code->even ? " even=1" : "", heavier,
             shortened, as->low_first && as->values == VALUES_BITS ? " order=low" : "", remark);
}

size_t most_header_bytes(const file_kind *kind) {
    const bool commas = kind->as.format == FORMAT_CSV;
    return LABEL_BYTES + FRAME_BYTES + (commas ? columns_of(kind->code, kind->as.values) : 0);
}

static size_t digits_of(uint64_t number) {
    return (size_t)snprintf(NULL, 0, "%" PRIu64, number);
}

/* Byte for byte what NumPy writes. */
static size_t npy_header(const file_kind *kind, uint64_t words, char *header) {
    enum { PREFIX = 10 };
    const bchmin_code *code = kind->code;
    const bool bits = kind->as.values == VALUES_BITS;
    const size_t size = kind->npy_header ? kind->npy_header : NPY_HEADER;
    char *text = header + PREFIX;
    const size_t used = (size_t)snprintf(
        text, FRAME_BYTES,
        "{'descr': '%cu%zu', 'fortran_order': False, 'shape': (%" PRIu64 ", %" PRIu64 "), }",
        bits ? '|' : '<', bits ? 1 : code->field.bytes, words, columns_of(code, kind->as.values));
    const unsigned char prefix[PREFIX] = {0x93,
                                          'N',
                                          'U',
                                          'M',
                                          'P',
                                          'Y',
                                          1,
                                          0,
                                          (unsigned char)(size - PREFIX),
                                          (unsigned char)((size - PREFIX) >> 8)};
    memcpy(header, prefix, PREFIX);
    memset(text + used, ' ', size - PREFIX - used);
    header[size - 1] = '\n';
    return size;
}

/* The entries are integers and not a pattern, so that Octave's `load` takes all lines as a table of
 * three columns. Spaces after the label make up for the digits that the counts lack. */
static size_t mtx_header(const file_kind *kind, uint64_t words, const char *label, char *header) {
    const uint64_t entries = capped_product(words, kind->code->word.weight);
    const size_t spaces = 2 * COUNT_DIGITS - digits_of(words) - digits_of(entries);
    return (size_t)snprintf(header, LABEL_BYTES + FRAME_BYTES,
                            "%%%%MatrixMarket matrix coordinate integer general\n%% %s%*s\n%" PRIu64
                            " %" PRIu64 " %" PRIu64 "\n",
                            label, (int)spaces, "", words, bits_in_word(kind->code), entries);
}

/* In CSV the label has as many cells as a word. So a program that knows no comments takes it for
 * the names of the columns, and one that does passes over it. */
size_t write_header(const file_kind *kind, uint64_t words, const char *remark, char *header) {
    const word_format format = kind->as.format;
    char label[LABEL_BYTES];
    if (is_binary(format) || format == FORMAT_COMPACT)
        return format == FORMAT_NPY ? npy_header(kind, words, header) : 0;
    write_label(kind, remark, label);
    if (format == FORMAT_MTX)
        return mtx_header(kind, words, label, header);
    const size_t commas = format == FORMAT_CSV ? columns_of(kind->code, kind->as.values) - 1 : 0;
    char *end = stpcpy(stpcpy(header, "# "), label);
    memset(end, ',', commas);
    end[commas] = '\n';
    return (size_t)(end - header) + commas + 1;
}

size_t write_trailer(const file_kind *kind, char *trailer) {
    char label[LABEL_BYTES];
    if (kind->as.format != FORMAT_NPY)
        return *trailer = 0, 0;
    write_label(kind, "", label);
    return (size_t)snprintf(trailer, MOST_TRAILER_BYTES, "\n# %.500s\n", label);
}
