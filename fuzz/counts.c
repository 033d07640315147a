#include "fuzz/counts.h"

#include "core/file.h"
#include "core/number.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

ab_fuzz_counts *ab_fuzz_shared_counts(void) {
  static ab_fuzz_counts unread;
  static ab_fuzz_counts *counts;
  if (counts)
    return counts;
  const char *path = getenv(AB_FUZZ_COUNTS_VARIABLE);
  const int file = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
  void *mapped = file < 0 ? MAP_FAILED
                          : mmap(NULL, sizeof unread, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (file >= 0)
    close(file);
  return counts = mapped == MAP_FAILED ? &unread : mapped;
}

void ab_fuzz_count_execution(int n) {
  const int group = n > 1 ? ab_floor_log2(n - 1) + 1 : 0;
  ab_fuzz_shared_counts()->by_size[AB_MIN(group, AB_SIZE_CLASSES - 1)]++;
}

ab_status ab_fuzz_counts_reset(const char *path, ab_error *error) {
  char zeros[sizeof(ab_fuzz_counts)] = {0};
  ab_pool unused = {0};
  return ab_file_write(path, &(ab_text){.pool = &unused, .bytes = zeros, .length = sizeof zeros},
                       error);
}

void ab_fuzz_counts_read(const char *path, ab_fuzz_counts *counts) {
  FILE *file = fopen(path, "rbe");
  if (!file || fread(counts, sizeof *counts, 1, file) != 1)
    memset(counts, 0, sizeof *counts);
  if (file)
    fclose(file);
}

void ab_fuzz_counts_describe(const ab_fuzz_counts *counts, ab_text *out) {
  for (int group = 0, listed = 0; group < AB_SIZE_CLASSES; group++) {
    if (!counts->by_size[group])
      continue;
    ab_text_add(out, listed++ ? ", " : "");
    if (group > 1)
      ab_text_printf(out, "%d-", (1 << (group - 1)) + 1);
    ab_text_printf(out, "%d: %lld", 1 << group, (long long)counts->by_size[group]);
  }
}
