/* The library's header declares the solver's function too, so a solver may include it for that
 * alone, on a machine where the library is not installed. */
#include "arbisect_solver.h"

#if __has_include_next(<arbisect.h>)
#include_next <arbisect.h>
#else
#include <stdbool.h>
#include <stddef.h>
#endif
