#include "harness/process/session.h"

#include "harness/process/supervisor.h"

#include <fcntl.h>
#include <string.h>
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

void ab_session_close(ab_session *session) {
  ab_session_stop(session);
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

ab_status ab_session_log(ab_session *session, const ab_text *table) {
  ab_text *log = &session->log;
  const size_t start = log->length;
  log->pool = &session->pool;
  ab_text_bytes(log, table->bytes, table->length);
  for (size_t at = start; at < log->length; at++)
    if (log->bytes[at] == '\n')
      log->bytes[at] = ' ';
  return !session->pool.failed && AB_PUSH(&session->pool, session->log_ends, (int64_t)log->length)
             ? AB_OK
             : AB_NO_MEMORY;
}

/* Writes backwards, and returns the new start. */
static char *put_word(char *at, char letter, uint64_t number) {
  *--at = ' ';
  do
    *--at = (char)('0' + number % 10);
  while (number /= 10);
  if (letter)
    *--at = letter;
  return at;
}

ab_status ab_session_log_tree(ab_session *session, const ab_tree *tree) {
  enum { LONGEST_ROW = 48, ROWS = 32 };
  char rows[ROWS * LONGEST_ROW];
  session->log.pool = &session->pool;
  ab_text_add(&session->log, "node parent weight ");
  for (int first = 0; first < tree->n; first += ROWS) {
    char *at = rows + sizeof rows;
    for (int v = AB_MIN(first + ROWS, tree->n) - 1; v >= first; v--) {
      at = put_word(at, 0, (uint64_t)tree->weight[v]);
      at = put_word(at, v ? 'v' : 0, (uint64_t)AB_MAX(tree->parent[v], 0));
      *at = v ? 'v' : '-';
      at = put_word(at, 'v', (uint64_t)v);
    }
    ab_text_bytes(&session->log, at, (size_t)(rows + sizeof rows - at));
  }
  return ab_session_log(session, &(ab_text){.bytes = rows});
}

static bool runs(const ab_session *session, const ab_command *command) {
  const char *identity = ab_text_string(&session->identity);
  return session->child.id && !strcmp(identity, command->command) &&
         !strcmp(identity + strlen(identity) + 1, command->directory ? command->directory : "");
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
  const ab_status status = ab_child_spawn(command, session->pipe[0], &session->child, error);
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
