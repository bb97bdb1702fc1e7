#include "commands.h"

#include "../read/diagnose.h"
#include "../read/header.h"
#include "../write/word_file.h"

typedef struct {
    reader reader;
    word_file file;
    bchmin_writer *writer;
    bchmin_conversion wanted, recorded;
    bool keep_subspaces;
    uint64_t distance, *word, *result;
    char remark[HEADER_BYTES - 200];
} converter;

static int read_request(converter *c, const arguments *a, bchmin_error *error) {
    const char *direction = a->operand_count ? a->operands[0] : NULL;
    bchmin_conversion *wanted = &c->wanted;
    unsigned steps = 0;
    if (!same(direction, "up") && !same(direction, "down"))
        return REFUSE(error, "say which way: bchmin convert up|down [FILE]");
    wanted->up = same(direction, "up");
    wanted->given = flag(a, "subspace") != NULL;
    if (flag(a, "steps") && (!read_unsigned(flag(a, "steps"), &steps) || !steps))
        return REFUSE(error, "--steps '%.40s' is not a positive whole number", flag(a, "steps"));
    if (wanted->given && !parse_basis(flag(a, "subspace"), wanted->basis, &wanted->dimension))
        return REFUSE(error,
                      "--subspace needs hex elements with commas between them, such as 1f,3a0");
    if (wanted->given && steps && steps != wanted->dimension)
        return REFUSE(error, "--subspace has %u elements, but --steps is %u; give one of them",
                      wanted->dimension, steps);
    if (!wanted->given)
        wanted->dimension = steps ? steps : 1;
    c->keep_subspaces = flag(a, "keep-subspaces");
    return EXIT_OK;
}

static int open_writer(converter *c, const arguments *a, bchmin_error *error) {
    const reader *r = &c->reader;
    const char *format = word_format(flag(a, "format"), flag(a, "output"));
    TRY(bchmin_converted_distance(r->code, &c->wanted, &c->distance, error));
    const bool heavy = reader_is_compact(r) && c->distance > BCHMIN_MAX_EXPANDED;
    c->file.format = format && !same(format, "dec") ? format : heavy ? "compact" : "hex";
    c->file.low_first = same(flag(a, "order"), "low");
    if (c->keep_subspaces && !has_text_header(c->file.format))
        return REFUSE(error, "--keep-subspaces writes comments; use --format hex, log or bits");
    bchmin_options *options = bchmin_options_new();
    const char *const settings[][2] = {{"poly", bchmin_code_polynomial(r->code)},
                                       {"kernel", bchmin_code_kernel(r->code)},
                                       {"format", c->file.format},
                                       {"order", flag(a, "order")}};
    bchmin_status status = bchmin_options_set_number(options, "d", c->distance, error);
    for (size_t k = 0; k < LENGTH_OF(settings) && status == BCHMIN_OK; k++)
        status = bchmin_options_set(options, settings[k][0], settings[k][1], error);
    if (status == BCHMIN_OK)
        status = bchmin_writer_new(options, &c->writer, error);
    bchmin_options_free(options);
    TRY(status);
    c->file.code = bchmin_writer_code(c->writer);
    if (!reader_is_compact(r) &&
        (!(c->word = calloc(r->rows.weight, sizeof *c->word)) ||
         !(c->result =
               calloc(c->distance > BCHMIN_MAX_EXPANDED ? 1 : c->distance, sizeof *c->result))))
        return OUT_OF_MEMORY(error);
    TRY(output_init(&c->file.out, flag(a, "output"), error));
    return word_file_create(&c->file, error);
}

/* The header names the first word's subspace. With --keep-subspaces it is written again whenever
 * that changes. Reading it back makes the opposite conversion the exact inverse. */
