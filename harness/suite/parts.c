#include "harness/suite/parts.h"

#include "harness/suite/large_trees.h"
#include "harness/suite/variation.h"
#include "harness/trees/confine.h"
#include "harness/trees/tight.h"
#include "oracle/reference.h"

static const ab_cost exhaustive_weights[] = {0, 1, 2, 5};

static ab_model draw_model(ab_draw *draw, const ab_tree *tree, int largest_edge_tree) {
  const ab_suite *suite = draw->suite;
  if (suite->scope.has_model)
    return suite->scope.model;
  const int choice = ab_random_below(&draw->random, 6);
  if (2 * tree->n > suite->largest_instance || (suite->most_subtrees && tree->n > 7))
    return AB_MODEL_VERTEX;
  if (choice == 0 && !suite->equal_weights_only && tree->n <= largest_edge_tree)
    return AB_MODEL_EDGE;
  return choice == 1 ? AB_MODEL_TREEDEPTH : AB_MODEL_VERTEX;
}

/* Call it before the tree is confined: one that the limits will bend says so. */
static void name_family(ab_draw *draw, const char *shape, const char *weighting,
                        const ab_tree *tree) {
  const ab_scope *scope = &draw->suite->scope;
  const ab_scope degrees = {.max_degree = scope->max_degree};
  const ab_scope weights = {.min_weight = scope->min_weight, .max_weight = scope->max_weight};
  const bool equal = draw->suite->equal_weights_only;
  ab_format_line(draw->made->family, sizeof draw->made->family, "%s%s %s%s", shape,
                 ab_scope_objection(&degrees, tree, AB_MODEL_VERTEX) ? "-confined" : "",
                 equal ? "equal" : weighting,
                 !equal && ab_scope_objection(&weights, tree, AB_MODEL_VERTEX) ? "-confined" : "");
}

static ab_status finish(ab_draw *draw, ab_tree *tree, ab_model model) {
  for (int v = 0; v < tree->n && draw->suite->equal_weights_only; v++)
    tree->weight[v] = tree->weight[0];
  return ab_confined_instance(draw->pool, &draw->suite->scope, *tree, model, &draw->made->instance);
}

/* Spread evenly over the orders of magnitude in the part's range. */
static int draw_size(ab_draw *draw) {
  const int low = draw->part->min_n;
  const int high = draw->part->max_n;
  const int doublings =
      high > 3 * low && (low > 10 || high > 1000) ? ab_floor_log2(high / low) + 1 : 1;
  const int from = low << ab_random_below(&draw->random, doublings);
  return (int)ab_random_range(&draw->random, from, doublings > 1 ? AB_MIN(2 * from, high) : high);
}

static ab_status draw_tree(ab_draw *draw, const ab_shape *shape, const ab_weighting *weighting,
                           ab_tree *tree) {
  const ab_suite *suite = draw->suite;
  if (suite->paths_only)
    shape = ab_shape_find("path");
  for (int n = draw_size(draw);; n = AB_MAX(n - 1 - n / 8, suite->settings.min_n)) {
    AB_TRY(ab_generate(draw->pool, &draw->random, shape, weighting, n, tree));
    name_family(draw, shape->name, weighting->name, tree);
    AB_TRY(ab_confine(draw->pool, &suite->scope, tree));
    if (!suite->most_subtrees || ab_reference_effort(tree) <= suite->most_subtrees)
      break;
    /* It may get no smaller, and no shape has fewer subtrees than a path. */
    if (n == suite->settings.min_n)
      shape = ab_shape_find("path");
  }
  const int root = ab_random_below(&draw->random, tree->n);
  return ab_random_one_in(&draw->random, 2)
             ? AB_OK
             : ab_edit_reroot(draw->pool, AB_MODEL_VERTEX, root, tree);
}

static int64_t count_regressions(const ab_suite *suite, const ab_part *part) {
  (void)part;
  return suite->regressions.count;
}

static ab_status make_regression(ab_draw *draw) {
  draw->made->instance = draw->suite->regressions.at[draw->number];
  draw->made->options.thorough |= !draw->suite->has_slow_outside_solver;
  return AB_OK;
}

