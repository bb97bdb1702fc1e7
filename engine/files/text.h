/* Small things that all the code for files shares. */
#ifndef BCHMIN_FILES_TEXT_H
#define BCHMIN_FILES_TEXT_H

#include "engine/api/task.h"
#include "engine/util/integers.h"
#include "engine/util/machine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* NULL equals nothing. */
static inline bool same(const char *a, const char *b) {
    return a && b && !strcmp(a, b);
}

#endif
