#include "fuzz/fork_server.h"

#include "core/file.h"
#include "harness/process/paths.h"
#include "harness/process/process.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* The descriptors on which AFL++'s runtime listens and replies, and ours for the output. */
enum { OUTPUT = 197, REQUESTS, REPLIES };

/* The output is read once the program has ended. One that writes more than this seems to hang, and
 * is then judged in a process of its own like any finding. */
enum { LONGEST_OUTPUT = 1 << 20 };

/* From AFL++ 4.20 a greeting is "AFL" and a version, and a dialogue follows. */
enum { NEW_GREETING = 0x41464c00, NEW_MAP_SIZE = 1, NEW_DICTIONARY = 0x800 };
#define OLD_MAP_SIZE 0xc0000001U

bool ab_can_be_served(ab_pool *pool, const char *command, const char *directory) {
  static const char mark[] = "__AFL_SHM_ID";
  ab_strings files = {0};
  ab_text bytes = {.pool = pool};
  ab_error ignored;
  const size_t length = strcspn(command, " \t");
  const char *word = ab_pool_string(pool, command, length);
  if (!word || strpbrk(command, ";&|<>()`\n") || strchr(word, '='))
    return false;
  ab_files_of_command(pool, command, directory, &files);
  const char *program = strpbrk(word, "'\"") && files.count ? files.at[0]
                        : strchr(word, '/')                 ? ab_path_from(pool, directory, word)
                                                            : ab_find_program(pool, word);
  return program && ab_file_read(program, &bytes, &ignored) == AB_OK &&
         !strncmp(ab_text_string(&bytes), "\177ELF", 4) &&
         memmem(bytes.bytes, bytes.length, mark, sizeof mark);
}

static bool receive(const ab_fork_server *s, void *bytes, size_t size) {
  ssize_t got = 0;
  while ((got = read(s->replies, bytes, size)) < 0 && errno == EINTR) {
  }
  return got == (ssize_t)size;
}

static bool request(const ab_fork_server *s, uint32_t word) {
  return write(s->requests, &word, sizeof word) == sizeof word;
}

static bool shake_hands(ab_fork_server *s) {
  uint32_t greeting = 0;
  uint32_t options = 0;
  uint32_t length = 0;
  if (!receive(s, &greeting, sizeof greeting))
    return false;
  if ((greeting & ~0xffU) != NEW_GREETING) {
    s->map_size = (greeting & OLD_MAP_SIZE) == OLD_MAP_SIZE ? (greeting >> 1 & 0x7fffff) + 1 : 0;
    return true;
  }
  if (!request(s, ~greeting) || !receive(s, &options, sizeof options) ||
      (options & NEW_MAP_SIZE && !receive(s, &s->map_size, sizeof s->map_size)) ||
      (options & NEW_DICTIONARY && !receive(s, &length, sizeof length)))
    return false;
  for (char unused = 0; length && receive(s, &unused, 1);)
    length--;
  return receive(s, &options, sizeof options) && options == greeting;
}

/* afl-fuzz's own server has closed these descriptors in the process that runs an input. */
static bool start(ab_fork_server *s, const ab_command *command) {
  ab_pool scratch = {0};
  ab_text script = {.pool = &scratch};
  ab_error ignored;
  int requests[2];
  int replies[2];
  int output[2];
  s->input = memfd_create("input", MFD_CLOEXEC);
  if (s->input < 0 || pipe2(requests, O_CLOEXEC) || pipe2(replies, O_CLOEXEC) ||
      pipe2(output, O_CLOEXEC) || fcntl(output[0], F_SETPIPE_SZ, LONGEST_OUTPUT) < 0 ||
      fcntl(output[0], F_SETFL, O_NONBLOCK))
    return false;
  s->output = output[0];
  s->requests = requests[1];
  s->replies = replies[0];
  ab_text_printf(&script, "exec >/dev/fd/%d 2>/dev/null; %s", OUTPUT, command->command);
  const bool started = !scratch.failed && dup2(output[1], OUTPUT) >= 0 &&
                       dup2(requests[0], REQUESTS) >= 0 && dup2(replies[1], REPLIES) >= 0 &&
                       ab_child_spawn(&(ab_command){script.bytes, .directory = command->directory},
                                      s->input, &s->child, &ignored) == AB_OK;
  const int unneeded[] = {OUTPUT, REQUESTS, REPLIES, replies[1], output[1]};
  for (int i = 0; i < AB_COUNT(unneeded); i++)
    close(unneeded[i]);
  ab_pool_release(&scratch);
  return started && shake_hands(s);
}

static bool run_once(const ab_fork_server *s, const ab_text *input, int *status) {
  int child = 0;
  return pwrite(s->input, input->bytes, input->length, 0) == (ssize_t)input->length &&
         !ftruncate(s->input, (off_t)input->length) && !lseek(s->input, 0, SEEK_SET) &&
         request(s, 0) && receive(s, &child, sizeof child) && receive(s, status, sizeof *status);
}

ab_status ab_fork_server_run(void *server, const ab_command *command, ab_text *output,
                             ab_process *process, ab_error *error) {
  ab_fork_server *s = server;
  int status = 0;
  s->is_broken = s->is_broken || (!s->child.id && !start(s, command)) ||
                 !run_once(s, command->input, &status) || WIFSTOPPED(status);
  if (s->is_broken)
    return ab_process_run(command, output, process, error);
  *process = (ab_process){WIFEXITED(status) ? AB_PROCESS_EXITED : AB_PROCESS_SIGNALLED,
                          WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status),
                          .errors.pool = output->pool};
  char chunk[1 << 16];
  for (ssize_t got = sizeof chunk; got == sizeof chunk;) {
    got = read(s->output, chunk, sizeof chunk);
    ab_text_bytes(output, chunk, (size_t)AB_MAX(got, 0));
  }
  if (output->length > command->output_limit)
    process->end = AB_PROCESS_FLOODED;
  return ab_text_status(output);
}
