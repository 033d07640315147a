/* Trees, and the reduction of the other two cost models to the vertex model. */
#include "verify.h"

const char *const av_model_names[3] = {"vertex", "edge", "treedepth"};

av_tree av_make_tree(av_checker *c, int n, const int *parent, const av_cost *weight) {
  int *size = AV_NEW(c, int, n);
  int *first = AV_NEW(c, int, n + 1);
  int *neighbours = AV_NEW(c, int, 2 * (int64_t)n);
  /* In preorder, a vertex hangs on the way from the one before it up to the root. */
  for (int v = 1; v < n; v++) {
    int above = v - 1;
    while (above > parent[v])
      above = parent[above];
    if (above != parent[v])
      av_reject(c, AV_UNREADABLE, "the vertices are not in preorder");
  }
  for (int v = n - 1; v >= 0; v--) {
    size[v]++;
    if (v)
      size[parent[v]] += size[v];
  }
  for (int v = 0, used = 0; v < n; first[++v] = used) {
    if (v)
      neighbours[used++] = parent[v];
    for (int child = v + 1; child < v + size[v]; child += size[child])
      neighbours[used++] = child;
  }
  return (av_tree){.n = n,
                   .parent = parent,
                   .size = size,
                   .weight = weight,
                   .first_neighbour = first,
                   .neighbours = neighbours};
}

av_cost av_total_weight(av_checker *c, const av_tree *tree) {
  av_cost total = 0;
  for (int v = 0; v < tree->n; v++)
    total = av_add(c, total, tree->weight[v]);
  return total;
}

av_cost av_neighbour_weight(av_checker *c, const av_tree *tree, int v) {
  av_cost sum = 0;
  for (int i = tree->first_neighbour[v]; i < tree->first_neighbour[v + 1]; i++)
    sum = av_add(c, sum, tree->weight[tree->neighbours[i]]);
  return sum;
}

/* Vertex v becomes 2v. In the edge model, the edge above it becomes the vertex 2v - 1. In the
 * treedepth model it gets the leaf 2v + 1, which only a query to v can tell from v.
 *
 * Any strategy in the user's model is then one for this tree, at the same cost, and that is all
 * that a lower bound needs. The vertices that it never queries are made too dear to be worth a
 * query, which only serves to make the bound tight. */
av_tree av_reduce(av_checker *c, const av_tree *tree, av_model model) {
  if (model == AV_VERTEX_MODEL)
    return *tree;
  const bool of_edges = model == AV_EDGE_MODEL;
  const int n = 2 * tree->n - of_edges;
  int *parent = AV_NEW(c, int, n);
  av_cost *weight = AV_NEW(c, av_cost, n);
  parent[0] = -1;
  for (int v = 0; v < tree->n; v++) {
    const int queried = 2 * v - of_edges;
    parent[queried + 1] = queried;
    if (v)
      parent[queried] = 2 * tree->parent[v];
    if (queried >= 0)
      weight[queried] = tree->weight[v];
  }
  const av_tree reduced = av_make_tree(c, n, parent, weight);
  for (int unqueried = !of_edges; unqueried < n; unqueried += 2)
    weight[unqueried] = av_add(c, av_neighbour_weight(c, &reduced, unqueried), 1);
  return reduced;
}
