#include "formats/json/document.h"

#include <string.h>
#include <strings.h>

json_t *ab_json_member(json_t *object, const char *wanted) {
  const char *key = NULL;
  json_t *value = json_object_get(object, wanted);
  if (value)
    return value;
  json_object_foreach (object, key, value)
    if (!strcasecmp(key, wanted))
      return value;
  return NULL;
}

const char *ab_json_name_key(json_t *object, bool nested) {
  const char *const keys[] = {nested ? "name" : "id", nested ? "id" : "name", "node", "label"};
  for (int i = 0; i < AB_COUNT(keys); i++)
    if (json_is_string(ab_json_member(object, keys[i])))
      return keys[i];
  return NULL;
}

ab_status ab_json_name(const ab_draft *draft, json_t *object, const char *key, const char **name) {
  const json_t *value = key ? ab_json_member(object, key) : NULL;
  *name = ab_json_scalar(value);
  if (*name || !value || json_is_null(value) || json_is_false(value))
    return AB_OK;
  return AB_REFUSE(draft, ab_json_line(object), "'%.40s' %s", key,
                   json_is_string(value) ? "holds a zero byte" : "is not a name or a number");
}

json_t *ab_json_element(json_t *object) {
  json_t *data = json_object_get(object, "data");
  const bool wrapped = (json_object_get(data, "id") || json_object_get(data, "source")) &&
                       !ab_json_name_key(object, false) && !json_object_get(object, "source");
  return wrapped ? data : object;
}

ab_status ab_json_header(json_t *records, ab_cells *cells) {
  enum { SAMPLED = 200 };
  ab_intern seen = {.keys.pool = cells->text.pool};
  bool room = ab_cells_add_row(cells, ab_json_line(json_array_get(records, 0)));
  for (size_t i = 0; i < AB_MIN(json_array_size(records), SAMPLED) && room; i++) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (ab_json_element(json_array_get(records, i)), key, value) {
      const int known = ab_intern_count(&seen);
      if (room && !ab_json_is_added_key(key) && !json_is_array(value) &&
          ab_intern_add(&seen, key, strlen(key)) == known)
        room = ab_cells_add(cells, key);
    }
  }
  return ab_text_status(&cells->text);
}

static bool is_used(const char *key, const char *const *used) {
  while (*used && strcasecmp(*used, key))
    used++;
  return *used || ab_json_is_added_key(key);
}

static bool could_hold_vertices(const char *key, json_t *value) {
  if (json_is_array(value))
    return json_is_object(json_array_get(value, 0)) ||
           (json_array_size(value) && !strcasecmp(key, "children"));
  return ab_json_name_key(value, true) || ab_json_member(value, "children");
}

void ab_json_note_rest(ab_document *document, json_t *object, const char *const *used,
                       const char *advice) {
  enum { MOST_NOTES = 5 };
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (object, key, value) {
    const int known = ab_intern_count(&document->unread);
    if (known < MOST_NOTES && !json_is_string(value) && !is_used(key, used) &&
        could_hold_vertices(key, value) &&
        ab_intern_add(&document->unread, key, strlen(key)) == known)
      ab_draft_note(document->draft, ab_json_line(object), "what is under '%.40s' is not read%s",
                    key, advice);
  }
}

/* The members of an inner object are known as "data.weight". */
static ab_status take_inner(ab_attributes *attributes, json_t *object, ab_attribute place) {
  const char *outer = place.key;
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (object, key, value) {
    char path[200];
    if (!json_is_string(value))
      continue;
    ab_format_line(path, sizeof path, "%.80s.%.80s", outer, key);
    place.key = path;
    place.value = ab_json_scalar(value);
    AB_TRY(ab_attributes_add(attributes, place));
  }
  return AB_OK;
}

ab_status ab_json_take_rest(ab_document *document, json_t *object, ab_attribute place,
                            const char *const *used, const char *advice) {
  ab_attributes *attributes = &document->attributes;
  json_t *value = NULL;
  place.line = ab_json_line(object);
  json_object_foreach (object, place.key, value) {
    if (json_is_null(value) ||
        (is_used(place.key, used) && !ab_attributes_want(attributes, place.key)))
      continue;
    place.value = ab_json_scalar(value);
    AB_TRY(ab_attributes_add(attributes, place));
    AB_TRY(take_inner(attributes, value, place));
  }
  ab_json_note_rest(document, object, used, advice);
  return AB_OK;
}
