#include "cli/fuzz/import.h"

#include "cli/fuzz/input.h"
#include "core/file.h"
#include "fuzz/codec.h"
#include "harness/suite/large_trees.h"
#include "harness/suite/variation.h"
#include "lifecycle/aliases.h"
#include "oracle/reference.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* Trees are cheap to judge again, but a slow or hanging solver is not. */
enum { IMPORT_SECONDS = 20 };

static ab_status judge_subject(ab_pool *scratch, cli_importer *importer, const ab_fuzz_case *made,
                               const ab_subject *subject, const ab_truth *truth, int position,
                               bool *failed) {
  ab_judged_case judged;
  AB_TRY(ab_judge_case(scratch, &made->instance, subject, truth, &made->options, &judged,
                       &importer->c->error));
  if (cli_interrupted)
    return AB_OK;
  const ab_outcome *outcome = ab_case_outcome(&judged);
  *failed |= outcome->verdict == AB_FAILED && position == 0;
  importer->fails_run |= ab_fails_run(importer->recorder, subject, outcome);
  importer->met_state |= outcome->verdicts[ab_check_find("state")] == AB_FAILED;
  return ab_record_judged(importer->recorder,
                          (ab_place){.number = importer->cases,
                                     .position = position,
                                     .part = "fuzz",
                                     .family = "fuzzed fuzzed",
                                     .is_witness = false},
                          &made->instance, subject, &judged);
}

/* A rival gets only what it would be fuzzed with itself. */
static bool takes_part(const ab_fuzz_case *made, ab_subject *rival) {
  ab_random random = {0};
  ab_subject_limit_sizes(rival);
  return strcmp(rival->name, made->subject.name) &&
         (!rival->most_subtrees ||
          ab_reference_effort(&made->instance.user) <= rival->most_subtrees) &&
         ab_vary_subject(&made->instance, made->options.oracle_work, &random, rival);
}

static ab_status judge_bytes(ab_pool *scratch, cli_importer *importer, const ab_text *bytes,
                             bool *failed) {
  ab_fuzz_case made;
  ab_truth truth;
  AB_TRY(ab_fuzz_make_case(scratch, importer->subjects, (const uint8_t *)bytes->bytes,
                           bytes->length, &made));
  if (!made.applies)
    return AB_OK;
  made.options.isolated = made.options.confirms = true;
  made.options.interrupt = &cli_interrupted;
  importer->cases++;
  AB_TRY(ab_judge_truth(&made.instance, &made.options, &truth, &importer->c->error));
  AB_TRY(judge_subject(scratch, importer, &made, &made.subject, &truth, 0, failed));
  for (int i = 0; importer->rivals && i < importer->rivals->count; i++) {
    ab_subject rival = importer->rivals->at[i];
    if (takes_part(&made, &rival))
      AB_TRY(judge_subject(scratch, importer, &made, &rival, &truth, i + 1, failed));
  }
  return AB_OK;
}

static ab_status judge_file(cli_importer *importer, const char *path, bool *failed) {
  ab_pool scratch = {0};
  ab_text bytes = {.pool = &scratch};
  *failed = false;
  ab_status status = ab_file_read(path, &bytes, &importer->c->error);
  if (status == AB_OK && importer->subjects)
    status = judge_bytes(&scratch, importer, &bytes, failed);
  return ab_pool_finish(&scratch, status);
}

static ab_status record_bytes(cli_importer *importer, const char *path,
                              const ab_replay_ending *ending) {
  const bool hangs = ending->result == AB_INPUT_HANGS;
  ab_signature signature = hangs ? (ab_signature){""} : ending->crash_report.signature;
  const ab_replayer *replayer = &importer->campaign->replayer;
  ab_pool *pool = &importer->c->pool;
  cli_fuzz_input input = {replayer->target, replayer->subject, {.pool = pool}};
  ab_text recipe = {.pool = pool};
  char subject[64];
  AB_TRY(ab_file_read(path, &input.bytes, &importer->c->error));
  cli_fuzz_input_write(&input, &recipe);
  AB_TRY(ab_text_status(&recipe));
  ab_format_line(subject, sizeof subject, "fuzz --target %s", replayer->target);
  ab_aliases aliases;
  AB_TRY(ab_load_aliases(&importer->recorder->pool, importer->recorder, subject, NULL, NULL,
                         &aliases));
  ab_signature_resolve(&aliases, &signature);
  const ab_failure_row row = {.subject = subject,
                              .check = hangs ? "hang" : "crash",
                              .signature = signature.text,
                              .recipe = recipe.bytes,
                              .expected = "the fuzz target returns",
                              .observed = ending->summary.message,
                              .errors = ending->crash_report.errors,
                              .target = NULL,
                              .queries = "[]",
                              .kind = AB_FOUND_ASIDE,
                              .identity.label = importer->c->options.subject.label};
  importer->fails_run |= !ab_is_listed(
      &importer->recorder->ignored, ab_failure_id_of(row.subject, row.check, row.signature).text);
  return ab_batch_add_failure(&importer->recorder->batch, NULL, &row);
}

