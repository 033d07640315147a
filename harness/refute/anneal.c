#include "harness/refute/anneal.h"

#include "harness/refute/starts.h"
#include "harness/trees/repeats.h"

#include <math.h>
#include <string.h>

/* A gain below this share is polish, which neither pays a move nor prolongs a chain. */
#define REAL_GAIN 1.002

/* A chain draws its temperature and its patience between these, each order of magnitude alike. One
 * that keeps its tree symmetric has few numbers to tune, and needs less patience. */
#define COLDEST 0.001
#define HOTTEST 0.04
enum { LEAST_PATIENCE = 100, MOST_PATIENCE = 2000, SYMMETRIC_PATIENCE = 60, STEPS_A_CHAIN = 500 };

/* How a chain's latest proposal was made. */
typedef struct {
  ab_random draws;
  int moves[3], move_count;
  double stride; /* 0 unless it repeats the draws of the one before */
  double next_stride;
  int misses; /* along this line */
} attempt;

typedef struct {
  ab_origin origin;
  int starts; /* still to be drawn; the worst of them is kept */
  int max_n;
  int patience; /* it ends after so many steps without a gain */
  double temperature;
  double size_penalty; /* how much a rise in size must pay */
  ab_tree donor;
  bool keeps_symmetry;

  bool has_order;
  int idle_steps;
  ab_tree tree;
  int *order; /* the cheapest known for it */
  ab_ints run;
  double score, best;
  attempt last;
} chain;

typedef struct {
  ab_pool *pool;
  ab_prober *prober;
  ab_random *random;
  const ab_annealing *annealing;
  double odds[AB_MOVE_COUNT]; /* summed */
} annealer;

/* Each move keeps half of its usual odds, and earns the rest. */
static void set_odds(annealer *a) {
  enum { PRIOR = 5 };
  const ab_move_tally *tally = a->annealing->tally;
  double tries = 1;
  double gains = 1;
  for (int i = 0; i < AB_MOVE_COUNT; i++) {
    tries += tally->tries[i];
    gains += tally->gains[i];
  }
  for (int i = 0; i < AB_MOVE_COUNT; i++) {
    const double merit = (tally->gains[i] + PRIOR) / (tally->tries[i] * gains / tries + PRIOR);
    a->odds[i] = (i ? a->odds[i - 1] : 0) + ab_moves[i].searching_odds * (1 + merit);
  }
}

static int any_move(const annealer *a, ab_random *random, bool keeps_symmetry) {
  for (;;) {
    const double draw = ab_random_share(random) * a->odds[AB_MOVE_COUNT - 1];
    int move = 0;
    for (int i = 0; i < AB_MOVE_COUNT - 1; i++)
      move += a->odds[i] <= draw;
    if (ab_moves[move].can_keep_symmetry || !keeps_symmetry)
      return move;
  }
}

static double log_uniform(ab_random *random, double low, double high) {
  return low * pow(high / low, ab_random_share(random));
}

static bool is_same_shape(const ab_tree *one, const ab_tree *other) {
  return one->n == other->n &&
         (one->parent == other->parent ||
          !memcmp(one->parent, other->parent, (size_t)one->n * sizeof *one->parent));
}

static ab_status change_tree(const annealer *a, chain *c, ab_mover m) {
  attempt *last = &c->last;
  if (last->next_stride == 0)
    last->draws.state = ab_random_next(a->random);
  ab_random draws = last->draws;
  m.random = &draws;
  m.focus = &c->run;
  m.keeps_symmetry = c->keeps_symmetry;
  m.stride = last->stride = last->next_stride;
  last->next_stride = 0;
  if (!(m.tree->weight = AB_COPY(m.pool, ab_cost, c->tree.weight, c->tree.n)))
    return AB_NO_MEMORY;
  do {
    last->moves[last->move_count] = any_move(a, &draws, c->keeps_symmetry);
    AB_TRY(ab_moves[last->moves[last->move_count++]].make(&m));
  } while (last->move_count < AB_COUNT(last->moves) && ab_random_below(&draws, 10) < 3);
  return AB_OK;
}

/* The luck of the step is drawn first, so that the oracle knows how little it has to find out.
 * `tree.n` is 0 if the moves led nowhere. */
static ab_status propose(ab_pool *scratch, annealer *a, chain *c, ab_probe *probe) {
  ab_mover m = {.pool = scratch,
                .random = a->random,
                .tree = &probe->tree,
                .min_n = 1,
                .max_n = c->max_n,
                .donor = c->donor.n ? &c->donor : NULL};
  *probe = (ab_probe){.tree = c->tree, .wanted = c->score};
  c->last.move_count = 0;
  if (!c->tree.n || c->starts > 0) {
    c->starts--;
    c->idle_steps -= c->starts >= 0;
    m.min_n = a->annealing->min_n;
    AB_TRY(ab_draw_start(&m, a->prober, c->origin));
  } else {
    AB_TRY(change_tree(a, c, m));
    const double cooling = 1 - (double)c->idle_steps / c->patience;
    probe->wanted *= exp(c->size_penalty * (probe->tree.n - c->tree.n) / c->max_n +
                         c->temperature * cooling * log(1 - ab_random_share(a->random)));
  }
  const bool is_admitted = ab_probe_admits(scratch, a->prober, &probe->tree);
  const bool keeps_shape = is_same_shape(&probe->tree, &c->tree);
  probe->known = keeps_shape && c->has_order ? c->order : NULL;
  if (!is_admitted || (keeps_shape && !memcmp(probe->tree.weight, c->tree.weight,
                                              (size_t)c->tree.n * sizeof(ab_cost))))
    probe->tree.n = 0;
  return AB_OK;
}

