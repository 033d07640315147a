#include "oracle/reference.h"

typedef struct {
  uint64_t set;
  ab_cost optimum;
} memo_entry;

typedef struct {
  const ab_tree *tree;
  uint64_t subtree[AB_REFERENCE_VERTEX_LIMIT], children[AB_REFERENCE_VERTEX_LIMIT];
  memo_entry *memo;
  int memo_bits;
} oracle;

int64_t ab_reference_effort(const ab_tree *tree) {
  const ab_wide limit = (ab_wide)1 << 40;
  ab_wide topped[AB_REFERENCE_VERTEX_LIMIT];
  ab_wide total = 0;
  if (tree->n > AB_REFERENCE_VERTEX_LIMIT)
    return INT64_MAX;
  for (int v = tree->n - 1; v >= 0; v--) {
    topped[v] = 1;
    AB_EACH_CHILD (tree, v, child)
      topped[v] *= topped[child] + 1;
    total += topped[v];
  }
  return total > limit ? INT64_MAX : (int64_t)total;
}

static ab_cost try_every_query(const oracle *o, uint64_t set);

/* NOLINTNEXTLINE(misc-no-recursion): each level takes a vertex away, so it is at most 64 deep */
static inline ab_cost optimum_of(const oracle *o, uint64_t set) {
  if (!(set & (set - 1)))
    return 0;
  uint64_t slot = set * 0x9e3779b97f4a7c15ULL >> (64 - o->memo_bits);
  while (o->memo[slot].set && o->memo[slot].set != set)
    slot = (slot + 1) & (((uint64_t)1 << o->memo_bits) - 1);
  if (!o->memo[slot].set) {
    o->memo[slot].set = set;
    o->memo[slot].optimum = try_every_query(o, set);
  }
  return o->memo[slot].optimum;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static ab_cost try_every_query(const oracle *o, uint64_t set) {
  ab_cost best = AB_COST_LIMIT;
  for (uint64_t rest = set; rest; rest &= rest - 1) {
    const int v = __builtin_ctzll(rest);
    ab_cost worst = optimum_of(o, set & ~o->subtree[v]);
    for (uint64_t children = set & o->children[v]; children; children &= children - 1) {
      const ab_cost below = optimum_of(o, set & o->subtree[__builtin_ctzll(children)]);
      worst = AB_MAX(worst, below);
    }
    best = AB_MIN(best, o->tree->weight[v] + worst);
  }
  return best;
}

ab_status ab_reference_optimum(const ab_tree *tree, ab_cost *optimum) {
  const int64_t subsets = ab_reference_effort(tree);
  if (subsets == INT64_MAX)
    return AB_LIMIT;
  ab_pool scratch = {0};
  oracle o = {.tree = tree, .memo_bits = ab_floor_log2(subsets) + (subsets < 4096 ? 3 : 2)};
  o.memo = AB_NEW(&scratch, memo_entry, (int64_t)1 << o.memo_bits);
  if (!o.memo)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++)
    o.subtree[v] = UINT64_MAX >> (64 - tree->size[v]) << v;
  for (int v = 1; v < tree->n; v++)
    o.children[tree->parent[v]] |= (uint64_t)1 << v;
  *optimum = optimum_of(&o, o.subtree[0]);
  return ab_pool_finish(&scratch, AB_OK);
}
