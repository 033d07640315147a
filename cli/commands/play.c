#include "cli/input.h"
#include "cli/output.h"
#include "cli/play/log.h"
#include "harness/process/process.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LISTED = 12, SKIP_STATUS = 125 };

typedef struct {
  cli *c;
  const ab_instance *instance;
  ab_guide guide;
  cli_names names;
  cli_log log;
  ab_pool turn; /* for one question */
  bool quit;
} game;

static const char *shown(game *g, int v) {
  return cli_shown_name(&g->turn, g->instance->name[v]);
}

static bool is_user_candidate(const game *g, int v) {
  return v % ab_instance_vertex(g->instance, 1) == 0 && ab_guide_is_candidate(&g->guide, v);
}

static void print_candidates(game *g, int most) {
  const int count = AB_MIN(g->guide.candidates, most);
  for (int listed = 0, v = 0; listed < count; listed++, v++) {
    while (most > AB_PLAN_SHOWN && !is_user_candidate(g, v))
      v++;
    printf("%s%s", listed ? ", " : "", shown(g, most > AB_PLAN_SHOWN ? v : g->guide.first[listed]));
  }
  puts(g->guide.candidates > most ? ", ..." : "");
}

static void print_question(game *g) {
  const ab_instance *instance = g->instance;
  const ab_tree *tree = &instance->tree;
  const int query = g->guide.query;
  const bool edge = instance->model == AB_MODEL_EDGE;
  printf("\nSpent %s, at most %s more. Candidates left, %d: ",
         ab_instance_cost(instance, ab_guide_spent(&g->guide)).text,
         ab_instance_cost(instance, g->guide.worst_left).text, g->guide.candidates);
  print_candidates(g, AB_PLAN_SHOWN);
  printf("Query %s%s (cost %s). Reply %s", edge ? "the edge " : "", shown(g, query),
         ab_instance_cost(instance, tree->weight[query]).text,
         edge ? "with the end on the target's side:"
              : "here, or with the neighbour toward the target:");
  int listed = 0;
  AB_EACH_NEIGHBOUR (tree, query, u)
    if (is_user_candidate(g, u) && listed++ <= LISTED)
      printf("%s %s", listed > 1 ? "," : "", listed > LISTED ? "..." : shown(g, u));
  putchar('\n');
}

/* `problem` is set if the reply is not one that could be given. */
static ab_status take_reply(game *g, const char *reply, ab_error *problem) {
  ab_guide *guide = &g->guide;
  const int query = guide->query;
  if (cli_reply_is(&g->names, reply, "skip")) {
    AB_TRY(cli_log_step(&g->log, g->instance, query, AB_NONE));
    return ab_guide_skip(guide);
  }
  const int toward = cli_reply_is(&g->names, reply, "here") && g->instance->model != AB_MODEL_EDGE
                         ? query
                         : cli_reply_vertex(&g->names, reply, g->c->options.run, problem);
  if (toward == AB_NONE)
    return AB_OK;
  if (toward != query &&
      !ab_guide_is_candidate(guide, ab_tree_toward(&g->instance->tree, query, toward))) {
    ab_error_set(problem, "an earlier reply ruled out the side of '%.80s'", reply);
    return AB_OK;
  }
  AB_TRY(cli_log_step(&g->log, g->instance, query, toward));
  return ab_guide_reply(guide, toward);
}

/* The last line that is not blank, without its ending. Blanks within it may be part of a name. */
static const char *last_line(char *text) {
  size_t end = strlen(text);
  while (end && strchr(" \t\r\n", text[end - 1]))
    end--;
  text[end + strcspn(text + end, "\r\n")] = '\0';
  const char *feed = strrchr(text, '\n');
  return feed ? feed + 1 : text;
}

static ab_status act_on(game *g, const char *line) {
  ab_error problem = {""};
  if (cli_reply_is(&g->names, line, "quit")) {
    g->quit = true;
  } else if (cli_reply_is(&g->names, line, "list")) {
    print_candidates(g, INT32_MAX);
  } else if (!cli_reply_is(&g->names, line, "undo")) {
    AB_TRY(take_reply(g, line, &problem));
  } else if (g->guide.steps.count > 1) {
    AB_TRY(cli_log_undo(&g->log));
    ab_guide_undo(&g->guide);
  } else {
    puts("There is nothing to undo.");
  }
  if (problem.message[0])
    printf("Sorry, %s. You can also say undo, skip, list or quit.\n", problem.message);
  return AB_OK;
}

