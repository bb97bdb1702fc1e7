/* Which format a file is in, and which code its words belong to. */
#ifndef BCHMIN_CLI_READ_DETECT_H
#define BCHMIN_CLI_READ_DETECT_H

#include "state.h"

int detect_format(reader *r, bchmin_error *error);

/* Call it once the first word is read. */
int settle_code(reader *r, bchmin_error *error);

#endif
