/* The replies that a host has not yet written. Writing each by itself would cost more than a quick
 * solver does, so they wait for the last tree of a batch. They wait in memory that the harness
 * shares, so that a crash loses none of them, and is known to be that of the next tree. */
#ifndef AB_HARNESS_BUILD_DRIVER_REPLIES_H
#define AB_HARNESS_BUILD_DRIVER_REPLIES_H

#include <stddef.h>

enum { AB_REPLIES_DESCRIPTOR = 49 };

typedef struct {
  volatile size_t length;
  char bytes[1 << 15];
} ab_waiting_replies;

#endif
