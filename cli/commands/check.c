#include "cli/history/history.h"
#include "cli/history/summary.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/subjects.h"
#include "formats/strategy_file.h"
#include "harness/subjects/recipe.h"
#include "lifecycle/aliases.h"
#include "lifecycle/recorder.h"
#include "lifecycle/shrinker.h"

#include <stdio.h>

enum { SHRINK_SECONDS = 10 };

typedef struct {
  cli *c;
  ab_recorder recorder;
  ab_subjects subjects;
  double oracle_seconds;
  int jobs;
  int64_t cases;
  int *judged; /* trees, for each subject */
  int skipped;
} checker;

typedef struct {
  const char *file;
  int tree; /* from 1 */
  const ab_instance *instance;
  cli_reading reading;
} origin;

static void add_findings_json(const origin *o, const ab_subject *subject,
                              const ab_judged_case *judged, ab_text *out) {
  const ab_outcome *outcome = ab_case_outcome(judged);
  const ab_instance *instance = judged->change.exists ? &judged->change.instance : o->instance;
  ab_text_add(out, ", \"failures\": [");
  for (int i = 0, listed = 0; i < ab_check_count(); i++) {
    const ab_finding *finding = &outcome->findings[i];
    if (outcome->verdicts[i] != AB_FAILED)
      continue;
    ab_text_printf(out,
                   "%s{\"id\": \"%s\", \"check\": \"%s\", \"expected\": ", listed++ ? ", " : "",
                   ab_failure_id_in(subject, outcome, i).text, ab_check_at(i)->name);
    ab_text_json(out, finding->expected);
    ab_text_add(out, ", \"observed\": ");
    ab_text_json(out, finding->observed);
    ab_text_add(out, finding->target == AB_NONE ? ", \"target\": null" : ", \"target\": ");
    if (finding->target != AB_NONE)
      ab_text_json(out, instance->name[finding->target]);
    ab_text_add(out, ", \"queries\": ");
    ab_queries_json(instance, finding, out);
    if (judged->change.exists) {
      ab_text_add(out, ", \"after\": ");
      ab_text_json(out, judged->change.description);
    }
    ab_text_char(out, '}');
  }
  ab_text_char(out, ']');
}

static void add_json(const origin *o, const ab_subject *subject, const ab_judged_case *judged,
                     ab_text *out) {
  const ab_outcome *outcome = &judged->outcome;
  const ab_instance *instance = o->instance;
  ab_text_add(out, "{\"file\": ");
  ab_text_json(out, o->file);
  ab_text_printf(out, ", \"tree\": %d, \"n\": %d, \"model\": \"%s\", \"subject\": ", o->tree,
                 instance->user.n, ab_model_name(instance->model));
  ab_text_json(out, subject->name);
  ab_text_printf(out,
                 ", \"verdict\": \"%s\", \"cost\": %s, \"lower_bound\": %s, \"optimum\": %s, "
                 "\"seconds\": %.6f, \"checks\": ",
                 ab_verdict_name(ab_case_outcome(judged)->verdict),
                 ab_cost_json(instance, outcome->cost).text,
                 ab_cost_json(instance, outcome->lower).text,
                 ab_cost_json(instance, ab_outcome_optimum(outcome)).text, outcome->seconds);
  ab_outcome both = *outcome;
  for (int i = 0; i < ab_check_count(); i++)
    both.verdicts[i] = AB_MAX(both.verdicts[i], ab_case_outcome(judged)->verdicts[i]);
  ab_checks_json(&both, out);
  ab_text_printf(out, ", \"cpu_seconds\": %.6f, \"peak_mb\": ", outcome->cpu_seconds);
  ab_text_printf(out, outcome->peak_kb ? "%.1f" : "null", (double)outcome->peak_kb / 1024);
  ab_text_printf(out, outcome->mean_cost < 0 ? ", \"mean_cost\": null" : ", \"mean_cost\": %.15g",
                 outcome->mean_cost);
  ab_text_printf(out, outcome->tightness > 0 ? ", \"tightness\": %.15g" : ", \"tightness\": null",
                 outcome->tightness);
  add_findings_json(o, subject, judged, out);
  ab_text_add(out, ", \"remark\": ");
  ab_text_json(out, outcome->remark);
  ab_text_printf(out, "%s}\n", o->reading.json.bytes);
}

