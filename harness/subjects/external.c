#include "harness/subjects/external.h"

#include "formats/source.h"
#include "formats/strategy_file.h"
#include "formats/table/native.h"
#include "harness/build/driver/replies.h"
#include "harness/process/death.h"
#include "harness/subjects/dialogue.h"
#include "harness/subjects/function.h"
#include "harness/subjects/host.h"
#include "harness/subjects/unreduced.h"

#include <string.h>

enum { CANNOT_EXECUTE = 126, NOT_FOUND = 127, LENIENT_MEGABYTES = 1024 };

typedef struct {
  ab_pool *pool;
  const ab_subject *subject;
  ab_instance seen;
  ab_text table; /* or the text in its layout, or a function's request */
  ab_command command;
  ab_text output;
  ab_process process;
  bool answered;
} exchange;

static ab_status write_table(const ab_subject *subject, const ab_instance *instance,
                             ab_instance *seen, ab_text *table) {
  *seen = *instance;
  if (subject->layout.text) {
    AB_TRY(ab_layout_write(table->pool, &subject->layout, instance, NULL, seen));
    seen->scale = 0;
    ab_text_add(table, seen->written.text);
    return ab_text_status(table);
  }
  AB_TRY(ab_instance_for_solver(table->pool, instance, ab_subject_sees_reduction(subject), seen));
  if (ab_subject_is(subject, AB_FUNCTION)) {
    ab_function_request(ab_function_tree(subject, seen), table);
    return ab_text_status(table);
  }
  AB_TRY(ab_write_native(seen, table));
  ab_text_add(table, ab_subject_is(subject, AB_LONG_LIVED) ? "\n" : "");
  return ab_text_status(table);
}

ab_status ab_external_input(const ab_subject *subject, const ab_instance *instance, ab_text *out) {
  ab_instance seen;
  if (!ab_subject_is(subject, AB_FUNCTION))
    return write_table(subject, instance, &seen, out);
  ab_function_describe_input(subject, ab_function_tree(subject, instance), out);
  return ab_text_status(out);
}

static ab_status set_command(exchange *x, const ab_instance *instance,
                             const volatile sig_atomic_t *interrupt, ab_error *error) {
  const ab_subject *subject = x->subject;
  const bool is_capped = !subject->memory_limit && ab_subject_is_lenient(subject, instance);
  x->command = (ab_command){.directory = subject->directory,
                            .input = &x->table,
                            .timeout = ab_subject_timeout(subject, instance),
                            .output_limit = ((size_t)16 << 20) + 64 * x->table.length,
                            .interrupt = interrupt,
                            .anytime = subject->anytime,
                            .startup = ab_subject_startup(subject),
                            .memory_limit_kb =
                                (is_capped ? LENIENT_MEGABYTES : subject->memory_limit) << 10};
  if (ab_subject_is(subject, AB_LINKABLE)) {
    x->command.shared.size = sizeof(ab_waiting_replies);
    x->command.shared.descriptor = AB_REPLIES_DESCRIPTOR;
  }
  ab_subject prepared = *x->subject;
  ab_text script = {.pool = x->pool};
  AB_TRY(ab_subject_prepare(x->pool, &prepared, x->command.interrupt, error));
  /* The shell must outlive the signal, to pass on how the solver ended. */
  ab_text_add(&script, prepared.anytime > 0 ? "trap : TERM; " : "");
  ab_text_add(&script,
              prepared.running.host.command ? prepared.running.host.command : prepared.source);
  /* The host is shared by runs in different terms, so it does not say this itself. */
  ab_text_add(&script,
              ab_subject_is(&prepared, AB_PYTHON) && prepared.cost_only ? " cost-only" : "");
  if (ab_subject_is(&prepared, AB_PYTHON) && prepared.assignments) {
    ab_text_char(&script, ' ');
    ab_text_shell(&script, prepared.assignments);
  }
  x->command.command = script.bytes;
  return ab_text_status(&script);
}

static ab_status run_command(exchange *x, ab_error *error) {
  const ab_launcher *launcher = &x->subject->running.launcher;
  AB_TRY(launcher->run
             ? launcher->run(launcher->context, &x->command, &x->output, &x->process, error)
             : ab_process_run(&x->command, &x->output, &x->process, error));
  /* Some runtimes answer from a handler and then let the signal take its course. */
  const ab_process *process = &x->process;
  x->answered = ab_process_succeeded(process) ||
                (process->terminated && x->output.length && process->end == AB_PROCESS_SIGNALLED &&
                 process->code == SIGTERM);
  return AB_OK;
}

