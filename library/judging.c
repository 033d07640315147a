#include "library/private.h"

#include "formats/strategy_file.h"
#include "harness/judge/judge.h"
#include "harness/subjects/terms.h"
#include "harness/subjects/unreduced.h"

/* A caller who ignores the status must not read a pass. */
static const arbisect_judgement undecided = {
    .verdict = ARBISECT_INCONCLUSIVE, .cost = -1, .optimum = -1};

static ab_status check(ab_pool *scratch, const ab_instance *instance, const char *json,
                       const char *claim, ab_stopper *stop, arbisect_judgement *judgement,
                       ab_error *cause) {
  const ab_subject_flags flags = {.strategy = "strategy", .strategy_text = json, .claim = claim};
  const ab_judge_options options = {.oracle_work = 3 * AB_WORK_SECOND};
  ab_budget budget = ab_stoppable_budget(stop);
  ab_subjects subjects;
  ab_truth truth;
  ab_outcome outcome;
  budget.work_limit = options.oracle_work;
  AB_TRY(ab_subjects_from_flags(scratch, &flags, &subjects, cause));
  AB_TRY(ab_truth_find(&instance->tree, false, &budget, &truth));
  AB_TRY(ab_judge(instance, &subjects.at[0], &truth, &options, &outcome, cause));
  for (int i = ab_check_count() - 1; i >= 0; i--)
    if (outcome.verdicts[i] == AB_ERROR)
      return AB_NO_MEMORY;
  *judgement = (arbisect_judgement){.verdict = outcome.verdict == AB_PASS ? ARBISECT_PASS
                                                                          : ARBISECT_INCONCLUSIVE,
                                    .cost = outcome.cost,
                                    .lower_bound = outcome.lower,
                                    .optimum = ab_outcome_optimum(&outcome)};
  for (int i = ab_check_count() - 1; i >= 0; i--)
    if (outcome.verdicts[i] == AB_FAILED) {
      judgement->verdict = ARBISECT_FAIL;
      ab_format_line(judgement->reason, sizeof judgement->reason, "%s: expected %s; observed %s",
                     ab_check_at(i)->name, outcome.findings[i].expected,
                     outcome.findings[i].observed);
    }
  return AB_OK;
}

arbisect_status arbisect_check(const arbisect_tree *tree, const char *strategy_json,
                               const char *claim, arbisect_judgement *judgement,
                               arbisect_error *error) {
  ab_pool scratch = {0};
  ab_error cause = {""};
  *judgement = undecided;
  const ab_status status = tree && strategy_json
                               ? check(&scratch, &tree->instance, strategy_json, claim,
                                       &(ab_stopper){0}, judgement, &cause)
                               : AB_FAIL(&cause, AB_BAD_INPUT, "the tree or the strategy is NULL");
  return ab_public_status(ab_pool_finish(&scratch, status), &cause, error);
}

static ab_status write_json(const arbisect_tree *tree, const int *search_tree, ab_text *json,
                            ab_error *cause) {
  const ab_instance *instance = &tree->instance;
  int *own = AB_NEW(json->pool, int, instance->user.n);
  for (int v = instance->model == AB_MODEL_EDGE; own && v < instance->user.n; v++) {
    const int before = search_tree[tree->outer[v]];
    if (before < AB_UNLISTED || before >= instance->user.n)
      return AB_FAIL(cause, AB_BAD_INPUT, "the query before v%d is out of range", tree->outer[v]);
    own[v] = before < 0 ? before : tree->inner[before];
  }
  const ab_strategy strategy = {
      .search_tree = own ? ab_search_tree_from_own_terms(json->pool, instance, own) : NULL};
  ab_text_add(json, "{\"cost\": null");
  AB_TRY(ab_write_strategy_members(instance, &strategy, json));
  ab_text_char(json, '}');
  return ab_text_status(json);
}

arbisect_status arbisect_check_search_tree(const arbisect_tree *tree, const int *search_tree,
                                           const char *claim, arbisect_should_stop *should_stop,
                                           void *context, arbisect_judgement *judgement,
                                           arbisect_error *error) {
  ab_pool scratch = {0};
  ab_text json = {.pool = &scratch};
  ab_stopper stop = {.should_stop = should_stop, .context = context};
  ab_error cause = {""};
  *judgement = undecided;
  ab_status status = tree && search_tree
                         ? write_json(tree, search_tree, &json, &cause)
                         : AB_FAIL(&cause, AB_BAD_INPUT, "the tree or the search tree is NULL");
  if (status == AB_OK)
    status = check(&scratch, &tree->instance, json.bytes, claim, &stop, judgement, &cause);
  return ab_public_status(ab_pool_finish(&scratch, status), &cause, error);
}
