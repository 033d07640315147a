/* The table of shapes. */
#include "harness/trees/generate.h"

#include <string.h>

static int square_root(int n) {
  int root = 1;
  while ((root + 1) * (root + 1) <= n)
    root++;
  return root;
}

/* Most shapes give each vertex an earlier parent by a rule with one parameter. */
#define EARLIER_PARENT(name, parameter, rule)                                                      \
  static bool name(ab_pool *scratch, ab_random *random, int n, int *parent) {                      \
    const int k = (parameter);                                                                     \
    (void)scratch, (void)random, (void)k;                                                          \
    for (int v = 1; v < n; v++)                                                                    \
      parent[v] = (rule);                                                                          \
    return true;                                                                                   \
  }

EARLIER_PARENT(path, 0, v - 1)
EARLIER_PARENT(star, 0, 0)
EARLIER_PARENT(spider, AB_MAX(square_root(n), 3), AB_MAX(v - k, 0))
EARLIER_PARENT(caterpillar, (n + 1) / 2, v < k ? v - 1 : ab_random_below(random, k))
EARLIER_PARENT(comb, 0, (v - 1) / 2 * 2)
EARLIER_PARENT(broom, 1 + ab_random_below(random, n), AB_MIN(v, k) - 1)
EARLIER_PARENT(binary, 2, (v - 1) / k)
EARLIER_PARENT(complete, 2 + ab_random_below(random, 4), (v - 1) / k)
EARLIER_PARENT(recursive, 0, ab_random_below(random, v))
EARLIER_PARENT(hubs, square_root(n), ab_random_below(random, AB_MIN(v, k)))
EARLIER_PARENT(subdivided, 2 + ab_random_below(random, 3),
               (v - 1) % k ? v - 1 : k * ab_random_below(random, (v - 1) / k + 1))

/* Wilson's loop-erased walks on the complete graph give each labelled tree the same chance. */
static bool uniform(ab_pool *scratch, ab_random *random, int n, int *parent) {
  bool *joined = AB_NEW(scratch, bool, n);
  if (!joined)
    return false;
  joined[0] = true;
  for (int start = 1; start < n; start++) {
    for (int v = start; !joined[v]; v = parent[v])
      parent[v] = ab_random_below(random, n);
    for (int v = start; !joined[v]; v = parent[v])
      joined[v] = true;
  }
  return true;
}

static const ab_shape shapes[] = {
    {"uniform", "every labelled tree equally likely", uniform},
    {"recursive", "each vertex under a random earlier one", recursive},
    {"path", "a path", path},
    {"star", "a star", star},
    {"spider", "about sqrt(n) legs of equal length", spider},
    {"caterpillar", "half the vertices on a spine", caterpillar},
    {"broom", "a path that ends in a star", broom},
    {"binary", "complete binary", binary},
    {"complete", "complete, with 2 to 5 children each", complete},
    {"hubs", "about sqrt(n) vertices hold all the rest", hubs},
    {"subdivided", "a random tree whose edges are paths of 2 to 4", subdivided},
};

const ab_shape ab_comb = {"comb", "a path with a leaf on each vertex", comb};

int ab_shape_count(void) {
  return AB_COUNT(shapes);
}

const ab_shape *ab_shape_at(int index) {
  return &shapes[index];
}

const ab_shape *ab_shape_find(const char *name) {
  for (int i = 0; i < AB_COUNT(shapes); i++)
    if (!strcmp(name, shapes[i].name))
      return &shapes[i];
  return NULL;
}
