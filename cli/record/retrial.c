/* One tree is run as many times as the failure's standing asks for, and every other tree once. */
#include "cli/record/retrial.h"

#include "cli/fuzz/input.h"
#include "db/failures.h"
#include "harness/subjects/function.h"
#include "harness/trees/confine.h"
#include "harness/triage/diagnosis.h"
#include "lifecycle/aliases.h"
#include "lifecycle/observer.h"
#include "lifecycle/stored.h"

#include <unistd.h>

enum { DEFAULT_SECONDS = 30, TRIES_WHATEVER_THE_TIME = 16 };

/* After this many trees that settle nothing, the rest would only take time. */
enum { MOST_UNSETTLED = 3 };

typedef struct {
  const cli_retester *retester;
  const ab_rows *failures;
  int row;
  cli_retrial *out;
  ab_rows trees;
  int64_t shown_key;
  int wanted, streak; /* passes in a row */
  int unsettled;
  ab_allowance allowance;
  double deadline;
  ab_aliases aliases;
  ab_error left_out;  /* why a tree does not count: an ignored failure masks it */
  ab_session session; /* for the originals, which are many */
  ab_tally tally;
} sitting;

static const char *field(const sitting *s, const char *column) {
  return ab_rows_text(s->failures, s->row, column);
}

static void raise_result(sitting *s, cli_retrial_result result, const ab_error *reason) {
  s->unsettled++;
  if (result > s->out->result) {
    s->out->result = result;
    s->out->reason = *reason;
  }
}

static ab_status retest_bytes(ab_pool *scratch, sitting *s, int64_t key,
                              const cli_fuzz_input *input) {
  ab_recorder *recorder = s->retester->recorder;
  const char *signature = field(s, "signature");
  ab_replay_ending ending;
  ab_aliases aliases;
  ab_error reason;
  if (cli_fuzz_input_replay(scratch, input, &ending, &reason) != AB_OK) {
    raise_result(s, CLI_NOT_RUN, &reason);
    return AB_OK;
  }
  AB_TRY(ab_load_aliases(&recorder->pool, recorder, field(s, "subject"), NULL, field(s, "id"),
                         &aliases));
  ab_signature_resolve(&aliases, &ending.remains.signature);
  const bool passed = ending.result == AB_INPUT_PASSES;
  const bool same =
      !passed && (!signature[0] || ab_signature_refines(ending.remains.signature.text, signature));
  s->out->observer.identity.label = s->retester->label;
  s->out->tries++;
  s->streak += 2 * passed;
  ab_error_set(&reason, "the input now fails otherwise: %s", ending.summary.message);
  if (!passed)
    raise_result(s, same ? CLI_REPRODUCED : CLI_MASKED, &reason);
  return passed || same ? ab_record_observation(recorder->db, &s->out->observer,
                                                &(ab_observation){key, 2 * passed, same, NULL})
                        : AB_OK;
}

static void substitute(ab_pool *scratch, const cli_retester *retester, ab_witness *witness) {
  const ab_subject *stand_in = retester->stand_in;
  ab_subject *subject = &witness->subject;
  if (stand_in && ab_subject_is(subject, AB_SOLVER)) {
    subject->source = stand_in->source;
    subject->directory = stand_in->directory;
    /* A program speaks as the stored one did, unless it is said not to. */
    const ab_form *alike = ab_form_find(stand_in->form->flag, subject->form->format);
    subject->form = alike && !retester->c->options.subject.solver_format ? alike : stand_in->form;
    if (stand_in->compiler_flags || !ab_subject_is(stand_in, AB_COMPILED))
      subject->compiler_flags = stand_in->compiler_flags;
  }
  if (retester->directory)
    ab_witness_move(scratch, witness, retester->directory);
  if (retester->timeout > 0)
    subject->timeout = retester->timeout;
  subject->label = retester->label;
}

/* A failure that came of judging a solver in the wrong terms goes once the right ones are given. */
static ab_status restate(ab_pool *scratch, const ab_subject *terms, ab_witness *witness) {
  ab_scope *scope = &witness->subject.scope;
  const ab_scope *given = &terms->scope;
  scope->min_weight = given->min_weight ? given->min_weight : scope->min_weight;
  scope->max_weight = given->max_weight ? given->max_weight : scope->max_weight;
  scope->max_degree = given->max_degree ? given->max_degree : scope->max_degree;
  if (!ab_subject_is(&witness->subject, AB_SOLVER))
    return AB_OK;
  witness->subject.cost_only |= terms->cost_only;
  if (!given->has_model || scope->has_model)
    return AB_OK;
  const ab_tree seen = *ab_function_tree(&witness->subject, &witness->instance);
  scope->has_model = true;
  scope->model = given->model;
  return ab_confined_instance(scratch, &(ab_scope){0}, seen, scope->model, &witness->instance);
}

