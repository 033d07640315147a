/* Rejection, and memory that is counted and freed together. */
#include "verify.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* It stands before each allocation, and keeps that aligned. */
typedef struct av_block {
  _Alignas(max_align_t) struct av_block *older;
  struct av_block *newer;
  size_t bytes;
} av_block;

av_verdict av_run(av_checker *c, void (*task)(av_checker *c, void *data), void *data) {
  c->verdict = AV_TRUE;
  if (!setjmp(c->escape))
    task(c, data);
  while (c->blocks) {
    av_block *block = c->blocks;
    c->blocks = block->older;
    free(block);
  }
  c->bytes = 0;
  return c->verdict;
}

void av_reject(av_checker *c, av_verdict verdict, const char *reason) {
  c->verdict = verdict;
  snprintf(c->reason, sizeof c->reason, "%s", reason);
  longjmp(c->escape, 1);
}

/* Makes a block, or changes the size of one. */
static void *resize(av_checker *c, void *items, int64_t count, size_t size) {
  av_block *old = items ? (av_block *)items - 1 : NULL;
  const size_t others = c->bytes - (old ? old->bytes : 0);
  const size_t limit = c->byte_limit ? c->byte_limit : SIZE_MAX / 2;
  if ((uint64_t)count > limit / size || others + (size_t)count * size + sizeof *old > limit)
    av_reject(c, AV_OVER_LIMIT, "it takes more memory than is allowed");
  const size_t bytes = (size_t)count * size + sizeof *old;
  const av_block links = old ? *old : (av_block){.older = c->blocks};
  av_block *block = realloc(old, bytes);
  if (!block)
    av_reject(c, AV_NO_MEMORY, "out of memory");
  *block = (av_block){links.older, links.newer, bytes};
  if (block->older)
    block->older->newer = block;
  if (block->newer)
    block->newer->older = block;
  else
    c->blocks = block;
  c->bytes = others + bytes;
  return block + 1;
}

void *av_allocate(av_checker *c, int64_t count, size_t size) {
  void *items = resize(c, NULL, count, size);
  return memset(items, 0, (size_t)count * size);
}

void *av_grow(av_checker *c, void *items, int *room, int64_t needed, size_t size) {
  if (needed > INT_MAX / 2)
    av_reject(c, AV_OVER_LIMIT, "it takes more memory than is allowed");
  const int64_t wanted = AV_MAX(needed, *room + *room / 2 + 4);
  items = resize(c, items, wanted, size);
  *room = (int)wanted;
  return items;
}

void av_free(av_checker *c, void *items) {
  if (!items)
    return;
  av_block *block = (av_block *)items - 1;
  if (block->older)
    block->older->newer = block->newer;
  if (block->newer)
    block->newer->older = block->older;
  else
    c->blocks = block->older;
  c->bytes -= block->bytes;
  free(block);
}
