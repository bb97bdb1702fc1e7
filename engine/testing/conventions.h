/* The conventions that a decoder may have in place of ours, from the likeliest on. */
#ifndef BCHMIN_TESTING_CONVENTIONS_H
#define BCHMIN_TESTING_CONVENTIONS_H

#include "channel.h"

/* Start with *cursor 0. Returns false past the last. */
bool next_convention(const bchmin_code *code, uint64_t *cursor, convention *next);

/* Says what a decoder that is right under this convention does otherwise, and how to test it. */
void describe_convention(const bchmin_code *code, convention c, bchmin_error *text);

#endif