static ab_status ask_person(game *g) {
  char *line = NULL;
  size_t room = 0;
  fputs("> ", stdout);
  fflush(stdout);
  g->quit = getline(&line, &room, stdin) < 0;
  const ab_status status = g->quit ? AB_OK : act_on(g, last_line(line));
  free(line);
  return status;
}

/* The script is given the query, or an edge's two ends, and prints its reply on its last line. */
static ab_status ask_script(game *g) {
  cli *c = g->c;
  const ab_instance *instance = g->instance;
  const int query = g->guide.query;
  const bool edge = instance->model == AB_MODEL_EDGE;
  ab_text script = {.pool = &g->turn};
  ab_text output = {.pool = &g->turn};
  ab_text_printf(&script, "%s ", c->options.run);
  ab_text_shell(&script, instance->name[edge ? instance->tree.parent[query] : query]);
  ab_text_add(&script, edge ? " " : "");
  if (edge)
    ab_text_shell(&script, instance->name[query + 1]);
  AB_TRY(ab_text_status(&script));
  const ab_command command = {.command = script.bytes,
                              .directory = NULL,
                              .input = &output,
                              .timeout = 1e9,
                              .output_limit = (size_t)1 << 30,
                              .attended = true,
                              .interrupt = &cli_interrupted};
  ab_process process;
  fflush(stdout);
  AB_TRY(ab_process_run(&command, &output, &process, &c->error));
  g->quit = process.end == AB_PROCESS_INTERRUPTED;
  if (g->quit)
    return AB_OK;
  if (process.end != AB_PROCESS_EXITED || (process.code && process.code != SKIP_STATUS))
    return AB_FAIL(&c->error, AB_IO_ERROR, "the script failed with %s %d",
                   process.end == AB_PROCESS_EXITED ? "exit status" : "signal", process.code);
  char nothing[] = "";
  const char *reply = process.code ? "skip" : last_line(output.bytes ? output.bytes : nothing);
  ab_error problem = {""};
  printf("> %s\n", cli_visible(&g->turn, reply));
  AB_TRY(take_reply(g, reply, &problem));
  return problem.message[0]
             ? AB_FAIL(&c->error, AB_BAD_INPUT, "the script's reply: %s", problem.message)
             : AB_OK;
}

static ab_status play(game *g, const int *order) {
  const bool scripted = g->c->options.run;
  AB_TRY(ab_guide_start(&g->guide, g->instance, order));
  AB_TRY(cli_names_create(&g->c->pool, g->instance, &g->names));
  AB_TRY(cli_log_open(&g->log, &g->names, &g->guide));
  printf("Searching %d vertices in the %s model.%s\n", g->instance->user.n,
         ab_model_name(g->instance->model),
         scripted ? "" : " Besides a reply you can say undo, skip, list or quit.");
  if (g->log.resumed)
    printf("Resumed from the log, after %d step%s.\n", g->log.resumed,
           g->log.resumed == 1 ? "" : "s");
  while (g->guide.query != AB_NONE && !g->quit) {
    ab_pool_release(&g->turn);
    print_question(g);
    AB_TRY(scripted ? ask_script(g) : ask_person(g));
  }
  fputs(g->quit                    ? "\nStopped. Candidates left: "
        : g->guide.candidates == 1 ? "\nFound: "
                                   : "\nThese cannot be told apart without what was skipped: ",
        stdout);
  print_candidates(g, g->quit ? LISTED : INT32_MAX);
  printf("Total cost: %s\n", ab_instance_cost(g->instance, ab_guide_spent(&g->guide)).text);
  if (g->quit || g->guide.candidates > 1)
    cli_raise_exit(g->c, EXIT_UNDECIDED);
  return AB_OK;
}

ab_status cli_play(cli *c) {
  ab_instance instance;
  cli_plan plan;
  if (!c->options.run && !strcmp(c->arguments[0], "-"))
    return AB_FAIL(&c->error, AB_BAD_INPUT,
                   "play reads replies from standard input, so the tree must be a file");
  AB_TRY(cli_read_tree(c, c->arguments[0], &instance, NULL));
  AB_TRY(cli_get_plan(c, &instance, &plan));
  int *order = AB_NEW(&c->pool, int, instance.tree.n);
  if (!order)
    return AB_NO_MEMORY;
  AB_TRY(ab_search_tree_to_order(instance.tree.n, plan.search_tree, order));
  cli_interrupted = 0;
  cli_catch_interrupts();
  if (!c->options.run) {
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    signal(SIGHUP, SIG_DFL);
  }
  game g = {c, &instance, .log = {c, -1, 0}};
  const ab_status status = play(&g, order);
  cli_log_close(&g.log);
  ab_pool_release(&g.turn);
  return ab_pool_finish(&g.guide.pool, status);
}
