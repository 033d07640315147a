#include "harness/subjects/dialogue.h"

#include "harness/process/supervisor.h"
#include "harness/subjects/unreduced.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* No sensible program asks more than this many queries for each vertex. */
enum { QUERIES_A_VERTEX = 4, SPARE_QUERIES = 1000 };

/* What all the targets have shown. In the edge model a vertex stands for the edge above it. */
typedef struct {
  const ab_dialogue *dialogue;
  const ab_tree *tree;
  bool asks_edges;
  ab_response *response;
  int *vertex_of;
  int *before;
  /* What it does after each useful query and reply: 2v follows the reply that leads up from v, and
   * 2v + 1 the one that leads down to it. The root has neither, so 0 is the start. */
  int *next;
} game;

typedef struct {
  int target;
  bool *is_candidate;
  int candidates;
  int last_query, situation; /* the latter is an index of `next`, or AB_NONE once it has hit */
  int queries;
  ab_cost cost;
  bool is_over;
  ab_text transcript;
} search;

static const char *number_of(const game *g, int v) {
  return g->dialogue->written->name[ab_instance_vertex(g->dialogue->written, v)];
}

/* Two targets that it cannot yet tell apart must be treated alike, or it follows no strategy. */
static void note_step(const game *g, const search *r, int step) {
  int *next = &g->next[r->situation];
  g->response->is_no_strategy |= *next != AB_NONE && *next != step;
  g->before[step] = r->last_query;
  *next = step;
}

static int reply_to(const game *g, int query, int target) {
  if (g->asks_edges)
    return ab_tree_within(g->tree, query, target) ? query : g->tree->parent[query];
  return query == target ? query : ab_tree_toward(g->tree, query, target);
}

static void take_query(const game *g, search *r, int query, ab_text *reply) {
  const int toward = reply_to(g, query, r->target);
  const int above = g->tree->parent[query];
  r->cost = AB_MIN(r->cost + g->tree->weight[query], AB_COST_LIMIT);
  ab_text_printf(reply, "%s\n", number_of(g, toward));
  ab_text_printf(&r->transcript, "  %s\n", number_of(g, toward));
  if (r->situation == AB_NONE || !r->is_candidate[query] ||
      (g->asks_edges && !r->is_candidate[above]))
    return;
  note_step(g, r, query);
  r->last_query = query;
  r->situation = toward == above ? 2 * query : 2 * toward + 1;
  if (query == r->target && !g->asks_edges)
    r->situation = AB_NONE;
  for (int v = 0; v < g->tree->n; v++)
    if (r->is_candidate[v] && reply_to(g, query, v) != toward) {
      r->is_candidate[v] = false;
      r->candidates--;
    }
}

static void take_answer(const game *g, search *r, int named) {
  int rival = 0;
  r->is_over = true;
  while (r->candidates > 1 && (!r->is_candidate[rival] || rival == named))
    rival++;
  g->response->misses_target = named != r->target || r->candidates > 1;
  if (named != r->target)
    ab_error_set(&g->response->complaint, "a wrong final answer: it names %s, and the target is %s",
                 number_of(g, named), number_of(g, r->target));
  else if (r->candidates > 1)
    ab_error_set(&g->response->complaint,
                 "a guessed final answer: it names %s while the target could still be %s",
                 number_of(g, named), number_of(g, rival));
  if (g->asks_edges || r->situation == AB_NONE)
    return;
  note_step(g, r, named);
  if (g->dialogue->written->model == AB_MODEL_TREEDEPTH)
    r->cost = AB_MIN(r->cost + g->tree->weight[named], AB_COST_LIMIT);
}

/* Returns how many vertices follow the line's first character, or 0 if anything else does. */
static int read_vertices(const game *g, const char *line, int vertices[2]) {
  int count = 0;
  for (const char *at = line + 1; at[strspn(at, " \t\r")];) {
    char *end = NULL;
    const long number = AB_MAX(strtol(at, &end, 10), -1) - g->dialogue->layout->base;
    if (end == at || count == 2 || number < 0 || number >= g->tree->n)
      return 0;
    vertices[count++] = g->vertex_of[number];
    at = end;
  }
  return count;
}

static void take_line(const game *g, search *r, const char *line, ab_text *reply) {
  int v[2] = {0};
  line += strspn(line, " \t\r");
  if (!*line)
    return;
  const int count = read_vertices(g, line, v);
  const int lower = AB_MAX(v[0], v[1]);
  const bool is_edge = count == 2 && g->tree->parent[lower] == AB_MIN(v[0], v[1]);
  ab_text_printf(&r->transcript, "%.200s\n", line);
  if (*line == '!' && count == 1) {
    take_answer(g, r, v[0]);
  } else if (*line != '?' || !(g->asks_edges ? is_edge : count == 1)) {
    g->response->ending = AB_GARBAGE;
    ab_error_set(&g->response->complaint, "a malformed line: expected %s or '! v', not '%.80s'",
                 g->asks_edges ? "'? u v' for an edge," : "'? v'", line);
  } else if (++r->queries > QUERIES_A_VERTEX * (int64_t)g->tree->n + SPARE_QUERIES) {
    g->response->ending = AB_FLOOD;
    ab_error_set(&g->response->complaint, "no final answer after %d queries", r->queries - 1);
  } else {
    take_query(g, r, lower, reply);
  }
}

static bool goes_on(const game *g, const search *r) {
  return !r->is_over && g->response->ending == AB_ANSWERED;
}

