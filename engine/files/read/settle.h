/* Which code a file's words belong to: by its label, by the options, and by its first word. */
#ifndef BCHMIN_FILES_READ_SETTLE_H
#define BCHMIN_FILES_READ_SETTLE_H

#include "state.h"

/* Call it once the first word is read, unless the file is raw. */
bchmin_status settle_code(reader *r, bchmin_error *error);

/* For a label that came after the words: it must say what they were read as. */
bchmin_status check_late_label(const reader *r, bchmin_error *error);

#endif
