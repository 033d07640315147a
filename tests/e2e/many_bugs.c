/* An outside solver that scans from the root. The words in the file `bugs` give it faults. */
#include <assert.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum { MOST = 256, NAME = 32, USUAL_ODDS = 8 };

static char bugs[200];

static int has(const char *bug) {
  return strstr(bugs, bug) != NULL;
}

/* If the file `log` exists, it tells a test what really happened. */
static int strikes(const char *bug, int condition) {
  FILE *log = condition && has(bug) ? fopen("log", "r+") : NULL;
  if (log) {
    fseek(log, 0, SEEK_END);
    fprintf(log, "%s\n", bug);
    fclose(log);
  }
  return condition && has(bug);
}

static int by_chance(void) {
  const char *odds = getenv("ODDS");
  unsigned long draw = 1;
  return getrandom(&draw, sizeof draw, 0) > 0 &&
         draw % (odds ? strtoul(odds, NULL, 10) : USUAL_ODDS) == 0;
}

__attribute__((noinline)) static void overflow(int n) {
  volatile char *volatile marks = malloc(13); /* the compiler must not see the overflow */
  marks[n - 1] = 1;
  free((char *)marks);
}

static void misbehave(int n) {
  if (strikes("abort", n == 1))
    abort();
  assert(!strikes("assert", n == 3));
  if (strikes("segv", n % 4 == 0))
    raise(SIGSEGV);
  if (strikes("bus", by_chance()))
    raise(SIGBUS);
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
  puts(strikes("two", n == 2) || strikes("six", n >= 6) || strikes("luck", by_chance())
           ? "}, \"cost\": 0.5}"
           : "}}");
  return file ? fclose(file) : 0;
}
