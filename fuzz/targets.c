#include "fuzz/targets.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const ab_fuzz_target targets[] = {
    {"solver", ab_fuzz_solver, NULL, true},
    {"oracle", ab_fuzz_oracle, NULL, true},
    {"proof", ab_fuzz_proof, NULL, false},
    {"table", ab_fuzz_reader, NULL, false},
    {"newick", ab_fuzz_reader, "newick", false},
    {"pace", ab_fuzz_reader, "pace", false},
    {"graphml", ab_fuzz_reader, "graphml", false},
    {"json", ab_fuzz_reader, "json", false},
    {"strategy", ab_fuzz_strategy, NULL, false},
    {"rounded", ab_fuzz_rounded, NULL, false},
    {"nexus", ab_fuzz_reader, "nexus", false},
    {"swc", ab_fuzz_reader, "swc", false},
    {"hub", ab_fuzz_hub, NULL, false},
    {"claim", ab_fuzz_claim, NULL, false},
    {"certificate", ab_fuzz_certificate, NULL, false},
};

const ab_fuzz_target *ab_fuzz_target_at(int index) {
  return index < AB_COUNT(targets) ? &targets[index] : NULL;
}

const ab_fuzz_target *ab_fuzz_target_find(const char *name) {
  for (int i = 0; i < AB_COUNT(targets); i++)
    if (!strcmp(name, targets[i].name))
      return &targets[i];
  return NULL;
}

void ab_fuzz_abort(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fputs("finding: ", stderr);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  abort();
}

void ab_fuzz_require(ab_status status) {
  if (status != AB_OK)
    ab_fuzz_abort("a call that cannot fail gave status %d", status);
}
