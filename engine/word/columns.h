/* A quick proof that words are valid, from a table of the columns of a parity-check matrix.
 *
 * Each column also has 64 random bits. Their sum over a word is its print, which does not depend on
 * the order of its elements. */
#ifndef BCHMIN_WORD_COLUMNS_H
#define BCHMIN_WORD_COLUMNS_H

#include "engine/code/code.h"

typedef struct {
    const bchmin_code *code;
    void *table;
    size_t parts;
} column_table;

/* Whether a table can prove the code's words, and is small enough to be quick. */
bool columns_apply(const bchmin_code *code);

/* Returns false without memory. */
bool columns_init(column_table *c, const bchmin_code *code);
void columns_free(column_table *c);

/* Writes the print of each raw word, and returns true only if all are valid. If they are, it
 * returns false with a chance of 2^-64 a word. */
bool columns_accept(const column_table *c, const void *words, size_t count, uint64_t *prints);

#endif
