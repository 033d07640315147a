#include "tests/unit/support.h"

#include "tests/unit/formats/samples.h"

TEST(children_are_found_under_other_keys) {
  static const sample samples[] = {
      {"{\"name\":\"a\",\"weight\":2,\"kids\":[{\"name\":\"b\",\"weight\":4.5}]}",
       AB "f:1: the children are taken from 'kids'",
       {0}},
      {"{\"name\":\"a\",\"weight\":2,\"_children\":[{\"name\":\"b\",\"weight\":4.5}]}",
       AB "$",
       {0}},
      {"{\"name\":\"a\",\"weight\":2,\"x\":[{\"name\":\"b\",\"weight\":4.5}]}",
       AB "$",
       {.children = "x"}},
      {"{\"text\":\"a\",\"weight\":2,\"nodes\":[{\"text\":\"b\",\"weight\":4.5}]}", AB "", {0}},
      {"{\"name\":\"a\",\"weight\":2,\"left\":null,\"right\":{\"name\":\"b\",\"weight\":4.5}}",
       AB "$",
       {0}},
      {"{\"name\":\"a\",\"children\":[{\"name\":\"b\"}],\"_children\":[{\"name\":\"b\"}]}",
       "vertex: a - 1 / b a 1\n",
       {0}},
      {"{\"children\":[{\"name\":\"b\"}],\"_children\":[{\"name\":\"b\"},{\"name\":\"c\"}]}",
       "f:1: '_children' is taken for a copy",
       {0}},
      {"{\"children\":[{\"value\":1}],\"_children\":[{\"value\":2}]}",
       "f:1: '_children' is taken for a copy",
       {0}},
      {"{\"name\":\"a\",\"children\":[{\"name\":\"b\"}],\"_children\":[{\"name\":\"c\"}]}",
       "vertex: a - 1 / b a 1 / c a 1\n",
       {0}},
      {"{\"name\":\"a\",\"x\":[{\"name\":\"b\"}],\"y\":[{\"name\":\"c\"}]}",
       "both 'x' and 'y' could hold the children",
       {0}},
      {"{\"name\":\"a\",\"children\":[\n{\"name\":\"b\",\"parts\":[{\"n\":1}]}]}",
       "f:2: what is under 'parts' is not read; --children",
       {0}},
      {"{\"name\":\"a\",\"size\":3,\"data\":{\"weight\":2}}",
       "--weight can name 'size' of the vertices, 'data.weight' of the vertices",
       {0}},
      {"{\"name\":\"a\",\"data\":{\"weight\":2}}",
       "vertex: a - 2\nf:1: no children were found",
       {.weight = "data.weight"}},
      {"{\"name\":\"a\",\"weight\":2,\"children\":[{\"name\":\"b\",\"weight\":4.5}]}",
       "no vertex has the key 'x' that --node names",
       {.node = "x"}},
      {"{\"name\":\"a\",\"weight\":2,\"children\":[{\"name\":\"b\",\"weight\":4.5}]}",
       "f: --parent has no effect",
       {.parent = "x"}},
      {"{\"name\":\"a\\u0000b\"}", "f:1: 'name' holds a zero byte", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(a_tree_may_be_wrapped) {
  static const sample samples[] = {
      {"{\"ok\":true,\"data\":{\"tree\":{\"name\":\"a\",\"weight\":2,\"children\":[{\"name\":\"b\","
       "\"weight\":4.5}]}}}",
       AB "$ json: in 'data.tree': nested",
       {0}},
      {"{\"name\":\"export\",\"tree\":{\"name\":\"a\",\"weight\":2,\"children\":[{\"name\":\"b\","
       "\"weight\":4.5}]}}",
       AB "f:1: the tree is taken from 'tree'",
       {0}},
      {"{\"name\":\"export\",\"rows\":[{\"name\":\"a\",\"parent\":null,\"cost\":2},{\"name\":\"b\","
       "\"parent\":\"a\",\"cost\":4.5}]}",
       AB "",
       {0}},
      {"{\"x\":{\"name\":\"a\",\"weight\":2,\"children\":[{\"name\":\"b\",\"weight\":4.5}]},\"y\":{"
       "\"name\":\"a\",\"weight\":2,\"children\":[{\"name\":\"b\",\"weight\":4.5}]}}",
       "give --under 'x' or --under 'y'",
       {0}},
      {"{\"x\":[1,{\"name\":\"a\",\"weight\":2,\"children\":[{\"name\":\"b\",\"weight\":4.5}]}]}",
       AB "$",
       {.under = "x.1"}},
      {"{\"x\":1}", "there is no 'y', which --under names", {.under = "y"}},
      {"{\"a\":1}\n{\"a\":2}", "f:2: a second JSON value", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(records_share_the_names_of_tables) {
  static const sample samples[] = {
      {"[{\"id\":\"a\",\"parentId\":-1,\"cost\":2},{\"id\":\"b\",\"parentId\":\"a\",\"cost\":4.5}]",
       AB "$",
       {0}},
      {"[{\"id\":\"a\",\"parent\":\"#\",\"cost\":2},{\"id\":\"b\",\"parent\":\"a\",\"cost\":4.5}]",
       AB "$",
       {0}},
      {"[{\"id\":1,\"name\":\"a\",\"manager\":NaN,\"cost\":2},{\"id\":2,\"name\":\"b\",\"manager\":"
       "\"a\",\"cost\":4.5}]",
       AB "f:1: read by 'name'",
       {0}},
      {"[{\"cost\":2},{\"parent\":0,\"cost\":3}]", "vertex: 0 - 2 / 1 0 3\n$", {0}},
      {"[{\"from_bus\":\"a\",\"to_bus\":\"b\",\"weight\":5},{\"from_bus\":\"b\",\"to_bus\":\"c\","
       "\"weight\":7}]",
       ABC "$",
       {0}},
      {"{\"edges\":[[\"a\",\"b\",5],[\"b\",\"c\",{\"weight\":7}]]}", ABC "$", {0}},
      {"[{\"x\":\"a\",\"y\":\"b\",\"cost\":5},{\"x\":\"b\",\"y\":\"c\",\"cost\":7}]",
       ABC "",
       {.parent = "x", .node = "y"}},
      {"[{\"id\":\"a\",\"cost\":2},\n{\"id\":\"b\",\"parent\":\"a\",\"weight\":1}]",
       "f:1: missing weight for vertex 'a'",
       {0}},
      {"[{\"id\":\"a\",\"cost\":2,\"Cost\":3}]", "both 'cost' and 'Cost' are weights here", {0}},
      {"[{\"id\":\"a\",\"cost\":2,\"Cost\":3}]", "vertex: a - 3\n", {.weight = "Cost"}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(links_refer_to_nodes_in_several_ways) {
  static const sample samples[] = {
      {"{\"nodes\":[{\"name\":\"a\"},{\"name\":\"b\"},{\"name\":\"b\"}],\"links\":[{\"source\":0,"
       "\"target\":1},{\"source\":0,\"target\":2}]}",
       "a - 1 / b a 1 / b#3 a 1\n",
       {0}},
      {"{\"nodes\":[{\"key\":\"a\"},{\"key\":\"b\"}],\"links\":[{\"from\":\"a\",\"to\":\"b\","
       "\"weight\":5}]}",
       "edge: a - 0 / b a 5\n",
       {0}},
      {"{\"nodes\":[{\"id\":\"a\"},{\"id\":\"b\"}],\"links\":[{\"source\":{\"id\":\"a\"},"
       "\"target\":{\"id\":\"b\"},\"weight\":5}]}",
       "edge: a - 0 / b a 5\n$",
       {0}},
      {"{\"nodes\":[\"a\",\"b\"],\"links\":[[\"a\",\"b\",5]]}", "edge: a - 0 / b a 5\n$", {0}},
      {"{\"nodes\":[{\"id\":1},{\"id\":2}],\"links\":[{\"source\":0,\"target\":1}]}",
       "unknown source '0'",
       {0}},
      {"{\"nodes\":[{\"name\":1},{\"name\":0},{\"name\":2}],\"links\":[{\"source\":0,\"target\":1},"
       "{\"source\":1,\"target\":2}]}",
       "by the nodes' places; links from 'source' to 'target', by the nodes' 'name' would give "
       "another",
       {0}},
      {"[{\"data\":{\"id\":\"a\"}},{\"data\":{\"id\":\"e\",\"source\":\"a\",\"target\":\"b\","
       "\"weight\":5}},{\"data\":{\"id\":\"b\",\"parent\":\"a\"}}]",
       "edge: a - 0 / b a 5\nf:1: the links make the tree",
       {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}
