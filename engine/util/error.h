/* Statuses and their messages. */
#ifndef BCHMIN_UTIL_ERROR_H
#define BCHMIN_UTIL_ERROR_H

#include "bchmin.h"

#include <inttypes.h>
#include <stdarg.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

/* Does nothing if `error` is NULL. The arguments may include its present message. */
PRINTF_LIKE(2) void set_message(bchmin_error *error, const char *format, ...);
void set_message_from(bchmin_error *error, const char *format, va_list arguments);

/* Adds to the end of the message, unless the whole addition does not fit. */
PRINTF_LIKE(2) void append_message(bchmin_error *error, const char *format, ...);

/* Macros, so that a static analyser sees which status comes back. */
#define FAIL(error, status, ...) (set_message(error, __VA_ARGS__), (bchmin_status)(status))
#define REFUSE(error, ...) FAIL(error, BCHMIN_BAD_REQUEST, __VA_ARGS__)
#define OUT_OF_MEMORY(error)                                                                       \
    FAIL(error, BCHMIN_NO_MEMORY, "out of memory; ask for less, or lower --memory or --threads")

/* Returns from the calling function unless the call succeeds. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const bchmin_status try_status = (call);                                                   \
        if (try_status != BCHMIN_OK)                                                               \
            return try_status;                                                                     \
    } while (0)

#endif
