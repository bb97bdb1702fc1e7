/* Which format a file is in, and which code its words belong to. */
#ifndef BCHMIN_FILES_READ_DETECT_H
#define BCHMIN_FILES_READ_DETECT_H

#include "state.h"

bchmin_status detect_format(reader *r, bchmin_error *error);

/* Call it once the first word is read. */
bchmin_status settle_code(reader *r, bchmin_error *error);

#endif
