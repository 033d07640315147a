/* A strategy file, JSON or PACE, is refused or judged. Whatever it holds, the judges must agree. */
#include "formats/source.h"
#include "fuzz/targets.h"
#include "harness/judge/judge.h"

static const char tree[] = "node parent weight\n1 - 2\n2 1 2\n3 2 2\n4 2 2\n5 1 2\n6 5 2\n";

void ab_fuzz_strategy(const ab_fuzz_run *run) {
  const ab_subject subject = {.form = ab_form_find("strategy", NULL),
                              .claim.kind = AB_CLAIM_EXACT,
                              .source = "input",
                              .strategy_text =
                                  ab_pool_string(run->pool, (const char *)run->data, run->size)};
  for (int model = 0; model < AB_MODEL_COUNT; model++) {
    ab_instance instance;
    ab_outcome outcome;
    ab_error error;
    ab_fuzz_require(ab_read_native(run->pool, tree, (ab_model)model, &instance, &error));
    const ab_status status =
        ab_judge_afresh(&instance, &subject, &(ab_judge_options){0}, &outcome, &error);
    if (status == AB_BAD_INPUT)
      continue;
    ab_fuzz_require(status);
    for (int i = 0; i < ab_check_count(); i++)
      if (outcome.verdicts[i] == AB_FAILED && ab_check_at(i)->blames_harness)
        ab_fuzz_abort("%s: %s", ab_check_at(i)->name, outcome.findings[i].observed);
  }
}
