#include "harness/subjects/external.h"

#include "formats/graph/pace.h"
#include "formats/source.h"
#include "formats/strategy_file.h"
#include "formats/table/native.h"
#include "harness/process/death.h"
#include "harness/subjects/function.h"
#include "harness/subjects/host.h"

#include <string.h>

enum { CANNOT_EXECUTE = 126, NOT_FOUND = 127 };

typedef struct {
  ab_pool *pool;
  const ab_subject *subject;
  ab_instance seen;
  ab_text table; /* or the PACE graph */
  ab_command command;
  ab_text output;
  ab_process process;
  bool answered;
} exchange;

static ab_status write_table(const ab_subject *subject, const ab_instance *instance,
                             ab_instance *seen, ab_text *table) {
  *seen = *instance;
  if (subject->speaks_pace)
    return ab_write_pace_graph(seen, table);
  AB_TRY(ab_instance_for_solver(table->pool, instance, seen));
  AB_TRY(ab_write_native(seen, table));
  ab_text_add(table, subject->form == AB_FORM_STREAM ? "\n" : "");
  return ab_text_status(table);
}

ab_status ab_external_input(const ab_subject *subject, const ab_instance *instance, ab_text *out) {
  ab_instance seen;
  if (!ab_subject_is_function(subject))
    return write_table(subject, instance, &seen, out);
  ab_function_describe_input(&instance->tree, out);
  return ab_text_status(out);
}

static ab_status run_command(exchange *x, ab_error *error) {
  ab_text script = {.pool = x->pool};
  /* The shell must outlive the signal, to pass on how the solver ended. */
  ab_text_printf(&script, "%s%s", x->subject->anytime > 0 ? "trap : TERM; " : "",
                 x->subject->source);
  AB_TRY(ab_text_status(&script));
  x->command.command = script.bytes;
  AB_TRY(ab_process_run(&x->command, &x->output, &x->process, error));
  /* Some runtimes answer from a handler and then let the signal take its course. */
  const ab_process *process = &x->process;
  x->answered = ab_process_succeeded(process) ||
                (process->terminated && x->output.length && process->end == AB_PROCESS_SIGNALLED &&
                 process->code == SIGTERM);
  return AB_OK;
}

static ab_status ask_session(exchange *x, ab_session *session, ab_error *error) {
  ab_subject prepared = *x->subject;
  const bool function = ab_subject_is_function(&prepared);
  ab_text request = {.pool = x->pool};
  ab_command command = x->command;
  AB_TRY(ab_subject_prepare(x->pool, &prepared, command.interrupt, error));
  if (function) {
    ab_function_request(&x->seen.tree, &request);
    command.input = &request;
  }
  command.command = function ? prepared.host.command : prepared.source;
  AB_TRY(ab_text_status(&request));
  AB_TRY(ab_session_ask(session, &command, function ? ab_function_reply_size(&x->seen.tree) : 0,
                        &x->output, &x->process, &x->answered, error));
  return ab_session_log(session, &x->table);
}

static ab_status read_answer(exchange *x, ab_response *response) {
  const char *bytes = ab_text_string(&x->output);
  const int n = x->seen.tree.n;
  if (ab_subject_is_function(x->subject)) {
    int64_t cost = 0;
    int *search_tree = AB_COPY(x->pool, int, bytes + sizeof cost, n);
    if (!search_tree)
      return AB_NO_MEMORY;
    memcpy(&cost, bytes, sizeof cost);
    ab_function_answer(n, cost, search_tree, response);
    return AB_OK;
  }
  const ab_status status = ab_read_strategy(x->pool, "output", bytes, x->output.length, &x->seen,
                                            &response->result.strategy, &response->complaint);
  if (status != AB_BAD_INPUT)
    return status;
  response->ending = AB_GARBAGE;
  ab_error unused;
  ab_read_remains(ab_text_string(&x->process.errors), NULL, &response->remains, &unused);
  /* The rest of what it meant to say would be taken for the next answer. */
  if (x->subject->session)
    ab_session_stop(x->subject->session);
  return AB_OK;
}

