/* A solver, as a function and as a command, whose bugs the words in the file `bugs` switch on. It
 * adds a byte to the file `calls` at each call, and to `strikes` each time that it misbehaves. */
#include <arbisect_solver.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST = 64, LINE = 200, NAME = 32 };

static long count(const char *name) {
  FILE *file = fopen(name, "a");
  if (!file)
    return 0;
  fputc('.', file);
  const long size = ftell(file);
  fclose(file);
  return size;
}

static bool strikes(const char *bugs, const char *bug, bool condition) {
  return condition && strstr(bugs, bug) && count("strikes");
}

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  char bugs[LINE] = "";
  char this_call[NAME];
  FILE *file = fopen("bugs", "r");
  if (!file || !fgets(bugs, sizeof bugs, file))
    bugs[0] = '\0';
  if (file)
    fclose(file);
  snprintf(this_call, sizeof this_call, "call-%ld.", count("calls"));
  if (strikes(bugs, "large", n >= 4))
    _exit(3);
  if (strikes(bugs, "heavy", weights[n - 1] > 3))
    _exit(4);
  if (strikes(bugs, this_call, true))
    _exit(5);
  memcpy(search_tree, parents, (size_t)n * sizeof *parents);
  search_tree[0] = strikes(bugs, "invalid", n == 3) ? 0 : -1;
  return -1;
}

/* Answers each table of the input, so that it also serves as a stream. */
int main(void) {
  static char names[MOST][NAME];
  char line[LINE];
  while (fgets(line, sizeof line, stdin)) {
    int parents[MOST];
    int64_t weights[MOST];
    int search_tree[MOST];
    char parent[NAME];
    char weight[NAME];
    int n = 0;
    for (; n < MOST && fgets(line, sizeof line, stdin) &&
           sscanf(line, "%31s %31s %31s", names[n], parent, weight) == 3;
         n++) {
      weights[n] = strtoll(weight, NULL, 10);
      for (parents[n] = n - 1; parents[n] >= 0 && strcmp(names[parents[n]], parent) != 0;)
        parents[n]--;
    }
    if (!n)
      return 0;
    arbisect_user_solve(n, parents, weights, search_tree);
    for (int v = 0; v < n; v++)
      printf(search_tree[v] < 0 ? "%s\"%s\": null" : "%s\"%s\": \"%s\"",
             v ? ", " : "{\"search_tree\": {", names[v], names[v ? search_tree[v] : 0]);
    puts("}}");
    fflush(stdout);
  }
  return 0;
}
