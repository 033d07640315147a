#include "formats/strategy_file.h"

ab_numeral ab_cost_json(const ab_instance *instance, ab_cost cost) {
  return cost == AB_UNKNOWN ? (ab_numeral){"null"} : ab_instance_cost(instance, cost);
}

ab_status ab_answer_json(const ab_instance *instance, const char *algorithm,
                         const ab_strategy *strategy, bool stopped, const char *more_members,
                         ab_text *out) {
  const bool optimal = strategy->cost == strategy->lower_bound;
  ab_numeral ratio = {"null"};
  if (optimal || (strategy->cost != AB_UNKNOWN && strategy->lower_bound))
    ratio = ab_format_ratio(optimal ? (ab_ratio){1, 1}
                                    : (ab_ratio){strategy->cost, strategy->lower_bound});
  ab_text_printf(
      out,
      "{\"n\": %d, \"model\": \"%s\", \"algorithm\": \"%s\", \"cost\": %s, \"lower_bound\": %s, "
      "\"certified_ratio\": %s, \"optimal\": %s, \"stopped\": %s",
      instance->user.n, ab_model_name(instance->model), algorithm,
      ab_cost_json(instance, strategy->cost).text,
      ab_cost_json(instance, strategy->lower_bound).text, ratio.text, optimal ? "true" : "false",
      stopped ? "true" : "false");
  ab_wide total = 0;
  AB_TRY(strategy->search_tree ? ab_instance_total(instance, strategy->search_tree, NULL, &total)
                               : AB_OK);
  ab_text_printf(out, strategy->search_tree ? ", \"mean_cost\": %.15g" : ", \"mean_cost\": null",
                 ab_instance_mean(instance, total));
  ab_text_add(out, more_members);
  AB_TRY(ab_write_strategy_members(instance, strategy, out));
  ab_text_add(out, "}\n");
  return ab_text_status(out);
}
