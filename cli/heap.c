#include "cli/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void cli_prepare_heap(void) {
#ifdef M_TOP_PAD
  enum { MEGABYTE = 1 << 20, ROOM = 64 * MEGABYTE };
  char *const before = sbrk(0);
  mallopt(M_MMAP_THRESHOLD, 16 * MEGABYTE);
  mallopt(M_TRIM_THRESHOLD, 2 * ROOM);
  mallopt(M_TOP_PAD, ROOM);
  void *volatile grown = malloc(MEGABYTE);
  free(grown);
  mallopt(M_TOP_PAD, MEGABYTE);
  char *const from = before + (2UL * MEGABYTE - (uintptr_t)before % MEGABYTE);
  char *const end = sbrk(0);
  if (end > from)
    madvise(from, (size_t)(end - from), MADV_HUGEPAGE);
#endif
}
