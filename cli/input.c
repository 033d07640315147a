#include "cli/input.h"

#include "cli/output.h"
#include "cli/progress.h"
#include "cli/subjects.h"
#include "harness/judge/checks.h"

#include <stdio.h>
#include <string.h>

enum { DEFAULT_SECONDS = 60 };

static void spell_reading(const ab_account *account, cli_reading *reading) {
  ab_text_printf(&reading->line, "%s: %s; weights: %s", account->format, account->structure,
                 account->weights);
  const char *const members[][2] = {{"format", account->format},
                                    {"structure", account->structure},
                                    {"weights", account->weights}};
  ab_text_add(&reading->json, ", \"reading\": {");
  for (int i = 0; i < AB_COUNT(members); i++) {
    ab_text_printf(&reading->json, "\"%s\": ", members[i][0]);
    ab_text_json(&reading->json, members[i][1]);
    ab_text_add(&reading->json, ", ");
  }
}

static void show_notes(ab_source *source, ab_text *json) {
  ab_text_add(json, "\"notes\": [");
  for (char *line = source->notes.bytes; line && *line;) {
    char *end = line + strcspn(line, "\n");
    const bool more = *end && end[1];
    *end = '\0';
    fprintf(stderr, "arbisect: note: %s\n", line);
    ab_text_json(json, line);
    ab_text_add(json, more ? ", " : "");
    line = more ? end + 1 : end;
  }
  ab_text_add(json, "]}");
  ab_text_clear(&source->notes);
}

const char *cli_model_in_name(const char *path) {
  const char *name = strrchr(path, '/') ? strrchr(path, '/') : path;
  return strstr(name, ".edge.") ? "edge" : strstr(name, ".treedepth.") ? "treedepth" : NULL;
}

ab_status cli_open_trees(cli *c, const char *path, ab_source *source, int *first, int *end) {
  int64_t tree = 0;
  *source = (ab_source){0};
  AB_TRY(cli_integer(c, "--skip", c->options.skip, 0, INT32_MAX - 1, &c->options.read.skip));
  AB_TRY(cli_integer(c, "--tree", c->options.tree, 1, INT32_MAX, &tree));
  ab_read_options *options = AB_COPY(&c->pool, ab_read_options, &c->options.read, 1);
  if (!options)
    return AB_NO_MEMORY;
  options->model = options->model ? options->model : cli_model_in_name(path);
  AB_TRY(ab_source_open(source, path, options, &c->error));
  *first = tree ? (int)tree - 1 : 0;
  *end = tree ? (int)tree : source->tree_count;
  return AB_OK;
}

ab_status cli_next_tree(cli *c, ab_source *source, int index, ab_pool *pool, ab_instance *instance,
                        cli_reading *reading) {
  const ab_status status = ab_source_read(source, index, pool, instance, &c->error);
  *reading = (cli_reading){{.pool = pool}, {.pool = pool}};
  if (status == AB_OK)
    spell_reading(&source->account, reading);
  show_notes(source, &reading->json);
  return status == AB_OK ? ab_text_status(&reading->json) : status;
}

ab_status cli_read_tree(cli *c, const char *path, ab_instance *instance, cli_reading *reading) {
  ab_source source;
  cli_reading unwanted;
  int first = 0;
  int end = 0;
  ab_status status = cli_open_trees(c, path, &source, &first, &end);
  if (status == AB_OK && end - first > 1)
    ab_text_printf(&source.notes, "%s holds %d trees; taking the first (see --tree)\n",
                   cli_visible(&c->pool, source.file), end);
  if (status == AB_OK)
    status = cli_next_tree(c, &source, first, &c->pool, instance, reading ? reading : &unwanted);
  ab_source_close(&source);
  return status;
}

ab_status cli_run_algorithm(cli *c, const ab_instance *instance, ab_request *request,
                            ab_result *result) {
  cli_options *options = &c->options;
  ab_subjects subjects;
  if (!options->subject.algo)
    options->subject.algo = "auto";
  AB_TRY(cli_subjects(c, &subjects));
  const ab_subject *subject = &subjects.at[0];
  *request =
      (ab_request){subject->algorithm, subject->parameters, options->proof || options->certificate};
  if (request->wants_proof && !subject->algorithm->solve_and_prove)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--%s needs --algo exact or --algo auto",
                   options->proof ? "proof" : "certificate");
  const bool self_limiting = subject->algorithm->claim == AB_CLAIM_CERTIFIED ||
                             subject->algorithm->traits & AB_TAKES_EFFORT || subject->work_limit;
  double seconds = self_limiting ? 0 : DEFAULT_SECONDS;

  AB_TRY(cli_seconds(c, "--time-limit", options->time_limit, &seconds));
  ab_budget budget = {subject->work_limit, seconds > 0 ? ab_now() + seconds : 0, &cli_interrupted,
                      .memory_limit = (size_t)subject->memory_limit << 20};
  AB_TRY(cli_jobs(c, &budget.jobs));
  cli_catch_interrupts();
  cli_progress progress;
  cli_progress_start(&progress, instance, &budget);
  const ab_status status =
      ab_algorithm_run(&c->pool, instance, *request, &budget, result, &c->error);
  cli_progress_stop(&progress);
  return status;
}

static ab_status plan_from_file(cli *c, const ab_instance *instance, cli_plan *plan) {
  ab_subjects subjects;
  ab_finding finding;
  AB_TRY(cli_subjects(c, &subjects));
  ab_trial trial = {&c->pool, instance, &instance->tree, &subjects.at[0], .finding = &finding};
  AB_TRY(ab_trial_run(&trial, &c->error));
  if (ab_check_at(ab_check_find("valid"))->run(&trial) != AB_PASS)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "%s: not a valid strategy: %s", subjects.at[0].source,
                   finding.observed);
  *plan = (cli_plan){trial.worst->previous, trial.worst->target};
  return AB_OK;
}

ab_status cli_get_plan(cli *c, const ab_instance *instance, cli_plan *plan) {
  ab_request request;
  ab_result result;
  ab_replay replay;
  if (c->options.subject.strategy)
    return plan_from_file(c, instance, plan);
  AB_TRY(cli_run_algorithm(c, instance, &request, &result));
  AB_TRY(ab_replay_search_tree(&c->pool, &instance->tree, result.strategy.search_tree, &replay));
  *plan = (cli_plan){result.strategy.search_tree, replay.target};
  return AB_OK;
}
