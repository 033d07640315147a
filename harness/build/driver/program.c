/* Is linked into a whole program of the user's. */
#include "fatal.h"

__attribute__((constructor(101))) static void prepare(void) {
  catch_fatal_signals(&solver);
}
