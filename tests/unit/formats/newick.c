#include "tests/unit/support.h"

#include "tests/unit/formats/samples.h"

TEST(nexus_is_read_as_its_programs_write_it) {
  static const sample samples[] = {
      {"#NEXUS\nBegin taxa;\n Dimensions ntax=2;\n Taxlabels ash elm;\nEnd;\nBegin trees;\n "
       "Translate\n 1 ash,\n 2 elm\n;\ntree STATE_0 [&lnP=-3.1,a={1,2}] = [&R] "
       "(1[&rate=1.0]:[&r=2]1.0,2:2E0)[&h=\"x;y\"];\n",
       "edge: node#1 - 0 / ash node#1 1 / elm node#1 2\n$ nexus: tree 1 of 1, 'STATE_0', names "
       "from its translate table",
       {0}},
      {"#nexus\n[ID: 5]\nbegin data; matrix\n a 5'AC{GT}\n b [x;] AC;\nend;\nbegin trees;\n "
       "translate 1 ash, 2 'elm',;\n tree * con_50 = [&U] (1[&p=1]:1e+00[&m=1],2:2);\n tree "
       "two=(1,2);\nend;",
       "edge: node#1 - 0 / ash node#1 1 / elm node#1 2\n$ nexus: tree 1 of 2",
       {0}},
      {"#NEXUS\nBEGIN TAXA; TITLE one; TAXLABELS ash elm; END;\nBEGIN TAXA; TITLE two; TAXLABELS x "
       "y; END;\nBEGIN TREES; Title 'Trees; all'; LINK Taxa = one;\n TREE 'Tree 1++' = "
       "(1:1,2:2);\nEND;",
       "edge: node#1 - 0 / ash node#1 1 / elm node#1 2\n$",
       {0}},
      {"#NEXUS\nbegin trees; translate 1 x, 2 y; end;\nbegin trees; utree t = (ash:1,elm:2); "
       "endblock;",
       "edge: node#1 - 0 / ash node#1 1 / elm node#1 2\n$",
       {0}},
      {"#NEXUS\nbegin trees; translate 1 a, 2 b; tree t = ((1,2)1,9)r;",
       "r - 1 / 1 r 1 / a 1 1 / b 1 1 / 9 r 1\nf:2: no taxon has the number 9",
       {0}},
      {"#NEXUS\nbegin taxa; taxlabels 2 1; end; begin trees; tree t = (1:5,2:7)r;",
       "1 r 5 / 2 r 7\n$",
       {0}},
      {"#NEXUS\nbegin trees;\ntranslate 1 Homo sapiens, 2 b;",
       "f:3: TRANSLATE expects a token, one name and a comma at '1'",
       {0}},
      {"#NEXUS\nbegin trees; translate 1 a,\n1 b;",
       "f:3: TRANSLATE gives '1' a second meaning",
       {0}},
      {"#NEXUS\nbegin trees; translate\302\2401 a; tree t = (1:5)r;", "a r 5\n$", {0}},
      {"#NEXUS\nbegin trees;\ntitle mine\ntree t = [&R] (a,b);\ntree u = (c,d);",
       "f:3: this command runs into the TREE after it",
       {0}},
      {"#NEXUS\nbegin trees\ntree t=(a,b);", "f:2: this command runs into the TREE after it", {0}},
      {"#NEXUS\nbegin trees;\ntree (a,b);", "f:3: a TREE command has no '='", {0}},
      {"#NEXUS\nbegin trees;\ntree t = ((a,b", "f:3: the tree ends with a '(' still open", {0}},
      {"#NEXUS\n[never\nclosed", "f:2: a quote or a [comment] is never closed", {0}},
      {"#NEXUS\nbegin networks; network n = (a); end;", "f:2: a phylogenetic network", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

#define TWO_BLOCKS                                                                                 \
  "#NEXUS\nbegin taxa; title 'My first'; taxlabels a b; end;\nbegin taxa; title two; taxlabels x " \
  "y; end;\n"

TEST(no_leaf_takes_its_name_from_the_wrong_list) {
  static const sample samples[] = {
      {TWO_BLOCKS "begin trees; link taxa = MY_FIRST; tree t = (1:1,2:2)r; end;",
       "a r 1 / b r 2\n$",
       {0}},
      {TWO_BLOCKS "begin trees; link taxa = three; tree t = (1:1,2:2)r; end;",
       "f:4: LINK names 'three', which is the title of no TAXA block",
       {0}},
      {TWO_BLOCKS "begin trees; link characters = c; tree t = (1:1,2:2)r; end;",
       "x r 1 / y r 2\n$",
       {0}},
      {TWO_BLOCKS "begin trees; translate 1 p; tree t = (1:1,2:2)r; end;", "p r 1 / y r 2\n$", {0}},
      {"#NEXUS\nbegin taxa; taxlabels a b; end; begin trees; link taxa = t; tree t = (1:1,2:2)r; "
       "end;",
       "b r 2\nf:2: LINK is taken to name the only",
       {0}},
      {"(a:1)r;\n(a[&x=", "a r 1\nf:2: the last tree is cut off", {0}},
      {"#NEXUS\nbegin trees; tree s = (a:1)r;\ntree t",
       "a r 1\nf:3: the last tree is cut off",
       {0}},
      {"#NEXUS\nbegin trees; tree s = (a:1)r;\ntree t = (a[:1)r;\nend;",
       "f:3: a quote or a [comment] is never closed",
       {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(the_dialects_of_newick) {
  static const sample samples[] = {
      {"2 1\n\n(ash:1,elm:2);",
       "edge: node#1 - 0 / ash node#1 1 / elm node#1 2\nf:1: read as a line of counts",
       {0}},
      {"title\n(ash:1,elm:2);", "edge: node#1 - 0 / ash node#1 1 / elm node#1 2\n$", {.skip = 1}},
      {"('a\\'s':1,'C:\\':2,'b\\'':3,'c''d':4)r;", "a's r 1 / C:\\ r 2 / b' r 3 / c'd r 4\n", {0}},
      {"(a_b:1)r;", "a_b r 1\n", {0}},
      {"(a:0,25,b:1,5e1)r;", "a r 0.25 / b r 15\n$", {.decimal = "comma"}},
      {"(a:0,25,b:1)r;",
       "f:1: '0,25' looks like a length with a decimal comma",
       {.missing_weight = "0"}},
      {"(a:1,25:2)r;", "a r 1 / 25 r 2\n$", {0}},
      {"(a:1,25)r;", "a r 1 / 25 r 3\n$", {.decimal = "point", .missing_weight = "3"}},
      {"((a)x#LGT2,\n(#LGT2,b));", "f:2: a phylogenetic network, not a tree: '#LGT2'", {0}},
      {"((a)#H1:1::0.4,(#H1:1::0.6,b));", "a phylogenetic network", {0}},
      {"((a,b) #1,(c,d) #1)r;", "vertex: r - 1", {0}},
      {"(a,b)r\n:0.5\n;", "no branch has a length", {0}},
      {"(a,b);", "f: --node has no effect on this file, which is read as newick", {.node = "x"}},
  };
  check_samples(samples, AB_COUNT(samples));
}
