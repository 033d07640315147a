/* Reads the text of a proof. Anything unexpected is a rejection. */
#include "oracle/proof/proof.h"

#include "core/names.h"

#include <string.h>

typedef struct {
  const char *at, *end; /* what is left of the line */
  const char *next_line, *text_end;
  int line;
  const ab_instance *instance;
  ab_pool *pool, *scratch;
  ab_proof *proof;
  ab_intern names;
  ab_ints vertices; /* by their numbers in the file */
} reader;

/* A last line without its line feed counts as cut short. */
static bool next_line(reader *in) {
  const char *feed = memchr(in->next_line, '\n', (size_t)(in->text_end - in->next_line));
  in->line++;
  in->at = in->end = in->next_line;
  if (!feed)
    return false;
  in->end = feed - (feed > in->at && feed[-1] == '\r');
  in->next_line = feed + 1;
  return true;
}

static size_t word_length(const reader *in) {
  const char *space = memchr(in->at, ' ', (size_t)(in->end - in->at));
  return (size_t)((space ? space : in->end) - in->at);
}

static void skip_word(reader *in) {
  in->at += word_length(in);
  in->at += in->at < in->end;
}

static bool take_word(reader *in, const char *word) {
  if (word_length(in) != strlen(word) || memcmp(in->at, word, strlen(word)))
    return false;
  skip_word(in);
  return true;
}

static bool take_number(reader *in, int scale, int64_t low, int64_t high, int64_t *number) {
  ab_decimal value;
  bool rounded = false;
  if (!ab_decimal_parse(in->at, word_length(in), '.', &value) || value.negative)
    return false;
  *number = ab_decimal_units(value, scale, &rounded);
  skip_word(in);
  return !rounded && *number >= low && *number <= high;
}

static const char *read_vertex(reader *in) {
  int64_t number = 0;
  if (!take_number(in, 0, in->vertices.count + 1, in->vertices.count + 1, &number))
    return "vertices must be numbered 1, 2, 3, ...";
  ab_text name = {.pool = in->scratch};
  for (; in->at < in->end; in->at++) {
    char c = *in->at;
    if (c == '\\' && ++in->at == in->end)
      return "a name ends in the middle of an escape";
    if (c == '\\')
      c = (char)(*in->at == 'n' ? '\n' : *in->at == 'r' ? '\r' : *in->at);
    ab_text_char(&name, c);
  }
  const int vertex = ab_instance_find(in->instance, &in->names, ab_text_string(&name), name.length);
  ab_pool_free(in->scratch, name.bytes);
  return vertex >= 0 && AB_PUSH(in->scratch, in->vertices, vertex)
             ? NULL
             : "the tree has no vertex of this name";
}

static const char *read_lemma(reader *in) {
  ab_proof *proof = in->proof;
  const int own = proof->lemmas.count + 1;
  ab_lemma lemma = {.first_end = proof->numbers.count, .line = in->line};
  int64_t number = 0;
  if (!take_number(in, 0, own, own, &number))
    return "lemmas must be numbered 1, 2, 3, ...";
  if (!take_word(in, "needs") ||
      !take_number(in, in->instance->scale, 0, AB_COST_LIMIT - 1, &lemma.bound))
    return "expected 'needs' and a cost in the tree's unit";
  if (!take_word(in, "on"))
    return "expected 'on'";
  for (; in->at < in->end && !take_word(in, "by"); lemma.end_count++)
    if (!take_number(in, 0, 1, in->vertices.count, &number) ||
        !AB_PUSH(in->pool, proof->numbers, in->vertices.at[number - 1]))
      return "expected the number of a listed vertex";
  lemma.first_premise = proof->numbers.count;
  for (; in->at < in->end; lemma.premise_count++)
    if (!take_number(in, 0, 1, own - 1, &number) ||
        !AB_PUSH(in->pool, proof->numbers, (int)number - 1))
      return "expected the number of an earlier lemma";
  return AB_PUSH(in->pool, proof->lemmas, lemma) ? NULL : "out of memory";
}

static bool take_setting(reader *in, const char *name, int low, int high, int *setting) {
  int64_t number = 0;
  const bool taken = take_word(in, name) && take_number(in, 0, low, high, &number);
  *setting = (int)number;
  return taken;
}

static const char *read_rule(reader *in) {
  ab_proof *proof = in->proof;
  const bool profiles = next_line(in) && take_word(in, "profiles");
  if (!profiles && !take_word(in, "spine"))
    return "expected 'profiles' or 'spine'";
  proof->rule = profiles ? AB_BY_PROFILES : AB_BY_SPINE;
  if (!take_word(in, "unit") ||
      !take_number(in, in->instance->scale, 1, AB_COST_LIMIT - 1, &proof->unit))
    return "expected 'unit' and a positive cost in the tree's unit";
  if (!take_setting(in, "horizon", 0, profiles ? AB_PROFILE_SLOTS : AB_SPINE_SLOTS,
                    &proof->horizon))
    return "expected 'horizon' and a number within the rule's limit";
  if (profiles && !take_setting(in, "width", 1, AB_WIDEST_FRONT, &proof->width))
    return "expected 'width' and a number from 1 to 94";
  return in->at == in->end && AB_PUSH(in->pool, proof->groups, '\0')
             ? NULL
             : "expected the end of the line";
}

