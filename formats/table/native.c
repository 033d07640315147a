#include "formats/table/native.h"

#include "core/intern.h"

#include <string.h>

/* Blanks beyond ASCII count too, since other languages split on them. */
static size_t blank_width(const char *at) {
  static const char *const blanks[] = {"\xc2\x85", "\xc2\xa0", "\xe1\x9a\x80", "\xe2\x81\x9f",
                                       "\xe3\x80\x80"};
  if ((unsigned char)*at < 0x80)
    return *at <= ' ' || *at == '"' || *at == '\x7f';
  for (int i = 0; i < AB_COUNT(blanks); i++)
    if (!strncmp(at, blanks[i], strlen(blanks[i])))
      return strlen(blanks[i]);
  const unsigned char last = strncmp(at, "\xe2\x80", 2) ? 0 : (unsigned char)at[2];
  return (last >= 0x80 && last <= 0x8a) || last == 0xa8 || last == 0xa9 || last == 0xaf ? 3 : 0;
}

static bool is_plain(const char *name) {
  if (name[0] == '#' || !strcmp(name, "-"))
    return false;
  while (*name && !blank_width(name))
    name++;
  return !*name;
}

static void write_name(const char *name, ab_text *out) {
  if (is_plain(name)) {
    ab_text_add(out, name);
    return;
  }
  ab_text_char(out, '"');
  for (; *name; name++) {
    if (*name == '"')
      ab_text_char(out, '"');
    ab_text_char(out, *name);
  }
  ab_text_char(out, '"');
}

ab_status ab_write_native(const ab_instance *instance, ab_text *out) {
  const ab_tree *user = &instance->user;
  /* With a vertex called "-", the root's parent has to be written as empty. */
  const char *no_parent = "-";
  for (int v = 0; v < user->n; v++)
    if (!strcmp(instance->name[ab_instance_vertex(instance, v)], "-"))
      no_parent = "\"\"";
  ab_text_add(out, "node parent weight\n");
  for (int v = 0; v < user->n; v++) {
    write_name(instance->name[ab_instance_vertex(instance, v)], out);
    ab_text_char(out, ' ');
    if (v)
      write_name(instance->name[ab_instance_vertex(instance, user->parent[v])], out);
    else
      ab_text_add(out, no_parent);
    ab_text_char(out, ' ');
    ab_text_add(out, ab_instance_cost(instance, user->weight[v]).text);
    ab_text_char(out, '\n');
  }
  return ab_text_status(out);
}

ab_status ab_instance_for_solver(ab_pool *pool, const ab_instance *instance, bool reduced,
                                 ab_instance *plain) {
  const ab_tree *tree = reduced ? &instance->tree : &instance->user;
  const int n = tree->n;
  const char **given = AB_NEW(pool, const char *, n);
  for (int v = 0; given && v < n; v++)
    given[v] = instance->name[reduced ? v : ab_instance_vertex(instance, v)];
  const char **names = given ? AB_COPY(pool, const char *, given, n) : NULL;
  if (!names)
    return AB_NO_MEMORY;
  ab_intern taken = {.keys.pool = pool};
  ab_text name = {.pool = pool};
  for (int v = 0; v < n && !pool->failed; v++) {
    if (is_plain(names[v]))
      continue;
    for (int u = ab_intern_count(&taken); u < n; u++)
      ab_intern_add(&taken, given[u], strlen(given[u]));
    ab_text_clear(&name);
    for (const char *at = names[v]; *at; at += AB_MAX(blank_width(at), 1))
      ab_text_char(&name, (char)(blank_width(at) || *at == '#' ? '_' : *at));
    while (!pool->failed && ab_intern_find(&taken, ab_text_string(&name), name.length) >= 0)
      ab_text_printf(&name, "_%d", v);
    ab_intern_add(&taken, ab_text_string(&name), name.length);
    names[v] = ab_pool_string(pool, name.bytes, name.length);
  }
  return pool->failed ? AB_NO_MEMORY
                      : ab_instance_create(pool, tree, names,
                                           reduced ? AB_MODEL_VERTEX : instance->model, 0, plain);
}
