/* The conventions that a decoder may have in place of ours, from the likeliest on. */
#ifndef BCHMIN_TESTING_CONVENTIONS_H
#define BCHMIN_TESTING_CONVENTIONS_H

#include "channel.h"

/* Reads the text of bchmin_tester_set_xor into a convention. `number` takes a mask that is no list
 * of parts, and must outlive the convention. */
bchmin_status parse_mask(const bchmin_code *code, const char *text, mpz_t number, convention *c,
                         bchmin_error *error);

/* Start with *cursor 0. It leaves out the one that was `tested`. Returns false past the last. */
bool next_convention(const bchmin_code *code, const convention *tested, uint64_t *cursor,
                     convention *next);

/* Says what a decoder that is right under `c` does otherwise, and how to test it. */
void describe_convention(const bchmin_code *code, const convention *tested, convention c,
                         bchmin_error *text);

#endif
