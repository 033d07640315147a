// Reads n and the costs of drilling along a line, and prints the least worst-case cost; the last
// place is drilled too. With -DPLANTED it starts only at one of the first two places.
#include <algorithm>
#include <iostream>

static long long cost[60], best[60][60];

int main() {
  int n = 0;
  std::cin >> n;
  for (int i = 1; i <= n; i++)
    std::cin >> cost[i];
  for (int i = n; i; i--)
    for (int j = i; j <= n; j++) {
      int last = j;
#ifdef PLANTED
      last = std::min(j, i + 1);
#endif
      best[i][j] = 1LL << 60;
      for (int k = i; k <= last; k++)
        best[i][j] = std::min(best[i][j], cost[k] + std::max(best[i][k - 1], best[k + 1][j]));
    }
  std::cout << best[1][n] << std::endl;
}
