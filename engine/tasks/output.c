/* A safe file for the caller's own bytes. */
#include "engine/files/write/output.h"

struct bchmin_output {
    output out;
};

bchmin_status bchmin_output_new(bchmin_task *task, const char *path, const char *format,
                                bchmin_output **result, bchmin_error *error) {
    if (!(*result = malloc(sizeof **result)))
        return OUT_OF_MEMORY(error);
    error = task_enter(task, error);
    bchmin_status status = output_init(&(*result)->out, task, path, error);
    if (status == BCHMIN_OK)
        status = output_create(&(*result)->out, format, error);
    if (status != BCHMIN_OK) {
        bchmin_output_free(*result);
        *result = NULL;
    }
    return task_leave(task, status);
}

const char *bchmin_output_file(const bchmin_output *o) {
    return o->out.direct ? NULL : o->out.path;
}

int bchmin_output_write(void *o, const void *bytes, size_t size, size_t words) {
    (void)words;
    output_write(&((bchmin_output *)o)->out, bytes, size);
    return 0;
}

bchmin_status bchmin_output_finish(bchmin_output *o, bchmin_error *error) {
    return output_publish(&o->out, "", error);
}

void bchmin_output_free(bchmin_output *o) {
    if (o)
        output_close(&o->out, false);
    free(o);
}