static ab_status load(ab_pool *scratch, sitting *s, const ab_stored_witness *stored,
                      ab_witness *witness, ab_error *reason) {
  ab_recorder *recorder = s->retester->recorder;
  ab_subject *subject = &witness->subject;
  AB_TRY(ab_witness_load(scratch, stored, witness, reason));
  substitute(scratch, s->retester, witness);
  AB_TRY(s->retester->terms ? restate(scratch, s->retester->terms, witness) : AB_OK);
  if (ab_subject_is(subject, AB_SOLVER) && subject->directory && access(subject->directory, F_OK))
    return AB_FAIL(reason, AB_IO_ERROR, "its folder %s is gone; --dir names the new one",
                   subject->directory);
  AB_TRY(ab_programs_ready(&recorder->programs, subject, !s->out->tries, reason));
  subject->running.allowance = &s->allowance;
  if (s->out->tries) {
    subject->running.aliases = s->aliases;
    return AB_OK;
  }
  AB_TRY(ab_load_aliases(&recorder->pool, recorder, subject->name, subject, field(s, "id"),
                         &subject->running.aliases));
  s->aliases = subject->running.aliases;
  return AB_OK;
}

static bool works_at_all(const sitting *s, const ab_subject *subject) {
  return s->streak || !ab_subject_is(subject, AB_SOLVER) ||
         ab_answers_path(*subject, 3, &cli_interrupted) ||
         ab_answers_path(*subject, 2, &cli_interrupted);
}

/* Keeps what the history does not yet show: another tree for this failure, or another failure. A
 * solver that has stopped answering altogether leaves the retest undecided instead. */
static ab_status record_news(sitting *s, int64_t key, const ab_witness *witness) {
  ab_recorder *recorder = s->retester->recorder;
  const ab_outcome *other = &s->tally.other;
  if (s->tally.failed && key != s->shown_key) {
    s->out->recorded = true;
    AB_TRY(ab_record_failure(recorder, &witness->instance, &witness->subject, &s->tally.outcome,
                             witness->check, AB_FOUND_ASIDE));
  }
  if (!s->tally.masked ||
      (other->verdicts[ab_check_find("valid")] == AB_SKIP && other->cost == AB_UNKNOWN &&
       !s->tally.passed && other->verdicts[witness->check] != AB_FAILED &&
       !works_at_all(s, &witness->subject)))
    return AB_OK;
  s->out->recorded = true;
  for (int check = 0; check < ab_check_count(); check++)
    if (other->verdicts[check] == AB_FAILED)
      AB_TRY(ab_record_failure(recorder, &witness->instance, &witness->subject, other, check,
                               AB_FOUND_ASIDE));
  return AB_OK;
}

static ab_status record_cases(sitting *s, int64_t key, const ab_witness *witness) {
  ab_recorder *recorder = s->retester->recorder;
  const ab_tally *tally = &s->tally;
  const ab_outcome *outcome = tally->failed || !tally->masked ? &tally->outcome : &tally->other;
  /* Stored trees take negative numbers, which no generated case has. */
  const ab_place place = {-2 - key, 0, "stored", "stored stored"};
  return outcome->verdict == AB_SKIP
             ? AB_OK
             : ab_record_case(recorder, place, &witness->instance, &witness->subject, outcome);
}

static bool is_masked_for_good(const sitting *s, const ab_subject *subject) {
  return !s->tally.passed && !s->tally.failed &&
         ab_fails_run(s->retester->recorder, subject, &s->tally.other);
}

static void weigh_tally(sitting *s, const ab_subject *subject, ab_error *reason) {
  const ab_tally *tally = &s->tally;
  int check = 0;
  while (tally->masked && tally->other.verdicts[check] != AB_FAILED)
    check++;
  s->out->tries += tally->passed + tally->failed + tally->masked;
  s->out->wavered = tally->failed && tally->passed;
  s->streak += tally->passed > 1 ? tally->passed : 0;
  if (tally->masked && !tally->passed)
    ab_error_set(reason, "a stored tree now fails '%s', as %s: %s", ab_check_at(check)->name,
                 ab_failure_id_in(subject, &tally->other, check).text,
                 tally->other.findings[check].observed);
  if (tally->failed)
    raise_result(s, CLI_REPRODUCED, reason);
  else if (is_masked_for_good(s, subject))
    raise_result(s, CLI_MASKED, reason);
  else if (tally->undecided)
    raise_result(s, CLI_NOT_RUN, reason);
  else if (!tally->passed)
    s->left_out = *reason;
}

