#include "solver/beam/shortlist.h"

#include <float.h>

bool ab_shortlist_create(ab_pool *pool, int width, ab_shortlist *list) {
  ab_entry *entries = ab_pool_resize(pool, NULL, width, sizeof *entries);
  *list = (ab_shortlist){AB_NEW(pool, ab_entry *, width), 0, width};
  if (!entries || !list->ranked)
    return false;
  for (int i = 0; i < width; i++)
    list->ranked[i] = &entries[i];
  return true;
}

double ab_shortlist_bar(const ab_shortlist *list) {
  return list->count == list->width ? list->ranked[list->count - 1]->score : DBL_MAX;
}

static int top_vertex(ab_chain chain) {
  return chain.count ? chain.jobs[chain.count - 1].last : -1;
}

/* The top job dominates the score, so left alone the list would fill with variations on one. */
static int quota(const ab_shortlist *list) {
  return AB_MAX(2, list->width * 2 / 5);
}

ab_entry *ab_shortlist_offer(ab_shortlist *list, ab_chain chain, double score) {
  ab_entry **ranked = list->ranked;
  if (score >= ab_shortlist_bar(list))
    return NULL;
  int place = 0;
  int alike = 1;
  for (; place < list->count && ranked[place]->score <= score; place++) {
    const ab_chain better = ab_entry_chain(ranked[place]);
    alike += top_vertex(better) == top_vertex(chain);
    if (alike > quota(list) || ab_chain_packs_into(better, chain))
      return NULL;
  }
  int kept = place;
  for (int i = place; i < list->count; i++) {
    ab_entry *worse = ranked[i];
    if (ab_chain_packs_into(chain, ab_entry_chain(worse)) ||
        (top_vertex(ab_entry_chain(worse)) == top_vertex(chain) && ++alike > quota(list)))
      continue;
    ranked[i] = ranked[kept];
    ranked[kept++] = worse;
  }
  list->count = AB_MIN(kept + 1, list->width);
  ab_entry *entry = ranked[list->count - 1];
  for (int i = list->count - 1; i > place; i--)
    ranked[i] = ranked[i - 1];
  ranked[place] = entry;
  entry->score = score;
  entry->count = chain.count;
  for (int i = 0; i < chain.count; i++)
    entry->jobs[i] = chain.jobs[i];
  return entry;
}
