/* Positions and elements: logarithms and powers of x. The tables are built on first use. */
#ifndef BCHMIN_ENGINE_LOGS_H
#define BCHMIN_ENGINE_LOGS_H

#include "engine/code/code.h"

struct logarithms *logarithms_new(void);
void logarithms_free(struct logarithms *logs);

/* Refuses a field that has no positions. `what` names the thing that needs them. */
bchmin_status require_positions(const bchmin_code *code, const char *what, bchmin_error *error);

/* The same, and builds the tables. Any thread may call it. */
bchmin_status prepare_positions(const bchmin_code *code, const char *what, bchmin_error *error);

/* These need prepare_positions. The element 0 is position 2^m - 1. */
uint32_t position_of(const bchmin_code *code, uint64_t element);
uint64_t element_at(const bchmin_code *code, uint64_t position);

/* Looks up a batch of elements. */
void positions_of(const bchmin_code *code, uint32_t *positions, const void *elements, size_t count);

#endif
