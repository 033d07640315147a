/* Tuning the allocator for one large computation. */
#ifndef AB_CLI_HEAP_H
#define AB_CLI_HEAP_H

/* Nearly half of a quick solve on a large tree is page faults. This keeps freed memory for reuse,
 * and asks for huge pages past the first megabyte. It changes no result, and may have no effect. */
void cli_prepare_heap(void);

#endif
