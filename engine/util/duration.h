/* Lengths of time, for messages. */
#ifndef BCHMIN_UTIL_DURATION_H
#define BCHMIN_UTIL_DURATION_H

enum { DURATION_TEXT = 32 };

/* Writes a text such as "3.5 hours", and returns it. */
const char *describe_duration(double seconds, char text[DURATION_TEXT]);

#endif
