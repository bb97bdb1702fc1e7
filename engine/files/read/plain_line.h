/* The quick way through text: most lines are bare numbers with single separators between them. */
#ifndef BCHMIN_FILES_PLAIN_LINE_H
#define BCHMIN_FILES_PLAIN_LINE_H

#include "input.h"

/* If the next line is at hand, and is such a line of just `count` numbers, this takes it and
 * returns that count. Otherwise it returns 0 and leaves the input as it is. It may write to
 * `values` either way. */
size_t take_plain_line(input *in, bool hex, uint64_t *values, size_t count);

#endif
