#include "harness/process/session.h"

#include "harness/process/supervisor.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_TREES = 20000, LONGEST_LOG = 16 << 20, REPLIES_BETWEEN_ROLLS = 128 };

/* For a solver to see the end of its input, and write out a profile or the like. */
#define PARTING_SECONDS 0.1

static void close_pipe(const ab_session *session) {
  close(session->pipe[0]);
  close(session->pipe[1]);
}

void ab_session_stop(ab_session *session) {
  if (!session->child.id)
    return;
  ab_pool scratch = {0};
  ab_text output = {.pool = &scratch};
  ab_process process;
  close_pipe(session);
  ab_supervise(&session->child, &(ab_command){.timeout = PARTING_SECONDS, .output_limit = 1 << 20},
               &output, &process);
  ab_pool_release(&scratch);
}

static void unshare_memory(ab_session *session) {
  if (session->shared)
    munmap(session->shared, session->shared_size);
  session->shared = NULL;
}

void ab_session_close(ab_session *session) {
  ab_session_stop(session);
  unshare_memory(session);
  ab_pool_release(&session->pool);
  *session = (ab_session){0};
}

void ab_session_begin_case(ab_session *session) {
  if (session->restarted || session->log_ends.count >= MOST_TREES ||
      session->log.length >= LONGEST_LOG)
    ab_session_stop(session);
  if (session->child.id)
    return;
  ab_text_clear(&session->log);
  session->log_ends.count = 0;
  session->restarted = false;
}

ab_status ab_session_log(ab_session *session, const char *request, size_t length) {
  ab_text *log = &session->log;
  log->pool = &session->pool;
  ab_text_bytes(log, request, length);
  return !session->pool.failed && AB_PUSH(&session->pool, session->log_ends, (int64_t)log->length)
             ? AB_OK
             : AB_NO_MEMORY;
}

static bool runs(const ab_session *session, const ab_command *command) {
  const char *identity = ab_text_string(&session->identity);
  return session->child.id && !strcmp(identity, command->command) &&
         !strcmp(identity + strlen(identity) + 1, command->directory ? command->directory : "");
}

static ab_status spawn(ab_session *session, ab_command command, ab_error *error) {
  const size_t size = command.shared.size;
  unshare_memory(session);
  if (!size)
    return ab_child_spawn(&command, session->pipe[0], &session->child, error);
  const int file = command.shared.file = memfd_create("arbisect", MFD_CLOEXEC);
  void *memory = file < 0 || ftruncate(file, (off_t)size)
                     ? MAP_FAILED
                     : mmap(NULL, size, PROT_READ, MAP_SHARED, file, 0);
  session->shared = memory == MAP_FAILED ? NULL : memory;
  session->shared_size = size;
  const ab_status status = session->shared
                               ? ab_child_spawn(&command, session->pipe[0], &session->child, error)
                               : ab_system_error("share memory with the solver", error);
  if (file >= 0)
    close(file);
  return status;
}

static ab_status start(ab_session *session, const ab_command *command, ab_error *error) {
  ab_session_stop(session);
  session->restarted |= session->log_ends.count > 0;
  session->identity.pool = &session->pool;
  ab_text_clear(&session->identity);
  ab_text_bytes(&session->identity, command->command, strlen(command->command) + 1);
  ab_text_add(&session->identity, command->directory ? command->directory : "");
  AB_TRY(ab_text_status(&session->identity));
  if (pipe2(session->pipe, O_CLOEXEC))
    return ab_system_error("make a pipe", error);
  fcntl(session->pipe[1], F_SETFL, O_NONBLOCK);
  const ab_status status = spawn(session, *command, error);
  if (status != AB_OK) {
    session->child.id = 0;
    close_pipe(session);
  }
  session->replies = 0;
  session->cpu_seconds = 0;
  return status;
}

static void measure(ab_session *session, const ab_command *command, ab_process *process) {
  if (session->replies++ % REPLIES_BETWEEN_ROLLS == 0 || command->memory_limit_kb)
    session->listed = ab_list_processes(session->child.id);
  const double cpu = ab_processes_cpu(&session->listed);
  process->cpu_seconds = AB_MAX(cpu - session->cpu_seconds, 0);
  process->peak_kb = AB_MAX(process->peak_kb, session->listed.peak_kb);
  session->cpu_seconds = cpu;
}

ab_status ab_session_ask(ab_session *session, const ab_command *command, size_t reply_size,
                         ab_text *output, ab_process *process, bool *answered, ab_error *error) {
  const bool is_new = !runs(session, command);
  AB_TRY(is_new ? start(session, command, error) : AB_OK);
  ab_supervise_reply(&session->child, session->pipe[1], is_new, command, reply_size, output,
                     process);
  session->cpu_seconds += process->startup_cpu;
  *answered = session->child.id;
  if (*answered) {
    measure(session, command, process);
  } else {
    close_pipe(session);
    process->cpu_seconds = AB_MAX(process->cpu_seconds - session->cpu_seconds, 0);
    /* It may have answered and then ended, all between two looks. */
    *answered = ab_process_succeeded(process) &&
                (reply_size ? output->length >= reply_size : output->length > 0);
  }
  if (*answered && command->memory_limit_kb && process->peak_kb > command->memory_limit_kb) {
    ab_session_stop(session);
    process->end = AB_PROCESS_OUTGREW;
    *answered = false;
  }
  return ab_text_status(output);
}