static ab_status describe_silence(const exchange *x, ab_response *response, ab_error *error) {
  const ab_process *process = &x->process;
  if (process->end == AB_PROCESS_EXITED &&
      (process->code == CANNOT_EXECUTE || process->code == NOT_FOUND)) {
    ab_error cause;
    ab_read_remains(ab_text_string(&process->errors), NULL, &response->remains, &cause);
    return AB_FAIL(error, AB_BAD_INPUT, "cannot start the solver '%.200s': %s", x->subject->source,
                   cause.message);
  }
  ab_death death;
  ab_describe_death(process, &x->command, &death);
  ab_response_take_death(response, &death);
  return AB_OK;
}

static ab_status call_here(ab_pool *pool, const ab_subject *subject, const ab_tree *tree,
                           ab_response *response) {
  int *search_tree = AB_NEW(pool, int, tree->n);
  if (!search_tree)
    return AB_NO_MEMORY;
  const int64_t cost = subject->function(tree->n, tree->parent, tree->weight, search_tree);
  ab_function_answer(tree->n, cost, search_tree, response);
  return AB_OK;
}

ab_status ab_external_run(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                          const volatile sig_atomic_t *interrupt, ab_response *response,
                          ab_error *error) {
  if (subject->function)
    return call_here(pool, subject, &instance->tree, response);
  exchange x = {pool, subject, .table.pool = pool, .output.pool = pool};
  ab_session own = {0};
  AB_TRY(write_table(subject, instance, &x.seen, &x.table));
  x.command = (ab_command){.directory = subject->directory,
                           .input = &x.table,
                           .timeout = ab_subject_timeout(subject, instance),
                           .output_limit = ((size_t)16 << 20) + 64 * x.table.length,
                           .interrupt = interrupt,
                           .anytime = subject->anytime,
                           .memory_limit_kb = subject->memory_limit << 10};
  const ab_status status = subject->form == AB_FORM_COMMAND
                               ? run_command(&x, error)
                               : ask_session(&x, subject->session ? subject->session : &own, error);
  ab_session_close(&own);
  AB_TRY(status);
  if (subject->allowance)
    subject->allowance->solvers += x.process.cpu_seconds + x.process.seconds_asleep;
  response->cpu_seconds = x.process.cpu_seconds;
  response->peak_kb = x.process.peak_kb;
  if (!ab_subject_is_function(subject))
    response->output = ab_text_string(&x.output);
  return x.answered ? read_answer(&x, response) : describe_silence(&x, response, error);
}

/* Rows have three words, and only in a header is the third not a number. Returns what is left. */
static const char *take_table(const char *words, ab_text *table) {
  for (words += strspn(words, " \n"); *words;) {
    const char *end = words;
    const char *last = words;
    for (int i = 0; i < 3; i++) {
      last = end;
      end += strcspn(end, " \n");
      end += strspn(end, " \n");
    }
    if (table->length && *last == 'w')
      break;
    ab_text_bytes(table, words, (size_t)(end - words));
    ab_text_char(table, '\n');
    words = end;
  }
  return words;
}

ab_status ab_external_warm_up(const ab_subject *subject, const char *trees,
                              const volatile sig_atomic_t *interrupt, ab_error *error) {
  ab_status status = AB_OK;
  while (trees[strspn(trees, " \n")] && status == AB_OK && !(interrupt && *interrupt)) {
    ab_pool scratch = {0};
    ab_text table = {.pool = &scratch};
    ab_instance instance;
    ab_response response = {.result.strategy = AB_EMPTY_STRATEGY};
    trees = take_table(trees, &table);
    status = ab_read_native(&scratch, ab_text_string(&table), AB_MODEL_VERTEX, &instance, error);
    if (status == AB_OK)
      status = ab_external_run(&scratch, subject, &instance, interrupt, &response, error);
    ab_pool_release(&scratch);
  }
  return status;
}