/* The chain's arrays have room for its largest tree. */
static void adopt(chain *c, const ab_probe *probe, int instance_size) {
  const ab_tree *tree = &probe->tree;
  const size_t bytes = (size_t)tree->n * sizeof(int);
  if (tree->parent != c->tree.parent) {
    c->tree.n = tree->n;
    memcpy(c->tree.parent, tree->parent, bytes);
    memcpy(c->tree.size, tree->size, bytes);
    memcpy(c->tree.first_neighbour, tree->first_neighbour, bytes + sizeof(int));
    memcpy(c->tree.neighbours, tree->neighbours, 2 * bytes);
  }
  memcpy(c->tree.weight, tree->weight, (size_t)tree->n * sizeof *tree->weight);
  c->has_order = probe->order;
  if (probe->order)
    memmove(c->order, probe->order, (size_t)instance_size * sizeof(int));
  for (c->run.count = 0; c->run.count < probe->run.count; c->run.count++)
    c->run.at[c->run.count] = probe->run.at[c->run.count];
  c->score = probe->score;
}

/* A step that paid is taken again. A change of weights is bisected once it has gone too far, since
 * the worst tree lies just short of where the subject changes its mind. */
static void follow_line(chain *c, double score) {
  enum { LONGEST_STRIDE = 8, MOST_MISSES = 2 };
  attempt *last = &c->last;
  const bool is_first = last->stride == 0;
  const bool scales = last->move_count == 1 && ab_moves[last->moves[0]].make == ab_scale_alike;
  const double stride = is_first ? 1 : last->stride;
  last->misses = is_first ? 0 : last->misses;
  if (last->move_count && score > c->score * REAL_GAIN)
    last->next_stride = !scales                         ? 1
                        : last->misses                  ? stride / 2
                        : fabs(stride) < LONGEST_STRIDE ? 2 * stride
                                                        : stride;
  else if (scales && is_first && c->keeps_symmetry && score < c->score)
    last->next_stride = -1;
  else if (scales && !is_first && stride != -1 && last->misses++ < MOST_MISSES)
    last->next_stride = stride / 2;
}

static void weigh(const annealer *a, chain *c, const ab_probe *probe) {
  const ab_model model = a->prober->plan->scope.model;
  const bool gains = probe->score > c->best * REAL_GAIN;
  for (int i = 0; i < c->last.move_count; i++) {
    a->annealing->tally->tries[c->last.moves[i]]++;
    a->annealing->tally->gains[c->last.moves[i]] += gains;
  }
  follow_line(c, probe->score);
  if (gains) {
    c->best = probe->score;
    c->idle_steps = 0;
  }
  if (probe->score > 0 && probe->score >= probe->wanted)
    adopt(c, probe, ab_model_reduced_size(model, probe->tree.n));
}

/* One step of each chain that has not ended. `live` counts those. */
static ab_status step(ab_pool *scratch, annealer *a, chain *chains, int count, int *live) {
  enum { TRIES = 4 }; /* many moves lead nowhere, and a batch costs the same however full it is */
  ab_probe probes[AB_PROBE_BATCH];
  chain *owners[AB_PROBE_BATCH];
  int made = 0;
  *live = 0;
  for (chain *c = chains; c < chains + count; c++) {
    *live += c->idle_steps < c->patience;
    for (int tries = 0; tries < TRIES && c->idle_steps < c->patience; tries++) {
      c->idle_steps++;
      a->prober->effort += 100;
      AB_TRY(propose(scratch, a, c, &probes[made]));
      if (probes[made].tree.n) {
        owners[made++] = c;
        break;
      }
    }
  }
  AB_TRY(ab_probe_trees(scratch, a->prober, probes, made));
  for (int i = 0; i < made; i++)
    weigh(a, owners[i], &probes[i]);
  return AB_OK;
}

