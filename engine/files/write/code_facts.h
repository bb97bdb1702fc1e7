/* The figures by which engineers know a code. */
#ifndef BCHMIN_FILES_CODE_FACTS_H
#define BCHMIN_FILES_CODE_FACTS_H

#include "engine/files/text.h"

typedef struct {
    uint64_t m, t, d;
    uint64_t positions, check_bits; /* both without an extension bit */
    bool extended, even;
    char n[24], k[24]; /* in decimal; k is empty where there are too many check bits to count */
    char name[BCHMIN_NAME_BYTES];
    char json[256]; /* the members of a JSON object, without its braces */
} code_facts;

/* The code must have a distance. */
code_facts facts_of(const bchmin_code *code);

/* The size of the ECC in Linux's lib/bch.c, which allows m bits for each error. */
uint64_t ecc_bytes(const code_facts *facts);

#endif
