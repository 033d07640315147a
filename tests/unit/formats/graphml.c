#include "tests/unit/support.h"

#include "tests/unit/formats/samples.h"

TEST(each_edge_may_have_its_own_direction) {
  static const sample samples[] = {
      {"<graphml><graph edgedefault='undirected'><node id='a'/><node id='b'/><edge source='b' "
       "target='a' directed='true'/></graph></graphml>",
       "vertex: b - 1 / a b 1\n",
       {0}},
      {"<graphml><graph edgedefault='directed'><node id='a'/><node id='b'/><edge source='b' "
       "target='a' directed='false'/></graph></graphml>",
       "vertex: a - 1 / b a 1\n",
       {0}},
      {"<graphml><graph><node id='a'/><node id='b'/><node id='c'/><edge source='b' target='a' "
       "directed='true'/><edge source='b' target='c'/></graph></graphml>",
       "only some edges are directed",
       {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(no_entity_is_dropped) {
  static const sample samples[] = {
      {"<!DOCTYPE graphml SYSTEM 'graphml.dtd'><graphml><key id='w' for='edge' "
       "attr.name='weight'/><graph><node id='a'/><node id='b'/><edge source='a' target='b'><data "
       "key='w'>1&x;5</data></edge></graph></graphml>",
       "'weight' holds an entity that the file does not define",
       {0}},
      {"<!DOCTYPE graphml SYSTEM 'graphml.dtd' [<!ENTITY x SYSTEM 'other'>]><graphml><key id='w' "
       "for='edge' attr.name='weight'/><graph><node id='a'/><node id='b'/><edge source='a' "
       "target='b'><data key='w'>1&x;5</data></edge></graph></graphml>",
       "'weight' holds an entity",
       {0}},
      {"<!DOCTYPE graphml SYSTEM 'graphml.dtd' [<!ENTITY x '.'>]><graphml><key id='w' for='edge' "
       "attr.name='weight'/><graph><node id='a'/><node id='b'/><edge source='a' target='b'><data "
       "key='w'>1&x;5</data></edge></graph></graphml>",
       "b a 1.5\n$",
       {0}},
      {"<!DOCTYPE graphml SYSTEM 'graphml.dtd'><graphml><graph><node id='a&x;'/></graph></graphml>",
       "does not define the entity &x;",
       {0}},
      {"<!DOCTYPE graphml SYSTEM 'graphml.dtd'><graphml><graph><node id='a&amp;&#65;'><data "
       "key='note'>&nbsp;</data></node></graph></graphml>",
       "vertex: a&A - 1\n",
       {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}

TEST(data_is_read_where_it_stands) {
  static const sample samples[] = {
      {"<graphml><key id='w' for='edge' attr.name='weight'/><graph><data key='w'>9</data><node "
       "id='a'/><node id='b'/><edge source='a' target='b'><data key='w'> 5 "
       "</data></edge></graph></graphml>",
       "edge: a - 0 / b a 5\n$",
       {0}},
      {"<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='b'><data "
       "key='weight'>5</data></edge></graph></graphml>",
       "b a 5\nf:1: the key 'weight' is not declared",
       {0}},
      {"<graphml><key id='w' for='node' attr.name='x'/><key id='w' for='edge' "
       "attr.name='weight'/><graph><node id='a'><data key='w'>1</data></node><node id='b'/><edge "
       "source='a' target='b'><data key='w'>5</data></edge></graph></graphml>",
       "b a 5\n$",
       {0}},
      {"<graphml><key id='w' for='edge' attr.name='km'/><graph><node id='a'/><node id='b'/><edge "
       "source='a' target='b'><data key='w'>5</data></edge></graph></graphml>",
       "--weight can name 'km' of the edges",
       {0}},
      {"<graphml><key id='w' for='edge' attr.name='weight'/><graph><node id='a'/><node "
       "id='b'/><edge source='a' target='b'><data key='w'>NaN</data></edge></graph></graphml>",
       "so every weight is 1",
       {0}},
      {"<graphml><graph><node id='a'/><node id='b'/></graph></graphml>",
       "no node has the attribute 'name' that --node names",
       {.node = "name"}},
      {"<?xml version='1.0'?>\n<phyloxml/>", "f:2: phyloXML is not read; convert it with", {0}},
      {"<nex:nexml/>", "f:1: NeXML is not read", {0}},
  };
  check_samples(samples, AB_COUNT(samples));
}
