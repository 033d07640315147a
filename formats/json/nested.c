/* A vertex is an object, and holds its children. */
#include "formats/json/document.h"

#include <string.h>
#include <strings.h>

#define ADVICE "; --children lists the keys of children, between commas"

/* The key of a name that is less usual than those of ab_json_name_key. */
static const char *other_name_key(json_t *object) {
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (object, key, value)
    if (json_is_string(value) && ab_word_of(key).id.certainty != AB_UNRELATED)
      return key;
  return NULL;
}

static const char *any_name_key(json_t *object) {
  const char *key = ab_json_name_key(object, true);
  return key ? key : other_name_key(object);
}

static bool is_side(const char *key) {
  return !strcasecmp(key, "left") || !strcasecmp(key, "right");
}

/* The members of a list of records name their parents, and none of them names the list's holder. */
static bool is_list_of_records(json_t *list, const char *holder) {
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (json_array_get(list, 0), key, value)
    if (ab_word_of(key).parent.certainty != AB_UNRELATED)
      return !ab_json_scalar(value) || !holder || strcmp(ab_json_scalar(value), holder);
  return false;
}

int ab_json_guess_children(json_t *object, ab_child_keys *keys) {
  const char *name_key = any_name_key(object);
  const char *key = NULL;
  json_t *value = NULL;
  *keys = (ab_child_keys){0};
  json_object_foreach (object, key, value) {
    json_t *child = is_side(key) ? value : json_array_get(value, 0);
    if (name_key && ab_json_member(child, name_key) && keys->count < AB_CHILD_KEY_LIMIT - 4 &&
        !is_list_of_records(value, ab_json_scalar(ab_json_member(object, name_key))))
      keys->at[keys->count++] = key;
  }
  return keys->count;
}

static ab_status split_keys(ab_draft *draft, json_t *root, ab_child_keys *keys) {
  bool found = false;
  for (const char *at = draft->options->children; *at; at += *at == ',') {
    const size_t length = strcspn(at, ",");
    if (keys->count == AB_CHILD_KEY_LIMIT)
      return AB_REFUSE(draft, 0, "--children takes at most %d keys", AB_CHILD_KEY_LIMIT);
    if (!(keys->at[keys->count] = ab_pool_string(draft->pool, at, length)))
      return AB_NO_MEMORY;
    found |= ab_json_member(root, keys->at[keys->count++]) != NULL;
    at += length;
  }
  return found ? AB_OK
               : AB_REFUSE(draft, ab_json_line(root),
                           "the root has no key '%.80s', which --children names",
                           draft->options->children);
}

/* d3 moves the children of a folded vertex to _children. */
static ab_status choose_keys(ab_draft *draft, json_t *root, ab_child_keys *keys, bool *guessed) {
  *keys = (ab_child_keys){0};
  draft->used |= AB_USES_CHILDREN | AB_USES_NODE;
  if (draft->options->children)
    return split_keys(draft, root, keys);
  *guessed = !ab_json_member(root, "children") && !ab_json_member(root, "_children") &&
             ab_json_guess_children(root, keys);
  if (keys->count > 1 && !(is_side(keys->at[0]) && is_side(keys->at[1])))
    return AB_REFUSE(draft, ab_json_line(root),
                     "both '%.40s' and '%.40s' could hold the children; name one or both with "
                     "--children, between commas",
                     keys->at[0], keys->at[1]);
  if (*guessed && is_side(keys->at[0]))
    *keys = (ab_child_keys){{"left", "right"}, 2};
  else if (*guessed)
    ab_draft_note(draft, ab_json_line(root), "the children are taken from '%.40s'; see --children",
                  keys->at[0]);
  keys->at[keys->count++] = "children";
  keys->at[keys->count++] = "_children";
  return AB_OK;
}

typedef struct {
  json_t *object;
  int parent;
} vertex;
typedef AB_LIST(vertex) vertices;

