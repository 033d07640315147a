/* An outside solver that scans from the root. The words in the file `bugs` give it faults. */
#include <assert.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 256, NAME = 32 };

static char bugs[200];

static int has(const char *bug) {
  return strstr(bugs, bug) != NULL;
}

__attribute__((noinline)) static void overflow(int n) {
  volatile char *marks = malloc(13);
  marks[n - 1] = 1;
  free((char *)marks);
}

static void misbehave(int n) {
  if (has("abort") && n == 1)
    abort();
  assert(!has("assert") || n != 3);
  if (has("segv") && n % 4 == 0)
    raise(SIGSEGV);
  if (has("overflow") && n >= 14)
    overflow(n);
}

int main(void) {
  static char names[MOST][NAME];
  static char parents[MOST][NAME];
  FILE *file = fopen("bugs", "r");
  if (!file || !fgets(bugs, sizeof bugs, file))
    bugs[0] = '\0';
  int n = -1;
  while (scanf("%31s %31s %*s", names[n + 1], parents[n + 1]) == 2)
    n++;
  misbehave(n);
  fputs("{\"search_tree\": {", stdout);
  for (int v = 1; v <= n; v++)
    printf(v == 1 ? "\"%s\": null" : ", \"%s\": \"%s\"", names[v], parents[v]);
  puts((has("two") && n == 2) || (has("six") && n >= 6) ? "}, \"cost\": 0.5}" : "}}");
  return file ? fclose(file) : 0;
}
