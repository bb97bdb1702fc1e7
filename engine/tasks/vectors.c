#include "cli/commands/commands.h"

#include "engine/files/write/vector_file.h"

/* A layout that cannot serve is the news even if the search is out of reach, as no advice on the
 * search would mend it. */
static int open_vectors(vector_file *v, const arguments *a, bchmin_vectors **vectors,
                        bchmin_error *error) {
    bchmin_code *code;
    const int opened = (int)bchmin_vectors_new(a->options, vectors, error);
    if (opened != EXIT_OK && opened != EXIT_INCOMPLETE)
        return opened;
    TRY(bchmin_code_new(a->options, &code, error));
    const int laid_out = vector_file_prepare(v, code, error);
    bchmin_code_free(code);
    return laid_out == EXIT_OK ? opened : laid_out;
}

static void summarise(const vector_file *v, const bchmin_vectors *vectors, uint64_t weight,
                      double seconds) {
    const char *layout = bchmin_code_layout(bchmin_vectors_code(vectors));
    char source[64] = "";
    if (weight)
        snprintf(source, sizeof source, " from words of weight %" PRIu64, weight);
    note("%" PRIu64 " vector%s%s in %.3g s; %s", v->vectors, v->vectors == 1 ? "" : "s", source,
         seconds, v->code.name);
    if (*bchmin_vectors_remark(vectors))
        note("%s", bchmin_vectors_remark(vectors));
    if (*layout && same(v->format, "masks"))
        note("the masks are in the layout of Linux's lib/bch.c; in this hardware, %s", layout);
}

static int write_vectors(vector_file *v, bchmin_vectors *vectors, progress_bar bar,
                         bchmin_error *error) {
    uint64_t weight = 0; /* of the code's own words, if any were used */
    while (!bchmin_vectors_get(vectors, BCHMIN_FINISHED)) {
        const bchmin_vector *vector;
        if (caught_signal())
            return FAIL(error, EXIT_STOPPED, "interrupted");
        TRY(bchmin_vectors_next(vectors, &vector, error));
        if (vector)
            vector_file_put(v, vector, bchmin_vectors_locator(vectors));
        if (vector && vector->weight >= v->code.d && (!weight || same(vector->kind, "miscorrect")))
            weight = vector->weight;
        if (!vector || v->out.failure) {
            progress_clear();
            TRY(output_flush(&v->out, error));
        }
        if (!vector && output_is_abandoned(&v->out))
            return EXIT_PIPE_CLOSED;
        if (!vector || !v->out.direct)
            progress_show(&bar, v->vectors, bchmin_vectors_get(vectors, BCHMIN_PLANNED));
    }
    TRY(output_flush(&v->out, error));
    summarise(v, vectors, weight, progress_seconds(&bar));
    return EXIT_OK;
}

int run_vectors(arguments *a, bchmin_error *error) {
    vector_file v = {.format = flag(a, "format"), .swap_bits = flag(a, "swap-bits")};
    const char *ending = extension_of(flag(a, "output"));
    if (!v.format)
        v.format = same(ending, "memh") || same(ending, "mem") ? "memh"
                   : same(ending, "masks")                     ? "masks"
                                                               : "json";
    if (!same(v.format, "json") && !same(v.format, "masks") && !same(v.format, "memh"))
        return REFUSE(error, "--format '%.40s' is unknown; choose from json, masks, memh",
                      v.format);
    if (v.swap_bits && !same(v.format, "masks"))
        return REFUSE(error, "--swap-bits concerns bytes; add --format masks");
    bchmin_vectors *vectors = NULL;
    char suffix[32];
    TRY(output_init(&v.out, flag(a, "output"), error));
    const progress_bar bar = progress_start("vectors", 0);
    int status = open_vectors(&v, a, &vectors, error);
    if (status == EXIT_OK)
        status = output_create(&v.out, error);
    if (status == EXIT_OK)
        status = output_conclude(&v.out, write_vectors(&v, vectors, bar, error), suffix, error);
    output_close(&v.out, false);
    bchmin_vectors_free(vectors);
    free(v.bytes);
    return status;
}
