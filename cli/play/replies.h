/* What a reply means, and how a name is shown so that it can be typed back. */
#ifndef ARBISECT_CLI_PLAY_REPLIES_H
#define ARBISECT_CLI_PLAY_REPLIES_H

#include "core/instance.h"
#include "core/intern.h"

typedef struct {
  const ab_instance *instance;
  ab_intern exact; /* the user's vertices, in order */
  ab_intern bare;  /* those names that have blanks around them, without the blanks */
  ab_ints bare_vertex;
} cli_names;

ab_status cli_names_create(ab_pool *pool, const ab_instance *instance, cli_names *names);

/* Plain if that is safe, else as a JSON string. */
const char *cli_shown_name(ab_pool *pool, const char *name);

/* The vertex that has just this name, or AB_NONE. */
int cli_exact_vertex(const cli_names *names, const char *name);

/* Whether the reply is that command, apart from blanks that make it no vertex's name. */
bool cli_reply_is(const cli_names *names, const char *reply, const char *command);

/* AB_NONE, with `problem` set, unless it names one vertex. A person copies what is shown, and a
 * script echoes what it was given, so they differ on a name that is itself in quotes. */
int cli_reply_vertex(const cli_names *names, const char *reply, bool from_script,
                     ab_error *problem);

#endif
