#ifndef BCHMIN_FILES_MASKS_H
#define BCHMIN_FILES_MASKS_H

#include "code_facts.h"
#include "engine/code/code.h"

/* Flips bit `pad` + N - 1 - j for each position j, counting from the top bit of the first byte, or
 * with `swap` from its lowest. An extension bit comes after them all. */
void set_bits(const code_facts *code, const uint64_t *positions, size_t count, size_t pad,
              bool swap, unsigned char *bytes);

bchmin_mask_size mask_size(const code_facts *code);

#endif
