/* The stability of query sequences. */
#include "harness/judge/checks/all.h"

#include "oracle/replay/stability.h"

#define STABILITY_WORK (2 * AB_WORK_SECOND)

static ab_verdict describe_jump(const ab_trial *trial, const ab_replay *replay,
                                const ab_stability *found) {
  const char **name = trial->instance->name;
  char when[80] = "at the start";
  if (found->jump_after != AB_NONE)
    ab_format_line(when, sizeof when, "after the query to %.30s", name[found->jump_after]);
  ab_trial_show_run(trial, replay, found->target, ab_replay_last_query(replay, found->target));
  ab_trial_expected(trial, "every jump toward target %.40s asks a subsequence of its plain run",
                    name[found->target]);
  const bool stuck = found->stray_query == AB_NONE;
  return ab_trial_observed(trial, "a jump from %.30s to %.30s %s %s%.30s", name[found->jump_from],
                           name[found->jump_to], when, stuck ? "gets stuck" : "goes on to ask ",
                           stuck ? "" : name[found->stray_query]);
}

static ab_verdict judge_stability(const ab_trial *trial, const ab_sequences *sequences,
                                  const ab_replay *replay) {
  bool passes = false;
  if (ab_prefix_test(trial->tree, sequences, &passes) != AB_OK)
    return AB_ERROR;
  if (passes)
    return AB_PASS;
  ab_budget budget = {.work_limit = STABILITY_WORK, .interrupt = trial->interrupt};
  ab_stability found;
  const ab_status status = ab_stability_by_definition(trial->tree, sequences, &budget, &found);
  if (status != AB_OK)
    return status == AB_LIMIT ? AB_INCONCLUSIVE : AB_ERROR;
  return found.stable ? AB_PASS : describe_jump(trial, replay, &found);
}

ab_verdict ab_check_stable(ab_trial *trial) {
  const ab_sequences *sequences = &trial->response.result.strategy.sequences;
  return sequences->first ? judge_stability(trial, sequences, &trial->replays[1]) : AB_SKIP;
}

/* The algorithms make their sequences from orders, and those must pass the quick test itself. */
ab_verdict ab_check_prefix(ab_trial *trial) {
  const ab_sequences *sequences = &trial->response.result.strategy.sequences;
  bool passes = false;
  if (!sequences->first || !trial->response.result.solution.order)
    return AB_SKIP;
  if (ab_prefix_test(trial->tree, sequences, &passes) != AB_OK)
    return AB_ERROR;
  if (passes)
    return AB_PASS;
  ab_trial_expected(trial, "sequences made from an order pass the prefix test");
  return ab_trial_observed(trial, "they do not");
}

ab_verdict ab_check_stable_lemma(ab_trial *trial) {
  const ab_sequences *plain = &trial->response.result.solution.trace.plain;
  ab_replay replay;
  if (ab_replay_sequences(trial->pool, trial->tree, plain, &replay) != AB_OK)
    return AB_ERROR;
  if (!replay.fault)
    return judge_stability(trial, plain, &replay);
  ab_trial_show_run(trial, &replay, replay.target, replay.last_query);
  ab_trial_expected(trial, "S finds every target");
  return ab_trial_observed(trial, "S gets stuck");
}
