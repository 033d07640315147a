#include "formats/strategy_file.h"

#include "core/names.h"
#include "formats/graph/pace.h"
#include "formats/text/encoding.h"
#include "formats/text/json.h"

#include <string.h>

typedef struct {
  ab_draft source; /* its names are the instance's */
  const char *text;
  const ab_instance *instance;
  ab_pool *pool;
  ab_strategy *strategy;
  bool cost_only;
} reader;

/* The first line, from the start of `object` on, that spells this name. */
static int line_of_name(const reader *in, const json_t *object, const char *name) {
  ab_text quoted = {.pool = in->source.pool};
  ab_text_json(&quoted, name);
  const char *from = in->text;
  for (int line = 1; line < ab_json_line(object) && *from; from++)
    line += *from == '\n';
  const char *found = strstr(from, ab_text_string(&quoted));
  return ab_line_of(in->text, (size_t)((found ? found : from) - in->text));
}

static ab_status find_vertex(const reader *in, const json_t *object, const char *key,
                             const char *name, int *vertex) {
  if (!name)
    return AB_REFUSE(&in->source, line_of_name(in, object, key),
                     "expected the name of a vertex under '%.80s'", key);
  *vertex = ab_instance_find(in->instance, &in->source.names, name, strlen(name));
  if (*vertex == AB_NONE)
    return AB_REFUSE(&in->source, line_of_name(in, object, name),
                     "unknown vertex '%.80s': the tree has none of that name in the %s model", name,
                     ab_model_name(in->instance->model));
  return AB_OK;
}

static ab_status read_search_tree(const reader *in, json_t *object) {
  const int n = in->instance->tree.n;
  int *before = in->strategy->search_tree = AB_NEW(in->pool, int, n);
  if (!before)
    return AB_NO_MEMORY;
  for (int v = 0; v < n; v++)
    before[v] = ab_instance_shows(in->instance, v) ? AB_UNLISTED : v - 1;
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (object, key, value) {
    if (ab_json_is_added_key(key))
      continue;
    int v = 0;
    AB_TRY(find_vertex(in, object, key, key, &v));
    before[v] = AB_NONE;
    if (!json_is_null(value))
      AB_TRY(find_vertex(in, object, key, ab_json_scalar(value), &before[v]));
  }
  return AB_OK;
}

/* In the edge model a user need not give sequences to edges, though a jump may land on one. An edge
 * without one goes on with what the vertex above it would ask on that side. */
