#include "fuzz/targets.h"
#include "oracle/replay/simulator.h"
#include "tests/unit/support.h"

typedef struct {
  const char *text;
  av_certificate found;
} reading;

static void check_text(av_checker *c, void *data) {
  reading *r = data;
  r->found = av_check_certificate(c, r->text, strlen(r->text));
}

/* "L to U", or the verdict, the line and the reason. */
static const char *outcome_of(const char *text) {
  static const char *const verdicts[] = {"true", "false", "unreadable", "over", "memory"};
  av_checker c = {.byte_limit = 1 << 24};
  reading r = {.text = text};
  ab_text out = {.pool = &test_pool};
  if (av_run(&c, check_text, &r) == AV_TRUE)
    ab_text_printf(&out, "%lld to %lld", (long long)r.found.lower, (long long)r.found.upper);
  else
    ab_text_printf(&out, "%s %d: %s", verdicts[c.verdict], c.line, c.reason);
  CHECK(!c.blocks && !c.bytes);
  return out.bytes;
}

static const char *edited(const char *text, const char *old, const char *new) {
  ab_text out = {.pool = &test_pool};
  const char *at = strstr(text, old);
  CHECK(at);
  ab_text_printf(&out, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
  return out.bytes;
}

#define TREE(model, root)                                                                          \
  "arbisect-certificate 1\nmodel " model " decimals 1\nvertex 1 parent 0 weight " root " name a\n" \
  "vertex 2 parent 1 weight 1 name b\nvertex 3 parent 2 weight 1 name c\n"                         \
  "vertex 4 parent 3 weight 1 name d\n"

static const char by_lemmas[] =
    TREE("vertex", "1") "ask 2\nask 3 after 2\ncosts 2\narbisect-proof 1\nmodel vertex\n"
                        "vertex 1 1\nvertex 2 2\nvertex 3 3\nvertex 4 4\nlemma 1 needs 1 on 3 4\n"
                        "lemma 2 needs 1 on 1 2\nlemma 3 needs 2 on 1 4 by 1 2\nproves 2\n";
static const char by_hub[] = TREE(
    "edge", "0") "ask 2--3\nask 1--2 after 2--3\nask 3--4 after 2--3\ncosts 2\n"
                 "arbisect-proof 3\nmodel edge\nhub\nvertex 1 2\nvertex 2 1--2\nvertex 3 2--3\n"
                 "price 5 above 1\nproves 2\n";
static const char by_spine[] = TREE(
    "treedepth", "1") "ask 2\nask 1 after 2\nask 3 after 2\nask 4 after 3\ncosts 3\n"
                      "arbisect-proof 2\nmodel treedepth\nspine unit 1 horizon 5\nvertex 1 1'\n"
                      "vertex 2 1\nvertex 3 2\nvertex 4 3\nvertex 5 4\nproves 3\n";
static const char by_profiles[] =
    TREE("vertex", "1") "ask 2\nask 3 after 2\ncosts 2\narbisect-proof 2\nmodel vertex\n"
                        "profiles unit 1 horizon 5 width 4\nvertex 1 1\nvertex 2 2\nvertex 3 3\n"
                        "vertex 4 4\nproves 2\n";

TEST(each_change_to_a_true_certificate_has_its_outcome) {
  static const char *const rows[][4] = {
      {by_lemmas, "", "", "20 to 20"},
      {by_hub, "", "", "20 to 20"},
      {by_spine, "", "", "30 to 30"},
      {by_profiles, "", "", "20 to 20"},
      {by_lemmas, "ask 2\n", "\n# a comment\nask 2\r\n", "20 to 20"},
      {by_lemmas, "proves 2\n", "proves 2\n\n", "20 to 20"},
      {by_lemmas, "costs 2", "costs 0.02000000000000000000000000e2", "20 to 20"},
      {by_lemmas, "costs 2", "costs 20000000000000000000000000e-25", "20 to 20"},
      {by_lemmas, "decimals 1", "decimals 0", "2 to 2"},
      {by_lemmas, "ask 3 after 2\ncosts 2", "ask 3 after 2\nask 4 after 3\ncosts 3", "20 to 30"},
      {by_profiles, "proves 2", "proves 0", "0 to 20"},
      {by_profiles, "horizon 5", "horizon 1", "20 to 20"},
      {by_profiles, "horizon 5 width 4", "horizon 4095 width 94", "20 to 20"},
      {by_spine, "horizon 5", "horizon 65535", "30 to 30"},
      {by_hub, "price 5", "price 1073741824", "20 to 20"},

      {by_lemmas, "costs 2", "costs 1.9",
       "false 9: the strategy fails: its costliest target costs 20"},
      {by_lemmas, "costs 2", "costs 2.1", "false 9:"},
      {by_lemmas, "ask 3 after 2\n", "", "false 0: the strategy fails: it does not find every"},
      {by_lemmas, "ask 2\nask 3 after 2\n", "ask 3\n", "it does not find every target"},
      {by_lemmas, "ask 3 after 2", "ask 2 after 2",
       "false 8: the strategy fails: this query is listed"},
      {by_lemmas, "ask 3 after 2", "ask 3 after 1",
       "false 8: the strategy fails: this query does not"},
      {by_lemmas, "ask 3 after 2", "ask 3", "false 8:"},
      {by_lemmas, "ask 2\n", "ask 2 after 1\n", "false 7: the strategy fails: its first query"},
      {by_hub, "ask 3--4 after 2--3\n", "", "it does not find every target"},
      {by_hub, "ask 1--2 after 2--3", "ask 1--2 after 3--4", "false 8:"},
      {by_spine, "ask 1 after 2\n", "", "it does not find every target"},
      {by_spine, "ask 4 after 3\n", "", "it does not find every target"},
      {by_lemmas, "weight 1 name d", "weight 0.9 name d", "false 16: lemma 1 fails"},
      {by_lemmas, "proves 2", "proves 1", "false 19: the conclusion is not"},
      {by_hub, "proves 2", "proves 2.1", "false 0: the proof fails: its branches can be searched"},
      {by_hub, "proves 2", "proves 0", "out of range"},
      {by_hub, "vertex 3 2--3", "vertex 3 3--4", "not beside the hub"},
      {by_hub, "vertex 3 2--3", "vertex 3 1--2", "a vertex repeats"},
      {by_hub, "above 1\n", "above 1\nprice 5 above 1\n", "out of order"},
      {by_hub, "vertex 1 2\nvertex 2 1--2\nvertex 3 2--3\n", "vertex 1 1--2\n",
       "not one of the edge"},
      {by_hub, "vertex 1 2\nvertex 2 1--2\nvertex 3 2--3\n", "", "out of range"},
      {by_spine, "proves 3", "proves 3.1", "its steps show less"},
      {by_spine, "vertex 5 4", "vertex 5 4'", "not a path"},
      {by_profiles, "proves 2", "proves 2.1", "its steps show less"},
      {by_profiles, "vertex 2 2\nvertex 3 3", "vertex 2 3\nvertex 3 2",
       "not a subtree in preorder"},
      {by_profiles, "vertex 2 2\n", "vertex 2 2\ngroups !\n", "more groups than profiles"},
      {by_lemmas, "weight 1 name d", "weight 461168601842738790 name d", "sum to 2^62"},

      {by_lemmas, "arbisect-certificate", "arbisect-certificates",
       "unreadable 1: not a certificate"},
      {by_lemmas, "certificate 1", "certificate 2", "unreadable 1: this version"},
      {by_lemmas, "certificate 1", "certificate 1 1", "unreadable 1: this version"},
      {by_lemmas, "model vertex d", "model leaf d", "unreadable 2: expected vertex, edge"},
      {by_lemmas, "decimals 1", "decimals 1001", "unreadable 2:"},
      {by_lemmas, "decimals 1", "decimals 1 1", "unreadable 2:"},
      {by_lemmas, "decimals 1", "decimals -1", "unreadable 3: expected 'weight'"},
      {by_lemmas, "vertex 1 parent", "ask 1 parent", "unreadable 3: expected 'vertex'"},
      {by_lemmas, "1 parent 0", "1 parent 1", "unreadable 3: expected 'parent'"},
      {by_lemmas, "2 parent 1", "2 parent 0", "unreadable 4: expected 'parent'"},
      {by_lemmas, "2 parent 1", "2 parent 2", "unreadable 4: expected 'parent'"},
      {by_lemmas, "vertex 2 parent", "vertex 3 parent", "unreadable 4: vertices must be numbered"},
      {by_lemmas, "vertex 2 parent", "vertex 1 parent", "unreadable 4: vertices must be numbered"},
      {by_lemmas, "parent 2 weight 1 name c\nvertex 4 parent 3",
       "parent 1 weight 1 name c\nvertex 4 parent 2", "not in preorder"},
      {by_lemmas, "weight 1 name b", "weight -1 name b", "unreadable 4: expected 'weight'"},
      {by_lemmas, "weight 1 name b", "weight 1.05 name b", "unreadable 4: expected 'weight'"},
      {by_lemmas, "weight 1 name b", "weight 1. name b", "unreadable 4: expected 'weight'"},
      {by_lemmas, "weight 1 name b", "weight 1e name b", "unreadable 4: expected 'weight'"},
      {by_lemmas, "weight 1 name b", "weight 1x name b", "unreadable 4: expected 'weight'"},
      {by_lemmas, "weight 1 name b", "weight 1e99999999999999999999 name b", "unreadable 4:"},
      {by_lemmas, "weight 1 name b", "weight 18446744073709551617 name b", "unreadable 4:"},
      {by_lemmas, "weight 1 name b", "weight 461168601842738790.4 name b", "unreadable 4:"},
      {by_lemmas, "name b", "label b", "unreadable 4: expected 'name'"},
      {by_lemmas, "name b", "name b\\", "unreadable 4: a name ends in the middle"},
      {by_hub, "weight 0", "weight 1", "unreadable 3: the root has no edge"},
      {by_lemmas, "ask 2\n", "ask 5\n", "unreadable 7: expected a query"},
      {by_lemmas, "ask 2\n", "ask 02\n", "unreadable 7: expected a query"},
      {by_lemmas, "ask 2\n", "ask 2'\n", "unreadable 7: expected a query"},
      {by_lemmas, "ask 2\n", "ask 1--2\n", "unreadable 7: expected a query"},
      {by_lemmas, "ask 2\n", "ask 99999999999\n", "unreadable 7: expected a query"},
      {by_lemmas, "ask 2\n", "ask 2 3\n", "unreadable 7: expected 'after'"},
      {by_hub, "ask 2--3\n", "ask 3\n", "unreadable 7: expected a query"},
      {by_hub, "ask 2--3\n", "ask 1--3\n", "unreadable 7: expected a query"},
      {by_hub, "ask 2--3\n", "ask 2-+3\n", "unreadable 7: expected a query"},
      {by_hub, "ask 2--3\n", "ask 2--3x\n", "unreadable 7: expected a query"},
      {by_hub, "ask 2--3\n", "ask 2--\n", "unreadable 7: expected a query"},
      {by_spine, "ask 2\n", "ask 2'\n", "unreadable 7: expected a query"},
      {by_spine, "vertex 1 1'", "vertex 1 1''", "the tree has no vertex"},
      {by_spine, "vertex 1 1'", "vertex 1 1x", "the tree has no vertex"},
      {by_lemmas, "costs 2", "costs 2 2", "unreadable 9: expected 'ask'"},
      {by_lemmas, "proof 1", "proof 0", "unreadable 10: this version"},
      {by_lemmas, "proof 1\nmodel vertex", "proof 1\nmodel edge", "unreadable 11:"},
      {by_lemmas, "lemma 2 needs", "lemma 3 needs", "unreadable 17: lemmas must be numbered"},
      {by_lemmas, "on 3 4", "on 3 5", "unreadable 16: expected the number of a listed"},
      {by_lemmas, "on 3 4", "on 0 4", "unreadable 16: expected the number of a listed"},
      {by_lemmas, "by 1 2", "by 0 2", "unreadable 18: expected the number of an earlier"},
      {by_lemmas, "proves 2\n", "proves 2", "unreadable 19: the proof is cut short"},
      {by_spine, "unit 1", "unit 0", "expected 'unit'"},
      {by_spine, "horizon 5", "horizon 65536", "expected 'horizon'"},
      {by_spine, "horizon 5", "horizon 5 width 1", "expected the end of the line"},
      {by_spine, "vertex 2 1\n", "vertex 2 1\ngroups !\n", "groups come once"},
      {by_profiles, "horizon 5", "horizon 4096", "expected 'horizon'"},
      {by_profiles, "width 4", "width 0", "expected 'width'"},
      {by_profiles, "width 4", "width 95", "expected 'width'"},
      {by_profiles, "width 4\n", "width 4\ngroups !\n", "groups come once"},
      {by_profiles, "vertex 2 2\n", "vertex 2 2\ngroups %\n", "beyond the width"},
      {by_hub, "price 5", "price 0", "expected an amount"},
      {by_hub, "price 5", "price 1073741825", "expected an amount"}};
  for (int i = 0; i < AB_COUNT(rows); i++)
    CHECK_CONTAINS(outcome_of(edited(rows[i][0], rows[i][1], rows[i][2])), rows[i][3]);
}

TEST(no_part_of_a_certificate_is_one) {
  for (size_t length = 0; length < strlen(by_hub); length++)
    CHECK_CONTAINS(outcome_of(ab_pool_string(&test_pool, by_hub, length)), "unreadable");
}

TEST(a_sum_that_overflows_is_refused) {
  const char *text = by_lemmas;
  for (int i = 0; i < 4; i++)
    text = edited(text, "weight 1 name", "weight 4e17 name");
  text = edited(text, "ask 3 after 2\n", "ask 3 after 2\nask 4 after 3\n");
  CHECK_CONTAINS(outcome_of(text), "a sum overflows");
}

/* The oracle and the simulator share nothing with the verifier's replay or its reduction. */
TEST(any_strategy_is_replayed_at_the_simulators_cost_and_the_optimum_is_certified) {
  for (int number = 0; number < test_cases(6000) / 10; number++) {
    const ab_instance instance = test_random_instance(number, 12);
    const ab_exact exact = test_exact(&instance.tree, (ab_budget){0});
    ab_random random = {(uint64_t)number};
    ab_strategy strategy;
    ab_replay replay;
    ab_certified certified;
    ab_error error;
    ab_text text = {.pool = &test_pool};
    CHECK_OK(ab_instance_strategy(&test_pool, &instance,
                                  test_random_order(&random, instance.tree.n), &strategy));
    CHECK_OK(ab_replay_search_tree(&test_pool, &instance.tree, strategy.search_tree, &replay));
    CHECK_OK(ab_certificate_write(&instance, &strategy, &exact.proof, &text));
    CHECK_OK(ab_certificate_check(&test_pool, &text, &(ab_budget){0}, &certified, &error));
    CHECK_EQUAL(certified.upper, replay.cost);
    CHECK_EQUAL(certified.lower, exact.cost);
    ab_pool_release(&test_pool);
  }
}

/* The target aborts if the reference oracle contradicts what is accepted. */
TEST(no_edit_of_a_proof_or_a_certificate_gets_a_false_one_accepted) {
  int runs = 0;
  for (; runs < test_cases(6000); runs++) {
    uint8_t bytes[80];
    ab_random random = {(uint64_t)runs};
    for (int i = 0; i < AB_COUNT(bytes); i++)
      bytes[i] = (uint8_t)ab_random_next(&random);
    bytes[0] %= 3;
    const int tree_bytes = 4 + 6 * (2 + bytes[1] % 9);
    /* Light weights tie often, and a single unit then decides. */
    for (int i = 4; i < tree_bytes && runs % 4; i++)
      bytes[i] = (uint8_t)((i - 4) % 6 == 1 ? bytes[i] % 8 : (i - 4) % 6 ? 0 : bytes[i]);
    for (int i = tree_bytes + 2; i < AB_COUNT(bytes) && runs % 2; i += 3)
      bytes[i] %= 3;
    const ab_fuzz_run run = {
        .pool = &test_pool, .data = bytes, .size = (size_t)(tree_bytes + 3 * (1 + runs % 3))};
    ab_fuzz_certificate(&run);
    ab_pool_release(&test_pool);
  }
  CHECK(runs > 0);
}
