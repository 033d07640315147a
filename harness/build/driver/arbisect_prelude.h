/* Comes before each of the user's files. It gives the function C linkage, and declares int64_t.
 *
 * glibc settles which functions it declares at its first header, which would then be our stdint.h.
 * That is undone here, so that a _GNU_SOURCE which the user's file defines still counts. */
#pragma push_macro("_ATFILE_SOURCE")
#pragma push_macro("_DEFAULT_SOURCE")
#pragma push_macro("_POSIX_C_SOURCE")
#pragma push_macro("_POSIX_SOURCE")
#pragma push_macro("__USE_POSIX_IMPLICITLY")

#include "arbisect_solver.h"

#pragma pop_macro("_ATFILE_SOURCE")
#pragma pop_macro("_DEFAULT_SOURCE")
#pragma pop_macro("_POSIX_C_SOURCE")
#pragma pop_macro("_POSIX_SOURCE")
#pragma pop_macro("__USE_POSIX_IMPLICITLY")
#undef _FEATURES_H
