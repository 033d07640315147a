/* Rebuilds the chains that a sweep chose, this time following the vertices in them. A query is
 * listed when it is hidden, so the list grows from the last query to the first. */
#include "solver/beam/sweep.h"

#include "solver/beam/chain.h"

typedef struct {
  ab_pool pool;
  int *ring;
  int *next_slot; /* moves toward the front of the order */
  AB_LIST(ab_job) jobs;
  ab_ints lengths; /* of the chains in `jobs`, whose parents are still to come */
} builder;

static void list_jobs(builder *b, const ab_job *jobs, const ab_job *end) {
  for (; jobs < end; jobs++) {
    int v = jobs->last;
    do {
      v = b->ring[v];
      *--b->next_slot = v;
    } while (v != jobs->last);
  }
}

static ab_chain pop_chain(builder *b) {
  const int count = b->lengths.at[--b->lengths.count];
  b->jobs.count -= count;
  return (ab_chain){b->jobs.at + b->jobs.count, count};
}

static bool build_chain(builder *b, const ab_tree *tree, int v, ab_cost height) {
  ab_job jobs[2][2 * AB_CHAIN_LIMIT];
  const bool has_job = height != AB_SWEEP_UNQUERIED && height != AB_SWEEP_FREE;
  jobs[0][0] = (ab_job){height, height + tree->weight[v], v};
  b->ring[v] = v;
  ab_chain chain = {jobs[0], has_job};
  for (int child = 0; child < ab_tree_degree(tree, v) - (v > 0); child++) {
    const ab_chain whole = pop_chain(b);
    const ab_chain visible = ab_chain_above(whole, height);
    ab_job *out = jobs[(child + 1) % 2];
    list_jobs(b, whole.jobs, visible.jobs);
    chain = (ab_chain){out, ab_chain_merge(chain, has_job, visible, out, b->ring)};
  }
  if (!AB_RESERVE(&b->pool, b->jobs, chain.count) || !AB_PUSH(&b->pool, b->lengths, chain.count))
    return false;
  for (int i = 0; i < chain.count; i++)
    b->jobs.at[b->jobs.count++] = chain.jobs[i];
  return true;
}

ab_status ab_heights_to_order(const ab_tree *tree, const ab_cost *height, int *order) {
  builder b = {.next_slot = order + tree->n};
  b.ring = AB_NEW(&b.pool, int, tree->n);
  if (!b.ring)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++)
    if (height[v] == AB_SWEEP_UNQUERIED)
      *--b.next_slot = v;
    else if (height[v] == AB_SWEEP_FREE)
      *order++ = v;
  for (int v = tree->n - 1; v >= 0; v--)
    if (!build_chain(&b, tree, v, height[v]))
      return ab_pool_finish(&b.pool, AB_NO_MEMORY);
  const ab_chain last = pop_chain(&b);
  list_jobs(&b, last.jobs, last.jobs + last.count);
  return ab_pool_finish(&b.pool, AB_OK);
}
