/* An interactive contest program: reads n and the edges, and then asks about the edge that halves
 * the candidates best. With -DPLANTED it stops while two candidates are left. */
#include <stdio.h>

enum { MOST = 101 };

#ifdef PLANTED
enum { ENOUGH = 2 };
#else
enum { ENOUGH = 1 };
#endif

static int n, ends[MOST][2], is_asked[MOST];

/* The vertices that can be reached from v, by edges that have not been asked about. */
static int reach(int v, int from) {
  int count = 1;
  for (int e = 1; e < n; e++) {
    const int other = ends[e][0] + ends[e][1] - v;
    if (!is_asked[e] && (ends[e][0] == v || ends[e][1] == v) && other != from)
      count += reach(other, v);
  }
  return count;
}

static int joins(int v, int from, int edge) {
  int found = ends[edge][0] == v;
  for (int e = 1; e < n && !found; e++) {
    const int other = ends[e][0] + ends[e][1] - v;
    if (!is_asked[e] && (ends[e][0] == v || ends[e][1] == v) && other != from)
      found = joins(other, v, edge);
  }
  return found;
}

int main(void) {
  int at = 1;
  if (scanf("%d", &n) != 1 || n >= MOST)
    return 1;
  for (int e = 1; e < n; e++)
    if (scanf("%d %d", &ends[e][0], &ends[e][1]) != 2)
      return 1;
  for (int left = n; left > ENOUGH; left = reach(at, 0)) {
    int best = 0, most = 0;
    for (int e = 1; e < n; e++) {
      const int side = !is_asked[e] && joins(at, 0, e) ? reach(ends[e][0], ends[e][1]) : 0;
      if (side * (left - side) > most)
        most = side * (left - side), best = e;
    }
    is_asked[best] = 1;
    printf("? %d %d\n", ends[best][0], ends[best][1]);
    fflush(stdout);
    if (scanf("%d", &at) != 1)
      return 1;
  }
  printf("! %d\n", at);
}
