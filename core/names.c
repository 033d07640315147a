#include "core/names.h"

#include <string.h>

const char **ab_numbered_names(ab_pool *pool, int n) {
  enum { WIDTH = 12 };
  const char **names = AB_NEW(pool, const char *, n);
  char *text = AB_NEW(pool, char, (int64_t)n *WIDTH);
  if (!names || !text)
    return NULL;
  for (int v = 0; v < n; v++, text += WIDTH) {
    const ab_numeral number = ab_format_units(v, 0);
    text[0] = 'v';
    memcpy(text + 1, number.text, strlen(number.text));
    names[v] = text;
  }
  return names;
}

/* A leaf's name can meet another only if some vertex's name ends in a prime. */
static bool name_leaves_plainly(ab_pool *pool, const char **user_names, ab_instance *instance) {
  size_t bytes = 0;
  for (int v = 0; v < instance->user.n; v++) {
    const size_t length = strlen(user_names[v]);
    if (length && user_names[v][length - 1] == '\'')
      return false;
    bytes += length + 2;
  }
  char *text = AB_NEW(pool, char, (int64_t)bytes);
  for (int x = 0; x < instance->tree.n && text; x += 2) {
    instance->name[x] = user_names[x / 2];
    instance->name[x + 1] = text;
    text = stpcpy(stpcpy(text, user_names[x / 2]), "'") + 1;
  }
  return text;
}

enum { LONG_NAME = 256, MANY_EDGES = 16, KEPT_BYTES = 40 };

static void add_shortened(ab_text *out, const char *name) {
  size_t kept = KEPT_BYTES;
  while (kept && (name[kept] & 0xc0) == 0x80)
    kept--;
  ab_text_bytes(out, name, kept);
  ab_text_add(out, "...");
}

int ab_instance_find(const ab_instance *instance, const ab_intern *names, const char *name,
                     size_t length) {
  enum { MOST_TRIES = 64 };
  int vertex = ab_intern_find(names, name, length);
  if (vertex != AB_NONE || instance->model != AB_MODEL_EDGE)
    return vertex;
  ab_text shortened = {.pool = names->keys.pool};
  for (size_t at = LONG_NAME + 1, tries = 0;
       at + 2 < length && vertex == AB_NONE && tries < MOST_TRIES; at++) {
    if (memcmp(name + at, "--", 2))
      continue;
    tries++;
    const int hub = ab_intern_find(names, name, at);
    ab_text_clear(&shortened);
    add_shortened(&shortened, name);
    ab_text_bytes(&shortened, name + at, length - at);
    vertex = ab_intern_find(names, ab_text_string(&shortened), shortened.length);
    if (vertex != AB_NONE && (hub == AB_NONE || instance->tree.parent[vertex] != hub))
      vertex = AB_NONE;
  }
  ab_pool_free(shortened.pool, shortened.bytes);
  return vertex;
}

/* An edge is "parent--child" and a hung leaf is "vertex'". Primes are added until a name is new. */
ab_status ab_name_added_vertices(ab_pool *pool, const char **user_names, ab_instance *instance) {
  const ab_tree *tree = &instance->tree;
  ab_intern taken = {.keys.pool = pool};
  ab_text name = {.pool = pool};
  instance->name = AB_NEW(pool, const char *, tree->n);
  if (instance->name && instance->model == AB_MODEL_TREEDEPTH &&
      name_leaves_plainly(pool, user_names, instance))
    return AB_OK;
  if (pool->failed || !ab_intern_reserve(&taken, tree->n))
    return AB_NO_MEMORY;
  for (int v = 0; v < instance->user.n; v++)
    ab_intern_add(&taken, user_names[v], strlen(user_names[v]));
  for (int x = 1; x < tree->n && !pool->failed; x += 2) {
    ab_text_clear(&name);
    const char *above = user_names[tree->parent[x] / 2];
    /* A copy of a hub's long name for each of its edges would be quadratic. */
    if (instance->model == AB_MODEL_EDGE && ab_tree_degree(tree, tree->parent[x]) > MANY_EDGES &&
        strnlen(above, LONG_NAME + 1) > LONG_NAME)
      add_shortened(&name, above);
    else
      ab_text_add(&name, above);
    if (instance->model == AB_MODEL_EDGE) {
      ab_text_add(&name, "--");
      ab_text_add(&name, user_names[(x + 1) / 2]);
    } else {
      ab_text_char(&name, '\'');
    }
    const int fresh = taken.ends.count;
    while (ab_intern_add(&taken, ab_text_string(&name), name.length) < fresh && !pool->failed)
      ab_text_char(&name, '\'');
  }
  if (pool->failed)
    return AB_NO_MEMORY;
  for (int x = 0; x < tree->n; x++)
    instance->name[x] = ab_intern_key(&taken, x / 2 + (x % 2 ? instance->user.n : 0));
  ab_pool_free(pool, taken.slots);
  ab_pool_free(pool, taken.ends.at);
  return AB_OK;
}