static void add_heading(const origin *o, bool several, const ab_truth *truth, ab_text *out) {
  const ab_instance *instance = o->instance;
  ab_text_visible(out, o->file);
  if (several)
    ab_text_printf(out, ", tree %d", o->tree);
  ab_text_printf(out, ": n = %d, %s model, optimum %s", instance->user.n,
                 ab_model_name(instance->model), ab_instance_cost(instance, truth->lower).text);
  if (truth->lower != truth->upper)
    ab_text_printf(out, " to %s", ab_instance_cost(instance, truth->upper).text);
  ab_text_printf(out, "\n  read as %s", o->reading.line.bytes);
  ab_text_printf(out, "\n  %-14s %-12s %12s %7s %7s %8s  checks passed\n", "subject", "verdict",
                 "cost", "ratio", "bound", "seconds");
}

static void add_ratio(double ratio, ab_text *out) {
  if (ratio > 0)
    ab_text_printf(out, " %7.3f", ratio);
  else
    ab_text_printf(out, " %7s", "-");
}

static void add_line(const origin *o, const ab_subject *subject, const ab_judged_case *judged,
                     ab_text *out) {
  const ab_outcome *outcome = &judged->outcome;
  const ab_outcome *graver = ab_case_outcome(judged);
  int passed = 0;
  for (int i = 0; i < ab_check_count(); i++)
    passed += outcome->verdicts[i] == AB_PASS;
  ab_text_printf(out, "  %-14s %-12s %12s", cli_visible(out->pool, subject->name),
                 ab_verdict_name(graver->verdict),
                 outcome->cost == AB_UNKNOWN ? "-"
                                             : ab_instance_cost(o->instance, outcome->cost).text);
  add_ratio(ab_outcome_ratio(outcome), out);
  add_ratio(outcome->bound, out);
  ab_text_printf(out, " %8.3f  %d%s%s\n", outcome->seconds, passed, outcome->remark[0] ? "; " : "",
                 outcome->remark);
  if (judged->change.exists)
    ab_text_printf(out, "    after %s:\n", cli_visible(out->pool, judged->change.description));
  for (int i = 0; i < ab_check_count(); i++)
    if (graver->verdicts[i] == AB_FAILED)
      ab_text_printf(out, "    %s: expected %s; observed %s\n", ab_check_at(i)->name,
                     graver->findings[i].expected, graver->findings[i].observed);
    else if (graver->verdicts[i] > AB_PASS)
      ab_text_printf(out, "    %s: %s\n", ab_check_at(i)->name,
                     ab_verdict_name(graver->verdicts[i]));
}

static ab_status check_tree(ab_pool *scratch, checker *k, ab_source *source, int index) {
  cli *c = k->c;
  ab_instance instance;
  ab_truth truth;
  ab_text out = {.pool = scratch};
  origin o = {source->file, index + 1, .instance = &instance};
  AB_TRY(cli_next_tree(c, source, index, scratch, &instance, &o.reading));
  const ab_judge_options options = {k->oracle_seconds > 0 ? 0 : 3 * AB_WORK_SECOND,
                                    k->oracle_seconds > 0 ? ab_now() + k->oracle_seconds : 0,
                                    .thorough = true,
                                    .isolated = true,
                                    .interrupt = &cli_interrupted,
                                    .confirms = true,
                                    .jobs = k->jobs};
  cli_catch_interrupts();
  AB_TRY(ab_judge_truth(&instance, &options, &truth, &c->error));
  if (!c->options.json)
    add_heading(&o, source->tree_count > 1, &truth, &out);
  k->cases++;
  for (int i = 0; i < k->subjects.count && !cli_interrupted; i++) {
    const ab_subject *subject = &k->subjects.at[i];
    ab_judged_case judged;
    AB_TRY(ab_judge_case(scratch, &instance, subject, &truth, &options, &judged, &c->error));
    if (cli_interrupted || (judged.outcome.verdict == AB_SKIP && subject->unasked))
      continue;
    (c->options.json ? add_json : add_line)(&o, subject, &judged, &out);
    AB_TRY(cli_emit(c, NULL, &out));
    fflush(stdout);
    ab_text_clear(&out);

    if (judged.outcome.verdict == AB_SKIP)
      k->skipped++;
    else
      k->judged[i]++;
    if (judged.outcome.verdict != AB_SKIP)
      AB_TRY(ab_record_judged(&k->recorder,
                              (ab_place){.number = k->cases,
                                         .position = i,
                                         .part = source->file,
                                         .family = "file file",
                                         .is_witness = false},
                              &instance, subject, &judged));
  }
  return AB_OK;
}

