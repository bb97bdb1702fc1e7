/* "# bchmin format=hex m=16 poly=0x1100b d=28". Unknown fields are passed over. */
#ifndef BCHMIN_FILES_READ_HEADER_H
#define BCHMIN_FILES_READ_HEADER_H

#include "state.h"

/* The `on_header` of a row_parser whose `user` is a reader. */
bchmin_status take_header(void *user, char *text, bchmin_error *error);

#endif
