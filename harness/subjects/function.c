#include "harness/subjects/function.h"

#include "harness/subjects/files.h"

#include <string.h>

/* The user's own options come last, and so win. A failed assertion is left to speak for itself. */
#define HOST_ENVIRONMENT                                                                           \
  "export ASAN_OPTIONS=leak_check_at_exit=0:quarantine_size_mb=16:malloc_context_size=10:"         \
  "handle_abort=0:${ASAN_OPTIONS-} UBSAN_OPTIONS=print_stacktrace=1:${UBSAN_OPTIONS-}; "

ab_status ab_subject_prepare(ab_pool *pool, ab_subject *subject,
                             const volatile sig_atomic_t *interrupt, ab_error *error) {
  if (subject->host || subject->function || !ab_subject_is_function(subject))
    return AB_OK;
  const ab_build build = {"host.c", .sanitize = ab_subject_is_sanitized(subject)};
  ab_program program;
  ab_text command = {.pool = pool};
  const ab_sources sources = ab_subject_sources(pool, subject);
  AB_TRY(ab_compile(pool, &sources, &build, interrupt, &program, error));
  ab_text_add(&command, HOST_ENVIRONMENT "exec ");
  ab_text_shell(&command, program.path);
  if (subject->form == AB_FORM_LIBRARY) {
    /* Without a slash, the loader would search the system's folders instead. */
    ab_text_add(&command, strchr(subject->source, '/') ? " " : " ./");
    ab_text_shell(&command, subject->source);
  }
  subject->host = command.bytes;
  return ab_text_status(&command);
}

void ab_function_request(const ab_tree *tree, ab_text *request) {
  ab_text_bytes(request, (const char *)&tree->n, sizeof tree->n);
  ab_text_bytes(request, (const char *)tree->weight, (size_t)tree->n * sizeof *tree->weight);
  ab_text_bytes(request, (const char *)tree->parent, (size_t)tree->n * sizeof *tree->parent);
}

size_t ab_function_reply_size(const ab_tree *tree) {
  return sizeof(int64_t) + (size_t)tree->n * sizeof(int);
}

void ab_function_describe_input(const ab_tree *tree, ab_text *out) {
  ab_text_printf(out, "int n = %d;\nint parents[] = {", tree->n);
  for (int v = 0; v < tree->n; v++)
    ab_text_printf(out, "%s%d", v ? ", " : "", tree->parent[v]);
  ab_text_add(out, "};\nint64_t weights[] = {");
  for (int v = 0; v < tree->n; v++)
    ab_text_printf(out, "%s%lld", v ? ", " : "", (long long)tree->weight[v]);
  ab_text_add(out, "};\n");
}

static const char *describe_output(ab_pool *pool, int n, int64_t cost, const int *search_tree) {
  ab_text text = {.pool = pool};
  ab_text_printf(&text, "returned %lld\nsearch_tree = {", (long long)cost);
  for (int v = 0; v < n; v++)
    ab_text_printf(&text, search_tree[v] == AB_UNLISTED ? "%sunset" : "%s%d", v ? ", " : "",
                   search_tree[v]);
  ab_text_add(&text, "}\n");
  return ab_text_string(&text);
}

void ab_function_answer(ab_pool *pool, const ab_subject *subject, int n, int64_t cost,
                        int *search_tree, ab_response *response) {
  ab_strategy *strategy = &response->result.strategy;
  if (subject->keeps_output)
    response->output = describe_output(pool, n, cost, search_tree);
  for (int v = 0; v < n; v++)
    if (search_tree[v] < AB_UNLISTED || search_tree[v] >= n) {
      response->ending = AB_GARBAGE;
      ab_error_set(&response->complaint, "search_tree[%d] is %d, which is no vertex", v,
                   search_tree[v]);
      return;
    }
  strategy->search_tree = search_tree;
  strategy->cost = cost < 0 ? AB_UNKNOWN : cost;
  if (cost < AB_UNKNOWN)
    strategy->cost_fault = "a negative cost other than -1";
}
