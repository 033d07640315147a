#include "harness/refute/search.h"

#include "harness/process/process.h"
#include "harness/refute/tidy.h"

#include <sys/mman.h>

/* Tidying gets this part of the effort, and as much again at the end. */
enum { TIDYING_SHARE = 16 };

enum { MOST_IDLE_STEPS = 200, JUDGING_EFFORT = 3000000 };

/* Until the end, a record is published again only when it has risen by this factor. */
#define NEWS 1.01

ab_status ab_search_open(ab_search *search) {
  search->archive = ab_archive_create(search->plan.max_n);
  search->state = ab_shared_memory(sizeof *search->state);
  return search->archive && search->state ? AB_OK : AB_NO_MEMORY;
}

void ab_search_close(ab_search *search) {
  ab_archive_destroy(search->archive);
  if (search->state)
    munmap(search->state, sizeof *search->state);
  search->archive = NULL;
  search->state = NULL;
}

static int count_seeds(const ab_search_plan *plan) {
  return plan->records.count + plan->corpus.count;
}

bool ab_search_is_over(const ab_search *search) {
  const ab_search_plan *plan = &search->plan;
  const ab_search_state *state = search->state;
  return state->seeds_taken >= count_seeds(plan) &&
         (state->idle_steps > MOST_IDLE_STEPS ||
          (plan->executions && state->executions >= plan->executions) ||
          (plan->effort && state->effort >= plan->effort));
}

static ab_status judge_tree(ab_pool *pool, ab_prober *prober, const ab_probe *record) {
  const ab_search_host *host = prober->host;
  ab_instance instance;
  ab_verdict verdict = AB_PASS;
  AB_TRY(ab_probe_instance(pool, prober, &record->tree, &instance));
  const bool is_timed = prober->plan->by == AB_BY_TIME;
  prober->effort += JUDGING_EFFORT + 3 * ab_probe_effort(&prober->subject, record->tree.n);
  return host->judge(host->context, &prober->subject,
                     &(ab_search_case){.instance = &instance,
                                       .family = is_timed ? "search time" : "search search",
                                       .first_call = NULL,
                                       .trees_before = 0,
                                       .cpu_seconds = is_timed ? record->cpu_seconds : 0},
                     &verdict);
}

static ab_status take_seed(ab_pool *pool, ab_prober *prober, int index) {
  const ab_search_plan *plan = prober->plan;
  const bool is_record = index < plan->records.count;
  const ab_instance *seed =
      is_record ? &plan->records.at[index] : &plan->corpus.at[index - plan->records.count];
  ab_probe probe = {.tree = seed->user};
  if (!(probe.tree.weight = AB_COPY(pool, ab_cost, probe.tree.weight, probe.tree.n)))
    return AB_NO_MEMORY;
  for (int v = 0; v < probe.tree.n; v++)
    probe.tree.weight[v] = AB_MIN(probe.tree.weight[v], AB_HEAVIEST_DRAWN);
  if (!ab_probe_admits(pool, prober, &probe.tree))
    return AB_OK;
  AB_TRY(ab_probe_trees(pool, prober, &probe, 1));
  if (!is_record || probe.score <= 0)
    return AB_OK;
  ab_rung *rung = &prober->archive->rungs[ab_rung_index(probe.tree.n)];
  rung->published = AB_MAX(rung->published, probe.score);
  return judge_tree(pool, prober, &probe);
}

/* Takes the worst of the records that have risen by this factor, and counts them. Hold the lock. */
static int claim_record(ab_archive *archive, double factor, bool by_gain, int *waiting) {
  int chosen = AB_NONE;
  double most = 0;
  *waiting = 0;
  for (int i = 0; i < archive->rung_count; i++) {
    const ab_rung *rung = &archive->rungs[i];
    const double worth = rung->best - (by_gain ? rung->published : 0);
    if (rung->best <= rung->published * factor)
      continue;
    ++*waiting;
    chosen = worth > most ? i : chosen;
    most = AB_MAX(most, worth);
  }
  if (chosen != AB_NONE)
    archive->rungs[chosen].published = archive->rungs[chosen].best;
  return chosen;
}

static ab_status publish(ab_pool *pool, ab_prober *prober, int rung, int64_t allowed_effort) {
  ab_probe record = {0};
  double score = 0;
  AB_TRY(ab_archive_take(pool, prober->archive, rung, AB_NONE, &record.tree, &score));
  if (!record.tree.n || !ab_probe_admits(pool, prober, &record.tree))
    return AB_OK;
  record.score = record.cpu_seconds = score;
  AB_TRY(ab_tidy(pool, prober, prober->effort + allowed_effort, &record));
  ab_rung *own = &prober->archive->rungs[rung];
  if (own->best <= score * (1 + AB_TIDYING_LOSS))
    own->published = own->best;
  return judge_tree(pool, prober, &record);
}

/* The bands are the octaves of sizes, counted down from the largest. Large trees are slow to try
 * and are best grown from smaller ones, so the band that ends at 32 gets twice the share of any
 * between it and the top one. */
static int choose_band(const ab_search *search, ab_annealing *annealing) {
  enum { SMALLEST_TOP = 6, READABLE = 32 };
  const ab_search_plan *plan = &search->plan;
  int chosen = 0;
  double least = -1;
  for (int band = 0, top = plan->max_n; top >= plan->min_n; band++) {
    const int next = top < 2 * SMALLEST_TOP ? 0
                     : top > READABLE       ? AB_MAX(top / 2, READABLE)
                                            : top / 2;
    double share = 0;
    if (!band)
      share = 8;
    else if (top == READABLE)
      share = 2;
    else if (top > READABLE)
      share = 1;
    else
      share = (double)top / AB_MIN(plan->max_n, READABLE) * 2;
    const double used = (double)(search->state->band_effort[band] + 1) / share;
    if (least < 0 || used <= least) {
      least = used;
      chosen = band;
      annealing->min_n = AB_MAX(next + 1, plan->min_n);
      annealing->max_n = top;
      annealing->effort_so_far = search->state->band_effort[band];
    }
    top = next;
  }
  return chosen;
}