static ab_status start_chain(annealer *a, chain *c, int64_t affordable) {
  enum { STARTS = 8, LARGE = 128, FEW_STEPS = 200 };
  static const int symmetric_percent[AB_ORIGIN_COUNT] = {
      [AB_FROM_RECORD] = 40, [AB_FROM_SMALLER_RECORD] = 40, [AB_FROM_LEVELS] = 85};
  const ab_annealing *band = a->annealing;
  ab_random *random = a->random;
  const int64_t room = 2 * (int64_t)band->max_n;
  /* A few steps on a large tree can tune only a few numbers, so most such chains enlarge a record
   * and keep its repeats alike. */
  const bool extends =
      band->max_n > LARGE && affordable < FEW_STEPS && !ab_random_one_in(random, 4);
  *c = (chain){.origin = extends ? AB_FROM_SMALLER_RECORD : ab_draw_origin(random, band->min_n)};
  /* The worst of several enlargements would be one that keeps the old trap and cannot rise. */
  c->starts = c->origin == AB_FROM_RECORD || extends ? 1 : STARTS;
  /* An enlargement earns more steps only by beating every smaller record. */
  for (int i = 0; extends && i < ab_rung_index(band->min_n); i++)
    c->best = AB_MAX(c->best, a->prober->archive->rungs[i].best);
  c->max_n = ab_random_one_in(random, 2) ? band->max_n
                                         : (int)ab_random_range(random, band->min_n, band->max_n);
  c->keeps_symmetry = extends || ab_random_below(random, 100) < symmetric_percent[c->origin];
  c->temperature = log_uniform(random, COLDEST, HOTTEST);
  c->size_penalty = ab_random_one_in(random, 2) ? 10 * c->temperature : 0;
  const double patience =
      c->keeps_symmetry ? SYMMETRIC_PATIENCE : log_uniform(random, LEAST_PATIENCE, MOST_PATIENCE);
  c->patience = (int)AB_MIN(patience, (double)affordable);
  c->tree = (ab_tree){.n = 0,
                      .parent = AB_NEW(a->pool, int, room),
                      .size = AB_NEW(a->pool, int, room),
                      .weight = AB_NEW(a->pool, ab_cost, room),
                      .first_neighbour = AB_NEW(a->pool, int, room),
                      .neighbours = AB_NEW(a->pool, int, room)};
  c->order = AB_NEW(a->pool, int, room);
  c->run.at = AB_NEW(a->pool, int, room);
  return a->pool->failed ? AB_NO_MEMORY
                         : ab_draw_record(a->pool, random, a->prober->archive,
                                          a->prober->plan->min_n, a->annealing->max_n, &c->donor);
}

/* The effort grows with that so far, so that a short search still tries many starts and sizes. It
 * grows faster until it can fill a batch, since the way to a function and back is slow. */
static int64_t allotted_effort(const annealer *a, int64_t each, int most_chains) {
  enum { PARTS = 60, EARLY_PARTS = 8 };
  const int64_t so_far = a->prober->effort;
  const int64_t early =
      AB_MIN(a->annealing->effort_so_far / EARLY_PARTS, each * STEPS_A_CHAIN * (most_chains - 1));
  return AB_MIN(AB_MIN(AB_MAX(so_far / PARTS, early), AB_WORK_SECOND + 100 * each),
                (a->annealing->most_effort - so_far) / 10);
}

static ab_status run_chains(annealer *a, chain *chains) {
  enum { ARENA = 1 << 19, BATCHED_SIZE = 128, FEWEST_STEPS = 20 };
  const ab_prober *prober = a->prober;
  const ab_annealing *limits = a->annealing;
  const int64_t each = ab_probe_effort(&prober->subject, limits->max_n);
  const bool is_batched = ab_subject_is(&prober->subject, AB_LINKABLE) &&
                          limits->max_n <= BATCHED_SIZE && prober->plan->by != AB_BY_TIME;
  const int most_chains = is_batched ? AB_PROBE_BATCH : 1;
  const int64_t effort = allotted_effort(a, each, most_chains);
  const int64_t executions = prober->executions;
  const int64_t last_start = prober->effort + effort / 2;
  const int count = (int)AB_MIN(most_chains, 1 + effort / each / STEPS_A_CHAIN);
  ab_pool scratch = {.arena = ab_pool_resize(a->pool, NULL, ARENA, 1), .arena_size = ARENA};
  if (!scratch.arena)
    return AB_NO_MEMORY;
  set_odds(a);
  for (int live = count, steps = 0; live > count / 4; steps++) {
    for (int i = 0; i < count && (!steps || (count > 1 && prober->effort < last_start)); i++)
      if (chains[i].idle_steps >= chains[i].patience)
        AB_TRY(start_chain(a, &chains[i], effort / each / count + FEWEST_STEPS));
    AB_TRY(ab_pool_finish(&scratch, step(&scratch, a, chains, count, &live)));
    if (*prober->host->time_is_up || prober->executions >= limits->most_executions ||
        prober->effort >= limits->most_effort ||
        (steps > FEWEST_STEPS && prober->executions == executions))
      break;
  }
  return AB_OK;
}

ab_status ab_anneal(ab_prober *prober, ab_random *random, const ab_annealing *annealing) {
  ab_pool scratch = {0};
  chain chains[AB_PROBE_BATCH] = {0};
  annealer a = {
      .pool = &scratch, .prober = prober, .random = random, .annealing = annealing, .odds = {0}};
  return ab_pool_finish(&scratch, run_chains(&a, chains));
}
