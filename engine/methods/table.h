/* The table of methods. */
#ifndef BCHMIN_METHODS_TABLE_H
#define BCHMIN_METHODS_TABLE_H

#include "method.h"

enum { MAX_METHODS = 32 };

/* NULL past the last, or for an unknown name. */
const method *method_at(size_t index);
const method *method_named(const char *name);

#endif
