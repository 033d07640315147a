#include "tests/unit/support.h"

#include "formats/graph/pace.h"
#include "formats/source.h"
#include "formats/strategy_file.h"
#include "formats/table/native.h"
#include "tests/unit/formats/samples.h"

#include <string.h>

TEST(parent_tables_read_alike_however_they_are_saved) {
  static const sample samples[] = {
      {"node parent weight\na - 2\nb a 4.5\n", AB, {0}},
      {"node parent weight\nb a 4.5\na - 2", AB, {0}},
      {"node\tparent\tweight\r\na\t\t2\r\nb\ta\t45e-1\r\n", AB, {0}},
      {"node\tparent\tweight\na\t\t-\t2\nb\t\ta\t4.5\n", AB, {0}},
      {"node\xc2\xa0parent\xc2\xa0weight\na  2\nb a 4.5\n", AB, {0}},
      {"\xef\xbb\xbfid,parent,cost\ra,,2\rb,a,4.5\r\x1a", AB, {0}},
      {"sep=;\nMy river;;\n\nWeight (kg);Parent ID;Name;Note\n2;;a;x\n;;;\n\"4,5\"; a ;b\n",
       AB,
       {0}},
      {"# a comment\n,id,parent,length_km\n0,a,NA,2\n# another\n1,b,a,4.50\n", AB, {0}},
      {"# node parent weight\na - 2\nb a 4.5\n", AB, {0}},
      {"a - 2\nb a 4.5\n", AB, {0}},
      {"child,parent,w\na,,2\nb,a,4.5\n", AB, {0}},
      {"x,y,z,q\na,,2,1\nb,a,4.5,1\n", AB, {.node = "x", .parent = "Y", .weight = "3"}},
      {"id,parent,w\n1,,2\n2,1.0,3\n", "vertex: 1 - 2 / 2 1 3\n", {0}},
      {"id,parent,w\n1,0,2\n2,1,3\n", "vertex: 1 - 2 / 2 1 3\n", {0}},
      {"id,parent\na,\nb,a\n", "vertex: a - 1 / b a 1\n", {0}},
      {"id,parent,w\n\"a, \"\"x\"\"\",,1\nb c,\"a, \"\"x\"\"\",2\n",
       "\"b c\" \"a, \"\"x\"\"\" 2\n",
       {0}},
      {"id;parent;w\na;;1.234,5\nb;a;2 000\n", "a - 1234.5 / b a 2000\n", {0}},
      {"id;parent;w\na;;1,234\n", "a - 1.234\n", {.decimal = "comma"}},
      {"id,parent,w\nm\xfcnchen,,1\n", "m\xc3\xbcnchen - 1\nf:2: not UTF-8", {0}},
      {"id,parent,w\n\xd6\xd0\xb9\xfa,,1\n", "\xe4\xb8\xad\xe5\x9b\xbd - 1", {.encoding = "GBK"}},
      {"id,parent,year\na,,1999\n", "taken from the column 'year'", {0}},
      {"id,parent,w\na,,\nb,a,-1\n",
       "a - 3 / b a 0\n",
       {.missing_weight = "3", .negative_weight = "0"}},
      {"id,parent,w\na,,1\n#b,a,2\n", "\"#b\" a 2\nf:3: read as a row", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(utf16_is_read_with_or_without_its_mark) {
  static const char text[] = "\xff\xfe"
                             "a\0 \0-\0 \0"
                             "2\0\n\0";
  CHECK_CONTAINS(read_bytes(text, sizeof text - 1, &(ab_read_options){0}), "vertex: a - 2\n");
  CHECK_CONTAINS(read_bytes(text + 2, sizeof text - 3, &(ab_read_options){0}), "vertex: a - 2\n");
}

TEST(weights_move_between_edges_and_vertices) {
  static const sample samples[] = {
      {"source,target,weight\na,b,3\nb,c,4\n", "edge: a - 0 / b a 3 / c b 4\n", {0}},
      {"a b 3\nb c 4\n", "edge: c - 0 / b c 4 / a b 3\n", {.root = "c"}},
      {"a b 3\nb c 4\n", "vertex: c - 0 / b c 4 / a b 3\n", {.root = "c", .model = "vertex"}},
      {"a b {'weight': 3}\nb c {'weight': 0.5}\n", "edge: a - 0 / b a 3 / c b 0.5\n", {0}},
      {"a b\nb c\n", "vertex: a - 1 / b a 1 / c b 1\n", {0}},
      {"a b\nb c\n", "edge: a - 0 / b a 1 / c b 1\n", {.model = "edge"}},
      {"parent,child,length\nb,c,4\na,b,3\n", "edge: a - 0 / b a 3 / c b 4\n", {0}},
      {"a - 2\nb a 5\n", "edge: b - 0 / a b 5\n", {.model = "edge", .root = "b"}},
      {"a - 2\nb a 5\n", "vertex: b - 5 / a b 2\n", {.root = "b"}},
      {"(b:5)a:2;", "treedepth: a - 2 / b a 5\n", {.model = "treedepth"}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(only_what_cannot_fit_is_rounded) {
  static const sample samples[] = {
      {"a - 1000000000000\nb a 0.1234567891\n",
       "a - 1000000000000 / b a 0.123457\nf:2: more digits",
       {0}},
      {"a - 1e30\nb a 3e29\n",
       "a - 1000000000000000000000000000000 / b a 300000000000000000000000000000\n",
       {0}},
      {"a - 1e30\nb a 5\n", "f:2: the weights sum to more than", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(the_other_formats_are_known_by_their_contents) {
  static const sample samples[] = {
      {"[&R] ((a:1,'b:''[c]':2e-1)x:0.5[&&NHX:S=y],(,a):3);\nend;",
       "missing weight for the edge above 'node#6'",
       {0}},
      {"((a:1,'b:''[c]':2e-1)x:0.5[z],a:3);",
       "edge: node#1 - 0 / x node#1 0.5 / a x 1 / b:'[c] x 0.2 / a#5 node#1 3\n",
       {0}},
      {"# trees\n(Homo sap\niens,b)r;(c,d);",
       "vertex: r - 1 / \"Homo sapiens\" r 1 / b r 1\n",
       {0}},
      {"a;", "vertex: a - 1\n", {0}},
      {"c x\np tdp 3 2\n1 2\nc y\n3 2\n", "vertex: 1 - 1 / 2 1 1 / 3 2 1\n", {0}},
      {"// x\n{\"name\":\"a\",\"weight\":2,\"children\":[{\"name\":\"b\",\"weight\":4.5}]}",
       AB,
       {0}},
      {"[{\"id\":\"b\",\"parent\":\"a\",\"cost\":4.5},{\"id\":\"a\",\"parent\":null,\"cost\":2}]",
       AB,
       {0}},
      {"{\"name\":\"a\",\"weight\":0.30000000000000004}", "a - 0.30000000000000004\n", {0}},
      {"{\"directed\":true,\"nodes\":[{\"id\":1},{\"id\":2}],\"links\":[{\"source\":2,\"target\":1,"
       "\"weight\":7}]}",
       "edge: 2 - 0 / 1 2 7\n",
       {0}},
      {"{\"nodes\":[{\"name\":\"a\"},{\"name\":\"b\"}],\"edges\":[{\"source\":0,\"target\":1}]}",
       "vertex: a - 1 / b a 1\n",
       {0}},
      {"<graphml><key id='k' for='node' attr.name='Weight'><default>2</default></key><graph><edge "
       "source='a' target='b'/>"
       "<node id='a'/><node id='b'><data key='k'> 4.5 </data></node></graph></graphml>",
       AB,
       {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(bad_input_is_refused_with_its_line_and_cause) {
  static const sample samples[] = {
      {" \n", "f:1: the file is empty", {0}},
      {"node parent weight\n", "f:1: empty", {0}},
      {"node parent weight\nr - 1\na b 1\nb a 1\n",
       "f:4: not a tree: a cycle of 2 edges, b - a - b",
       {0}},
      {"source target\na b\nb b\nb c\n", "f:3: not a tree: a cycle of 1 edge", {0}},
      {"node parent weight\na - 1\nb - 1\n",
       "f:3: not a tree but a forest of 2 components: 'b' is a second root",
       {0}},
      {"node parent weight\na - 1\na a 1\n", "f:3: repeated name 'a', first used on line 2", {0}},
      {"node parent weight\na - 1\nb c 1\n", "f:3: unknown parent 'c'", {0}},
      {"node parent weight\na - 1\nb a -2.5\n",
       "f:3: negative weight -2.5 for vertex 'b'; --negative-weight",
       {0}},
      {"node parent weight\na - 1\nb a x\n", "f:3: the weight 'x' is not a number", {0}},
      {"node parent weight\na - 1\nb a\n",
       "f:3: missing weight for vertex 'b'; --missing-weight",
       {0}},
      {"id,parent,w\na,,4,5\n", "f:2: 4 fields where the table has 3", {0}},
      {"id,parent,w\n\"a,,4\n", "f:2: a quote is never closed", {0}},
      {"id;parent;w\na;;1,234\n",
       "f:2: the mark in '1,234' may be for decimals or for thousands",
       {0}},
      {"id;parent;w\na;;1.234\n", "f:2: the mark in '1.234' may be", {0}},
      {"id;parent;w\na;;1,5\nb;a;2.5\n", "f:2: '1,5' has a decimal comma but '2.5' on line 3", {0}},
      {"id,parent,cost,time\na,,1,2\n", "f:1: both 'cost' and 'time' could hold the weights", {0}},
      {"id,parent,w\na,,1\n", "f:1: the header has no column 'km'", {.weight = "km"}},
      {"reach,down,km\na,,1\nb,a,2\n",
       "f:1: the weight 'km' is not a number; if the first row is a header",
       {0}},
      {"root parent\nparent child\n", "f:1: this looks like a row, but line 2", {0}},
      {"id,parent,w\n\xc3\xa9,,1\n\xff,x,1\n", "f:3: neither sound UTF-8", {0}},
      {"a b\nb c\nc a\n", "f:3: not a tree: a cycle of 3 edges", {0}},
      {"a b\nc d\ne f\n", "f:2: not a tree but a forest of 3 components", {0}},
      {"a b\n", "--root names 'z'", {.root = "z"}},
      {"((a,b);", "f:1: the tree ends with a '(' still open", {0}},
      {"(a,b));", "f:1: a ')' outside all parentheses", {0}},
      {"(a,\n'b);", "f:2: a quote or a [comment] is never closed", {0}},
      {"(a:1,\nb:-1);", "f:2: negative weight -1 for the edge above 'b'", {0}},
      {"#NEXUS\n", "f:1: this NEXUS file has no TREE", {0}},
      {"p tdp 3 2\n1 2\n", "f:1: 2 edges are declared but 1 follow", {0}},
      {"p tdp 2 1\n1 3\n", "f:2: expected an edge", {0}},
      {"p tdp 99999999999 1\n1 2\n", "f:1: more than the limit of 10000000 vertices", {0}},
      {"{\"name\":\"a\",\n\"name\":1}", "f:2: malformed JSON", {0}},
      {"{\"name\":\"a\",\"weight\":1,\"children\":[\n{\"name\":\"b\"}]}",
       "f:2: missing weight for vertex 'b'",
       {0}},
      {"{\"nodes\":[{\"id\":1}],\"links\":[\n{\"source\":1,\"target\":2}]}",
       "f:2: unknown target '2'",
       {0}},
      {"{\"nodes\":[{\"id\":1,\"weight\":1},{\"id\":2,\"weight\":1}],\"links\":[{\"source\":1,"
       "\"target\":2,\"weight\":1}]}",
       "choose with --model",
       {0}},
      {"\n<graphml><graph><node id='a'/>\n<edge source='a' target='b'/></graph></graphml>",
       "f:3: an edge names 'b'",
       {0}},
      {"<graphml><graph>\n</graphml>", "f:2: malformed XML", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

static ab_status read_strategy(const ab_instance *instance, const char *text, ab_strategy *strategy,
                               ab_error *error) {
  return ab_read_strategy(&test_pool, "s", text, strlen(text), instance, false, strategy, error);
}

TEST(malformed_strategies_are_refused_with_their_line) {
  static const char *const cases[][2] = {
      {"", "s:1: empty"},
      {"{\"search_tree\":\n", "s:2: malformed JSON"},
      {"{}", "s:1: not a strategy"},
      {"{\"search_tree\": []}", "s:1: 'search_tree' is not an object"},
      {"{\"search_tree\": {\"v0\": null,\n\"zz\": \"v0\"}}", "s:2: unknown vertex 'zz'"},
      {"{\"search_tree\": {\"v0\": null, \"v0\": null}}", "duplicate"},
      {"{\"sequences\": {\n\"v0\": \"v0\"}}", "s:2: the sequence of 'v0' is not a list"},
      {"{\"sequences\": {},\n\"cost\": true}", "s:2: 'cost' is not a number"},
      {"2\n0\n7\n", "s:3: expected the parent of vertex 2"}};
  const ab_instance instance = test_instance("-,0", NULL, AB_MODEL_VERTEX);
  for (int i = 0; i < AB_COUNT(cases); i++) {
    ab_strategy strategy;
    ab_error error;
    CHECK_EQUAL(read_strategy(&instance, cases[i][0], &strategy, &error), AB_BAD_INPUT);
    CHECK_CONTAINS(error.message, cases[i][1]);
  }
}

TEST(strategies_survive_being_written) {
  ab_random random = {4};
  for (int number = 0; number < 300; number++) {
    const ab_instance instance = test_random_instance(number, 12);
    ab_strategy written;
    CHECK_OK(ab_instance_strategy(&test_pool, &instance,
                                  test_random_order(&random, instance.tree.n), &written));
    for (int pace = 0; pace < (instance.model == AB_MODEL_EDGE ? 1 : 2); pace++) {
      ab_text text = {.pool = &test_pool};
      ab_strategy read;
      ab_error error;
      ab_text_add(&text, pace ? "" : "{\"x\": 0");
      CHECK_OK(pace ? ab_write_pace_tree(&instance, written.search_tree, &text)
                    : ab_write_strategy_members(&instance, &written, &text));
      ab_text_add(&text, pace ? "" : "}");
      CHECK_OK(read_strategy(&instance, text.bytes, &read, &error));
      CHECK(!read.cost_fault &&
            !memcmp(read.search_tree, written.search_tree, (size_t)instance.tree.n * sizeof(int)));
    }
  }
}

TEST(an_external_solver_sees_plain_distinct_names) {
  const ab_tree tree = test_tree("-,0,0,0", NULL);
  const char *names[] = {"a b", "a_b", "-", "#\xc2\xa0\""};
  ab_instance instance;
  ab_instance plain;
  ab_text text = {.pool = &test_pool};
  CHECK_OK(ab_instance_create(&test_pool, &tree, names, AB_MODEL_VERTEX, 3, &instance));
  CHECK_OK(ab_instance_for_solver(&test_pool, &instance, true, &plain));
  CHECK_OK(ab_write_native(&plain, &text));
  CHECK_TEXT(text.bytes, "node parent weight\na_b_0 - 1\na_b a_b_0 1\n-_2 a_b_0 1\n___ a_b_0 1\n");
}
