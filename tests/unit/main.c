/* unit-tests [PREFIX] runs the suites whose names start so, such as "core" or "oracle/exact". */
#include "tests/unit/support.h"

#include <CUnit/Basic.h>
#include <string.h>

enum { MOST_TESTS = 500 };

static struct {
  const char *file, *name;
  void (*run)(void);
} tests[MOST_TESTS];
static int test_count;

void test_register(const char *file, const char *name, void (*run)(void)) {
  tests[test_count].file = strstr(file, "tests/unit/") + strlen("tests/unit/");
  tests[test_count].name = name;
  tests[test_count++].run = run;
}

int main(int count, char **arguments) {
  const char *prefix = count > 1 ? arguments[1] : "";
  bool sound = CU_initialize_registry() == CUE_SUCCESS;
  for (int i = 0; i < test_count && sound; i++) {
    if (strncmp(tests[i].file, prefix, strlen(prefix)))
      continue;
    CU_pSuite suite = CU_get_suite(tests[i].file);
    suite = suite ? suite : CU_add_suite(tests[i].file, NULL, NULL);
    sound = CU_add_test(suite, tests[i].name, tests[i].run);
  }
  CU_basic_set_mode(CU_BRM_VERBOSE);
  /* CUnit returns success when assertions fail, and when nothing ran. */
  sound = sound && CU_basic_run_tests() == CUE_SUCCESS && !CU_get_number_of_failure_records() &&
          CU_get_number_of_tests_run();
  CU_cleanup_registry();
  ab_pool_release(&test_pool);
  return !sound;
}