static ab_prober start_probing(ab_pool *pool, const ab_search *search, const ab_search_host *host) {
  ab_prober prober = {.plan = &search->plan,
                      .host = host,
                      .archive = search->archive,
                      .subject = search->plan.subject,
                      .trials = AB_NEW(pool, ab_trial, AB_PROBE_BATCH),
                      .executions = search->state->executions,
                      .effort = search->state->effort,
                      .is_refuted = search->state->is_refuted,
                      .last_batch = 1e9};
  if (prober.subject.claim.formula && (prober.formula = AB_NEW(pool, ab_formula, 1)))
    ab_subject_formula(&prober.subject, prober.formula);
  prober.trials = pool->failed ? NULL : prober.trials;
  prober.subject.running.session = host->session;
  prober.subject.running.is_untimed = search->plan.by != AB_BY_TIME;
  return prober;
}

/* Adds what a prober has done since `before`. */
static void account(const ab_search *search, const ab_prober *before, const ab_prober *prober,
                    int64_t *purpose, double start) {
  ab_search_state *state = search->state;
  double best = 0;
  ab_process_alarm(0);
  ab_archive_lock(search->archive);
  state->executions += prober->executions - before->executions;
  state->effort += prober->effort - before->effort + 1;
  *purpose += prober->effort - before->effort + 1;
  state->seconds += ab_now() - start;
  state->is_refuted |= prober->is_refuted;
  for (int i = 0; i < search->archive->rung_count; i++)
    best = AB_MAX(best, search->archive->rungs[i].best);
  if (best > state->best * (1 + AB_TIDYING_LOSS)) {
    state->best = best;
    state->executions_at_best = state->executions;
  }
  ab_archive_unlock(search->archive);
}

static ab_status take_step(ab_pool *pool, const ab_search *search, const ab_search_host *host) {
  const ab_search_plan *plan = &search->plan;
  ab_search_state *state = search->state;
  const double start = ab_now();
  int waiting = 0;
  ab_archive_lock(search->archive);
  const ab_prober before = start_probing(pool, search, host);
  ab_annealing annealing = {.most_executions = plan->executions ? plan->executions : INT64_MAX,
                            .most_effort = plan->effort ? plan->effort : INT64_MAX,
                            .tally = &state->tally};
  ab_random random = ab_random_stream(plan->seed, (uint64_t)state->steps++);
  const int seed = state->seeds_taken < count_seeds(plan) ? (int)state->seeds_taken++ : AB_NONE;
  const int rung = seed == AB_NONE && state->tidying_effort * TIDYING_SHARE < state->effort
                       ? claim_record(search->archive, NEWS, true, &waiting)
                       : AB_NONE;
  const int band = choose_band(search, &annealing);
  ab_archive_unlock(search->archive);
  ab_prober prober = before;
  int64_t unplanned = 0;
  ab_status status = AB_OK;
  if (!prober.trials)
    status = AB_NO_MEMORY;
  else if (seed != AB_NONE)
    status = take_seed(pool, &prober, seed);
  else if (rung != AB_NONE)
    status = publish(pool, &prober, rung, prober.effort / TIDYING_SHARE);
  else
    status = ab_anneal(&prober, &random, &annealing);
  account(search, &before, &prober,
          seed != AB_NONE   ? &unplanned
          : rung != AB_NONE ? &state->tidying_effort
                            : &state->band_effort[band],
          start);
  /* Every tree may be refused, as when a solver is spared them all. */
  state->idle_steps = prober.executions == before.executions ? state->idle_steps + 1 : 0;
  return status;
}

ab_status ab_search_step(const ab_search *search, const ab_search_host *host) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, take_step(&scratch, search, host));
}

ab_status ab_search_finish(const ab_search *search, const ab_search_host *host) {
  int64_t end = search->state->effort + search->state->effort / TIDYING_SHARE;
  /* A search of a few steps is not worth a record of each size, so the lesser ones are then left
   * out. */
  const int64_t last = search->plan.effort ? 2 * search->plan.effort : INT64_MAX;
  for (bool is_first = true; !*host->interrupt && (is_first || search->state->effort < last);
       is_first = false) {
    ab_pool scratch = {0};
    int waiting = 0;
    const double start = ab_now();
    ab_archive_lock(search->archive);
    const ab_prober before = start_probing(&scratch, search, host);
    const int rung = claim_record(search->archive, 1 + AB_TIDYING_LOSS, false, &waiting);
    ab_archive_unlock(search->archive);
    if (rung == AB_NONE || !before.trials)
      return ab_pool_finish(&scratch, before.trials ? AB_OK : AB_NO_MEMORY);
    ab_prober prober = before;
    const int64_t share = (end - prober.effort) / (is_first ? 2 : 1 + waiting / 4);
    /* The smallest records come last, and a little effort makes them readable. */
    const ab_status status = publish(&scratch, &prober, rung, AB_MAX(share, JUDGING_EFFORT / 10));
    account(search, &before, &prober, &search->state->tidying_effort, start);
    end += JUDGING_EFFORT;
    AB_TRY(ab_pool_finish(&scratch, status));
  }
  return AB_OK;
}