/* One bad file or tree does not keep the others from being checked. */
static void report_and_go_on(checker *k, ab_status status) {
  if (status == AB_OK)
    return;
  fprintf(stderr, "arbisect: %s\n", ab_error_text(status, &k->c->error));
  ab_note_trouble(&k->recorder, ab_error_text(status, &k->c->error));
}

static ab_status check_file(checker *k, const char *path) {
  ab_source source;
  int first = 0;
  int end = 0;
  ab_status status = AB_OK;
  report_and_go_on(k, cli_open_trees(k->c, path, &source, &first, &end));
  for (int index = first; index < end && status == AB_OK && !cli_interrupted; index++) {
    ab_pool scratch = {0};
    report_and_go_on(k, ab_pool_finish(&scratch, check_tree(&scratch, k, &source, index)));
    status = ab_recorder_save(&k->recorder);
  }
  ab_source_close(&source);
  return status;
}

static ab_status check_files(checker *k) {
  cli *c = k->c;
  AB_TRY(ab_enrol_subjects(&c->pool, &k->recorder, &k->subjects));
  for (int i = 0; i < c->argument_count && !cli_interrupted; i++)
    AB_TRY(check_file(k, c->arguments[i]));
  AB_TRY(ab_shrink_failures(&k->recorder, SHRINK_SECONDS));
  for (int i = 0; i < k->subjects.count && k->skipped && !cli_interrupted; i++)
    if (!k->judged[i])
      return AB_FAIL(&c->error, AB_BAD_INPUT,
                     "nothing was checked of %s: it applies to none of the trees",
                     k->subjects.at[i].name);
  return AB_OK;
}

ab_status cli_check(cli *c) {
  checker k = {.c = c};
  const char *path = NULL;
  ab_run run;
  ab_db db = {0};
  AB_TRY(cli_subjects(c, &k.subjects));
  for (int i = 0; i < k.subjects.count && !c->options.read.model; i++)
    if (k.subjects.at[i].scope.has_model)
      c->options.read.model = ab_model_name(k.subjects.at[i].scope.model);
  c->options.read.solver_layout = cli_solver_layout(&k.subjects);
  AB_TRY(cli_prepare_subjects(c, &k.subjects));
  AB_TRY(ab_subjects_open_sessions(&c->pool, &k.subjects));
  AB_TRY(cli_describe_run(c, "check", &k.subjects, &run));
  if (!(k.judged = AB_NEW(&c->pool, int, k.subjects.count)))
    return AB_NO_MEMORY;
  AB_TRY(cli_seconds(c, "--time-limit", c->options.time_limit, &k.oracle_seconds));
  AB_TRY(cli_jobs(c, &k.jobs));
  AB_TRY(cli_history_path(c, &path));
  ab_status status = ab_db_open(&db, path, AB_DB_WRITE, &c->error);
  if (status == AB_OK)
    status = ab_recorder_begin(&k.recorder, &db, &cli_interrupted, &run);
  if (status == AB_OK)
    status = cli_conclude(c, &k.recorder, check_files(&k), CLI_WITH_FAILURES, &k.subjects);
  ab_subjects_close_sessions(&k.subjects);
  ab_db_close(&db);
  return status;
}
