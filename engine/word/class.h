/* One word that stands for a whole class of translates. */
#ifndef BCHMIN_WORD_CLASS_H
#define BCHMIN_WORD_CLASS_H

#include "engine/code/code.h"

/* Replaces an extended word by a translate that depends on the class alone. It starts with 0, and
 * is in the order of support.h. Returns the dimension of its periods. `scratch` holds twice as much
 * as the word. */
unsigned choose_representative(uint64_t *word, size_t weight, uint64_t *scratch);

#endif
