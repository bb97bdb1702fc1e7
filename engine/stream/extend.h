/* From forms to heavier words: a form and a subspace around it make one class. */
#ifndef BCHMIN_ENGINE_EXTEND_H
#define BCHMIN_ENGINE_EXTEND_H

#include "source.h"

typedef struct {
    const ff_field *f;
    shape word;
    uint64_t seed;
    uint64_t subspaces;        /* for each form */
    uint64_t gaussian[65][65]; /* held at COUNT_LIMIT */
} extension;

void extension_init(extension *e, const request *r);

/* Completes the pairs of a form to a basis of the field, in a seeded way. */
void extension_complement(const extension *e, const uint64_t *form, uint64_t *complement);

/* The description of the form's class number `index`, by the direct formula. */
void extension_describe(const extension *e, const uint64_t *form, const uint64_t *complement,
                        uint64_t index, uint64_t *description);

/* The request for the forms that `r` needs: words of the same pairs, with no span. */
request request_for_forms(const request *r);

/* Wraps the source of those forms, which it then owns, unless r's words have no span. With `lifts`,
 * its words are up-conversions of the forms' own. */
bchmin_status extend_source(const request *r, bool lifts, source **s, bchmin_error *error);

#endif
