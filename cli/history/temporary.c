#include "cli/history/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void cli_remove_temporary_history(const cli *c) {
  static const char *const endings[] = {"", "-wal", "-shm", "-journal"};
  for (int i = 0; i < AB_COUNT(endings) && c->temporary_db; i++) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s%s", c->temporary_db, endings[i]);
    unlink(path);
  }
}

/* The pipe's writing end stays open in this process and its workers, and closes with the last. */
static bool start_cleaner(const cli *c) {
  int ends[2];
  const pid_t cleaner = pipe2(ends, O_CLOEXEC) ? -1 : fork();
  if (cleaner == 0) {
    char unused = 0;
    setsid();
    close(ends[1]);
    close(STDIN_FILENO);
    close(STDOUT_FILENO);
    while (read(ends[0], &unused, 1) < 0 && errno == EINTR) {
    }
    cli_remove_temporary_history(c);
    _exit(0);
  }
  return cleaner > 0 && !close(ends[0]);
}

ab_status cli_make_temporary_history(cli *c) {
  const char *folder = getenv("TMPDIR");
  ab_text path = {.pool = &c->pool};
  ab_text_printf(&path, "%s/arbisect-XXXXXX", folder && folder[0] ? folder : "/tmp");
  AB_TRY(ab_text_status(&path));
  const int file = mkstemp(path.bytes);
  if (file < 0)
    return AB_FAIL(&c->error, AB_IO_ERROR, "%s: cannot create: %s", path.bytes, strerror(errno));
  close(file);
  c->temporary_db = path.bytes;
  return start_cleaner(c)
             ? AB_OK
             : AB_FAIL(&c->error, AB_IO_ERROR, "cannot start a process: %s", strerror(errno));
}
