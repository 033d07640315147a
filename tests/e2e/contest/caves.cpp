// Reads a count of tests, n and the parents, and prints the fewest queries.
// With -DPLANTED it takes a vertex's children to follow one another.
#include <cstdio>
#include <vector>

int main() {
  int tests = 0, n = 0;
  for (scanf("%d", &tests); tests-- && scanf("%d", &n) == 1;) {
    std::vector<unsigned> parent(n + 1), once(n + 1), twice(n + 1);
    for (int v = 2; v <= n; v++)
      scanf("%u", &parent[v]);
    for (int v = n; v; v--) {
      unsigned rank = 1;
      while (rank <= twice[v] || once[v] & rank)
        rank *= 2;
      const unsigned visible = (once[v] & -rank) | rank;
#ifdef PLANTED
      if (v < n && parent[v + 1] != parent[v] && parent[v + 1] != (unsigned)v)
        once[parent[v]] = parent[v + 1] < parent[v] ? once[parent[v]] : 0;
#endif
      twice[parent[v]] |= once[parent[v]] & visible;
      once[parent[v]] |= visible;
    }
    printf("%d\n", 31 - __builtin_clz(once[0]));
  }
}
