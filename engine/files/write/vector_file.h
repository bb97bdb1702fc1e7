/* Test vectors as JSON lines, as masks for Linux's bytes, and as a Verilog memory file. */
#ifndef BCHMIN_FILES_VECTOR_FILE_H
#define BCHMIN_FILES_VECTOR_FILE_H

#include "code_facts.h"
#include "output.h"

typedef struct {
    output out;
    const char *format; /* json, masks or memh */
    bool swap_bits;
    code_facts code;
    uint64_t vectors;
    unsigned char *bytes; /* room for one pattern; free it at the end */
} vector_file;

/* Refuses a code that the format cannot hold. Set `format` and `swap_bits` first. */
bchmin_status vector_file_prepare(vector_file *v, const bchmin_code *code, bchmin_error *error);

void vector_file_put(vector_file *v, const bchmin_vector *vector, const bchmin_locator *locator);

#endif
