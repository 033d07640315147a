/* The program arbisect-verify. The harness links everything here but this file. */
#include "verify.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const char usage[] =
    "usage: arbisect-verify [--table] [--seconds S] [--megabytes M] FILE\n"
    "Checks a certificate from 'arbisect solve --certificate'; the FILE - is standard input.\n"
    "  --table        print its tree as CSV instead, once all has been checked\n"
    "  --seconds S    give up after so much processor time (default 300)\n"
    "  --megabytes M  give up on needing more memory (default 4096)\n"
    "Exits 0 if it is true, 1 if it is false, and 2 if it cannot be read or checked.\n";

typedef struct {
  const char *path;
  FILE *file;
  bool wants_table;
  double seconds, megabytes;
  int64_t steps; /* since the clock was last read */
} request;

static bool has_time(void *context, int64_t steps) {
  enum { STEPS_BETWEEN_LOOKS = 1 << 20 };
  request *r = context;
  r->steps += steps;
  if (r->steps < STEPS_BETWEEN_LOOKS)
    return true;
  r->steps = 0;
  return (double)clock() / CLOCKS_PER_SEC <= r->seconds;
}

static void print_cost(av_cost cost, int decimals) {
  enum { MOST_PLACES = 18 };
  av_cost one = 1;
  for (; decimals > 0 && cost % 10 == 0; decimals--)
    cost /= 10;
  for (int i = 0; i < decimals && i < MOST_PLACES; i++)
    one *= 10;
  if (!decimals || !cost)
    printf("%lld", (long long)cost);
  else if (decimals < 0 || decimals > MOST_PLACES)
    printf("%llde%d", (long long)cost, -decimals);
  else
    printf("%lld.%0*lld", (long long)(cost / one), decimals, (long long)(cost % one));
}

static void print_field(const char *name) {
  const bool is_quoted = strpbrk(name, ",\"\r\n") || name[0] == ' ';
  printf("%s", is_quoted ? "\"" : "");
  for (; *name; name++)
    printf("%s%c", *name == '"' ? "\"" : "", *name);
  printf("%s,", is_quoted ? "\"" : "");
}

static void print_table(const av_certificate *certificate) {
  const av_tree *tree = &certificate->tree;
  puts("node,parent,weight");
  for (int v = 0; v < tree->n; v++) {
    print_field(certificate->names[v]);
    print_field(v ? certificate->names[tree->parent[v]] : "");
    print_cost(tree->weight[v], certificate->decimals);
    putchar('\n');
  }
}

static void print_finding(av_checker *c, const av_certificate *certificate) {
  const av_tree *tree = &certificate->tree;
  const av_cost total = av_total_weight(c, tree);
  int leaves = 0;
  for (int v = 0; v < tree->n; v++)
    leaves += tree->first_neighbour[v + 1] - tree->first_neighbour[v] == 1;
  if (certificate->lower == certificate->upper) {
    printf("optimum ");
  } else {
    printf("between ");
    print_cost(certificate->lower, certificate->decimals);
    printf(" and ");
  }
  print_cost(certificate->upper, certificate->decimals);
  printf("\nin the %s model, on a tree of size %d with %d leaves and total weight ",
         av_model_names[certificate->model], tree->n, leaves);
  print_cost(total, certificate->decimals);
  puts("; --table prints it");
}

static void verify(av_checker *c, void *data) {
  enum { CHUNK = 1 << 16 };
  const request *r = data;
  AV_LIST(char) text = {0};
  do {
    AV_RESERVE(c, text, CHUNK);
    text.count += (int)fread(text.at + text.count, 1, CHUNK, r->file);
    if (ferror(r->file))
      av_reject(c, AV_UNREADABLE, strerror(errno));
  } while (!feof(r->file));
  const av_certificate certificate = av_check_certificate(c, text.at, (size_t)text.count);
  if (r->wants_table)
    print_table(&certificate);
  else
    print_finding(c, &certificate);
}

static bool read_limit(const char *text, double *limit) {
  char *end = NULL;
  if (!text)
    return false;
  *limit = strtod(text, &end);
  return *limit > 0 && *limit <= 1e9 && !*end;
}

static bool read_arguments(char **word, request *r) {
  for (; *word; word++) {
    const bool is_seconds = !strcmp(*word, "--seconds");
    if (is_seconds || !strcmp(*word, "--megabytes")) {
      if (!read_limit(*++word, is_seconds ? &r->seconds : &r->megabytes))
        return false;
    } else if (!strcmp(*word, "--table")) {
      r->wants_table = true;
    } else if (r->path || !strncmp(*word, "--", 2)) {
      return false;
    } else {
      r->path = *word;
    }
  }
  return r->path;
}

int main(int count, char **words) {
  request r = {.seconds = 300, .megabytes = 4096};
  if (count < 2 || !read_arguments(words + 1, &r)) {
    const bool is_asked = count == 2 && !strcmp(words[1], "--help");
    fputs(usage, is_asked ? stdout : stderr);
    return is_asked ? 0 : 2;
  }
  r.file = strcmp(r.path, "-") ? fopen(r.path, "rb") : stdin;
  if (!r.file) {
    fprintf(stderr, "arbisect-verify: %s: %s\n", r.path, strerror(errno));
    return 2;
  }
  av_checker c = {
      .byte_limit = (size_t)(r.megabytes * (1 << 20)) + 1, .may_spend = has_time, .context = &r};
  const av_verdict verdict = av_run(&c, verify, &r);
  fclose(r.file);
  if (verdict == AV_TRUE)
    return fflush(stdout) || ferror(stdout) ? 2 : 0;
  fprintf(stderr, "arbisect-verify: %s", r.path);
  if (c.line)
    fprintf(stderr, ":%d", c.line);
  fprintf(stderr, ": %s%s\n", c.reason, verdict == AV_OVER_LIMIT ? "; see --help" : "");
  return verdict == AV_FALSE ? 1 : 2;
}