static void record_subspace(converter *c, const bchmin_conversion *used) {
    const size_t bytes = used->dimension * sizeof *used->basis;
    if (c->file.words && (!c->keep_subspaces || !memcmp(used->basis, c->recorded.basis, bytes)))
        return;
    c->recorded = *used;
    c->file.remark = c->remark;
    for (size_t k = 0, at = 0; k < used->dimension; k++, at = strlen(c->remark))
        snprintf(c->remark + at, sizeof c->remark - at, "%s%" PRIx64,
                 k ? "+" : " subspace=", used->basis[k]);
    char header[HEADER_BYTES];
    if (c->file.words)
        output_write(&c->file.out, header, word_file_header(&c->file, 0, header));
}

static int convert_with(converter *c, const word_batch *batch, bchmin_conversion *how,
                        bchmin_compact *compact, bchmin_error *error) {
    const reader *r = &c->reader;
    if (reader_is_compact(r)) {
        *compact = *(const bchmin_compact *)batch->words;
        return (int)bchmin_convert_compact(r->code, how, compact, error);
    }
    batch_word(r, batch, 0, c->word);
    return (int)bchmin_convert(r->code, how, c->word, r->rows.weight, c->result, c->distance,
                               error);
}

/* The file's own subspace goes first, and where it does not serve one is found. */
static int convert_word(converter *c, const word_batch *batch, bchmin_error *error) {
    const reader *r = &c->reader;
    bchmin_conversion how = c->wanted;
    bchmin_compact compact;
    int status = EXIT_INCOMPLETE;
    if (!how.given && r->conversion.dimension == how.dimension) {
        how.given = true;
        memcpy(how.basis, r->conversion.basis, sizeof how.basis);
        status = convert_with(c, batch, &how, &compact, error);
    }
    if (status != EXIT_OK) {
        how = c->wanted;
        TRY(convert_with(c, batch, &how, &compact, error));
    }
    record_subspace(c, &how);
    status = (int)bchmin_writer_put(c->writer, c->result, reader_is_compact(r) ? &compact : NULL,
                                    word_file_put, &c->file, error);
    return status == EXIT_STOPPED ? output_flush(&c->file.out, error) : status;
}

static int convert(converter *c, bchmin_error *error) {
    reader *r = &c->reader;
    r->most_words = 1; /* so that the latest header is this word's */
    progress_bar bar = progress_start("words", 0);
    for (word_batch batch;;) {
        TRY(reader_next(r, &batch, error));
        if (!batch.count && !batch.misfit)
            return EXIT_OK;
        const int status = batch.misfit ? EXIT_BAD_WORD : convert_word(c, &batch, error);
        if (!c->file.out.direct)
            progress_show(&bar, r->words, r->npy.rows);
        if (status == EXIT_OK)
            continue;
        if (status != EXIT_BAD_WORD && status != EXIT_INCOMPLETE)
            return status;
        const uint64_t line = batch.misfit  ? batch.misfit_line
                              : batch.lines ? *batch.lines
                                            : r->words;
        complain("%s: %s %" PRIu64 ": %s", r->in.name, reader_unit(r), line,
                 (batch.misfit ? &batch.misfit_reason : error)->message);
        if (batch.misfit)
            diagnose_misfit(r, &batch);
        else if (status == EXIT_BAD_WORD && c->word)
            diagnose_word(r, c->word);
        *error->message = 0;
        return status == EXIT_BAD_WORD ? EXIT_BAD_REQUEST : status;
    }
}

int run_convert(arguments *a, bchmin_error *error) {
    converter c = {.file.out.fd = -1};
    char suffix[32];
    TRY(read_request(&c, a, error));
    int status =
        reader_open_path(&c.reader, a->operand_count > 1 ? a->operands[1] : NULL, a, error);
    if (status == EXIT_OK)
        status = open_writer(&c, a, error);
    if (status == EXIT_OK)
        status = convert(&c, error);
    status = word_file_conclude(&c.file, status, suffix, error);
    if (status == EXIT_OK)
        note("%" PRIu64 " word%s converted to weight %" PRIu64, c.file.words,
             c.file.words == 1 ? "" : "s", c.distance);
    output_close(&c.file.out, false);
    bchmin_writer_free(c.writer);
    reader_close(&c.reader);
    free(c.word);
    free(c.result);
    return status;
}
