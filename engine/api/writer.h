/* What the tasks need of a writer, beyond bchmin.h. */
#ifndef BCHMIN_API_WRITER_H
#define BCHMIN_API_WRITER_H

#include "engine/word/layout.h"

layout writer_layout(const bchmin_writer *w);

/* Writes raw words that the caller has checked. The format must not be compact. */
bchmin_status writer_put_valid(bchmin_writer *w, const void *words, size_t count, bchmin_sink sink,
                               void *user, bchmin_error *error);

#endif