static int64_t count_corpus(const ab_suite *suite, const ab_part *part) {
  (void)part;
  return suite->settings.corpus.count;
}

static ab_status make_corpus(ab_draw *draw) {
  ab_case *made = draw->made;
  const ab_subjects *subjects = &draw->suite->settings.subjects;
  made->instance = draw->suite->settings.corpus.at[draw->number];
  made->options.thorough = true;
  for (int i = 0; i < subjects->count; i++) {
    const ab_subject subject =
        ab_subject_for_given_trees(&subjects->at[i], made->options.oracle_work);
    if (!ab_subject_objection(&subject, &made->instance) &&
        !AB_PUSH(draw->pool, made->subjects, subject))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

/* The shapes within a part's sizes are shapes.at[*first] onward. */
static int shapes_in_range(const ab_suite *suite, const ab_part *part, int *first) {
  int end = 0;
  for (*first = 0; end < suite->shapes.count && suite->shapes.at[end].n <= part->max_n; end++)
    *first += suite->shapes.at[end].n < part->min_n;
  return end - *first;
}

static int64_t count_shapes(const ab_suite *suite, const ab_part *part) {
  int first = 0;
  return (int64_t)shapes_in_range(suite, part, &first) *
         (suite->settings.nightly ? 2 * ab_weighting_count() : 4);
}

static ab_status make_shape(ab_draw *draw) {
  int first = 0;
  const int count = shapes_in_range(draw->suite, draw->part, &first);
  const int64_t shape = draw->number % AB_MAX(count, 1);
  ab_tree tree = draw->suite->shapes.at[first + shape];
  AB_TRY(
      ab_edit_reroot(draw->pool, AB_MODEL_VERTEX, ab_random_below(&draw->random, tree.n), &tree));
  const ab_weighting *weighting =
      ab_weighting_at((int)((draw->number / AB_MAX(count, 1) + shape) % ab_weighting_count()));
  weighting->draw(&draw->random, &tree);
  name_family(draw, "every", weighting->name, &tree);
  return finish(draw, &tree, draw_model(draw, &tree, tree.n));
}

/* How many of the exhaustive weights fit above the least that the scope allows. */
static int count_exhaustive_weights(const ab_scope *scope) {
  int count = 0;
  while (count < AB_COUNT(exhaustive_weights) &&
         (!scope->max_weight || scope->min_weight + exhaustive_weights[count] <= scope->max_weight))
    count++;
  return count;
}

static int64_t count_weightings_of(const ab_suite *suite, const ab_tree *shape) {
  int64_t count = 1;
  for (int v = 0; v < shape->n; v++)
    count *= count_exhaustive_weights(&suite->scope);
  return count;
}

static int64_t count_weightings(const ab_suite *suite, const ab_part *part) {
  int first = 0;
  int64_t total = 0;
  for (int i = shapes_in_range(suite, part, &first); i-- > 0 && !suite->equal_weights_only;)
    total += count_weightings_of(suite, &suite->shapes.at[first + i]);
  return total;
}

static ab_status make_weighting(ab_draw *draw) {
  const ab_tree *shape = draw->suite->shapes.at;
  while (shape->n < draw->part->min_n)
    shape++;
  int64_t digits = draw->number;
  const int base = count_exhaustive_weights(&draw->suite->scope);
  for (; digits >= count_weightings_of(draw->suite, shape); shape++)
    digits -= count_weightings_of(draw->suite, shape);
  ab_tree tree = *shape;
  tree.weight = AB_NEW(draw->pool, ab_cost, tree.n);
  if (!tree.weight)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree.n && base; v++, digits /= base)
    tree.weight[v] = draw->suite->scope.min_weight + exhaustive_weights[digits % base];
  return finish(draw, &tree, AB_MODEL_VERTEX);
}

static ab_status draw_family(ab_draw *draw, ab_tree *tree) {
  const int64_t turn = draw->number + (int64_t)(draw->suite->settings.seed % 1000);
  return draw_tree(draw, ab_shape_at((int)(turn % ab_shape_count())),
                   ab_weighting_at((int)(turn % ab_weighting_count())), tree);
}

static ab_status make_random(ab_draw *draw) {
  ab_tree tree;
  AB_TRY(draw_family(draw, &tree));
  return finish(draw, &tree, draw_model(draw, &tree, tree.n));
}

static ab_status make_hard(ab_draw *draw) {
  enum { MOST_NUMBERS = 8 };
  const ab_suite *suite = draw->suite;
  const int fewest = (draw->part->min_n + 2) / 4;
  const int most = AB_MIN((draw->part->max_n - 1) / 4, suite->most_subtrees ? 5 : MOST_NUMBERS);
  ab_tree tree;
  if (draw->number % 4 == 0 && fewest <= most && !suite->paths_only) {
    ab_cost numbers[MOST_NUMBERS];
    const int count = (int)ab_random_range(&draw->random, fewest, most);
    for (int i = 0; i < count; i++)
      numbers[i] = ab_random_range(&draw->random, 1, 30);
    AB_TRY(ab_partition_spider(draw->pool, numbers, count, &tree));
    name_family(draw, "partition", "partition", &tree);
  } else {
    const int kind = (int)(draw->number % 4);
    const ab_shape *shape = ab_shape_at(ab_random_below(&draw->random, ab_shape_count()));
    AB_TRY(draw_tree(draw, kind == 1 ? ab_shape_find("subdivided") : shape,
                     ab_weighting_find(kind == 1   ? "degree"
                                       : kind == 2 ? "alternating"
                                                   : "boundary"),
                     &tree));
  }
  return finish(draw, &tree, draw_model(draw, &tree, 0));
}

/* Equal weights have the ranking, and the oracle closes these paths however long they are. */
static ab_status make_known(ab_draw *draw) {
  const bool path = draw->number % 3 == 1;
  ab_tree tree;
  AB_TRY(draw_tree(
      draw, path ? ab_shape_find("path") : ab_shape_at((int)(draw->number % ab_shape_count())),
      ab_weighting_find(!path              ? "equal"
                        : draw->number % 2 ? "wide"
                                           : "log"),
      &tree));
  draw->made->options.thorough &= !path;
  return finish(draw, &tree, AB_MODEL_VERTEX);
}

static ab_status make_search(ab_draw *draw) {
  draw->made->is_search = true;
  return AB_OK;
}

/* Too large for the cores to close as a rule, but the rounded bounds come close enough to judge. */
static ab_status make_vast(ab_draw *draw) {
  ab_tree tree;
  AB_TRY(draw_family(draw, &tree));
  draw->made->options.thorough = false;
  return finish(draw, &tree, draw_model(draw, &tree, 0));
}

/* The largest size comes first, so that even a short run meets the most levels. */
static ab_status make_tight(ab_draw *draw) {
  const int evolved = AB_SMALLEST_EVOLVED +
                      (int)(draw->number / 2 % (AB_LARGEST_EVOLVED - AB_SMALLEST_EVOLVED + 1));
  const ab_cost scale = ab_random_range(&draw->random, 1, 1000);
  ab_tree tree;
  if (draw->number % 2 && evolved >= draw->part->min_n && evolved <= draw->part->max_n) {
    draw->made->at_guarantee = true;
    AB_TRY(ab_evolved_tree(draw->pool, evolved, scale, &tree));
  } else {
    const int n = draw->number ? draw_size(draw) : draw->part->max_n;
    ab_cost optimum = 0;
    AB_TRY(ab_nested_traps(draw->pool, n, ab_recursion_k(n), 1000 * scale, &tree, &optimum));
  }
  return finish(draw, &tree, AB_MODEL_VERTEX);
}

/* Partition and 3-partition, at sizes that the oracle closes too, so that `check` can confirm a
 * failure. Every other tree, and any that would not fit the limits, is a random hub. */
static ab_status make_hub(ab_draw *draw) {
  enum { MOST_NUMBERS = 60 };
  static const struct {
    int count, bins, typical;
  } sorts[] = {{16, 2, 1000}, {9, 3, 100},           {30, 2, 100}, {12, 2, 100000},
               {12, 4, 20},   {MOST_NUMBERS, 2, 30}, {10, 2, 1000}};
  const int largest = AB_MIN(draw->part->max_n, draw->suite->largest_instance / 2);
  const int turn = (int)(draw->number / 2 % AB_COUNT(sorts));
  const int n = (2 * sorts[turn].bins - 1) * sorts[turn].count + 1;
  ab_cost numbers[MOST_NUMBERS];
  ab_tree tree;
  if (draw->number % 2 || n < draw->part->min_n || n > largest) {
    const ab_weighting *weighting =
        ab_weighting_at(ab_random_below(&draw->random, ab_weighting_count()));
    const ab_shape *shape = ab_shape_find(ab_random_one_in(&draw->random, 2) ? "spider" : "hubs");
    const int size = draw_size(draw);
    AB_TRY(ab_generate(draw->pool, &draw->random, shape, weighting, AB_MIN(size, largest), &tree));
    name_family(draw, shape->name, weighting->name, &tree);
  } else {
    ab_draw_bins(&draw->random, sorts[turn].count, sorts[turn].bins, sorts[turn].typical, numbers);
    AB_TRY(ab_bins_hub(draw->pool, numbers, sorts[turn].count, sorts[turn].bins, &tree,
                       &draw->made->options.known_optimum));
    name_family(draw, "partition", "partition", &tree);
  }
  draw->made->options.thorough = false;
  return finish(draw, &tree, AB_MODEL_EDGE);
}

static int64_t count_deep(const ab_suite *suite, const ab_part *part) {
  (void)part;
  return ab_large_tree_steps(&suite->scope);
}

static ab_status make_deep(ab_draw *draw) {
  ab_case *made = draw->made;
  const ab_subjects *subjects = &draw->suite->settings.subjects;
  made->is_large = true;
  ab_format_line(made->family, sizeof made->family, "%s",
                 ab_deep_family(&draw->suite->scope, (int)draw->number));
  made->options.thorough = false;
  AB_TRY(ab_deep_tree(draw->pool, &draw->suite->scope, (int)draw->number, &made->instance));
  for (int i = 0; i < subjects->count; i++) {
    ab_subject subject = subjects->at[i];
    if (ab_admit_large_tree(&subject, &subjects->at[i].running.gauge, &draw->suite->scope,
                            (int)draw->number, made->options.interrupt) &&
        !AB_PUSH(draw->pool, made->subjects, subject))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

static const ab_part_kind kinds[] = {
    {"regression",
     1,
     {0, 0, AB_VERTEX_LIMIT},
     {0, 0, AB_VERTEX_LIMIT},
     count_regressions,
     make_regression},
    {"shapes", 1, {7, 1, 9}, {12, 1, 12}, count_shapes, make_shape},
    {"weightings", 1, {10, 1, 4}, {64, 1, 7}, count_weightings, make_weighting},
    {"small", 1, {16, 1, 12}, {64, 1, 12}, NULL, make_random},
    {"hard", 5, {2, 1, 33}, {8, 1, 33}, NULL, make_hard},
    {"medium", 13, {3, 1, 60}, {8, 1, 60}, NULL, make_random},
    {"large", 61, {1, 5, 1000}, {1, 4, 1000}, NULL, make_random},
    {"known", 2000, {1, 40, 50000}, {1, 64, 100000}, NULL, make_known},
    {"search", 1, {1, 400, AB_VERTEX_LIMIT}, {1, 100, AB_VERTEX_LIMIT}, NULL, make_search},
    {"tight", 4, {1, 10, 100000}, {1, 16, 100000}, NULL, make_tight},
    {"vast", 2000, {1, 100, 5000}, {1, 32, 100000}, NULL, make_vast},
    {"deep", 1, {1, 5, 0}, {1, 5, 0}, count_deep, make_deep},
    {"hubs", 31, {1, 20, 400}, {1, 8, 1500}, NULL, make_hub},
    {"corpus", 1, {0, 0, AB_VERTEX_LIMIT}, {0, 0, AB_VERTEX_LIMIT}, count_corpus, make_corpus},
};
_Static_assert(AB_COUNT(kinds) <= AB_PART_LIMIT, "a suite has no room for all the parts");

int ab_part_kind_count(void) {
  return AB_COUNT(kinds);
}

const ab_part_kind *ab_part_kind_at(int index) {
  return &kinds[index];
}
