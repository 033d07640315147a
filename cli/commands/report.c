#include "cli/history/history.h"
#include "cli/history/reproduction.h"
#include "cli/history/summary.h"
#include "cli/output.h"
#include "harness/solve/portfolio.h"

#include <string.h>

typedef struct {
  cli *c;
  const ab_db *db;
} explainer;

static ab_status explain(void *context, const ab_instance *instance, const char *tree,
                         const char *recipe, ab_strategy *good, const char **command) {
  const explainer *e = context;
  ab_pool *pool = &e->c->pool;
  ab_budget budget = {.work_limit = AB_WORK_SECOND / 100};
  ab_solution solution = {0};
  ab_text text = {.pool = pool};
  const ab_failure as_failure = {
      .id = "",
      .status = "",
      .witness = {.model = ab_model_name(instance->model), .tree = tree, .recipe = recipe}};
  cli_reproduction(e->c, e->db, &as_failure, &text);
  *command = strstr(ab_text_string(&text), "printf '%s") ? text.bytes : "";
  AB_TRY(ab_solve_exact(&(ab_problem){pool, &instance->tree, .budget = &budget}, &solution, NULL));
  return ab_instance_strategy(pool, instance, solution.order, good);
}

static ab_status report(cli *c, ab_db *db) {
  const cli_options *options = &c->options;
  const char *runs = NULL;
  ab_report gathered;
  ab_text out = {.pool = &c->pool};
  AB_TRY(options->run ? ab_run_list_parse(&c->pool, db, options->run, &runs)
                      : ab_run_list_latest(&c->pool, db, &runs));
  AB_TRY(cli_gather_report(c, db, runs, !options->run, &gathered));
  gathered.explain = explain;
  gathered.context = &(explainer){c, db};
  if (options->gate)
    cli_raise_exit(c, cli_exit_status_of(&gathered.verdict));
  if (options->junit) {
    AB_TRY(ab_report_junit(&gathered, &out));
    AB_TRY(cli_emit(c, options->junit, &out));
    ab_text_clear(&out);
  }
  if (options->junit && !options->output)
    return AB_OK;
  AB_TRY(ab_report_html(&gathered, &out));
  return cli_emit(c, options->output, &out);
}

ab_status cli_report(cli *c) {
  return cli_with_history(c, CLI_READ, report);
}
