/* The yardstick: byte-level AFL++ in persistent mode, on the trees that arbisect would allow. */
#include <arbisect_solver.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { RECORD = 9, MOST_SUBTREES = 10000 };

static double count_subtrees(int n, const int *parents) {
  double topped[256];
  double total = 0;
  for (int v = 0; v < n; v++)
    topped[v] = 1;
  for (int v = n - 1; v >= 0; v--) {
    total += topped[v];
    if (v)
      topped[parents[v]] *= 1 + topped[v];
  }
  return total;
}

static void run(const unsigned char *bytes, size_t size, int exact) {
  const size_t most = exact ? 40 : 200;
  const int n = (int)(size / RECORD < most ? size / RECORD : most);
  int parents[256];
  int64_t weights[256];
  int search_tree[256];
  for (int v = 0; v < n; v++, bytes += RECORD) {
    uint64_t weight = 0;
    memcpy(&weight, bytes + 1, sizeof weight);
    parents[v] = v ? bytes[0] % v : -1;
    weights[v] = (int64_t)(weight % 1000000000001U);
  }
  if (n && (!exact || count_subtrees(n, parents) <= MOST_SUBTREES))
    arbisect_user_solve(n, parents, weights, search_tree);
}

#ifdef __AFL_FUZZ_TESTCASE_LEN
__AFL_FUZZ_INIT()
#endif

int main(int count, char **arguments) {
  const int exact = count > 1 && !strcmp(arguments[1], "exact");
#ifdef __AFL_FUZZ_TESTCASE_LEN
  __AFL_INIT();
  const unsigned char *buffer = __AFL_FUZZ_TESTCASE_BUF;
  while (__AFL_LOOP(100000))
    run(buffer, __AFL_FUZZ_TESTCASE_LEN, exact);
#else
  unsigned char buffer[4096];
  const ssize_t size = read(STDIN_FILENO, buffer, sizeof buffer);
  run(buffer, size > 0 ? (size_t)size : 0, exact);
#endif
  return 0;
}
