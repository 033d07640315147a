#include "fuzz/goals.h"

#include "core/number.h"

/* A branch that has at last been taken often does harm on only some of the trees that take it. */
#define ENCORE_SECONDS 0.25

static ab_goal *goal_of(ab_goals *goals, const ab_comparison *logged) {
  uint16_t *index = &goals->of_place[(uint32_t)logged->place % AB_PLACES];
  if (!*index && logged->is_open && goals->count < AB_MOST_GOALS) {
    goals->at[goals->count] = (ab_goal){logged->place, .record = UINT64_MAX};
    *index = (uint16_t)++goals->count;
  }
  return *index ? &goals->at[*index - 1] : NULL;
}

/* An input that is no closer may be a step toward one that is. A smaller one has fewer vertices
 * that do not matter, so more changes hit those that do. */
static bool prefers(const ab_goal *goal, ab_random *random, uint64_t distance, int bulk) {
  const uint64_t held = ab_distance(goal->closest);
  if (!goal->bulk || distance != held)
    return !goal->bulk || distance < held;
  return bulk < goal->bulk || ab_random_one_in(random, bulk == goal->bulk ? 4 : 16);
}

static void adopt(ab_goal *goal, ab_operands closest, const ab_text *input, int bulk) {
  ab_pool_release(&goal->pool);
  goal->input = (ab_text){.pool = &goal->pool};
  ab_text_bytes(&goal->input, input->bytes, input->length);
  goal->bulk = goal->pool.failed ? 0 : bulk;
  goal->closest = closest;
  if (ab_distance(closest) < goal->record) {
    goal->record = ab_distance(closest);
    goal->spent /= 2;
  }
}

bool ab_goals_learn(ab_goals *goals, ab_random *random, const ab_comparison_log *log,
                    const ab_text *input, int bulk) {
  bool moved = false;
  goals->runs += !goals->pursued;
  for (int i = 0; i < AB_MIN(log->count, AB_LOGGED_PLACES); i++) {
    const ab_comparison *logged = &log->at[i];
    ab_goal *goal = goal_of(goals, logged);
    if (!goal || (goal->bulk && !goal->is_open))
      continue;
    goal->is_open = logged->is_open;
    goal->reached += !goals->pursued;
    const uint64_t distance = ab_distance(logged->pairs[0]);
    const bool is_pursued = goal == goals->pursued;
    if (!goal->is_open)
      goal->encore = is_pursued || goal->spent > 0 ? ENCORE_SECONDS : 0;
    if (!goal->is_open ||
        (is_pursued ? prefers(goal, random, distance, bulk) : distance < goal->record)) {
      adopt(goal, logged->pairs[0], input, bulk);
      moved |= is_pursued;
    }
  }
  return moved;
}

void ab_goals_charge(ab_goals *goals, double seconds) {
  ab_goal *goal = goals->pursued;
  goals->lead += goal ? seconds : -seconds;
  if (goal && goal->is_open)
    goal->spent += seconds;
  else if (goal)
    goal->encore -= seconds;
}

void ab_goals_choose(ab_goals *goals) {
  ab_goal *chosen = NULL;
  double least = 0;
  for (ab_goal *goal = goals->at; goal < goals->at + goals->count; goal++) {
    const int rarity = 1 + ab_floor_log2((goals->runs + 1) / (goal->reached + 1));
    const double share = goal->is_open ? (goal->spent + 1e-3) / (rarity * rarity) : 0;
    if ((goal->is_open || goal->encore > 0) && goal->bulk && (!chosen || share < least)) {
      chosen = goal;
      least = share;
    }
  }
  goals->lead = chosen ? goals->lead : 0;
  goals->pursued = goals->lead < 0 ? chosen : NULL;
}

bool ab_goal_admits(const ab_goal *goal, ab_random *random, int bulk) {
  enum { ALWAYS_ALLOWED = 32, MOST_EXCESS = 1 << 15 };
  const int64_t allowed = 2 * (int64_t)goal->bulk + ALWAYS_ALLOWED;
  const int excess = 1 + (int)AB_MIN(bulk / allowed, MOST_EXCESS);
  return ab_random_one_in(random, excess * excess);
}

void ab_goals_release(ab_goals *goals) {
  for (int i = 0; i < goals->count; i++)
    ab_pool_release(&goals->at[i].pool);
}