static ab_status ask_session(exchange *x, ab_session *session, ab_error *error) {
  const ab_tree *tree = ab_function_tree(x->subject, &x->seen);
  const size_t reply_size =
      ab_subject_is(x->subject, AB_FUNCTION) ? ab_function_reply_size(x->subject, tree) : 0;
  AB_TRY(ab_session_ask(session, &x->command, reply_size, &x->output, &x->process, &x->answered,
                        error));
  return ab_session_log(session, x->table.bytes, x->table.length);
}

/* A PACE solver counts queries, with the last. */
static void price_depth(const ab_instance *instance, ab_strategy *strategy) {
  const ab_cost depth = strategy->cost - (instance->model == AB_MODEL_VERTEX);
  const ab_wide cost = (ab_wide)AB_MAX(depth, 0) * instance->user.weight[0];
  strategy->cost = (ab_cost)AB_MIN(cost, AB_COST_LIMIT);
}

static ab_status read_numbers(const exchange *x, ab_strategy *strategy, ab_error *complaint) {
  int *own = NULL;
  AB_TRY(ab_read_layout_answer(x->pool, &x->subject->layout, &x->seen, ab_text_string(&x->output),
                               &own, &strategy->cost, complaint));
  strategy->search_tree = ab_search_tree_from_own_terms(x->pool, &x->seen, own);
  return strategy->search_tree ? AB_OK : AB_NO_MEMORY;
}

static ab_status read_answer(exchange *x, ab_response *response) {
  const ab_subject *subject = x->subject;
  const char *bytes = ab_text_string(&x->output);
  ab_strategy *strategy = &response->result.strategy;
  if (ab_subject_is(subject, AB_FUNCTION))
    return ab_function_read_reply(x->pool, subject, &x->seen, bytes, response);
  const bool is_numbers = subject->layout.text && !ab_subject_is(subject, AB_SPEAKS_PACE) &&
                          !subject->cost_only && bytes[strspn(bytes, " \t\r\n")] != '{';
  const ab_status status =
      is_numbers ? read_numbers(x, strategy, &response->complaint)
                 : ab_read_strategy(x->pool, "output", bytes, x->output.length, &x->seen,
                                    subject->cost_only, strategy, &response->complaint);
  if (status == AB_OK && subject->cost_only && ab_subject_is(subject, AB_SPEAKS_PACE))
    price_depth(&x->seen, strategy);
  if (status == AB_OK && !is_numbers && x->seen.model == AB_MODEL_EDGE && strategy->search_tree)
    return ab_complete_edge_answer(x->pool, &x->seen, &strategy->search_tree);
  if (status != AB_BAD_INPUT)
    return status;
  response->ending = AB_GARBAGE;
  ab_error unused;
  ab_read_crash_report(ab_text_string(&x->process.errors), NULL, &response->crash_report, &unused);
  /* The rest of what it meant to say would be taken for the next answer. */
  if (x->subject->running.session)
    ab_session_stop(x->subject->running.session);
  return AB_OK;
}

static ab_status describe_silence(const exchange *x, ab_response *response, ab_error *error) {
  const ab_process *process = &x->process;
  if (process->end == AB_PROCESS_EXITED &&
      (process->code == CANNOT_EXECUTE || process->code == NOT_FOUND)) {
    ab_error cause;
    ab_read_crash_report(ab_text_string(&process->errors), NULL, &response->crash_report, &cause);
    return AB_FAIL(error, AB_BAD_INPUT, "cannot start the solver '%.200s': %s", x->subject->source,
                   cause.message);
  }
  if (process->end == AB_PROCESS_TIMED_OUT && process->is_starting)
    return AB_FAIL(
        error, AB_BAD_INPUT,
        "the solver '%.200s' had read nothing after %g s; --startup-timeout gives it longer",
        x->subject->source, x->command.startup);
  ab_death death;
  ab_describe_death(process, &x->command, &death);
  const char *signature = death.crash_report.signature.text;
  const bool is_full = death.ending == AB_CRASH &&
                       (ab_signature_is_exhaustion(signature) ||
                        strstr(signature, "out-of-memory") || !strcmp(signature, "SIGKILL"));
  if (ab_subject_is_lenient(x->subject, &x->seen) &&
      (is_full || death.ending == AB_HANG || death.ending == AB_MEMORY))
    death.ending = AB_NO_ANSWER;
  ab_response_take_death(response, &death);
  response->has_open_line = process->has_open_line;
  return AB_OK;
}