static ab_status complete_edges(const reader *in, const bool *listed, ab_sequence_items *items) {
  const ab_instance *instance = in->instance;
  for (int at = 0, given = items->count; at < given && instance->model == AB_MODEL_EDGE; at++) {
    const ab_sequence_item item = items->at[at];
    if (!instance->blocked[item.owner] || item.entry == item.owner ||
        !ab_tree_within(&instance->tree, item.owner, item.entry))
      continue;
    const int edge = ab_tree_toward(&instance->tree, item.owner, item.entry);
    if (!listed[edge] && !AB_PUSH(in->source.pool, *items, (ab_sequence_item){edge, item.entry}))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

static ab_status read_sequences(const reader *in, json_t *object) {
  ab_sequence_items items = {0};
  bool *listed = AB_NEW(in->source.pool, bool, in->instance->tree.n);
  if (!listed)
    return AB_NO_MEMORY;
  const char *key = NULL;
  json_t *list = NULL;
  json_object_foreach (object, key, list) {
    if (ab_json_is_added_key(key))
      continue;
    ab_sequence_item item = {0};
    AB_TRY(find_vertex(in, object, key, key, &item.owner));
    listed[item.owner] = true;
    if (!json_is_array(list))
      return AB_REFUSE(&in->source, line_of_name(in, object, key),
                       "the sequence of '%.80s' is not a list", key);
    for (size_t i = 0; i < json_array_size(list); i++) {
      AB_TRY(find_vertex(in, object, key, ab_json_scalar(json_array_get(list, i)), &item.entry));
      if (!AB_PUSH(in->source.pool, items, item))
        return AB_NO_MEMORY;
    }
  }
  AB_TRY(complete_edges(in, listed, &items));
  return ab_sequences_collect(in->pool, in->instance->tree.n, &items, &in->strategy->sequences);
}

static bool take_cost(const reader *in, const char *text, size_t length) {
  ab_decimal cost;
  bool rounded = false;
  if (!ab_decimal_parse(text, length, '.', &cost))
    return false;
  in->strategy->cost = ab_decimal_units(cost, in->instance->scale, &rounded);
  in->strategy->cost_was_rounded = rounded && !cost.negative;
  if (rounded || cost.negative)
    in->strategy->cost_fault = "the claimed cost is not a sum of weights";
  return true;
}

static ab_status read_cost(const reader *in, const json_t *root) {
  const json_t *value = json_object_get(root, "cost");
  if ((!value || json_is_null(value)) && !in->cost_only)
    return AB_OK;
  const char *text = ab_json_scalar(value);
  if (!text || !take_cost(in, text, strlen(text)))
    return AB_REFUSE(&in->source, line_of_name(in, root, "cost"), "'cost' is not a number");
  return AB_OK;
}

/* Lines that begin with "c" are comments, as in the PACE formats. */
static ab_status read_bare_cost(const reader *in) {
  bool found = false;
  for (const char *at = in->text; *(at += strspn(at, " \t\r\n"));) {
    const bool is_comment = at[0] == 'c' && strchr(" \n", at[1]);
    const size_t length = strcspn(at, is_comment ? "\n" : " \t\r\n");
    if (!is_comment && (found || !take_cost(in, at, length)))
      return AB_REFUSE(&in->source, ab_line_of(in->text, (size_t)(at - in->text)),
                       "expected one number, the cost, and not '%.*s'", (int)AB_MIN(length, 40),
                       at);
    found |= !is_comment;
    at += length;
  }
  return found ? AB_OK : AB_REFUSE(&in->source, 1, "empty: expected a cost");
}

/* Files have always been free to hold anything under these keys, so nothing here is refused. */
static void read_statements(const reader *in, const json_t *root) {
  const json_t *bound = json_object_get(root, "lower_bound");
  const json_t *optimal = json_object_get(root, "optimal");
  const char *text = ab_json_scalar(bound);
  ab_decimal value;
  in->strategy->stated.optimal = json_is_true(optimal);
  in->strategy->stated.optimal_is_malformed =
      optimal && !json_is_boolean(optimal) && !json_is_null(optimal);
  if (!text || !ab_decimal_parse(text, strlen(text), '.', &value)) {
    in->strategy->stated.bound_is_malformed = bound && !json_is_null(bound);
    return;
  }
  in->strategy->stated.lower_bound =
      value.negative ? 0 : ab_decimal_ceiling(value, in->instance->scale);
}

static ab_status read_document(reader *in, const json_t *root) {
  read_statements(in, root);
  if (in->cost_only)
    return read_cost(in, root);
  for (int v = 0; v < in->instance->tree.n; v++)
    if (ab_intern_add(&in->source.names, in->instance->name[v], strlen(in->instance->name[v])) < 0)
      return AB_NO_MEMORY;
  const char *const keys[] = {"search_tree", "sequences"};
  int forms = 0;
  for (int i = 0; i < AB_COUNT(keys); i++) {
    json_t *form = json_object_get(root, keys[i]);
    if (!form || json_is_null(form))
      continue;
    if (!json_is_object(form))
      return AB_REFUSE(&in->source, line_of_name(in, root, keys[i]), "'%s' is not an object",
                       keys[i]);
    AB_TRY(i ? read_sequences(in, form) : read_search_tree(in, form));
    forms++;
  }
  if (!forms)
    return AB_REFUSE(&in->source, ab_json_line(root),
                     "not a strategy: it has neither 'search_tree' nor 'sequences'");
  return read_cost(in, root);
}

static ab_status read_text(reader *in, ab_text *text) {
  AB_TRY(ab_text_status(text));
  AB_TRY(ab_decode_text(&in->source, text));
  in->text = ab_text_string(text);
  const char first = in->text[strspn(in->text, " \t\n")];
  if (in->cost_only && first != '{')
    return read_bare_cost(in);
  if (!first)
    return AB_REFUSE(&in->source, 1, "empty: expected a strategy");
  if (first != '{' && first != '[')
    return ab_read_pace_tree(&in->source, in->text, in->instance, in->pool, in->strategy);
  json_t *root = NULL;
  AB_TRY(ab_json_parse(&in->source, in->text, &root));
  const ab_status status = read_document(in, root);
  json_decref(root);
  return status;
}

ab_status ab_read_strategy(ab_pool *pool, const char *label, const char *bytes, size_t length,
                           const ab_instance *instance, bool cost_only, ab_strategy *strategy,
                           ab_error *error) {
  ab_pool scratch = {0};
  const ab_read_options options = {0};
  ab_text notes = {.pool = &scratch};
  ab_text text = {.pool = &scratch};
  reader in = {.source = {&scratch, label, &options, &notes, error, .names.keys.pool = &scratch},
               .instance = instance,
               .pool = pool,
               .strategy = strategy,
               .cost_only = cost_only};
  *strategy = AB_EMPTY_STRATEGY;
  ab_text_bytes(&text, bytes, length);
  return ab_pool_finish(&scratch, read_text(&in, &text));
}

/* Under each vertex, the query before it or else its sequence. */
static void write_form(const ab_instance *instance, const int *before,
                       const ab_sequences *sequences, ab_text *out) {
  ab_text_add(out, before ? ", \"search_tree\": {" : ", \"sequences\": {");
  for (int v = 0, written = 0; v < instance->tree.n; v++) {
    if (!ab_instance_shows(instance, v) || (before && before[v] == AB_UNLISTED))
      continue;
    ab_text_add(out, written++ ? ", " : "");
    ab_text_json(out, instance->name[v]);
    ab_text_add(out, !before ? ": [" : before[v] == AB_NONE ? ": null" : ": ");
    if (before && before[v] != AB_NONE)
      ab_text_json(out, instance->name[before[v]]);
    for (int i = before ? 0 : sequences->first[v]; !before && i < sequences->first[v + 1]; i++) {
      ab_text_add(out, i > sequences->first[v] ? ", " : "");
      ab_text_json(out, instance->name[sequences->entries[i]]);
    }
    ab_text_add(out, before ? "" : "]");
  }
  ab_text_char(out, '}');
}

ab_status ab_write_strategy_members(const ab_instance *instance, const ab_strategy *strategy,
                                    ab_text *out) {
  if (strategy->search_tree)
    write_form(instance, strategy->search_tree, &strategy->sequences, out);
  if (strategy->sequences.first)
    write_form(instance, NULL, &strategy->sequences, out);
  return ab_text_status(out);
}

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
