// A contest program: reads n and the edges, and prints the fewest queries that always find the
// target. With -DPLANTED it stores each edge in one direction only.
#include <cstdio>
#include <vector>

static std::vector<std::vector<int>> neighbours;

// The ranks that are visible from above v, as a set of bits.
static unsigned visible(int v, int from) {
  unsigned once = 0, twice = 0, rank = 1;
  for (int u : neighbours[v])
    if (u != from) {
      const unsigned below = visible(u, v);
      twice |= once & below;
      once |= below;
    }
  while (rank <= twice || once & rank)
    rank *= 2;
  return (once & -rank) | rank;
}

int main() {
  int n = 0;
  if (scanf("%d", &n) != 1)
    return 1;
  neighbours.resize(n + 1);
  for (int u = 0, v = 0; scanf("%d %d", &u, &v) == 2;) {
    neighbours[u].push_back(v);
#ifndef PLANTED
    neighbours[v].push_back(u);
#endif
  }
  printf("%d\n", 31 - __builtin_clz(visible(1, 0)));
}
