#include "fuzz/current.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
  uint8_t bytes[1 << 17];
  size_t size;
} input;

static input *map_file(const char *path) {
  const int file = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666) : -1;
  if (file < 0)
    return MAP_FAILED;
  input *mapped = posix_fallocate(file, 0, sizeof(input))
                      ? MAP_FAILED
                      : mmap(NULL, sizeof(input), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  close(file);
  return mapped;
}

void ab_fuzz_note_input(const uint8_t *data, size_t size) {
  static input *current;
  if (!current)
    current = map_file(getenv(AB_FUZZ_CURRENT_VARIABLE));
  if (current != MAP_FAILED && size && size <= sizeof current->bytes) {
    memcpy(current->bytes, data, size);
    current->size = size;
  }
}

bool ab_fuzz_settle_input(const char *path) {
  input *last = map_file(path);
  if (last == MAP_FAILED)
    return false;
  const size_t size = last->size;
  munmap(last, sizeof *last);
  return !truncate(path, (off_t)size) && size;
}
