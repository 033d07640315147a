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

ab_status ab_proof_write(const ab_instance *instance, const ab_proof *proof, ab_text *out) {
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
    ab_text_printf(out, "vertex %d ", listed);
    write_name(instance->name[v], out);
    ab_text_char(out, '\n');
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
