/* Makes a whole program of arbisect_user_solve: it reads a table and prints a strategy. */
#include <arbisect_solver.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 256 };

static char names[MOST + 1][256];
static int parents[MOST];
static int64_t weights[MOST + 1];

/* Returns the number of vertices, or 0 if the input is not a tree that fits. */
static int read_table(void) {
  char parent[256];
  int n = 0;
  if (scanf("%*s %*s %*s") == EOF)
    return 0;
  for (; scanf("%255s %255s %" SCNd64, names[n], parent, &weights[n]) == 3; n++) {
    int p = n - 1;
    while (p >= 0 && strcmp(names[p], parent))
      p--;
    if (n == MOST || (n && p < 0))
      return 0;
    parents[n] = p;
  }
  return n;
}

int main(void) {
  const int n = read_table();
  if (!n)
    return 2;
  /* No longer than it must be, so that the sanitizers see a write past its end. */
  int *search_tree = calloc((size_t)n, sizeof *search_tree);
  if (!search_tree)
    return 2;
  const int64_t cost = arbisect_user_solve(n, parents, weights, search_tree);
  printf("{\"search_tree\": {");
  for (int v = 0; v < n; v++)
    if (search_tree[v] < 0)
      printf("%s\"%s\": null", v ? ", " : "", names[v]);
    else
      printf("%s\"%s\": \"%s\"", v ? ", " : "", names[v], names[search_tree[v]]);
  if (cost < 0)
    printf("}}\n");
  else
    printf("}, \"cost\": %" PRId64 "}\n", cost);
  free(search_tree);
  return 0;
}
