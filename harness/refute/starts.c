#include "harness/refute/starts.h"

#include "harness/trees/repeats.h"

ab_status ab_draw_record(ab_pool *pool, ab_random *random, ab_archive *archive, int min_n,
                         int max_n, ab_tree *tree) {
  enum { MOST_DOUBLINGS = 6, SPARE_DRAWS = 8 };
  int rung = 0;
  int niche = 0;
  double score = -1;
  for (int draws = 1 << ab_random_below(random, MOST_DOUBLINGS);
       draws > 0 || (score <= 0 && draws > -SPARE_DRAWS); draws--) {
    const int r = (int)ab_random_range(random, ab_rung_index(min_n), ab_rung_index(max_n));
    const int i = ab_random_below(random, AB_DEGREE_CLASSES);
    if (archive->rungs[r].niches[i].score > score) {
      score = archive->rungs[r].niches[i].score;
      rung = r;
      niche = i;
    }
  }
  return ab_archive_take(pool, archive, rung, niche, tree, &score);
}

/* Small whole weights leave no room for small steps. */
static void spread_weights(const ab_scope *scope, ab_tree *tree) {
  enum { WIDE_WEIGHT = 1 << 26 };
  const ab_cost heaviest = AB_MAX(ab_tree_max_weight(tree), 1);
  const ab_cost most = scope->max_weight ? AB_MIN(scope->max_weight, WIDE_WEIGHT) : WIDE_WEIGHT;
  for (int v = 0; v < tree->n; v++)
    tree->weight[v] = heaviest <= most ? tree->weight[v] << ab_floor_log2(most / heaviest)
                                       : (ab_cost)((ab_wide)tree->weight[v] * most / heaviest);
}

/* What makes the problem NP-hard defeats a solver that is right on nearly everything else. */
static ab_status draw_partition(const ab_mover *m) {
  enum { MOST_NUMBERS = 16 };
  ab_cost numbers[MOST_NUMBERS];
  const int count = (int)ab_random_range(m->random, 2, AB_MIN((m->max_n - 1) / 4, MOST_NUMBERS));
  for (int i = 0; i < count; i++)
    numbers[i] = ab_random_range(m->random, 1, 100);
  return ab_partition_spider(m->pool, numbers, count, m->tree);
}

static ab_status grow_record(const ab_mover *m) {
  enum { TRIES = 8 };
  ab_status (*const growths[])(const ab_mover *) = {
      ab_recount_alike, ab_recount_alike, ab_recount_alike, ab_nest_copies, ab_graft_alike};
  for (int tries = 0, n = m->tree->n; m->tree->n < AB_MAX(n + 1, m->min_n) && tries < TRIES;
       tries++)
    AB_TRY(growths[ab_random_below(m->random, AB_COUNT(growths))](m));
  return AB_OK;
}

ab_origin ab_draw_origin(ab_random *random, int min_n) {
  enum { READABLE = 32, ALL_ODDS = 14 };
  /* A large tree is slow to try, so it is better grown from a small record than found anew. */
  static const int odds[2][AB_ORIGIN_COUNT] = {{4, 3, 4, 2, 1}, {4, 6, 2, 1, 1}};
  int origin = 0;
  for (int draw = ab_random_below(random, ALL_ODDS); draw >= odds[min_n > READABLE][origin];
       origin++)
    draw -= odds[min_n > READABLE][origin];
  return (ab_origin)origin;
}

ab_status ab_draw_start(const ab_mover *m, const ab_prober *prober, ab_origin origin) {
  enum { SMALLEST_GROWN = 12, WIDE_WEIGHT = 1 << 20, SMALLEST_PARTITION = 9 };
  const ab_search_plan *plan = prober->plan;
  const bool grows = origin == AB_FROM_SMALLER_RECORD;
  ab_tree *tree = m->tree;
  tree->n = 0;
  if (origin == AB_FROM_RECORD || grows)
    AB_TRY(
        ab_draw_record(m->pool, m->random, prober->archive,
                       grows ? AB_MAX(plan->min_n, AB_MIN(m->min_n / 4, SMALLEST_GROWN)) : m->min_n,
                       grows ? AB_MAX(plan->min_n, m->max_n * 2 / 3) : m->max_n, tree));
  const bool is_old = tree->n && tree->n <= m->max_n;
  if (!is_old)
    AB_TRY(origin == AB_FROM_PARTITION && m->max_n >= SMALLEST_PARTITION ? draw_partition(m)
           : origin == AB_FROM_LEVELS                                    ? ab_grow_levels(m)
                                                                         : ab_regenerate(m));
  if (!is_old || (ab_tree_max_weight(tree) < WIDE_WEIGHT && !ab_random_one_in(m->random, 4)))
    spread_weights(&plan->scope, tree);
  AB_TRY(is_old && grows ? grow_record(m) : AB_OK);
  return tree->n < plan->min_n ? ab_add_vertices(m, plan->min_n - tree->n) : AB_OK;
}
