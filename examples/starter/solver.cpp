// A heuristic for any size: query the vertex that best halves the candidates.
//
//     arbisect fuzz --solver-source solver.cpp
#include <arbisect_solver.h>

#include <algorithm>
#include <utility>
#include <vector>

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  struct Part {
    std::vector<int> candidates; // ascending, so parents come first
    int previous;
    int64_t spent;
  };
  std::vector<Part> parts{{std::vector<int>(n), -1, 0}};
  for (int v = 0; v < n; v++)
    parts[0].candidates[v] = v;
  std::vector<int> size(n);
  std::vector<size_t> part_of(n);
  int64_t worst = 0;

  while (!parts.empty()) {
    const Part part = std::move(parts.back());
    const std::vector<int> &candidates = part.candidates;
    parts.pop_back();
    for (const int v : candidates)
      size[v] = 1;
    for (size_t i = candidates.size() - 1; i > 0; i--)
      size[parents[candidates[i]]] += size[candidates[i]];
    int query = candidates[0];
    for (const int v : candidates)
      if (2 * size[v] > size[candidates[0]])
        query = v;

    search_tree[query] = part.previous;
    const int64_t spent = part.spent + (candidates.size() > 1 ? weights[query] : 0);
    worst = std::max(worst, spent);
    for (const int v : candidates) {
      if (v == query)
        continue;
      if (v == candidates[0] || parents[v] == query) {
        part_of[v] = parts.size();
        parts.push_back({{}, query, spent});
      } else {
        part_of[v] = part_of[parents[v]];
      }
      parts[part_of[v]].candidates.push_back(v);
    }
  }
  return worst;
}
