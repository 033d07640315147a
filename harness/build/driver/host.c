/* host [LIBRARY]: answers trees until its input ends. */
#include "call.h"

#include <stddef.h>

int ab_driver_main(int count, char **arguments) {
  ab_driver_load(count > 1 ? arguments[1] : NULL);
  while (ab_driver_serve_one(1)) {
  }
  return 0;
}
