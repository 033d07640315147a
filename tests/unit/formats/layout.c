#include "formats/source.h"
#include "harness/trees/confine.h"
#include "tests/unit/support.h"

static ab_layout layout_of(const char *text) {
  ab_layout layout;
  ab_error error;
  CHECK_OK(ab_layout_parse("layout", text, &layout, &error));
  return layout;
}

static const char *tidy_text(const char *text, const char *parents, const char *weights,
                             ab_model model) {
  const ab_layout layout = layout_of(text);
  ab_instance instance = test_instance(parents, weights, model);
  CHECK_OK(ab_layout_write(&test_pool, &layout, &instance, NULL, &instance));
  return instance.written.text;
}

static ab_status read_text(const char *text, ab_read_options options, ab_instance *instance,
                           ab_error *error) {
  ab_source source;
  ab_status status = ab_source_open_bytes(&source, "in", text, strlen(text), &options, error);
  if (status == AB_OK)
    status = ab_source_read(&source, 0, &test_pool, instance, error);
  ab_source_close(&source);
  return status;
}

TEST(each_field_is_written_as_contests_have_it) {
  const ab_model vertex = AB_MODEL_VERTEX;
  CHECK_TEXT(tidy_text("{n} {m}\\n{edges}\\n{weights}", "-,0,0", "5,6,7", vertex),
             "3 2\n1 2\n1 3\n5 6 7\n");
  CHECK_TEXT(tidy_text("1\\n{n}\\n{parents:0}", "-,0,1,0", NULL, vertex), "1\n4\n0 1 0\n");
  CHECK_TEXT(tidy_text("{n}\\n{parents}", "-", NULL, vertex), "1\n\n");
  CHECK_TEXT(tidy_text("{n}\\n{edges}\\n0", "-", NULL, vertex), "1\n0\n");
  CHECK_TEXT(tidy_text("{path}", "-,0,1,0", "5,6,7,8", vertex), "7 6 5 8\n");
  CHECK_TEXT(tidy_text("{path}", "-,0,1,0", "0,6,7,8", AB_MODEL_EDGE), "7 6 8\n");
  CHECK_TEXT(tidy_text("\\{{n}}\\t{weighted_edges:0}", "-,0", "0,9", AB_MODEL_EDGE),
             "{2}\t0 1 9\n");
}

TEST(a_bad_layout_is_refused_at_its_fault) {
  static const char *const rows[][2] = {{"{n}\\n{edge}", "at '{edge}': the fields are"},
                                        {"{edges", "the fields are"},
                                        {"{edges:2}", "0 or 1"},
                                        {"{n:0}{edges}", "only a field with vertices"},
                                        {"{edges}{parents}", "edges are given twice"},
                                        {"{weights}{path}", "weights are given twice"},
                                        {"{edges}\\", "the escapes are"},
                                        {"{n}", "needs {edges}"}};
  for (int i = 0; i < AB_COUNT(rows); i++) {
    ab_layout layout;
    ab_error error;
    CHECK(ab_layout_parse("layout", rows[i][0], &layout, &error) == AB_BAD_INPUT);
    CHECK_CONTAINS(error.message, rows[i][1]);
  }
}

