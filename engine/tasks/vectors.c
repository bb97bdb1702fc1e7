#include "engine/api/options.h"
#include "engine/files/names.h"
#include "engine/files/write/vector_file.h"

/* A layout that cannot serve is the news even if the search is out of reach, as no advice on the
 * search would mend it. */
static bchmin_status open_vectors(vector_file *v, const bchmin_options *options,
                                  bchmin_vectors **vectors, bchmin_error *error) {
    bchmin_code *code;
    const bchmin_status opened = bchmin_vectors_new(options, vectors, error);
    if (opened != BCHMIN_OK && opened != BCHMIN_INCOMPLETE)
        return opened;
    TRY(bchmin_code_new(options, &code, error));
    const bchmin_status laid_out = vector_file_prepare(v, code, error);
    bchmin_code_free(code);
    return laid_out == BCHMIN_OK ? opened : laid_out;
}

static void summarise(const vector_file *v, const bchmin_vectors *vectors, uint64_t weight,
                      double seconds) {
    const char *layout = bchmin_code_layout(bchmin_vectors_code(vectors));
    char source[64] = "";
    if (weight)
        snprintf(source, sizeof source, " from words of weight %" PRIu64, weight);
    task_note(v->out.task, "%" PRIu64 " vector%s%s in %.3g s; %s", v->vectors,
              v->vectors == 1 ? "" : "s", source, seconds, v->code.name);
    if (*bchmin_vectors_remark(vectors))
        task_note(v->out.task, "%s", bchmin_vectors_remark(vectors));
    if (*layout && same(v->format, "masks"))
        task_note(v->out.task,
                  "the masks are in the layout of Linux's lib/bch.c; in this hardware, %s", layout);
}

static bchmin_status write_vectors(vector_file *v, bchmin_vectors *vectors, double start,
                                   bchmin_error *error) {
    uint64_t weight = 0; /* of the code's own words, if any were used */
    while (!bchmin_vectors_get(vectors, BCHMIN_FINISHED)) {
        const bchmin_vector *vector;
        TRY(task_check(v->out.task, error));
        TRY(bchmin_vectors_next(vectors, &vector, error));
        if (vector && v->out.terminal)
            task_end_progress(v->out.task);
        if (vector)
            vector_file_put(v, vector, bchmin_vectors_locator(vectors));
        if (vector && vector->weight >= v->code.d && (!weight || same(vector->kind, "miscorrect")))
            weight = vector->weight;
        if (!vector || v->out.failure || v->out.terminal)
            TRY(output_flush(&v->out, error));
        if (!vector)
            TRY(output_is_wanted(&v->out, error));
        if (!vector || !v->out.terminal)
            task_progress(v->out.task, "vectors", v->vectors,
                          bchmin_vectors_get(vectors, BCHMIN_PLANNED));
    }
    TRY(output_flush(&v->out, error));
    summarise(v, vectors, weight, seconds_now() - start);
    return BCHMIN_OK;
}

static bchmin_status choose_format(vector_file *v, const char *path, bchmin_error *error) {
    if (!v->format)
        v->format = has_extension(path, "memh") || has_extension(path, "mem") ? "memh"
                    : has_extension(path, "masks")                            ? "masks"
                                                                              : "json";
    if (!same(v->format, "json") && !same(v->format, "masks") && !same(v->format, "memh"))
        return REFUSE(error, "--format '%.40s' is unknown; choose from json, masks, memh",
                      v->format);
    if (v->swap_bits && !same(v->format, "masks"))
        return REFUSE(error, "--swap-bits concerns bytes; add --format masks");
    return BCHMIN_OK;
}

bchmin_status bchmin_task_vectors(bchmin_task *task, const bchmin_options *options,
                                  const char *path, const char *chosen, bchmin_error *error) {
    vector_file v = {.out.fd = -1, .format = chosen, .swap_bits = options->swap_bits};
    bchmin_vectors *vectors = NULL;
    char suffix[32];
    const double start = seconds_now();
    error = task_begin(task, error);
    bchmin_status status = choose_format(&v, path, error);
    if (status == BCHMIN_OK)
        status = output_init(&v.out, task, path, error);
    if (status == BCHMIN_OK)
        status = open_vectors(&v, options, &vectors, error);
    if (status == BCHMIN_OK)
        status = output_create(&v.out, v.format, error);
    if (status == BCHMIN_OK)
        status = output_conclude(&v.out, write_vectors(&v, vectors, start, error), suffix, error);
    output_close(&v.out, false);
    bchmin_vectors_free(vectors);
    free(v.bytes);
    task->words = v.vectors;
    return task_leave(task, status);
}
