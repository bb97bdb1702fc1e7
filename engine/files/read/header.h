/* "# bchmin format=hex m=16 poly=0x1100b d=28". Unknown fields are passed over. */
#ifndef BCHMIN_CLI_READ_HEADER_H
#define BCHMIN_CLI_READ_HEADER_H

#include "state.h"

/* The `on_header` of a row_parser whose `user` is a reader. */
int take_header(void *user, char *text, bchmin_error *error);

/* Reads up to 64 hex elements with commas or plus signs between them. Returns false if the text is
 * anything else. */
bool parse_basis(const char *text, uint64_t *basis, unsigned *size);

#endif
