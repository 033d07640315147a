/* A user's tree under a cost model, and its reduction to the vertex model.
 *
 * User vertex v is vertex 2v of the reduced tree in the other two models. In the edge model 2v - 1
 * is the edge above it; in the treedepth model 2v + 1 is the leaf hung on it. A vertex that may not
 * be queried weighs one more than its neighbours together, so no optimum needs it and the solvers
 * need no notion of it. */
#ifndef AB_CORE_INSTANCE_H
#define AB_CORE_INSTANCE_H

#include "core/decimal.h"
#include "core/strategy.h"

typedef enum { AB_MODEL_VERTEX, AB_MODEL_EDGE, AB_MODEL_TREEDEPTH, AB_MODEL_COUNT } ab_model;

enum { AB_VERTEX_LIMIT = 10000000 };

typedef struct {
  ab_model model;
  int scale;         /* a weight counts units of 10^-scale */
  ab_tree user;      /* in the edge model, a vertex holds the weight of the edge above it */
  ab_tree tree;      /* the vertex instance */
  const char **name; /* of each vertex of `tree`; distinct */
  bool *blocked;     /* the vertices of `tree` that may not be queried; NULL in the vertex model */
  int rounded_weights; /* by the reader, each by less than a unit */
  /* A solver whose input has this layout is given this very text, whose numbers are the names. */
  struct {
    const char *layout, *text; /* NULL for none */
  } written;
} ab_instance;

typedef AB_LIST(ab_instance) ab_instances;

const char *ab_model_name(ab_model model);
bool ab_model_parse(const char *name, ab_model *model);

/* The most that the user's weights may sum to. */
ab_cost ab_model_weight_limit(ab_model model);

/* The size of the vertex instance for a user's tree of n vertices. */
static inline int ab_model_reduced_size(ab_model model, int n) {
  return model == AB_MODEL_VERTEX ? n : 2 * n - (model == AB_MODEL_EDGE);
}

/* Turns a parent array over to a new root. In the edge model the weights stay on their edges, which
 * now lie above their other ends. */
void ab_model_move_root(ab_model model, int root, int *parent, ab_cost *weight);

/* `user` and `names` must outlive the instance. Without names, the vertices are v0, v1, ... */
ab_status ab_instance_create(ab_pool *pool, const ab_tree *user, const char **names, ab_model model,
                             int scale, ab_instance *instance);

/* Quicker, for code that only counts: `name` is NULL. */
ab_status ab_instance_unnamed(ab_pool *pool, const ab_tree *user, ab_model model,
                              ab_instance *instance);

/* The vertex of `tree` that stands for a user's vertex. */
static inline int ab_instance_vertex(const ab_instance *instance, int user_vertex) {
  return instance->model == AB_MODEL_VERTEX ? user_vertex : 2 * user_vertex;
}

/* Whether the user ever sees this vertex of `tree`: all but the treedepth model's leaves. */
static inline bool ab_instance_shows(const ab_instance *instance, int v) {
  return instance->model != AB_MODEL_TREEDEPTH || v % 2 == 0;
}

static inline ab_numeral ab_instance_cost(const ab_instance *instance, ab_cost cost) {
  return ab_format_units(cost, instance->scale);
}

/* The hash of the vertex instance, with the model and the unit mixed in. */
ab_status ab_instance_hash(const ab_instance *instance, bool rooted, uint64_t *hash);

/* The sum of the costs of all the user's vertices as targets, under a valid search tree. A vertex
 * is queried unless `source` has AB_NONE for it; without `source`, if another query follows it. */
ab_status ab_instance_total(const ab_instance *instance, const int *search_tree, const int *source,
                            ab_wide *total);

/* For display: such a sum as a mean, in the user's units. */
double ab_instance_mean(const ab_instance *instance, ab_wide total);

/* The search tree and cost of an order, which is first rewritten to query nothing blocked. */
ab_status ab_instance_strategy(ab_pool *pool, const ab_instance *instance, int *order,
                               ab_strategy *strategy);

#endif
