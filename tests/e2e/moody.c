/* A solver whose bugs are named by $MOODY_BUGS. Each has a simple trigger and its own way to fail.
 * It splits at the middle, but on $MOODY_DRIFT percent of the deep trees it scans from the root. */
#include <arbisect_solver.h>

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum { MOST = 512 };

static int has(const char *bug) {
  const char *bugs = getenv("MOODY_BUGS");
  return bugs && strstr(bugs, bug);
}

static void split(int n, const int *parents, int *search_tree) {
  int piece[MOST]; /* the query before each vertex that is left, or -2 once it is queried */
  for (int v = 0; v < n; v++)
    piece[v] = -1;
  for (int top = 0; top < n; top += piece[top] == -2) {
    int size[MOST] = {0};
    int query = top;
    if (piece[top] == -2)
      continue;
    for (int v = top; v < n; v++)
      size[v] = v == top || (piece[v] != -2 && size[parents[v]]);
    for (int v = n - 1; v > top; v--)
      size[parents[v]] += size[v];
    const int before = piece[top];
    for (int v = top; v < n; v++)
      query = 2 * size[v] > size[top] ? v : query;
    for (int v = top; v < n; v++)
      piece[v] = size[v] ? query : piece[v];
    search_tree[query] = before;
    piece[query] = -2;
  }
}

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  int degree[MOST] = {0};
  int depth[MOST] = {0};
  int widest = 0;
  int deepest = 0;
  int zeros = 0;
  int ties = 0;
  int64_t heaviest = 0;
  uint64_t sum = 0;
  unsigned char luck = 1;
  for (int v = 0; v < n; v++) {
    int tied = 0;
    for (int u = 0; u < v; u++)
      tied |= weights[u] == weights[v];
    ties += tied;
    zeros += !weights[v];
    sum += (uint64_t)weights[v];
    heaviest = weights[v] > heaviest ? weights[v] : heaviest;
    if (!v)
      continue;
    degree[v]++;
    widest = ++degree[parents[v]] > widest ? degree[parents[v]] : widest;
    depth[v] = depth[parents[v]] + 1;
    deepest = depth[v] > deepest ? depth[v] : deepest;
  }
  const char *drift = getenv("MOODY_DRIFT");
  if (drift && deepest > 3 && (long)(sum % 100) < strtol(drift, NULL, 10))
    memcpy(search_tree, parents, (size_t)n * sizeof *parents);
  else
    split(n, parents, search_tree);
  if (has("degree") && widest >= 7)
    exit(11);
  if (has("depth") && deepest >= 12)
    exit(12);
  if (has("size") && n >= 17)
    exit(13);
  if (has("heavy") && heaviest > INT32_MAX)
    exit(14);
  if (has("ties") && ties >= 6 && sum % 3)
    exit(15);
  /* These keep off the others' trees, so that no failure masks another. */
  const int is_plain = widest < 7 && deepest < 12;
  if (has("zero") && zeros && sum % 4 == 1 && is_plain)
    search_tree[n - 1] = n - 1;
  if ((has("chance") || (has("luck") && is_plain && !zeros)) && getrandom(&luck, 1, 0) == 1 &&
      luck < 24)
    return 123456789;
  return -1;
}
