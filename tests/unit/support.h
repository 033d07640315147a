/* What the CUnit suites share. A suite is a file, named by its folder and base name. */
#ifndef AB_TESTS_UNIT_SUPPORT_H
#define AB_TESTS_UNIT_SUPPORT_H

#include "harness/judge/judge.h"
#include "harness/subjects/terms.h"
#include "harness/trees/generate.h"
#include "oracle/exact/exact.h"

#include <CUnit/CUnit.h>

/* Released after each test. */
extern ab_pool test_pool;

void test_register(const char *file, const char *name, void (*run)(void));

#define TEST(name)                                                                                 \
  static void name##_body(void);                                                                   \
  static void name##_run(void) {                                                                   \
    name##_body();                                                                                 \
    ab_pool_release(&test_pool);                                                                   \
  }                                                                                                \
  __attribute__((constructor)) static void name##_register(void) {                                 \
    test_register(__FILE__, #name, name##_run);                                                    \
  }                                                                                                \
  static void name##_body(void)

/* Records a fatal CUnit failure, which ends the test. */
_Noreturn void test_fail(const char *file, int line, const char *format, ...) AB_PRINTF(3, 4);
void test_equal(const char *file, int line, const char *what, int64_t actual, int64_t expected);
void test_text(const char *file, int line, const char *actual, const char *expected, bool whole);

#define CHECK(condition)                                                                           \
  ((condition) ? (void)CU_assertImplementation(CU_TRUE, __LINE__, "", __FILE__, "", CU_TRUE)       \
               : test_fail(__FILE__, __LINE__, "%s", #condition))
#define CHECK_OK(call) CHECK((call) == AB_OK)
#define CHECK_EQUAL(actual, expected)                                                              \
  test_equal(__FILE__, __LINE__, #actual, (int64_t)(actual), (int64_t)(expected))
#define CHECK_TEXT(actual, expected) test_text(__FILE__, __LINE__, actual, expected, true)
#define CHECK_CONTAINS(actual, part) test_text(__FILE__, __LINE__, actual, part, false)

void *test_alloc(int64_t count, size_t size) __attribute__((returns_nonnull));
#define TEST_NEW(type, count) ((type *)test_alloc(count, sizeof(type)))

/* From lists such as "-,0,1" and "3,1,2"; without weights, all are 1. The parents must be in
 * preorder. */
ab_tree test_tree(const char *parents, const char *weights);
ab_instance test_instance(const char *parents, const char *weights, ab_model model);

/* From text such as "1,0;1;": the sequences of the vertices in turn. */
ab_sequences test_sequences(int n, const char *text);

/* Case `number` of a fixed series that runs through every shape and weighting. */
ab_tree test_random_tree(int64_t number, int max_n);
ab_instance test_random_instance(int64_t number, int max_n);
int *test_random_order(ab_random *random, int n);

ab_cost test_optimum(const ab_tree *tree);
ab_cost test_order_cost(const ab_tree *tree, const int *order);
ab_subject test_subject(ab_subject_flags flags);

ab_result test_run(const ab_instance *instance, ab_subject_flags flags, ab_budget budget);
ab_instance test_generated(const char *shape, const char *weights, int n, ab_model model);
ab_cost test_proved_optimum(const ab_instance *instance);

/* Runs the oracle, and checks its proof and its cost. */
ab_exact test_exact(const ab_tree *tree, ab_budget budget);

/* `usual`, or $ARBISECT_TEST_CASES for a longer run. */
int64_t test_cases(int64_t usual);

#endif
