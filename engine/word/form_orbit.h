/* The orbit of a form under scaling: the forms that arise when every entry is multiplied by the
 * same non-zero s. Their words are cyclic shifts of one another. */
#ifndef BCHMIN_WORD_FORM_ORBIT_H
#define BCHMIN_WORD_FORM_ORBIT_H

#include "engine/code/code.h"

/* A key has one entry more than there are deciding coefficients, and m = 64 has at most 17. */
enum { MAX_ORBIT_KEY = 18 };

typedef struct {
    uint64_t key[MAX_ORBIT_KEY]; /* equal for two forms exactly when they share an orbit */
    uint64_t size;               /* the number of forms in the orbit */
} form_orbit;

size_t form_orbit_key_bytes(unsigned m, unsigned pair_count);

/* The pairs must solve the paper's equations, and be independent. */
void identify_form_orbit(const ff_field *f, const uint64_t *pairs, unsigned pair_count,
                         form_orbit *orbit);

#endif
