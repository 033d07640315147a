/* host [LIBRARY]: answers trees until its input ends.
 * host --try:     ends with status 0 if the sanitizers can do their work here. */
#include "call.h"
#include "fatal.h"

int ab_driver_main(int count, char **arguments) {
  if (count > 1 && !strcmp(arguments[1], "--try")) {
    ab_driver_look_for_leaks();
    return 0;
  }
  ab_driver_load(count > 1 ? arguments[1] : NULL);
  void *function = NULL;
  memcpy(&function, &ab_driver_solve, sizeof function);
  catch_fatal_signals(function);
  while (ab_driver_serve_one()) {
  }
  return 0;
}
