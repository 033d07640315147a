#include "formats/attributes.h"

#include "formats/vocabulary.h"

#include <string.h>
#include <strings.h>

static const char *const owner_names[] = {"vertices", "edges"};

ab_attributes ab_attributes_of(ab_draft *draft) {
  return (ab_attributes){draft, draft->options->weight, .keys.keys.pool = draft->pool,
                         .texts.pool = draft->pool, .spelt.pool = draft->pool};
}

bool ab_attributes_want(const ab_attributes *a, const char *key) {
  return a->asked ? !strcasecmp(key, a->asked) : ab_weight_rank(key) >= 0;
}

static bool is_number(const char *value) {
  ab_decimal number;
  return value && ab_decimal_parse(value, strlen(value), '.', &number);
}

ab_status ab_attributes_add(ab_attributes *a, ab_attribute given) {
  const bool wanted = ab_attributes_want(a, given.key);
  if (ab_ignores_weights(a->draft->options) || (given.value && ab_is_blank(given.value)) ||
      (!wanted && !is_number(given.value)))
    return AB_OK;
  ab_text_clear(&a->spelt);
  ab_text_char(&a->spelt, (char)('0' + given.owner));
  ab_text_bytes(&a->spelt, given.key, strnlen(given.key, 200));
  const ab_weight_entry entry = {
      ab_intern_add(&a->keys, ab_text_string(&a->spelt), a->spelt.length), given.index, given.line,
      given.value ? (int64_t)a->texts.length : -1};
  if (wanted && given.value)
    ab_text_bytes(&a->texts, given.value, strlen(given.value) + 1);
  if (wanted)
    (void)AB_PUSH(a->draft->pool, a->entries, entry);
  return ab_text_status(&a->texts);
}

static const char *key_name(const ab_attributes *a, int key) {
  return ab_intern_key(&a->keys, key) + 1;
}

static ab_owner key_owner(const ab_attributes *a, int key) {
  return (ab_owner)(ab_intern_key(&a->keys, key)[0] - '0');
}

static int element_count(const ab_draft *draft, ab_owner owner) {
  return owner == AB_OF_VERTEX ? draft->vertices.count : draft->edges.count;
}

static ab_draft_weight *weight_of(const ab_draft *draft, ab_owner owner, int index) {
  return owner == AB_OF_VERTEX ? &draft->vertices.at[index].weight : &draft->edges.at[index].weight;
}

/* A key with values beats one with only a default, and then the better name wins. */
static const ab_weight_entry *choose(const ab_attributes *a, ab_owner owner) {
  const ab_weight_entry *best = NULL;
  int least = 0;
  for (int i = 0; i < a->entries.count && element_count(a->draft, owner); i++) {
    const ab_weight_entry *entry = &a->entries.at[i];
    const char *name = key_name(a, entry->key);
    const int rank = 2 * (entry->index == AB_NONE) +
                     (a->asked ? !!strcmp(name, a->asked) : ab_weight_rank(name));
    if (key_owner(a, entry->key) == owner && (!best || rank < least)) {
      best = entry;
      least = rank;
    }
  }
  return best;
}

/* Spellings that differ in case are one key, unless an element has both. */
static ab_status assign(const ab_attributes *a, int chosen, int *source_key) {
  ab_draft *draft = a->draft;
  const ab_owner owner = key_owner(a, chosen);
  ab_draft_weight fallback = {0};
  for (int i = 0; i < a->entries.count; i++) {
    const ab_weight_entry entry = a->entries.at[i];
    const char *name = key_name(a, entry.key);
    if (key_owner(a, entry.key) != owner || strcasecmp(name, key_name(a, chosen)))
      continue;
    const int earlier = entry.index == AB_NONE ? AB_NONE : source_key[entry.index] - 1;
    if (earlier == entry.key)
      return AB_REFUSE(draft, entry.line, "'%.80s' is given twice for one element", name);
    if (earlier != AB_NONE && !a->asked)
      return AB_REFUSE(draft, entry.line,
                       "both '%.40s' and '%.40s' are weights here; choose with --weight",
                       key_name(a, earlier), name);
    if (earlier == chosen)
      continue;
    if (entry.value < 0)
      return AB_REFUSE(draft, entry.line, "the weight under '%.40s' is not a number", name);
    AB_TRY(ab_draft_parse_weight(draft, a->texts.bytes + entry.value, entry.line,
                                 entry.index == AB_NONE ? &fallback
                                                        : weight_of(draft, owner, entry.index)));
    if (entry.index != AB_NONE)
      source_key[entry.index] = entry.key + 1;
  }
  for (int i = 0; i < element_count(draft, owner) && fallback.present; i++)
    if (!weight_of(draft, owner, i)->present)
      *weight_of(draft, owner, i) = fallback;
  return AB_OK;
}

