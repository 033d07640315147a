#include "cli/input.h"
#include "core/file.h"

#include <stdio.h>

ab_status cli_proof(cli *c) {
  const char *label = ab_file_label(c->arguments[1]);
  ab_instance instance;
  ab_text text = {.pool = &c->pool};
  av_proof proof;
  ab_cost bound = 0;
  AB_TRY(cli_read_tree(c, c->arguments[0], &instance, NULL));
  AB_TRY(ab_file_read(c->arguments[1], &text, &c->error));
  ab_status status = ab_proof_read(&c->pool, &instance, label, ab_text_string(&text), text.length,
                                   &proof, &c->error);
  if (status == AB_OK)
    status = ab_proof_check(&instance.tree, &proof, label, &bound, &c->error);
  if (status == AB_BAD_INPUT) {
    fprintf(stderr, "arbisect: proof rejected: %s\n", c->error.message);
    cli_raise_exit(c, EXIT_FAILED);
    return AB_OK;
  }
  AB_TRY(status);
  static const char *const rules[] = {"lemmas", "profiles", "spine", "hub"};
  const char *model = ab_model_name(instance.model);
  const ab_numeral cost = ab_instance_cost(&instance, bound);
  if (c->options.json)
    printf("{\"lower_bound\": %s, \"model\": \"%s\", \"lemmas\": %d, \"rule\": \"%s\"}\n",
           cost.text, model, proof.lemmas.count, rules[proof.rule]);
  else
    printf("Proved: every strategy costs at least %s in the %s model (%s checked: %d).\n",
           cost.text, model, proof.rule ? "vertices" : "lemmas",
           proof.rule ? proof.numbers.count : proof.lemmas.count);
  return AB_OK;
}
