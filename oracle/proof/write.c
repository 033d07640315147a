#include "oracle/proof/proof.h"

#include <string.h>

static void write_name(const char *name, ab_text *out) {
  for (; *name; name++)
    if (*name == '\\' || *name == '\n' || *name == '\r')
      ab_text_printf(out, "\\%c", *name == '\n' ? 'n' : *name == '\r' ? 'r' : '\\');
    else
      ab_text_char(out, *name);
}

static void write_number(int number, ab_text *out) {
  ab_text_char(out, ' ');
  ab_text_add(out, ab_format_units(number, 0).text);
}

static void write_vertex(int number, const char *name, ab_text *out) {
  ab_text_add(out, "vertex");
  write_number(number, out);
  ab_text_char(out, ' ');
  write_name(name, out);
  ab_text_char(out, '\n');
}

static ab_status write_format_2(const ab_instance *instance, const av_proof *proof, ab_text *out) {
  const bool profiles = proof->rule == AV_BY_PROFILES;
  ab_text_printf(out, "arbisect-proof 2\nmodel %s\n%s unit %s horizon %d",
                 ab_model_name(instance->model), profiles ? "profiles" : "spine",
                 ab_instance_cost(instance, proof->unit).text, proof->horizon);
  if (profiles)
    ab_text_printf(out, " width %d", proof->width);
  ab_text_char(out, '\n');
  for (int i = 0; i < proof->numbers.count; i++) {
    const char *groups = profiles ? proof->groups.at + proof->first_group.at[i] : "";
    write_vertex(i + 1, instance->name[proof->numbers.at[i]], out);
    if (*groups)
      ab_text_printf(out, "groups %s\n", groups);
  }
  ab_text_printf(out, "proves %s\n", ab_instance_cost(instance, proof->bound).text);
  return ab_text_status(out);
}

static ab_status write_format_3(const ab_instance *instance, const av_proof *proof, ab_text *out) {
  ab_text_printf(out, "arbisect-proof 3\nmodel %s\nhub\n", ab_model_name(instance->model));
  for (int i = 0; i < proof->numbers.count; i++)
    write_vertex(i + 1, instance->name[proof->numbers.at[i]], out);
  for (int i = 0; i < proof->prices.count; i++)
    ab_text_printf(out, "price %lld above %s\n", (long long)proof->prices.at[i].amount,
                   ab_instance_cost(instance, proof->prices.at[i].height).text);
  ab_text_printf(out, "proves %s\n", ab_instance_cost(instance, proof->bound).text);
  return ab_text_status(out);
}

ab_status ab_proof_write(const ab_instance *instance, const av_proof *proof, ab_text *out) {
  if (proof->rule == AV_BY_HUB)
    return write_format_3(instance, proof, out);
  if (proof->rule != AV_BY_LEMMAS)
    return write_format_2(instance, proof, out);
  ab_pool scratch = {0};
  int *number = AB_NEW(&scratch, int, instance->tree.n);
  if (!number)
    return AB_NO_MEMORY;
  ab_text_printf(out, "arbisect-proof 1\nmodel %s\n", ab_model_name(instance->model));
  for (int i = 0; i < proof->lemmas.count; i++)
    for (int j = 0; j < proof->lemmas.at[i].end_count; j++)
      number[proof->numbers.at[proof->lemmas.at[i].first_end + j]] = 1;
  for (int v = 0, listed = 0; v < instance->tree.n; v++) {
    if (!number[v])
      continue;
    number[v] = ++listed;
    write_vertex(listed, instance->name[v], out);
  }
  ab_cost bound = 0;
  for (int i = 0; i < proof->lemmas.count; i++) {
    const av_lemma *lemma = &proof->lemmas.at[i];
    bound = lemma->bound;
    ab_text_printf(out, "lemma %d needs %s on", i + 1, ab_instance_cost(instance, bound).text);
    for (int j = 0; j < lemma->end_count; j++)
      write_number(number[proof->numbers.at[lemma->first_end + j]], out);
    if (lemma->premise_count)
      ab_text_add(out, " by");
    for (int j = 0; j < lemma->premise_count; j++)
      write_number(proof->numbers.at[lemma->first_premise + j] + 1, out);
    ab_text_char(out, '\n');
  }
  ab_text_printf(out, "proves %s\n", ab_instance_cost(instance, bound).text);
  return ab_pool_finish(&scratch, ab_text_status(out));
}

static void write_tree(const ab_instance *instance, ab_text *out) {
  for (int v = 0; v < instance->user.n; v++) {
    ab_text_printf(out, "vertex %d parent %d weight %s name ", v + 1, instance->user.parent[v] + 1,
                   ab_instance_cost(instance, instance->user.weight[v]).text);
    write_name(instance->name[ab_instance_vertex(instance, v)], out);
    ab_text_char(out, '\n');
  }
}

/* A vertex that nothing follows is found by elimination, and is not asked about. */
static ab_status write_steps(ab_pool *scratch, const ab_instance *numbered, const int *search_tree,
                             ab_text *out) {
  const int n = numbered->tree.n;
  int *order = AB_NEW(scratch, int, n);
  bool *is_followed = AB_NEW(scratch, bool, n);
  if (!order || !is_followed)
    return AB_NO_MEMORY;
  AB_TRY(ab_search_tree_to_order(n, search_tree, order));
  for (int i = 1; i < n; i++)
    is_followed[search_tree[order[i]]] = true;
  for (int i = 0; i < n; i++)
    if (is_followed[order[i]])
      ab_text_printf(out, "ask %s%s%s\n", numbered->name[order[i]], i ? " after " : "",
                     i ? numbered->name[search_tree[order[i]]] : "");
  return AB_OK;
}

static ab_status write_certificate(ab_pool *scratch, const ab_instance *instance,
                                   const ab_strategy *strategy, const av_proof *proof,
                                   ab_text *out) {
  const char **numbers = AB_NEW(scratch, const char *, instance->user.n);
  ab_instance numbered;
  for (int v = 0; numbers && v < instance->user.n; v++) {
    const ab_numeral number = ab_format_units(v + 1, 0);
    numbers[v] = ab_pool_string(scratch, number.text, strlen(number.text));
  }
  AB_TRY(scratch->failed ? AB_NO_MEMORY
                         : ab_instance_create(scratch, &instance->user, numbers, instance->model,
                                              instance->scale, &numbered));
  ab_text_printf(out, "arbisect-certificate 1\nmodel %s decimals %d\n\n# The tree.%s\n",
                 ab_model_name(instance->model), instance->scale,
                 instance->model == AB_MODEL_EDGE ? " A weight is that of the edge to the parent."
                                                  : "");
  if (instance->rounded_weights)
    ab_text_printf(out, "# Weights with too many digits were rounded: %d of them.\n",
                   instance->rounded_weights);
  write_tree(instance, out);
  ab_text_add(out, "\n# A strategy, and then a proof of what any strategy must cost.\n");
  AB_TRY(write_steps(scratch, &numbered, strategy->search_tree, out));
  ab_text_printf(out, "costs %s\n", ab_instance_cost(instance, strategy->cost).text);
  return ab_proof_write(&numbered, proof, out);
}

ab_status ab_certificate_write(const ab_instance *instance, const ab_strategy *strategy,
                               const av_proof *proof, ab_text *out) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, write_certificate(&scratch, instance, strategy, proof, out));
}