/* The keys that hold numbers and are not `taken`. Beside a chosen key, only likely ones count. */
static void list_others(const ab_attributes *a, const char *taken, ab_error *list) {
  enum { MOST = 5 };
  int listed = 0;
  list->message[0] = '\0';
  for (int likely = 1; likely >= (taken != NULL); likely--)
    for (int key = 0; key < ab_intern_count(&a->keys) && listed <= MOST; key++) {
      const char *name = key_name(a, key);
      if (ab_suggests_weight(name) != likely || ab_names_vertices(name) ||
          (taken && !strcasecmp(name, taken)))
        continue;
      if (listed++ == MOST)
        AB_EXTEND(list->message, " and more");
      else
        AB_EXTEND(list->message, "%s'%.40s' of the %s", listed > 1 ? ", " : "", name,
                  owner_names[key_owner(a, key)]);
    }
}

static ab_status do_without(const ab_attributes *a) {
  ab_error others;
  list_others(a, NULL, &others);
  const char *lead = others.message[0] ? "; --weight can name " : "";
  if (a->asked)
    return AB_REFUSE(a->draft, 0, "nothing has the attribute '%.80s' that --weight names%s%s",
                     a->asked, lead, others.message);
  ab_draft_note(a->draft, 0, "nothing has a 'weight' or a 'cost', so every weight is 1%s%s", lead,
                others.message);
  return AB_OK;
}

ab_status ab_attributes_settle(ab_attributes *a) {
  ab_draft *draft = a->draft;
  const char *model = draft->options->model;
  const ab_weight_entry *chosen[] = {choose(a, AB_OF_VERTEX), choose(a, AB_OF_EDGE)};
  draft->weighted = chosen[AB_OF_VERTEX] || chosen[AB_OF_EDGE];
  if (!draft->weighted)
    return ab_ignores_weights(draft->options) ? AB_OK : do_without(a);
  if (chosen[AB_OF_VERTEX] && chosen[AB_OF_EDGE] && !model)
    return AB_REFUSE(draft, chosen[AB_OF_EDGE]->line,
                     "both the edges and the vertices (line %d) have weights; choose with "
                     "--model edge or --model vertex",
                     chosen[AB_OF_VERTEX]->line);
  draft->weights_on_edges = chosen[AB_OF_EDGE] && (!chosen[AB_OF_VERTEX] || !strcmp(model, "edge"));
  const ab_owner owner = draft->weights_on_edges ? AB_OF_EDGE : AB_OF_VERTEX;
  const char *name = key_name(a, chosen[owner]->key);
  int *source_key = AB_NEW(draft->pool, int, element_count(draft, owner));
  AB_TRY(source_key ? assign(a, chosen[owner]->key, source_key) : AB_NO_MEMORY);
  AB_EXTEND(draft->account.weights, "'%.80s' of the %s", name, owner_names[owner]);
  ab_error others;
  list_others(a, name, &others);
  if (others.message[0] && !a->asked)
    ab_draft_note(draft, chosen[owner]->line, "the weights are from '%.40s'; --weight can name %s",
                  name, others.message);
  return AB_OK;
}
