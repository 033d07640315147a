#include "cli/play/replies.h"

#include "cli/output.h"

#include <jansson.h>
#include <string.h>

#define BLANKS " \t\r\n"

enum { SEVERAL = -2 };

typedef struct {
  const char *at;
  size_t length;
} span;

static span trim(const char *text) {
  span s = {text + strspn(text, BLANKS), 0};
  for (s.length = strlen(s.at); s.length && strchr(BLANKS, s.at[s.length - 1]);)
    s.length--;
  return s;
}

ab_status cli_names_create(ab_pool *pool, const ab_instance *instance, cli_names *names) {
  *names = (cli_names){instance, .exact.keys.pool = pool, .bare.keys.pool = pool};
  for (int v = 0; v < instance->user.n; v++) {
    const int vertex = ab_instance_vertex(instance, v);
    const char *name = instance->name[vertex];
    const span bare = trim(name);
    if (ab_intern_add(&names->exact, name, strlen(name)) < 0)
      return AB_NO_MEMORY;
    if (bare.length == strlen(name))
      continue;
    const int id = ab_intern_add(&names->bare, bare.at, bare.length);
    if (id >= 0 && id < names->bare_vertex.count)
      names->bare_vertex.at[id] = SEVERAL;
    else if (id < 0 || !AB_PUSH(pool, names->bare_vertex, vertex))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

const char *cli_shown_name(ab_pool *pool, const char *name) {
  if (trim(name).length == strlen(name) && name[0] != '"' && !strcmp(cli_visible(pool, name), name))
    return name;
  ab_text quoted = {.pool = pool};
  ab_text_json(&quoted, name);
  return cli_visible(pool, ab_text_string(&quoted));
}

static int find(const cli_names *names, span name) {
  const int user = ab_intern_find(&names->exact, name.at, name.length);
  return user == AB_NONE ? AB_NONE : ab_instance_vertex(names->instance, user);
}

int cli_exact_vertex(const cli_names *names, const char *name) {
  return find(names, (span){name, strlen(name)});
}

bool cli_reply_is(const cli_names *names, const char *reply, const char *command) {
  const span bare = trim(reply);
  return bare.length == strlen(command) && !memcmp(bare.at, command, bare.length) &&
         (bare.length == strlen(reply) || cli_exact_vertex(names, reply) == AB_NONE);
}

static int find_quoted(const cli_names *names, const char *reply) {
  json_t *value = trim(reply).at[0] == '"' ? json_loads(reply, JSON_DECODE_ANY, NULL) : NULL;
  const int vertex = value ? cli_exact_vertex(names, json_string_value(value)) : AB_NONE;
  json_decref(value);
  return vertex;
}

/* Stray blanks are forgiven unless they could tell two vertices apart. */
static int find_loosely(const cli_names *names, const char *reply) {
  const int exact = cli_exact_vertex(names, reply);
  const span bare = trim(reply);
  const int plain = find(names, bare);
  const int id = ab_intern_find(&names->bare, bare.at, bare.length);
  if (exact != AB_NONE || id == AB_NONE)
    return exact != AB_NONE ? exact : plain;
  return plain == AB_NONE ? names->bare_vertex.at[id] : SEVERAL;
}

int cli_reply_vertex(const cli_names *names, const char *reply, bool from_script,
                     ab_error *problem) {
  int vertex = from_script ? cli_exact_vertex(names, reply) : AB_NONE;
  if (vertex == AB_NONE)
    vertex = find_quoted(names, reply);
  if (vertex == AB_NONE)
    vertex = find_loosely(names, reply);
  if (vertex == AB_NONE && trim(reply).at[0] == '=')
    vertex = find_loosely(names, trim(reply).at + 1);
  if (vertex < 0)
    ab_error_set(problem,
                 vertex == SEVERAL
                     ? "'%.80s' fits names that differ only in blanks; put one in double quotes"
                     : "'%.80s' is not the name of a vertex",
                 reply);
  return AB_MAX(vertex, AB_NONE);
}
