/* The affine subspaces, which two other methods meet as a special case. */
#ifndef BCHMIN_METHODS_PAPER_SUBSPACE_H
#define BCHMIN_METHODS_PAPER_SUBSPACE_H

#include "engine/methods/method.h"

extern const method subspace_method;

#endif