static ab_status call_here(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                           ab_response *response) {
  const ab_tree *tree = ab_function_tree(subject, instance);
  int *search_tree = AB_NEW(pool, int, tree->n);
  if (!search_tree)
    return AB_NO_MEMORY;
  const int64_t cost = subject->running.function(tree->n, tree->parent, tree->weight, search_tree);
  return ab_function_answer(pool, subject, instance, cost, search_tree, response);
}

ab_status ab_external_run(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                          const volatile sig_atomic_t *interrupt, ab_response *response,
                          ab_error *error) {
  if (subject->running.function)
    return call_here(pool, subject, instance, response);
  exchange x = {pool, subject, .table.pool = pool, .output.pool = pool};
  ab_session own = {0};
  AB_TRY(write_table(subject, instance, &x.seen, &x.table));
  AB_TRY(set_command(&x, instance, interrupt, error));
  const bool is_interactive = ab_subject_is(subject, AB_INTERACTIVE);
  ab_status status = AB_OK;
  if (is_interactive)
    status = ab_play_targets(&(ab_dialogue){.written = &x.seen,
                                            .layout = &subject->layout,
                                            .command = &x.command,
                                            .transcript = &x.output,
                                            .process = &x.process},
                             response, &x.answered, error);
  else if (ab_subject_is(subject, AB_LONG_LIVED))
    status = ask_session(&x, subject->running.session ? subject->running.session : &own, error);
  else
    status = run_command(&x, error);
  ab_session_close(&own);
  AB_TRY(status);
  if (subject->running.allowance)
    subject->running.allowance->solvers +=
        x.process.startup_cpu + x.process.cpu_seconds + x.process.seconds_asleep;
  response->cpu_seconds = x.process.cpu_seconds;
  response->peak_kb = x.process.peak_kb;
  if (!ab_subject_is(subject, AB_FUNCTION))
    response->output = ab_text_string(&x.output);
  if (!x.answered)
    return describe_silence(&x, response, error);
  return is_interactive ? AB_OK : read_answer(&x, response);
}

ab_status ab_external_run_many(ab_pool *pool, const ab_subject *subject, ab_calls calls,
                               const volatile sig_atomic_t *interrupt, int *made, ab_error *error) {
  exchange x = {pool, subject, calls.instances[0], .table.pool = pool, .output.pool = pool};
  ab_session *session = subject->running.session;
  size_t reply_size = 0;
  for (int i = 0; i < calls.count; i++) {
    ab_function_request(ab_function_tree(subject, &calls.instances[i]), &x.table);
    reply_size += ab_function_reply_size(subject, ab_function_tree(subject, &calls.instances[i]));
  }
  AB_TRY(set_command(&x, calls.instances, interrupt, error));
  AB_TRY(
      ab_session_ask(session, &x.command, reply_size, &x.output, &x.process, &x.answered, error));
  const ab_waiting_replies *unsent = x.answered ? NULL : session->shared;
  if (unsent)
    ab_text_bytes(&x.output, unsent->bytes, AB_MIN(unsent->length, sizeof unsent->bytes));
  size_t used = 0;
  const char *request = x.table.bytes;
  for (*made = 0; *made < calls.count;) {
    const ab_instance *instance = &calls.instances[*made];
    const ab_tree *tree = ab_function_tree(subject, instance);
    const size_t start = used;
    ab_response *response = calls.responses[(*made)++];
    ab_response_clear(response);
    response->cpu_seconds = x.process.cpu_seconds / calls.count;
    AB_TRY(ab_session_log(session, request, ab_function_request_size(tree->n)));
    request += ab_function_request_size(tree->n);
    used += ab_function_reply_size(subject, tree);
    if (used > x.output.length || (*made == calls.count && !x.answered))
      return describe_silence(&x, response, error);
    AB_TRY(ab_function_read_reply(pool, subject, instance, x.output.bytes + start, response));
  }
  return AB_OK;
}

void ab_external_recall(const ab_subject *subject, const char *request, size_t length,
                        ab_text *trees) {
  if (ab_subject_is(subject, AB_FUNCTION))
    ab_function_recall(request, trees);
  else
    for (size_t at = 0; at < length; at++)
      ab_text_char(trees, (char)(request[at] == '\n' ? ' ' : request[at]));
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
    status =
        ab_read_native(&scratch, ab_text_string(&table), subject->scope.model, &instance, error);
    if (status == AB_OK)
      status = ab_external_run(&scratch, subject, &instance, interrupt, &response, error);
    ab_pool_release(&scratch);
  }
  return status;
}