/* From format 2 on, the list of vertices is itself a part of the proof. */
static const char *read_listed_vertex(reader *in) {
  const char *fault = read_vertex(in);
  if (fault)
    return fault;
  return AB_PUSH(in->pool, in->proof->numbers, in->vertices.at[in->vertices.count - 1]) &&
                 AB_PUSH(in->pool, in->proof->first_group, 0)
             ? NULL
             : "out of memory";
}

static const char *read_groups(reader *in) {
  ab_proof *proof = in->proof;
  const int last = proof->first_group.count - 1;
  if (proof->rule != AB_BY_PROFILES || last < 0 || proof->first_group.at[last] || in->at == in->end)
    return "groups come once, after their vertex, in a proof by profiles";
  proof->first_group.at[last] = proof->groups.count;
  for (; in->at < in->end; in->at++)
    if (*in->at < AB_FIRST_GROUP || *in->at - AB_FIRST_GROUP >= proof->width ||
        !AB_PUSH(in->pool, proof->groups, *in->at))
      return "a group is beyond the width";
  return AB_PUSH(in->pool, proof->groups, '\0') ? NULL : "out of memory";
}

static const char *read_hub(reader *in) {
  in->proof->rule = AB_BY_HUB;
  return next_line(in) && take_word(in, "hub") && in->at == in->end ? NULL : "expected 'hub'";
}

static const char *read_price(reader *in) {
  ab_price price;
  if (!take_number(in, 0, 1, AB_HIGHEST_PRICE, &price.amount) || !take_word(in, "above") ||
      !take_number(in, in->instance->scale, 0, AB_COST_LIMIT - 1, &price.height) ||
      in->at < in->end)
    return "expected an amount from 1 to 2^30, 'above', and a height in the tree's unit";
  return AB_PUSH(in->pool, in->proof->prices, price) ? NULL : "out of memory";
}

static const char *read_step(reader *in) {
  if (in->proof->rule == AB_BY_HUB)
    return take_word(in, "vertex")  ? read_listed_vertex(in)
           : take_word(in, "price") ? read_price(in)
                                    : "expected 'vertex', 'price' or 'proves'";
  if (in->proof->rule == AB_BY_LEMMAS)
    return take_word(in, "vertex")  ? read_vertex(in)
           : take_word(in, "lemma") ? read_lemma(in)
                                    : "expected 'vertex', 'lemma' or 'proves'";
  return take_word(in, "vertex")   ? read_listed_vertex(in)
         : take_word(in, "groups") ? read_groups(in)
                                   : "expected 'vertex', 'groups' or 'proves'";
}

static const char *read_conclusion(reader *in) {
  const int count = in->proof->lemmas.count;
  const ab_cost proved = count ? in->proof->lemmas.at[count - 1].bound : 0;
  int64_t stated = 0;
  if (!take_number(in, in->instance->scale, 0, AB_COST_LIMIT - 1, &stated) || in->at < in->end)
    return "expected a cost in the tree's unit";
  if (in->proof->rule == AB_BY_LEMMAS && stated != proved)
    return "the conclusion is not the bound of the last lemma";
  in->proof->bound = stated;
  while (next_line(in) && in->at == in->end) {
  }
  return in->at == in->text_end ? NULL : "there is text after the conclusion";
}

static const char *read_lines(reader *in) {
  if (!next_line(in) || !take_word(in, "arbisect-proof"))
    return "not a proof: the first line must be 'arbisect-proof' and a version";
  const int version = take_word(in, "1") ? 1 : take_word(in, "2") ? 2 : take_word(in, "3") ? 3 : 0;
  if (!version || in->at < in->end)
    return "this version of the proof format is not known here";
  if (!next_line(in) || !take_word(in, "model") ||
      !take_word(in, ab_model_name(in->instance->model)) || in->at < in->end)
    return "the proof is not for the cost model that the tree was read in; see --model";
  const char *fault = version == 3 ? read_hub(in) : version == 2 ? read_rule(in) : NULL;
  while (!fault && next_line(in)) {
    if (take_word(in, "proves"))
      return read_conclusion(in);
    fault = read_step(in);
  }
  return fault ? fault : "the proof is cut short: there is no line 'proves'";
}

ab_status ab_proof_read(ab_pool *pool, const ab_instance *instance, const char *label,
                        const char *text, size_t length, ab_proof *proof, ab_error *error) {
  ab_pool scratch = {0};
  reader in = {.next_line = text,
               .text_end = text + length,
               .instance = instance,
               .pool = pool,
               .scratch = &scratch,
               .proof = proof,
               .names.keys.pool = &scratch};
  *proof = (ab_proof){0};
  for (int v = 0; v < instance->tree.n && !scratch.failed; v++)
    ab_intern_add(&in.names, instance->name[v], strlen(instance->name[v]));
  const char *fault = scratch.failed ? NULL : read_lines(&in);
  if (scratch.failed || pool->failed)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  return ab_pool_finish(
      &scratch, fault ? AB_FAIL(error, AB_BAD_INPUT, "%s:%d: %s", label, in.line, fault) : AB_OK);
}