static ab_status retest_tree(ab_pool *scratch, sitting *s, int tree) {
  const cli_retester *retester = s->retester;
  const ab_stored_witness stored = ab_witness_in_rows(&s->trees, tree, s->failures, s->row);
  const int64_t key = ab_rows_integer(&s->trees, tree, "key");
  const bool original = ab_rows_integer(&s->trees, tree, "original");
  cli_fuzz_input input;
  ab_witness witness;
  ab_error reason = {"its recipe cannot be read"};
  if (cli_fuzz_input_read(scratch, stored.recipe, &input))
    return retest_bytes(scratch, s, key, &input);
  if (!stored.tree[0] || load(scratch, s, &stored, &witness, &reason) != AB_OK) {
    raise_result(s, CLI_NOT_RUN, &reason);
    return AB_OK;
  }
  const ab_tally_goal goal = {s->wanted && !s->streak ? AB_MAX(s->wanted, 2) : 1,
                              retester->is_strict ? 2 : TRIES_WHATEVER_THE_TIME, s->deadline};
  if (original && goal.passes == 1 && ab_subject_is(&witness.subject, AB_LONG_LIVED))
    witness.subject.running.session = &s->session;
  const ab_judge_options options = {3 * AB_WORK_SECOND,
                                    .thorough = !original || ab_witness_needs_thorough(&witness),
                                    .isolated = true, .interrupt = &cli_interrupted};
  ab_tally_one_program(retester->recorder, &witness, &options, goal, &s->tally, &reason);
  /* A random failure may strike twice in a row. */
  if (is_masked_for_good(s, &witness.subject) &&
      s->tally.other.verdicts[ab_check_find("hang")] != AB_FAILED)
    ab_tally_one_program(retester->recorder, &witness, &options, goal, &s->tally, &reason);
  s->out->observer.identity = witness.subject.running.identity;
  weigh_tally(s, &witness.subject, &reason);
  if (!retester->stand_in)
    AB_TRY(retester->as_cases ? record_cases(s, key, &witness) : record_news(s, key, &witness));
  AB_TRY(s->tally.failed || s->tally.masked ? ab_recorder_save(retester->recorder) : AB_OK);
  return ab_record_tally(retester->recorder, &s->out->observer, key, &witness.subject, &s->tally);
}

static ab_status explain_shortfall(sitting *s, bool is_flaky) {
  bool same_program = false;
  ab_error reason;
  AB_TRY(ab_has_wavered(s->retester->recorder->db, &s->out->observer, &same_program));
  if (s->wanted && !s->streak && s->left_out.message[0]) {
    raise_result(s, CLI_MASKED, &s->left_out);
  } else if (is_flaky && same_program) {
    ab_error_set(&reason,
                 "%d tries passed, but this same program has failed now and then; if it has "
                 "changed unseen, give it a new --label",
                 s->streak);
    raise_result(s, CLI_TOO_FEW_PASSES, &reason);
  } else if (s->streak < s->wanted) {
    ab_error_set(&reason,
                 "time ran out after %d of the %d passes that rule out luck; another retest adds "
                 "to them, and --time-limit gives it longer",
                 s->streak, s->wanted);
    raise_result(s, CLI_TOO_FEW_PASSES, &reason);
  }
  return AB_OK;
}

static ab_status retest_trees(ab_pool *pool, sitting *s) {
  ab_db *db = s->retester->recorder->db;
  ab_failure_standing standing;
  AB_TRY(ab_query_standing(pool, db, field(s, "id"), &standing));
  const bool is_flaky = !strcmp(standing.status, "flaky");
  s->wanted = s->retester->stand_in ? standing.passes : standing.passes_left;
  AB_TRY(ab_query_witnesses(
      pool, db, field(s, "id"),
      is_flaky && standing.measured_key ? standing.measured_key : s->shown_key, &s->trees));
  s->out->trees = s->trees.count;
  for (int i = 0;
       i < s->trees.count && s->out->result < CLI_REPRODUCED && s->unsettled < MOST_UNSETTLED;
       i++) {
    ab_pool scratch = {0};
    if (cli_interrupted ||
        (i && s->retester->is_strict && ab_allowance_used(&s->allowance) > s->deadline)) {
      raise_result(s, CLI_NOT_RUN,
                   cli_interrupted ? &(ab_error){"interrupted"}
                                   : &(ab_error){"time ran out before every tree was run"});
      break;
    }
    AB_TRY(ab_pool_finish(&scratch, retest_tree(&scratch, s, i)));
  }
  return s->out->result == CLI_ALL_PASSED ? explain_shortfall(s, is_flaky) : AB_OK;
}

ab_status cli_run_retrial(ab_pool *pool, const cli_retester *retester, const ab_rows *failures,
                          int row, cli_retrial *retrial) {
  sitting *s = AB_NEW(pool, sitting, 1);
  if (!s)
    return AB_NO_MEMORY;
  *s = (sitting){retester,
                 failures,
                 row,
                 retrial,
                 .allowance = ab_allowance_start(retester->seconds > 0),
                 .deadline = retester->seconds > 0 ? retester->seconds : DEFAULT_SECONDS};
  s->shown_key = ab_witness_key(field(s, "model"), field(s, "tree"), field(s, "recipe"));
  *retrial = (cli_retrial){
      .observer = {field(s, "id"), retester->recorder->batch.run,
                   .stand_in = retester->stand_in ? retester->stand_in->source : NULL}};
  const ab_status status = retest_trees(pool, s);
  ab_session_close(&s->session);
  return status;
}