static bool is_newly_found(const char *path) {
  return strstr(path, "/crashes/id:") || strstr(path, "/hangs/id:");
}

static ab_status import_finding(cli_importer *importer, const char *path) {
  const ab_campaign *campaign = importer->campaign;
  ab_replay_ending ending;
  int passed = 0;
  bool failed = false;
  AB_TRY(judge_file(importer, path, &failed));
  if (failed || cli_interrupted)
    return AB_OK;
  if (importer->c->options.split_floats && !strstr(path, "/hangs/id:")) {
    ab_note_doubt(
        importer->recorder,
        "%s fails only where floats are split, which gets NaN wrong; fuzz without --split-floats",
        path);
    return AB_OK;
  }
  /* Seeds belong to the user, so only the campaign's own files are shortened. */
  if (!importer->minimised && !importer->met_state && strstr(path, "/crashes/id:")) {
    importer->minimised = true;
    ab_campaign_minimise(campaign, path);
  }
  AB_TRY(ab_replay_inputs(&campaign->replayer, &path, 1, &passed, &ending, &importer->c->error));
  if (ending.result != AB_INPUT_PASSES)
    return record_bytes(importer, path, &ending);
  if (importer->met_state)
    return AB_OK;
  /* A crash that does not repeat is still a finding. A slow run that does not is a busy machine. */
  ab_error_set(&ending.summary, "a crash under afl-fuzz that did not repeat alone");
  if (strstr(path, "/crashes/id:"))
    return record_bytes(importer, path, &ending);
  if (is_newly_found(path))
    fprintf(stderr, "arbisect: note: %s timed out under afl-fuzz but not alone\n", path);
  return AB_OK;
}

ab_status cli_import_findings(cli_importer *importer, const ab_paths *paths) {
  ab_keyed *by_size = AB_NEW(&importer->c->pool, ab_keyed, paths->count);
  if (!by_size)
    return AB_NO_MEMORY;
  for (int i = 0; i < paths->count; i++) {
    struct stat about;
    by_size[i] = (ab_keyed){stat(paths->at[i], &about) ? 0 : about.st_size, i};
  }
  ab_sort_keyed(by_size, paths->count);
  const double end = ab_now() + IMPORT_SECONDS;
  importer->imported.keys.pool = &importer->c->pool;
  for (int i = 0; i < paths->count && !cli_interrupted; i++) {
    const char *path = paths->at[by_size[i].item];
    if (ab_intern_find(&importer->imported, path, strlen(path)) >= 0)
      continue;
    if (ab_now() > end) {
      ab_note_doubt(importer->recorder, "%d larger findings were left unexamined in %s",
                    paths->count - i, importer->campaign->folder);
      break;
    }
    if (ab_intern_add(&importer->imported, path, strlen(path)) < 0)
      return AB_NO_MEMORY;
    AB_TRY(import_finding(importer, path));
  }
  return ab_recorder_save(importer->recorder);
}

ab_status cli_import_queue(cli_importer *importer, double time) {
  ab_paths queue = {0};
  const double end = ab_now() + (importer->subjects->at[0].algorithm ? 3 * IMPORT_SECONDS : 3);
  AB_TRY(ab_list_files(&importer->c->pool, importer->campaign->folder, "out/*/queue/id:*", &queue));
  for (int i = queue.count - 1; i >= 0 && ab_now() < end && !cli_interrupted; i--) {
    struct stat about;
    bool failed = false;
    if (!strstr(queue.at[i], ",sync:") && !stat(queue.at[i], &about) &&
        (double)about.st_mtime + 1 >= time)
      AB_TRY(judge_file(importer, queue.at[i], &failed));
  }
  return ab_recorder_save(importer->recorder);
}

