/* Contracts: what a function inside the library requires of its callers, or promises them.
 *
 * A checking build (-DBCHMIN_CHECKING=ON) tests each one and aborts if it is broken. Other builds
 * only compile them. A broken contract is a bug in bchmin, and never a user's mistake: input from
 * outside the library is refused with a status instead. */
#ifndef BCHMIN_KERNELS_CONTRACT_H
#define BCHMIN_KERNELS_CONTRACT_H

#ifdef BCHMIN_CHECKING
#undef NDEBUG
#include <assert.h>
#define EXPECT(condition) assert(condition)
#else
#define EXPECT(condition) ((void)(0 && (condition)))
#endif

#endif