TEST(a_file_that_strays_from_its_layout_is_refused_at_the_line) {
  static const char *const rows[][3] = {
      {"{n}\\n{edges}", "3\n1 2\n2 4\n", "in:3: expected an end of an edge, from 1 to 3, not '4'"},
      {"{n}\\n{edges}", "3\n1 2\n", "in:2: expected an end of an edge, from 1 to 3, but the text"},
      {"{n}\\n{edges}", "2\n1 2\n7\n", "in:3: expected nothing more"},
      {"{n}\\n{edges}", "3\n1 2\n2 1\n", "in:3:"},
      {"{n}\\n{edges}", "3\n0 1\n1 2\n", "with --layout '{n}\\n{edges:0}'"},
      {"{n}\\n{edges}", "9999999\n1 2\n", "cannot hold 9999999"},
      {"{n} {m}\\n{edges}", "2 2\n1 2\n", "the number of edges, 1, not '2'"},
      {"1\\n{n}\\n{parents}", "12\n1\n", "in:1: expected a blank"},
      {"1\\n{n}\\n{parents}", "3\n2\n1\n", "in:1: expected '1'"},
      {"{n}\\n{parents}", "3\n1 3\n", "in:2: expected a parent, from 1 to 2"},
      {"{n}\\n{path}", "2\n1 x\n", "in:2: expected a weight"}};
  for (int i = 0; i < AB_COUNT(rows); i++) {
    ab_instance instance;
    ab_error error;
    CHECK(read_text(rows[i][1], (ab_read_options){.layout = rows[i][0]}, &instance, &error) ==
          AB_BAD_INPUT);
    CHECK_CONTAINS(error.message, rows[i][2]);
  }
}

static uint64_t unrooted_hash(const ab_instance *instance) {
  uint64_t hash = 0;
  CHECK_OK(ab_instance_hash(instance, false, &hash));
  return hash;
}

static void check_round_trip(const ab_layout *layout, int number) {
  const ab_model model = (ab_model)(number % AB_MODEL_COUNT);
  const ab_scope scope = ab_layout_scope(layout);
  const ab_shuffle shuffle = ab_shuffle_of_seed((uint64_t)number);
  ab_instance instance;
  ab_instance read;
  ab_error error;
  CHECK_OK(
      ab_confined_instance(&test_pool, &scope, test_random_tree(number, 12), model, &instance));
  CHECK_OK(ab_layout_write(&test_pool, layout, &instance, &shuffle, &instance));
  const char *text = instance.written.text;
  ab_read_options options = {.solver_layout = layout->text, .model = ab_model_name(instance.model)};
  /* With no count either, one vertex leaves nothing to read. */
  if (!text[strspn(text, "\n")])
    return;
  CHECK_OK(read_text(text, options, &read, &error));
  CHECK(unrooted_hash(&read) == unrooted_hash(&instance));
  CHECK_TEXT(read.written.text, text);
  char *damaged = ab_pool_string(&test_pool, text, strlen(text));
  damaged[shuffle.seed % strlen(text)] = "0 9\n-.e"[number % 7];
  options.layout = layout->text;
  CHECK(read_text(damaged, options, &read, &error) == AB_OK || !strncmp(error.message, "in:", 3));
}

TEST(any_shuffle_of_any_layout_reads_back_as_the_same_tree) {
  static const char *const uncounted[] = {"{edges}", "T {weights}\\n{parents:0}\\n{m}", "{path}"};
  ab_layout layout;
  for (int i = 0; ab_common_layout(&test_pool, i, &layout); i++)
    for (int number = 0; number < test_cases(30); number++)
      check_round_trip(&layout, 31 * i + number);
  for (int number = 0; number < test_cases(200); number++) {
    layout = layout_of(uncounted[number / 3 % AB_COUNT(uncounted)]);
    check_round_trip(&layout, number);
  }
}

/* Three vertices have 3 labelled trees, each with 2 orders of edges and 4 of their ends. */
TEST(shuffling_reaches_every_way_to_write_a_tree) {
  const ab_layout layout = layout_of(AB_USUAL_LAYOUT);
  const ab_instance path = test_instance("-,0,1", NULL, AB_MODEL_VERTEX);
  ab_intern texts = {.keys.pool = &test_pool};
  for (uint64_t seed = 0; seed < 500; seed++) {
    const ab_shuffle shuffle = ab_shuffle_of_seed(seed);
    ab_instance written;
    CHECK_OK(ab_layout_write(&test_pool, &layout, &path, &shuffle, &written));
    ab_intern_add(&texts, written.written.text, strlen(written.written.text));
  }
  CHECK_EQUAL(ab_intern_count(&texts), 3 * 2 * 4);
}
