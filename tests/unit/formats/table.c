#include "tests/unit/support.h"

#include "tests/unit/formats/samples.h"

#include <string.h>

TEST(the_ends_of_an_edge_go_by_many_names) {
  static const sample samples[] = {
      {"from_bus,to_bus,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"Bus1,Bus2,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"bus0,bus1,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"fbus,tbus,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"From Junction,To Junction,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"node_i,node_j,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"origin,destination,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"StationFrom,StationTo,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"from_town,to_town,length\na,b,5\nb,c,7\n", ABC "$", {0}},
      {"Name,Bus2,Bus1,Length\nL1,b,a,5\nL2,c,b,7\n",
       ABC "$ edges: edges from 'Bus1' to 'Bus2'",
       {0}},
      {"id,source,target\n7,a,b\n8,b,c\n", "vertex: a - 1 / b a 1 / c b 1\n$", {0}},
      {"from_bus,to_bus,km\na,b,5\nb,c,7\n", ABC "", {.parent = "from_bus"}},
      {"x,y,km\na,b,5\nb,c,7\n",
       ABC "f:1: read as an edge list",
       {.parent = "x", .node = "y", .weight = "km"}},
      {"a b 5\nb a 5\nc b 7\nb c 7\n", ABC "f:2: two opposite arcs", {0}},
      {"a b 5\nb a 6\n",
       "f:2: the edge from 'b' to 'a' has another weight than its opposite on line 1",
       {0}},
      {"a b 5\nb a 5\na b 5\n", "f:3: not a tree: a cycle of 2 edges", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(a_root_is_marked_in_many_ways) {
  static const sample samples[] = {
      {"Employee,Supervisor,cost\na,,2\nb,a,4.5\n", AB "$", {0}},
      {"Worker,Title,Boss,cost\na,Boss,,2\nb,Boss,a,4.5\n", AB "f:1: read by 'Worker'", {0}},
      {"id,parent,cost\na,a,2\nb,a,4.5\n", AB "$", {0}},
      {"a,a,2\nb,a,4.5\n", AB "f: read as a parent table", {0}},
      {"a,NULL,2\nb,a,4.5\n", AB "f:1: 'NULL' is read as no parent", {0}},
      {",a,2\na,b,4.5\n", AB "", {0}},
      {"from,to,cost\nb,a,4.5\na,NA,2\n", AB "f:3: 'NA' is read as no parent", {0}},
      {"from,to,cost\na,b,4.5\n,a,2\n", AB "f:3: an end is missing, so the rows are read as", {0}},
      {"world,NA,2\nworld,EU,3\n", "edge: world - 0 / NA world 2 / EU world 3\n", {0}},
      {"id,parent\na,\nb,b\n",
       "f:3: not a tree but a forest of 2 components: 'b' is a second root",
       {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(neither_a_marker_nor_a_constant_makes_a_tree) {
  static const sample samples[] = {
      {"a,NA\nb,NA\n",
       "second root, after 'a' on line 1; if 'NA' is a vertex, give --format edges",
       {0}},
      {"a,NA\nb,NA\n", "vertex: a - 1 / NA a 1 / b NA 1\n$", {.format = "edges"}},
      {"0 1\n0 2\n", "f:1: read as an edge list; if 0 means no parent, the rows are a forest", {0}},
      {"0 1\n1 2\n", "2 1 1\n$", {0}},
      {"1 3 0 5\n2 3 1 6\n3 3 2 7\n", "f:1: column 2 is '3' in every row", {.weight = "4"}},
      {"1 3 x 5\n2 3 x 6\n3 3 y 7\n",
       "vertex: 3 - 7 / 1 3 5 / 2 3 6\n",
       {.weight = "4", .parent = "2"}},
      {"1 3 x 5\n2 3 x 6\n3 3 y 7\n", "2 3 6\nf:1: column 2 is '3'", {.weight = "4"}},
      {"e 1 2 5\ne 3 2 6\ne 4 3 7\n", "4 e 7\nf:1: column 1 is 'e' in every row", {.weight = "4"}},
      {"a,kind,to\nx,pipe,y\ny,pipe,z\nz,pipe,x\n",
       "column 2 is 'pipe' in every row",
       {.parent = "to"}},
      {"a,hub,5\nb,hub,6\nc,hub,7\n", "c hub 7\n$", {0}},
      {"| from | to | cost |\n|---|---|--:|\n| a | b | 5 |\n| b | c | 7 |\n", ABC "$", {0}},
      {"1\t|\t1\t|\tx\t|\n2\t|\t1\t|\ty\t|\n3\t|\t2\t|\tz\t|\n",
       "vertex: 1 - 1 / 2 1 1 / 3 2 1\n",
       {.weight = "none"}},
      {"1 -> 2\n2 -> 3\n4 -> 3\n", "f:1: column 2 is '->' in every row", {0}},
      {"Pipes\n\n| from | to | cost |\n| - | --- | - |\n| a | b | 5 |\n| b | c | 7 |\n",
       ABC "$",
       {0}},
      {"from,to,cost\na,b,5\nb,c,7\nSum,,12\n", "f:4: a vertex has no name", {0}},
      {"from,to,cost\nb,a,5\nc,B,7\na,,12\n", "f:3: unknown parent 'B'", {0}},
      {"a|b|5\nb|c|7\n", ABC "$", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

typedef struct {
  const char *header, *row; /* in a row, V is the vertex, P its parent and W a weight */
  ab_read_options options;
} forest_form;

/* Vertex v + 1 hangs on an earlier one, unless it is one of the roots. */
static const char *write_forest(ab_random *random, const forest_form *form, const char *marker) {
  const int roots = 2 + (int)(ab_random_next(random) % 3);
  const int n = roots + (int)(ab_random_next(random) % 8);
  const int *order = test_random_order(random, n);
  const bool is_json = form->header[0] == '[';
  ab_text text = {.pool = &test_pool};
  ab_text_add(&text, form->header);
  for (int row = 0; row < n; row++) {
    const int v = order[row];
    const ab_numeral parent =
        ab_format_units(v ? 1 + (ab_cost)(ab_random_next(random) % (uint64_t)v) : 0, 0);
    for (const char *at = form->row; *at; at++)
      if (strchr("VPW", *at))
        ab_text_add(&text, *at == 'P' ? (v < roots ? marker : parent.text)
                                      : ab_format_units(*at == 'V' ? v + 1 : 20 + row, 0).text);
      else
        ab_text_char(&text, *at);
    ab_text_add(&text, !is_json ? "\n" : row + 1 < n ? "," : "]");
  }
  return text.bytes;
}

TEST(no_forest_with_marked_roots_is_a_tree_without_a_note_that_names_the_marker) {
  static const char *const markers[] = {"",    "-", "NA", "null", "NULL", "NaN", "None",
                                        "\\N", "0", "-1", "0.0",  "-1.0", "n/a"};
  static const forest_form forms[] = {{"", "V,P", {0}},
                                      {"", "P,V,W", {0}},
                                      {"", "V\tP\tW", {0}},
                                      {"", "V,P,W,x", {.weight = "3"}},
                                      {"", "V,P,x,y", {.weight = "none"}},
                                      {"", "V,P,W", {.format = "csv"}},
                                      {"id,parent,cost\n", "V,P,W", {0}},
                                      {"child,parent\n", "V,P", {0}},
                                      {"parent,child,cost\n", "P,V,W", {0}},
                                      {"from,to\n", "V,P", {0}},
                                      {"source;target;weight\n", "P;V;W", {0}},
                                      {"Upstream,Downstream\n", "V,P", {0}},
                                      {"reach_id,next_down_id\n", "V,P", {0}},
                                      {"line,bus1,bus2\n", "W,V,P", {0}},
                                      {"x,y\n", "V,P", {.node = "x", .parent = "y"}},
                                      {"x,y\n", "V,P", {.header = "yes"}},
                                      {"[", "{\"source\":\"V\",\"target\":\"P\"}", {0}},
                                      {"[", "{\"id\":\"V\",\"parent\":\"P\"}", {0}}};
  int noted = 0;
  int refused = 0;
  for (int i = 0; i < 20 * AB_COUNT(forms) * AB_COUNT(markers); i++) {
    ab_random random = ab_random_stream(22, (uint64_t)i);
    const forest_form *form = &forms[i % AB_COUNT(forms)];
    const char *marker = markers[i / AB_COUNT(forms) % AB_COUNT(markers)];
    const char *text = write_forest(&random, form, marker);
    const char *read = read_bytes(text, strlen(text), &form->options);
    char note[80];
    ab_format_line(note, sizeof note, "if %s means no parent", marker);
    const bool is_tree = strstr(read, "\n");
    *(is_tree ? &noted : &refused) += 1;
    if (is_tree)
      CHECK_CONTAINS(read, note);
  }
  CHECK(noted > 100 && refused > 100);
}

TEST(where_a_header_leaves_a_choice_the_tree_decides) {
  static const sample samples[] = {
      {"id,name,parent,cost\n1,a,,2\n2,b,a,4.5\n",
       AB "f:1: read by 'name' and 'parent', since 'id' and",
       {0}},
      {"id,name,parent\n1,a,\n2,b,a\n", "vertex: a - 1 / b a 1\n", {0}},
      {"id,name,parent_id,parent_name,cost\na,x,,,2\nb,y,a,x,4.5\n", AB "$", {0}},
      {"id,name,parent\n1,1,\n2,3,1\n3,2,1\n4,4,2\n",
       "f:1: these names allow two different trees; give --node 'id' --parent 'parent' or --node "
       "'name'",
       {0}},
      {"employee,supervisor,boss\na,,\nb,a,a\nc,b,a\n", "allow two different trees", {0}},
      {"id,parent,manager\na,,\nb,a,a\nc,b,a\n",
       "c b 1\nf:1: read with --node 'id' --parent 'parent'; --node 'id' --parent 'manager' gives "
       "another",
       {0}},
      {"ceo supervisor\nsupervisor clerk\n",
       "vertex: ceo - 1 / supervisor ceo 1 / clerk supervisor 1\n$",
       {0}},
      {"node1 node2 5\nnode2 node3 7\n", "edge: node1 - 0 / node2 node1 5 / node3 node2 7\n$", {0}},
      {"node1 node2\nnode2 node3\n", "f:1: this could be the header or an edge", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(networkx_dictionaries_are_read_whole) {
  static const sample samples[] = {
      {"a b {'kind': 'x, }y', 'weight': 5}\nb c {'weight': np.float64(7.0), 'at': (1, 2)}\n",
       ABC "$",
       {0}},
      {"a,b,{'in': {'weight': 1}, 'cost': 5}\nb,c,{'cost': 7}\n",
       ABC "$ edges: edges from column 1 to column 2, delimiter comma; 'cost' of the edges",
       {0}},
      {"a\tb\t{\"km\": 5}\nb\tc\t{\"km\": 7}\n", ABC "$", {.weight = "km"}},
      {"a b {'km': 5}\n", "every weight is 1; --weight can name 'km' of the edges", {0}},
      {"a b {'weight': 5, 'cost': 1}\nb c {'weight': 7}\n",
       ABC "f:1: the weights are from 'weight'; --weight can name 'cost'",
       {0}},
      {"a b {'weight': 5}\nb c {}\n", "f:2: missing weight", {0}},
      {"New York Boston {'weight': 5}\n", "f:1: 3 fields before the dictionary", {0}},
      {"graph b {'weight': 5}\n", "edge: graph - 0 / b graph 5\n$", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(whatever_goes_unused_has_a_note) {
  static const sample samples[] = {
      {"3 2\na b 5\nb c 7\n", ABC "f:1: read as a line of counts", {0}},
      {"2\n3 2\n1 3\n", "vertex: 2 - 1 / 3 2 1 / 1 3 1\n$", {0}},
      {"4 3\n4 1\n1 2\n4 7\n", "vertex: 4 - 1 / 3 4 1 / 1 4 1 / 2 1 1 / 7 4 1\n$", {0}},
      {"3\na b 5\nb c 7\n", ABC "f:1: read as a line of counts", {0}},
      {"3 2\n2 1\n1 0\n", "vertex: 3 - 1 / 2 3 1 / 1 2 1 / 0 1 1\n", {0}},
      {"id,parent,cost\na,,2\n# c,a,3\nb,a,4.5\n", AB "f:3: read as a comment", {0}},
      {"id,parent,cost\na,,2\n# made by me, today\nb,a,4.5\n", AB "$", {0}},
      {"id,parent,weight,cost\na,,2,1\nb,a,4.5,1\n",
       AB "f:1: the weights are from 'weight', but 'cost' holds",
       {0}},
      {"id,parent,weight,x\na,,2,1\nb,a,4.5,1\n", AB "$", {0}},
      {"a - 2\nb a 4.5\n",
       AB "f: --children has no effect on this file, which is read as table",
       {.children = "x"}},
      {"a b\n", "f: --missing-weight has no effect", {.missing_weight = "1"}},
      {"a - 2\nb a 5\n", "f:1: the root's own weight plays no part", {.model = "edge"}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(names_that_were_meant_to_be_one_are_pointed_out) {
  static const sample samples[] = {
      {"a,b\302\240c\nb c,d\n",
       "'b c' differs only by a no-break space from 'b\302\240c' on line 1",
       {0}},
      {"a,Pump\npump,d\n", "'pump' differs only by case from 'Pump'", {0}},
      {"1,2.0\n2,3.0\n", "by a final .0", {0}},
      {"id,parent\na\342\200\213,\nb,a\n", "by a zero-width space", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(a_name_may_begin_like_another_format) {
  static const sample samples[] = {
      {"(a),b,5\nb,c,7\n", "edge: (a) - 0 / b (a) 5", {0}},
      {"(a) b 5\nb c 7\n", "edge: (a) - 0 / b (a) 5", {0}},
      {"(a) x;b;5\nb;c;7\n", "b \"(a) x\" 5", {0}},
      {"<a>,b,5\n", "edge: <a> - 0", {0}},
      {"{12-AB},b,5\n", "edge: {12-AB} - 0", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(what_spreadsheets_and_web_pages_add_is_not_taken_for_the_tree) {
  static const sample samples[] = {
      {"```csv\na,b,5\nb,c,7\n```\n", ABC "$", {0}},
      {"```json\n[[\"a\",\"b\",5],[\"b\",\"c\",7]]\n```", ABC "$", {0}},
      {"line,bus1,bus2,w\nx,1,2,5\nTotal,1,3,5\n", "f:3: the row 'Total' is read as part", {0}},
      {"line,bus1,bus2,w\n,-,-,km\nx,1,2,5\n", "f:2: this row names no vertex", {0}},
      {"line,bus1,bus2,w\n", "f:1: empty", {0}},
      {"Employee,Manager\n", "f:1: read as a row, though it looks like a header", {0}},
      {"a b {'weight': 5, 'x': 1},\nb c {'weight': 7, 'x': 1},\n",
       "f:1: a dictionary such as",
       {0}},
      {"<b>a</b>,b,5\n", "edge: <b>a</b> - 0", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(swc_weighs_its_segments) {
  static const sample samples[] = {
      {"# id type x y z r parent\n1 1 0 0 0 2 -1\n3 3 3 4 12.0 1 2 # tip\n2 3 3 4 0 1 1\n",
       "edge: 1 - 0 / 2 1 5 / 3 2 12\nf: each edge weighs its segment's length",
       {0}},
      {"1 1 0 0 0 2 -1\n2 3 1 1 0 4.5 1\n", "2 1 1.414214\n", {0}},
      {"1 1 0 0 0 2 -1\n2 3 1e-6 1e-6 0 4.5 1\n", "2 1 0.000001414214\n", {0}},
      {"1 1 0 0 0 2 -1\n2 3 1 1 0 4.5 1\n", "vertex: 1 - 2 / 2 1 4.5\n$", {.weight = "radius"}},
      {"1 1 0 0 0 2 -1\n2 3 1 1 0 4.5 -1\n", "f:2: not a tree but a forest of 2", {0}},
      {"1 3 0 0 0 1 0\n2 3 3 4 0 1 1\n3 3 6 8 0 1 2\n", "edge: 1 - 0 / 2 1 5 / 3 2 5\n", {0}},
      {"1 1 0 0 0 2 -1\n2 3 1 1 0 4.5 9\n", "f:2: unknown parent '9'", {0}},
      {"1 1 0 0 0 2 -1\n2 3 1 1 0\n", "f:2: expected seven numbers", {.format = "swc"}},
  };
  check_samples(samples, AB_COUNT(samples));
}
