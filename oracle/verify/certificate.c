/* Reads a certificate from top to bottom, and checks its strategy and its proof. */
#include "verify.h"

#include <stdio.h>
#include <string.h>

enum { MOST_VERTICES = 100000000, MOST_DECIMALS = 1000 };

/* Blank lines and comments may stand anywhere above the proof. */
static void next_statement(av_reader *in) {
  do
    av_expect(in, av_next_line(in), "the certificate is cut short");
  while (in->at == in->end || *in->at == '#');
}

static void read_header(av_reader *in, av_certificate *certificate) {
  int64_t decimals = 0;
  next_statement(in);
  av_expect(in, av_take_word(in, "arbisect-certificate"),
            "not a certificate: the first line must be 'arbisect-certificate' and a version");
  av_expect(in, av_take_word(in, "1") && in->at == in->end,
            "this version of the certificate format is not known here");
  next_statement(in);
  av_expect(in, av_take_word(in, "model"), "expected 'model'");
  while (!av_take_word(in, av_model_names[certificate->model]))
    av_expect(in, ++certificate->model <= AV_TREEDEPTH_MODEL, "expected vertex, edge or treedepth");
  av_expect(in,
            av_take_word(in, "decimals") &&
                av_take_number(in, 0, -MOST_DECIMALS, MOST_DECIMALS, &decimals) &&
                in->at == in->end,
            "expected 'decimals' and a number from -1000 to 1000");
  certificate->decimals = in->decimals = (int)decimals;
}

/* Stops on the first statement that is not a vertex. */
static void read_tree(av_reader *in, av_certificate *certificate) {
  av_checker *c = in->checker;
  AV_LIST(int) parents = {0};
  AV_LIST(av_cost) weights = {0};
  AV_LIST(const char *) names = {0};
  for (next_statement(in); av_take_word(in, "vertex"); next_statement(in)) {
    const int v = parents.count;
    int64_t number = 0;
    av_cost weight = 0;
    size_t length = 0;
    av_expect(in, v < MOST_VERTICES && av_take_number(in, 0, v + 1, v + 1, &number),
              "vertices must be numbered 1, 2, 3, ...");
    av_expect(in, av_take_word(in, "parent") && av_take_number(in, 0, v > 0, v, &number),
              "expected 'parent' and an earlier vertex, or 0 for the first");
    av_expect(in,
              av_take_word(in, "weight") &&
                  av_take_number(in, in->decimals, 0, AV_COST_LIMIT - 1, &weight),
              "expected 'weight' and a number with no more decimals than were declared");
    av_expect(in, v || !weight || certificate->model != AV_EDGE_MODEL,
              "the root has no edge above it, so its weight must be 0");
    av_expect(in, av_take_word(in, "name"), "expected 'name'");
    AV_PUSH(c, parents, (int)number - 1);
    AV_PUSH(c, weights, weight);
    AV_PUSH(c, names, av_take_name(in, &length));
    av_expect(in, strlen(names.at[v]) == length, "a name holds a zero byte");
  }
  av_expect(in, parents.count, "expected 'vertex'");
  certificate->tree = av_make_tree(c, parents.count, parents.at, weights.at);
  certificate->names = names.at;
}

/* A number without a sign, a point or a leading zero. Returns the vertex, or -1. */
static int read_vertex(const av_tree *tree, const char **at, const char *end) {
  int number = 0;
  for (; *at < end && **at >= '0' + !number && **at <= '9' && number <= tree->n; ++*at)
    number = number * 10 + (**at - '0');
  return number <= tree->n ? number - 1 : -1;
}

/* In the reduced tree: "3" is a vertex, "2--3" the edge above it, and "3'" the leaf on it. */
static int find_reduced(void *context, const char *name, size_t length) {
  const av_certificate *certificate = context;
  const char *end = name + length;
  const int v = read_vertex(&certificate->tree, &name, end);
  if (v < 0)
    return -1;
  if (name == end)
    return certificate->model == AV_VERTEX_MODEL ? v : 2 * v;
  if (certificate->model == AV_TREEDEPTH_MODEL)
    return end - name == 1 && *name == '\'' ? 2 * v + 1 : -1;
  if (certificate->model != AV_EDGE_MODEL || end - name < 2 || memcmp(name, "--", 2))
    return -1;
  name += 2;
  const int lower = read_vertex(&certificate->tree, &name, end);
  return lower > 0 && name == end && certificate->tree.parent[lower] == v ? 2 * lower - 1 : -1;
}

/* Returns the vertex that is asked about or, in the edge model, the lower end of the edge. */
static int read_query(av_reader *in, av_certificate *certificate) {
  const char *space = memchr(in->at, ' ', (size_t)(in->end - in->at));
  const int of_edges = certificate->model == AV_EDGE_MODEL;
  const int reduced =
      find_reduced(certificate, in->at, (size_t)((space ? space : in->end) - in->at));
  in->at = space ? space + 1 : in->end;
  av_expect(in, reduced >= 0 && (certificate->model == AV_VERTEX_MODEL || reduced % 2 == of_edges),
            "expected a query that the model allows");
  return certificate->model == AV_VERTEX_MODEL ? reduced : (reduced + of_edges) / 2;
}

static void check_strategy(av_reader *in, av_certificate *certificate) {
  av_checker *c = in->checker;
  AV_LIST(av_step) steps = {0};
  for (; av_take_word(in, "ask"); next_statement(in)) {
    av_step step = {.query = read_query(in, certificate), .after = -1, .line = c->line};
    if (av_take_word(in, "after"))
      step.after = read_query(in, certificate);
    av_expect(in, in->at == in->end, "expected 'after' and a query, or the end of the line");
    AV_PUSH(c, steps, step);
  }
  av_expect(in,
            av_take_word(in, "costs") &&
                av_take_number(in, in->decimals, 0, AV_COST_LIMIT - 1, &certificate->upper) &&
                in->at == in->end,
            "expected 'ask', or 'costs' and a cost");
  const int line = c->line;
  const av_cost replayed =
      av_replay(c, &certificate->tree, certificate->model, steps.at, steps.count);
  c->line = line;
  char reason[sizeof c->reason];
  snprintf(reason, sizeof reason, "the strategy fails: its costliest target costs %lld units",
           (long long)replayed);
  if (replayed != certificate->upper)
    av_reject(c, AV_FALSE, reason);
}

av_certificate av_check_certificate(av_checker *c, const char *text, size_t length) {
  av_reader in = {.checker = c, .next_line = text, .text_end = text + length};
  av_certificate certificate = {0};
  read_header(&in, &certificate);
  read_tree(&in, &certificate);
  check_strategy(&in, &certificate);
  const av_proof proof = av_read_proof(&in, certificate.model, find_reduced, &certificate);
  const av_tree reduced = av_reduce(c, &certificate.tree, certificate.model);
  certificate.lower = av_check_proof(c, &reduced, &proof);
  return certificate;
}
