/* Replays a strategy for every target, in the user's own model.
 *
 * The steps are taken back from the last to the first. A part is a connected set of candidates that
 * some replies lead to. Taking back a query joins the parts that it had told apart, and all targets
 * in them pay for it. */
#include "verify.h"

typedef struct {
  int leader;          /* of its part, or a vertex nearer to that; -1 while it is in none */
  const av_step *step; /* for a leader: the part's first step, or NULL if it needs none */
  av_cost cost;        /* for a leader: of the part's costliest target */
} member;

static int leader_of(member *members, int v) {
  while (members[v].leader != v)
    v = members[v].leader = members[members[v].leader].leader;
  return v;
}

/* The part of `side` is where one reply to the step leads. It becomes a piece of `whole`. */
static void join(av_checker *c, member *members, const av_step *step, int side, member *whole) {
  member *part = &members[leader_of(members, side)];
  if (part->step && part->step->after != step->query) {
    c->line = part->step->line;
    av_reject(c, AV_FALSE, "the strategy fails: this query does not follow the one that it names");
  }
  whole->cost = AV_MAX(whole->cost, part->cost);
  part->leader = whole->leader;
}

static void take_back(av_checker *c, const av_tree *tree, av_model model, const av_step *step,
                      member *members) {
  const int v = step->query;
  member whole = {.leader = model == AV_EDGE_MODEL ? leader_of(members, tree->parent[v]) : v,
                  .step = step};
  if (model == AV_EDGE_MODEL) {
    join(c, members, step, tree->parent[v], &whole);
    join(c, members, step, v, &whole);
  } else {
    for (int i = tree->first_neighbour[v]; i < tree->first_neighbour[v + 1]; i++)
      if (members[tree->neighbours[i]].leader >= 0)
        join(c, members, step, tree->neighbours[i], &whole);
  }
  whole.cost = av_add(c, whole.cost, tree->weight[v]);
  members[whole.leader] = whole;
}

/* At the end each target must be alone. Only the vertex model lets one be found by elimination. */
static void require_enough_queries(av_checker *c, const av_tree *tree, av_model model,
                                   const bool *is_asked) {
  for (int v = 0; v < tree->n; v++) {
    const bool is_excused =
        model == AV_VERTEX_MODEL ? !v || is_asked[tree->parent[v]] : !v && model == AV_EDGE_MODEL;
    if (!is_asked[v] && !is_excused)
      av_reject(c, AV_FALSE, "the strategy fails: it does not find every target");
  }
}

av_cost av_replay(av_checker *c, const av_tree *tree, av_model model, const av_step *steps,
                  int count) {
  bool *is_asked = AV_NEW(c, bool, tree->n);
  member *members = AV_NEW(c, member, tree->n);
  for (int i = 0; i < count; i++) {
    c->line = steps[i].line;
    if (is_asked[steps[i].query])
      av_reject(c, AV_FALSE, "the strategy fails: this query is listed twice");
    is_asked[steps[i].query] = true;
  }
  c->line = 0;
  require_enough_queries(c, tree, model, is_asked);
  for (int v = 0; v < tree->n; v++)
    members[v].leader = model == AV_EDGE_MODEL || !is_asked[v] ? v : -1;
  for (int i = count - 1; i >= 0; i--)
    take_back(c, tree, model, &steps[i], members);
  if (count && steps[0].after >= 0) {
    c->line = steps[0].line;
    av_reject(c, AV_FALSE, "the strategy fails: its first query follows another");
  }
  return members[leader_of(members, 0)].cost;
}
