/* The size of the family. docs/mathematics.md derives the formulas. */
#ifndef BCHMIN_ENGINE_COUNT_H
#define BCHMIN_ENGINE_COUNT_H

#include "code.h"

/* These are exact, but held at COUNT_LIMIT. */
uint64_t count_forms(unsigned m, unsigned pairs);
uint64_t count_subspaces(unsigned dimension, unsigned of_dimension);
uint64_t count_classes(const shape *word);

/* The family's words of this weight, and whether the code of that distance has no others. */
void count_family(const shape *word, bchmin_count *count);

/* Whether a formula gives all the words of this weight in the code of that distance. If so, it sets
 * the count's words, classes and evidence. */
bool count_closed_form(const shape *word, bchmin_count *count);

/* The words in a class whose extended words are unions of cosets of `span` dimensions. */
uint64_t count_translates(const shape *word, unsigned span);

/* The same counts in floating point, for estimates. `q_bits` is 1 for base 2, and 2 for base 4. */
double gaussian_real(unsigned n, unsigned k, unsigned q_bits);
double forms_real(unsigned m, unsigned pairs);

#endif
