#include "error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void set_message(bchmin_error *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    /* Messages quote what the caller typed, and must stay one line. */
    for (char *c = error->message; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
}

void append_message(bchmin_error *error, const char *format, ...) {
    if (!error)
        return;
    const size_t used = strlen(error->message), room = sizeof error->message - used;
    va_list arguments;
    va_start(arguments, format);
    if ((size_t)vsnprintf(error->message + used, room, format, arguments) >= room)
        error->message[used] = 0;
    va_end(arguments);
}
