/* Reading the user's trees, and getting a strategy for one. */
#ifndef AB_CLI_INPUT_H
#define AB_CLI_INPUT_H

#include "cli/cli.h"
#include "formats/source.h"

/* How a tree was read: a line for people, and a member to append to a JSON object. */
typedef struct {
  ab_text line, json;
} cli_reading;

/* A table cannot say its model, so a name such as a.edge.txt does. NULL if it names none. */
const char *cli_model_in_name(const char *path);

/* Close the source whatever the status. `first` and `end` bound the trees that the options ask for.
 */
ab_status cli_open_trees(cli *c, const char *path, ab_source *source, int *first, int *end);

/* Reads one of them, and passes the reader's notes on to standard error. */
ab_status cli_next_tree(cli *c, ab_source *source, int index, ab_pool *pool, ab_instance *instance,
                        cli_reading *reading);

/* For commands that take one tree: the first of the file, or the one that --tree names. */
ab_status cli_read_tree(cli *c, const char *path, ab_instance *instance, cli_reading *reading);

/* Runs --algo, by default auto, within the limits that the options set. */
ab_status cli_run_algorithm(cli *c, const ab_instance *instance, ab_request *request,
                            ab_result *result);

typedef struct {
  const int *search_tree; /* valid */
  int costliest_target;
} cli_plan;

/* From --strategy if it is given, and else from the algorithm. */
ab_status cli_get_plan(cli *c, const ab_instance *instance, cli_plan *plan);

#endif
