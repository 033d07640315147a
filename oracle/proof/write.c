#include "oracle/proof/proof.h"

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

static ab_status write_format_2(const ab_instance *instance, const ab_proof *proof, ab_text *out) {
  const bool profiles = proof->rule == AB_BY_PROFILES;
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

static ab_status write_format_3(const ab_instance *instance, const ab_proof *proof, ab_text *out) {
  ab_text_printf(out, "arbisect-proof 3\nmodel %s\nhub\n", ab_model_name(instance->model));
  for (int i = 0; i < proof->numbers.count; i++)
    write_vertex(i + 1, instance->name[proof->numbers.at[i]], out);
  for (int i = 0; i < proof->prices.count; i++)
    ab_text_printf(out, "price %lld above %s\n", (long long)proof->prices.at[i].amount,
                   ab_instance_cost(instance, proof->prices.at[i].height).text);
  ab_text_printf(out, "proves %s\n", ab_instance_cost(instance, proof->bound).text);
  return ab_text_status(out);
}

ab_status ab_proof_write(const ab_instance *instance, const ab_proof *proof, ab_text *out) {
  if (proof->rule == AB_BY_HUB)
    return write_format_3(instance, proof, out);
  if (proof->rule != AB_BY_LEMMAS)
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
    const ab_lemma *lemma = &proof->lemmas.at[i];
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
