#include "error.h"

#include <stdio.h>
#include <string.h>

void set_message_from(bchmin_error *error, const char *format, va_list arguments) {
    bchmin_error fresh;
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    /* Messages quote users' text, which must not end the line or steer a terminal. */
    for (char *c = fresh.message; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 127)
            *c = '?';
    memcpy(error->message, fresh.message, strlen(fresh.message) + 1);
}

void set_message(bchmin_error *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    set_message_from(error, format, arguments);
    va_end(arguments);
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