static ab_status judge_given_tree(ab_pool *scratch, cli_importer *importer,
                                  const ab_instance *instance) {
  const ab_fuzz_case made = {*instance,
                             .options = {AB_WORK_SECOND, .thorough = true, .isolated = true,
                                         .interrupt = &cli_interrupted, .confirms = true}};
  ab_truth truth;
  bool failed = false;
  importer->cases++;
  AB_TRY(ab_judge_truth(instance, &made.options, &truth, &importer->c->error));
  for (int i = 0; i < importer->subjects->count; i++) {
    const ab_subject subject =
        ab_subject_for_given_trees(&importer->subjects->at[i], AB_WORK_SECOND);
    if (!ab_subject_objection(&subject, instance))
      AB_TRY(judge_subject(scratch, importer, &made, &subject, &truth, i, &failed));
  }
  return AB_OK;
}

ab_status cli_import_corpus(cli_importer *importer, const ab_instances *corpus) {
  for (int i = 0; i < corpus->count && !cli_interrupted; i++) {
    ab_pool scratch = {0};
    AB_TRY(ab_pool_finish(&scratch, judge_given_tree(&scratch, importer, &corpus->at[i])));
  }
  return ab_recorder_save(importer->recorder);
}

static ab_status judge_deep_tree(ab_pool *scratch, cli_importer *importer, int step, bool *passed) {
  const ab_judge_options options = {AB_WORK_SECOND, .isolated = true, .interrupt = &cli_interrupted,
                                    .confirms = true};
  ab_subject subject = importer->subjects->at[0];
  const ab_scope scope = ab_subject_generated_scope(&subject);
  ab_instance instance;
  ab_outcome outcome;
  if (!ab_admit_large_tree(&subject, &importer->subjects->at[0].running.gauge, &scope, step,
                           &cli_interrupted))
    return AB_OK;
  AB_TRY(ab_deep_tree(scratch, &scope, step, &instance));
  AB_TRY(ab_judge_afresh(&instance, &subject, &options, &outcome, &importer->c->error));
  *passed = outcome.verdict != AB_FAILED;
  return outcome.verdict == AB_PASS || outcome.verdict == AB_FAILED
             ? ab_record_case(importer->recorder,
                              (ab_place){.number = ++importer->cases,
                                         .position = 0,
                                         .part = "deep",
                                         .family = ab_deep_family(&scope, step),
                                         .is_witness = false},
                              &instance, &subject, &outcome)
             : AB_OK;
}

ab_status cli_import_deep_trees(cli_importer *importer) {
  bool passed = true;
  const ab_scope scope = ab_subject_generated_scope(importer->subjects->at);
  for (int step = 0; step < ab_large_tree_steps(&scope) && passed && !cli_interrupted; step++) {
    ab_pool scratch = {0};
    AB_TRY(ab_pool_finish(&scratch, judge_deep_tree(&scratch, importer, step, &passed)));
  }
  return ab_recorder_save(importer->recorder);
}

static ab_status measure_input(ab_pool *scratch, const cli_importer *importer, const char *path,
                               int *least, int *most) {
  ab_text bytes = {.pool = scratch};
  ab_fuzz_case made;
  AB_TRY(ab_file_read(path, &bytes, &importer->c->error));
  AB_TRY(ab_fuzz_make_case(scratch, importer->subjects, (const uint8_t *)bytes.bytes, bytes.length,
                           &made));
  const int n = ab_subject_size(&made.subject, &made.instance);
  *least = made.applies && (!*least || n < *least) ? n : *least;
  *most = made.applies ? AB_MAX(*most, n) : *most;
  return AB_OK;
}

ab_status cli_queue_sizes(const cli_importer *importer, int *least, int *most) {
  ab_paths queue = {0};
  *least = *most = 0;
  AB_TRY(ab_list_files(&importer->c->pool, importer->campaign->folder, "out/*/queue/id:*", &queue));
  for (int i = 0; i < queue.count; i++) {
    ab_pool scratch = {0};
    AB_TRY(ab_pool_finish(&scratch, measure_input(&scratch, importer, queue.at[i], least, most)));
  }
  return AB_OK;
}
