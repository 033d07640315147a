#include "tests/unit/support.h"

#include "core/names.h"

#include <string.h>

TEST(a_hubs_long_name_is_not_copied_for_each_edge_and_the_whole_name_still_finds_it) {
  enum { LEAVES = 100, LENGTH = 5000 };
  const ab_tree tree = test_generated("star", "wide", LEAVES + 1, AB_MODEL_VERTEX).user;
  const char **names = ab_numbered_names(&test_pool, tree.n);
  names[0] = memset(TEST_NEW(char, LENGTH + 1), 'h', LENGTH);
  ab_instance instance;
  ab_intern known = {.keys.pool = &test_pool};
  CHECK_EQUAL(ab_tree_degree(&tree, 0), LEAVES);
  CHECK_OK(ab_instance_create(&test_pool, &tree, names, AB_MODEL_EDGE, 0, &instance));
  for (int v = 0; v < instance.tree.n; v++)
    CHECK_EQUAL(ab_intern_add(&known, instance.name[v], strlen(instance.name[v])), v);
  CHECK(known.keys.length < LENGTH + 100 * LEAVES);
  ab_text whole = {.pool = &test_pool};
  ab_text_printf(&whole, "%s--v7", names[0]);
  CHECK_EQUAL(ab_instance_find(&instance, &known, whole.bytes, whole.length), 13);
  whole.bytes[LENGTH - 1] = 'x';
  CHECK_EQUAL(ab_instance_find(&instance, &known, whole.bytes, whole.length), AB_NONE);
}