/* Some d3 programs keep a second reference to the open children under _children. Only the first
 * child decides that it is a copy, so the user is told unless all names agree. */
static bool is_copy(ab_document *document, json_t *object, json_t *copy) {
  json_t *open = ab_json_member(object, "children");
  bool agree = json_array_size(copy) <= json_array_size(open);
  for (size_t i = 0; !i || (i < json_array_size(copy) && agree); i++) {
    json_t *child = json_array_get(open, i);
    const char *key = ab_json_name_key(child, true);
    const bool same =
        key && json_equal(ab_json_member(child, key), ab_json_member(json_array_get(copy, i), key));
    if (!i && (!child || (key && !same)))
      return false;
    agree &= same || !json_array_size(copy);
  }
  const int known = ab_intern_count(&document->unread);
  if (!agree && ab_intern_add(&document->unread, "_children", strlen("_children")) == known)
    ab_draft_note(document->draft, ab_json_line(object),
                  "'_children' is taken for a copy of 'children' and is not read, though it may "
                  "hold other vertices; see --children");
  return true;
}

static ab_status push_children(ab_document *document, json_t *object, int v, const char *key,
                               vertices *stack) {
  const ab_draft *draft = document->draft;
  json_t *children = ab_json_member(object, key);
  const int line = ab_json_line(object);
  if (!children || json_is_null(children) ||
      (!draft->options->children && !strcmp(key, "_children") &&
       is_copy(document, object, children)))
    return AB_OK;
  if (json_is_object(children) && strcmp(key, "children") &&
      (is_side(key) || any_name_key(children)))
    return AB_PUSH(draft->pool, *stack, (vertex){children, v}) ? AB_OK : AB_NO_MEMORY;
  if (!json_is_array(children))
    return AB_REFUSE(draft, line, "'%.40s' is not a list", key);
  for (size_t i = json_array_size(children); i-- > 0;) {
    if (!json_is_object(json_array_get(children, i)))
      return AB_REFUSE(draft, line, "a child is not an object");
    if (!AB_PUSH(draft->pool, *stack, (vertex){json_array_get(children, i), v}))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

ab_status ab_json_read_nested(ab_document *document, json_t *root) {
  ab_draft *draft = document->draft;
  const char *asked = draft->options->node;
  const char *named_by = NULL;
  ab_child_keys keys;
  bool guessed = false;
  vertices stack = {0};
  AB_TRY(choose_keys(draft, root, &keys, &guessed));
  if (!AB_PUSH(draft->pool, stack, (vertex){root, AB_NONE}))
    return AB_NO_MEMORY;
  draft->root = 0;
  while (stack.count) {
    const vertex next = stack.at[--stack.count];
    const int line = ab_json_line(next.object);
    const char *key = asked                                 ? asked
                      : guessed || draft->options->children ? any_name_key(next.object)
                                                            : ab_json_name_key(next.object, true);
    const char *name = NULL;
    int v = 0;
    AB_TRY(ab_json_name(draft, next.object, key, &name));
    named_by = name && !named_by ? key : named_by;
    AB_TRY(ab_draft_add_vertex(draft, line, &v));
    AB_TRY(ab_draft_label(draft, v, name ? name : ""));
    AB_TRY(ab_json_take_rest(document, next.object, (ab_attribute){AB_OF_VERTEX, .index = v},
                             keys.at, ADVICE));
    if (v)
      AB_TRY(ab_draft_add_edge(draft, next.parent, v, line));
    for (int i = keys.count - 1; i >= 0; i--)
      AB_TRY(push_children(document, next.object, v, keys.at[i], &stack));
  }
  if (asked && !named_by)
    return AB_REFUSE(draft, 0, "no vertex has the key '%.80s' that --node names", asked);
  AB_EXTEND(draft->account.structure, "nested under '%.40s'", keys.at[0]);
  AB_EXTEND(draft->account.structure, named_by ? ", names in '%.40s'" : ", no names%s",
            named_by ? named_by : "");
  return AB_OK;
}
