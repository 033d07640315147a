#include "oracle/profile/bound.h"

#include "oracle/profile/relaxed.h"

typedef struct {
  const ab_tree *tree;
  ab_cost upper;
  ab_ratio enough;
  ab_budget *budget;
  ab_pool scratch, best_pool;
  av_proof best;
} search;

static bool is_open(const search *s) {
  ab_budget_report(s->budget, s->upper, s->best.bound);
  return !ab_within_ratio(s->upper, s->enough, s->best.bound) && ab_budget_look(s->budget);
}

/* Of the units that give nearly so many slots, the one that rounds a sample of the weights least.
 */
static ab_cost choose_unit(const search *s, int slots) {
  enum { TRIED = 16, SAMPLE = 1000 };
  const ab_cost finest = ab_ceil_div(s->upper, slots);
  ab_cost best = finest;
  ab_wide least = -1;
  for (ab_cost unit = finest; unit <= finest + AB_MIN(finest / 4, TRIED); unit++) {
    ab_wide lost = 0;
    for (int v = 0; v < s->tree->n; v += s->tree->n / SAMPLE + 1)
      lost += s->tree->weight[v] % unit;
    if (least < 0 || lost < least) {
      least = lost;
      best = unit;
    }
  }
  return best;
}

static int inner_degree(const ab_tree *tree, int v) {
  int degree = 0;
  AB_EACH_NEIGHBOUR (tree, v, u)
    degree += ab_tree_degree(tree, u) > 1;
  return degree;
}

/* The vertices that are not leaves, if they form a path. */
static ab_status find_spine(search *s, ab_ints *spine) {
  const ab_tree *tree = s->tree;
  int next = AB_NONE;
  for (int v = 0; v < tree->n; v++) {
    const int degree = inner_degree(tree, v);
    if (degree > 2)
      return AB_OK;
    next = degree < 2 && ab_tree_degree(tree, v) > 1 ? v : next;
  }
  for (int before = AB_NONE; next != AB_NONE;) {
    const int v = next;
    if (!AB_PUSH(&s->scratch, *spine, v))
      return AB_NO_MEMORY;
    next = AB_NONE;
    AB_EACH_NEIGHBOUR (tree, v, u)
      next = u != before && ab_tree_degree(tree, u) > 1 ? u : next;
    before = v;
  }
  return AB_OK;
}

/* This rule leaves nothing to choose, so the checker's own table is the search. */
static ab_status refine_spine(search *s, ab_ints spine) {
  av_proof proof = {.numbers = {spine.at, spine.count, spine.room}, .rule = AV_BY_SPINE};
  for (int slots = 60; slots <= AV_SPINE_SLOTS && proof.unit != 1 && is_open(s); slots *= 2) {
    int needed = 0;
    proof.unit = choose_unit(s, slots);
    proof.horizon = (int)((s->upper - 1) / proof.unit);
    AB_TRY(ab_measure_spine(s->tree, &proof, s->budget, &needed));
    proof.bound = needed * proof.unit;
    if (proof.bound > s->best.bound)
      s->best = proof;
  }
  return AB_OK;
}

/* The work that the budget seems to have left, at the pace since `started`. */
static double work_left(const ab_budget *budget, double started) {
  if (budget->work_limit)
    return (double)(budget->work_limit - budget->spent);
  const double now = ab_now();
  return budget->deadline > 0
             ? (double)budget->spent * (budget->deadline - now) / (now - started + 1e-6)
             : 1e30;
}

static ab_status refine_profiles(search *s) {
  static const int levels[][2] = {{128, 5},
                                  {256, 10},
                                  {512, 16},
                                  {768, 28},
                                  {1024, 44},
                                  {2048, 56},
                                  {AV_PROFILE_SLOTS, AV_WIDEST_FRONT}};
  const double growth = 2.4; /* of the work from one level to the next */
  const double started = ab_now();
  ab_tree rooted;
  int *origin = NULL;
  AB_TRY(ab_tree_reroot(&s->scratch, s->tree, ab_tree_centroid(s->tree), &rooted, &origin));
  for (int level = 0; level < AB_COUNT(levels) && is_open(s); level++) {
    const ab_cost unit = choose_unit(s, levels[level][0]);
    const ab_relaxation relaxation = {unit, (int)((s->upper - 1) / unit), levels[level][1],
                                      ab_floor_log2(rooted.n) + 1};
    const int64_t before = s->budget->spent;
    ab_pool pool = {0};
    av_proof proof;
    const ab_status status = ab_relaxed_pass(&pool, &rooted, relaxation, s->budget, &proof);
    if (status == AB_OK && proof.bound > s->best.bound) {
      ab_pool_release(&s->best_pool);
      s->best_pool = pool;
      s->best = proof;
      s->best.numbers.at = origin;
    } else {
      AB_TRY(ab_pool_finish(&pool, status));
    }
    /* An unfinished pass is lost. So if the next would leave no time for another, it is skipped
     * for one that just fits. */
    const double next = growth * (double)(s->budget->spent - before);
    const double left = work_left(s->budget, started);
    level += level + 2 < AB_COUNT(levels) && next * growth < left && next * (1 + growth) > left;
  }
  return AB_OK;
}

static ab_status run(ab_pool *pool, search *s, av_proof *proof) {
  ab_ints spine = {0};
  AB_TRY(find_spine(s, &spine));
  if ((spine.count ? refine_spine(s, spine) : refine_profiles(s)) == AB_NO_MEMORY)
    return AB_NO_MEMORY;
  return ab_proof_copy(pool, &s->best, proof);
}

ab_status ab_relaxed_bound(ab_pool *pool, const ab_tree *tree, ab_cost upper, ab_ratio enough,
                           ab_budget *budget, av_proof *proof) {
  search s = {tree, upper, enough, .budget = budget};
  const ab_status status = run(pool, &s, proof);
  ab_pool_release(&s.best_pool);
  return ab_pool_finish(&s.scratch, status);
}
