/* Fails the first allocation, then the second, and so on, inside the shared library and whatever it
 * calls. Each failure must come back as ARBISECT_NO_MEMORY with nothing leaked. */
#include "library/arbisect.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#pragma GCC visibility push(default)
/* NOLINTBEGIN(bugprone-reserved-identifier): glibc's own names for the real allocator */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);
/* NOLINTEND(bugprone-reserved-identifier) */

static long countdown = -1;
static long live_blocks;

static bool must_fail(void) {
  if (countdown < 0 || countdown--)
    return false;
  errno = ENOMEM;
  return true;
}

void *malloc(size_t size) {
  return must_fail() ? NULL : (live_blocks++, __libc_malloc(size));
}

void *calloc(size_t count, size_t size) {
  return must_fail() ? NULL : (live_blocks++, __libc_calloc(count, size));
}

void *realloc(void *block, size_t size) {
  return must_fail() ? NULL : (live_blocks += !block, __libc_realloc(block, size));
}

void free(void *block) {
  live_blocks -= block != NULL;
  __libc_free(block);
}
#pragma GCC visibility pop

typedef struct {
  const char *text; /* NULL to make the tree from arrays */
  const char *model, *algorithm;
} scenario;

#define TABLE "id;parent;w\na;;2\nb;a;4,5\nc;b;3\nd;b;1\ne;d;7\nf;a;2\ng;f;5\n"

static const scenario scenarios[] = {
    {TABLE, NULL, "qptas"},
    {TABLE, NULL, "sqrtlog"},
    {TABLE, "edge", "exact"},
    {TABLE, "treedepth", "greedy"},
    {TABLE, NULL, "auto"},
    {"a - 2\nb a 3\nc b 4\nd b 1\n", NULL, "qptas-theorem"},
    {"a b {'weight': 3}\nb c {'weight': 1}\nc d {'weight': 2}\n", NULL, "path"},
    {"((a:1,a:2):3,(b:1,(c:2,d:2):1):1);", NULL, "beam"},
    {"p tdp 3 2\n1 2\n2 3\n", NULL, "unweighted"},
    {"id,parent\n\xe9,\nb,\xe9\n", NULL, "centroid"},
    {"{\"name\": \"a rather long name for the root\", \"cost\": 1, \"children\": [{\"cost\": 2}]}",
     NULL, "centroid"},
    {"<graphml><key id='weight'/><graph><node id='a'/><node id='b'/><edge source='a' target='b'>"
     "<data key='weight'>2</data></edge></graph></graphml>",
     NULL, "centroid"},
    {NULL, NULL, "centroid"},
};

static arbisect_status play(const scenario *s, int64_t *cost) {
  arbisect_tree *tree = NULL;
  arbisect_strategy *strategy = NULL;
  arbisect_judgement judgement = {0};
  arbisect_status status =
      s->text ? arbisect_tree_parse(s->text, strlen(s->text), s->model, &tree, NULL)
              : arbisect_tree_create(3, (int[]){1, -1, 1}, NULL, NULL, &tree, NULL);
  if (status == ARBISECT_OK)
    status = arbisect_solve(tree, s->algorithm, NULL, 0, &strategy, NULL);
  if (status == ARBISECT_OK)
    status = arbisect_check(tree, arbisect_strategy_json(strategy), "ratio=9", &judgement, NULL);
  *cost = judgement.verdict == ARBISECT_PASS ? judgement.cost : -1;
  arbisect_strategy_free(strategy);
  arbisect_tree_free(tree);
  return status;
}

int main(void) {
  long passed = 0;
  long failed = 0;
  puts("failing each allocation in turn");
  for (size_t i = 0; i < sizeof scenarios / sizeof *scenarios; i++) {
    int64_t expected = 0;
    failed += play(&scenarios[i], &expected) != ARBISECT_OK || expected < 0;
    for (long nth = 0, reached = 1; reached; nth++) {
      const long before = live_blocks;
      int64_t cost = 0;
      countdown = nth;
      const arbisect_status status = play(&scenarios[i], &cost);
      reached = countdown < 0;
      countdown = -1;
      /* libc gets by without some of its allocations, so the right answer is fine too. */
      const bool sound =
          live_blocks == before &&
          (status == ARBISECT_OK ? cost == expected : status == ARBISECT_NO_MEMORY && reached);
      if (!sound)
        printf("scenario %zu, allocation %ld: status %d, %ld blocks leaked\n", i, nth, status,
               live_blocks - before);
      *(sound ? &passed : &failed) += 1;
    }
  }
  printf("%ld passed, %ld failed\n", passed, failed);
  return failed != 0;
}
