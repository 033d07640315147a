#include "harness/triage/explain.h"

#include "formats/strategy_file.h"
#include "harness/solve/portfolio.h"
#include "harness/subjects/external.h"
#include "harness/subjects/function.h"

#include <string.h>

enum { LARGEST_EXPLAINED = 2000, LONGEST_OUTPUT = 1 << 16 };

static ab_status write_order(ab_pool *pool, const ab_instance *instance, int *order, ab_cost *cost,
                             const char **file) {
  ab_text text = {.pool = pool};
  ab_strategy strategy;
  AB_TRY(ab_instance_strategy(pool, instance, order, &strategy));
  ab_text_printf(&text, "{\"cost\": %s", ab_instance_cost(instance, strategy.cost).text);
  AB_TRY(ab_write_strategy_members(instance, &strategy, &text));
  ab_text_char(&text, '}');
  *cost = strategy.cost;
  *file = text.bytes;
  return ab_text_status(&text);
}

static ab_status add_strategies(const ab_trial *trial, ab_explanation *explanation) {
  ab_pool *pool = trial->pool;
  int *order = AB_NEW(pool, int, trial->tree->n);
  ab_budget budget = {.work_limit = AB_WORK_SECOND, .interrupt = trial->interrupt};
  ab_solution best = {0};
  ab_cost cost = 0;
  if (!order)
    return AB_NO_MEMORY;
  AB_TRY(ab_search_tree_to_order(trial->tree->n, trial->worst->previous, order));
  AB_TRY(write_order(pool, trial->instance, order, &cost, &explanation->strategy));
  AB_TRY(ab_solve_exact(&(ab_problem){pool, trial->tree, .budget = &budget}, &best, NULL));
  AB_TRY(write_order(pool, trial->instance, best.order, &cost, &explanation->better));
  if (cost >= trial->cost)
    explanation->better = NULL;
  return AB_OK;
}

/* Whatever ends the process would end ours too, if the subject is built in. */
static bool can_run_here(const ab_witness *witness) {
  const char *check = ab_check_at(witness->check)->name;
  return witness->instance.tree.n <= LARGEST_EXPLAINED && strcmp(check, "hang") &&
         (!ab_subject_is(&witness->subject, AB_BUILT_IN) ||
          ab_check_at(witness->check)->need != AB_NEEDS_NOTHING);
}

static bool run_once(ab_subject *subject, ab_trial *trial) {
  ab_session session = {0};
  ab_error ignored;
  subject->running.session = subject->after ? &session : NULL;
  const bool ran = (!subject->after || ab_external_warm_up(subject, subject->after,
                                                           trial->interrupt, &ignored) == AB_OK) &&
                   ab_trial_run(trial, &ignored) == AB_OK;
  ab_session_close(&session);
  subject->running.session = NULL;
  return ran;
}

ab_status ab_explain(ab_pool *pool, const ab_witness *witness, const char *failing_output,
                     int tries, const volatile sig_atomic_t *interrupt,
                     ab_explanation *explanation) {
  ab_subject subject = witness->subject;
  *explanation = (ab_explanation){0};
  for (int i = 0; i < tries && can_run_here(witness) && !*interrupt; i++) {
    ab_trial trial = {pool, &witness->instance, &witness->instance.tree, &subject,
                      .interrupt = interrupt};
    if (!run_once(&subject, &trial))
      break;
    const char *output = ab_response_output(pool, &trial.response);
    if (strncmp(output, failing_output, AB_KEPT_OUTPUT - 1))
      continue;
    explanation->output = ab_pool_string(pool, output, strnlen(output, LONGEST_OUTPUT));
    return ab_trial_is_valid(&trial) ? add_strategies(&trial, explanation) : AB_OK;
  }
  return AB_OK;
}