/* Takes the whole lines of the output, and leaves the rest there. */
static void take_lines(const game *g, search *r, ab_text *output, ab_text *reply) {
  size_t used = 0;
  for (char *end = NULL; goes_on(g, r) && used < output->length &&
                         (end = memchr(output->bytes + used, '\n', output->length - used));) {
    *end = '\0';
    take_line(g, r, output->bytes + used, reply);
    used = (size_t)(end + 1 - output->bytes);
  }
  if (used)
    memmove(output->bytes, output->bytes + used, (output->length -= used) + 1);
}

/* A child that has been ended has no id. */
static void converse(const game *g, search *r, ab_child *child, int pipe, ab_text *output) {
  ab_process *process = g->dialogue->process;
  ab_command command = *g->dialogue->command;
  ab_text reply = {.pool = output->pool};
  ab_text errors = {.pool = output->pool};
  command.awaits_reply = true;
  while (child->id && goes_on(g, r)) {
    ab_supervise_reply(child, pipe, false, &command, 0, output, process);
    ab_text_add(&errors, ab_text_string(&process->errors));
    ab_text_add(output, !child->id && ab_process_succeeded(process) ? "\n" : "");
    ab_text_clear(&reply);
    take_lines(g, r, output, &reply);
    command.input = &reply;
  }
  close(pipe);
  /* A crash after the final answer counts too. */
  if (child->id && r->is_over) {
    ab_supervise(child, g->dialogue->command, output, process);
    ab_text_add(&errors, ab_text_string(&process->errors));
  } else if (child->id) {
    process->end = AB_PROCESS_INTERRUPTED;
    ab_child_end(child, output, process);
  }
  process->errors = errors;
}

static ab_status play(ab_pool *scratch, const game *g, search *r, ab_error *error) {
  ab_text output = {.pool = scratch};
  ab_child child;
  int pipe[2];
  if (!(r->is_candidate = AB_NEW(scratch, bool, g->tree->n)))
    return AB_NO_MEMORY;
  memset(r->is_candidate, true, (size_t)g->tree->n);
  ab_text_printf(&r->transcript, AB_DIALOGUE_START "%s)\n", number_of(g, r->target));
  /* We keep both ends, so that writing never raises SIGPIPE. */
  if (pipe2(pipe, O_CLOEXEC))
    return ab_system_error("make a pipe", error);
  fcntl(pipe[1], F_SETFL, O_NONBLOCK);
  const ab_status status = ab_child_spawn(g->dialogue->command, pipe[0], &child, error);
  if (status == AB_OK)
    converse(g, r, &child, pipe[1], &output);
  else
    close(pipe[1]);
  close(pipe[0]);
  AB_TRY(status);
  if (!r->is_over && g->response->ending == AB_ANSWERED) {
    ab_text_printf(&r->transcript, "%.200s", ab_text_string(&output));
    if (ab_process_succeeded(g->dialogue->process)) {
      g->response->ending = AB_GARBAGE;
      ab_error_set(&g->response->complaint, "it ended with no final answer '! v'");
    }
  }
  return ab_text_status(&output);
}

static ab_status play_target(const game *g, int target, bool *is_sound, ab_error *error) {
  const ab_dialogue *d = g->dialogue;
  ab_strategy *strategy = &g->response->result.strategy;
  ab_pool scratch = {0};
  const ab_process earlier = *d->process;
  search r = {target, .candidates = g->tree->n, .last_query = AB_NONE, .transcript.pool = &scratch};
  const ab_status status = play(&scratch, g, &r, error);
  *is_sound = r.is_over && !g->response->misses_target && ab_process_succeeded(d->process);
  if (!*is_sound || r.cost > strategy->cost) {
    ab_text_clear(d->transcript);
    ab_text_add(d->transcript, ab_text_string(&r.transcript));
  }
  strategy->cost = AB_MAX(strategy->cost, r.cost);
  ab_text errors = {.pool = d->transcript->pool};
  ab_text_add(&errors, *is_sound ? "" : ab_text_string(&d->process->errors));
  d->process->errors = errors;
  d->process->cpu_seconds += earlier.cpu_seconds;
  d->process->peak_kb = AB_MAX(d->process->peak_kb, earlier.peak_kb);
  return ab_pool_finish(&scratch, status);
}

ab_status ab_play_targets(const ab_dialogue *dialogue, ab_response *response, bool *answered,
                          ab_error *error) {
  ab_pool *pool = dialogue->transcript->pool;
  const ab_instance *written = dialogue->written;
  const int n = written->user.n;
  const game g = {.dialogue = dialogue,
                  .tree = &written->user,
                  .asks_edges = written->model == AB_MODEL_EDGE,
                  .response = response,
                  .vertex_of = ab_vertices_by_number(pool, dialogue->layout, written),
                  .before = AB_NEW(pool, int, n),
                  .next = AB_NEW(pool, int, 2 * (int64_t)n)};
  ab_strategy *strategy = &response->result.strategy;
  bool is_sound = true;
  if (!g.vertex_of || !g.before || !g.next)
    return AB_NO_MEMORY;
  for (int i = 0; i < 2 * n; i++)
    g.next[i] = AB_NONE;
  for (int number = 0; number < n && is_sound; number++)
    AB_TRY(play_target(&g, g.vertex_of[number], &is_sound, error));
  *answered = response->ending != AB_ANSWERED || ab_process_succeeded(dialogue->process);
  strategy->cost_is_ceiling = true;
  if (!is_sound || response->is_no_strategy)
    return ab_text_status(dialogue->transcript);
  strategy->search_tree = ab_search_tree_from_own_terms(pool, written, g.before);
  return strategy->search_tree ? AB_OK : AB_NO_MEMORY;
}
