/* Which format a file is in, and what its numbers stand for. */
#ifndef BCHMIN_FILES_READ_DETECT_H
#define BCHMIN_FILES_READ_DETECT_H

#include "state.h"

/* It also takes the header of an .npy or Matrix Market file. */
bchmin_status detect_format(reader *r, bchmin_error *error);

#endif
