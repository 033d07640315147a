#include "tests/unit/support.h"

#include "harness/subjects/recipe.h"

TEST(a_recipe_brings_back_its_subject) {
  const ab_subject_flags cases[] = {
      {.algo = "qptas-theorem",
       .c = "2",
       .boxes = "3",
       .literal = "grid,horizon",
       .claim = "ratio=1.25",
       .work_limit = "7"},
      {.solver = "a 'b' \"c\"", .solver_format = "pace", .case_timeout = "0.5", .directory = "/x"}};
  const char *const expected[] = {
      "- --model edge --algo qptas-theorem --c 2 --boxes 3 --literal grid,horizon --claim "
      "ratio=1.25 --work-limit 7",
      "- --model edge --solver 'a '\\''b'\\'' \"c\"' --solver-format pace --case-timeout 0.5"};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    ab_subject subject = test_subject(cases[i]);
    ab_text recipe = {.pool = &test_pool};
    ab_text arguments = {.pool = &test_pool};
    ab_text_add(&arguments, "-");
    ab_error error;
    ab_recipe_write(&subject, &recipe);
    CHECK_OK(ab_recipe_read(&test_pool, recipe.bytes, &subject, &error));
    ab_recipe_arguments(&subject, AB_MODEL_EDGE, &arguments);
    CHECK_TEXT(arguments.bytes, expected[i]);
  }
}

static const char *example(const ab_term *term) {
  const char *last = term->choices ? strrchr(term->choices, ' ') : NULL;
  return last ? last + 1 : term->value ? "7" : "";
}

TEST(every_term_is_stored_compared_and_taken_by_retest) {
  const ab_subject_flags bare[] = {{.algo = "qptas-theorem"},
                                   {.algo = "beam"},
                                   {.solver = "x"},
                                   {.solver_source = "x.c"},
                                   {.solver_python = "x.py"}};
  AB_EACH_TERM (term) {
    const ab_subject_flags *plain = bare;
    if (!ab_is_term(term))
      continue;
    while (plain < bare + AB_COUNT(bare) && !ab_term_applies(term, plain))
      plain++;
    CHECK(plain < bare + AB_COUNT(bare));
    ab_subject_flags flags = *plain;
    ab_flag_set(&flags, term, term->type == &ab_claim_type ? "exact" : example(term));
    const ab_subject given = test_subject(flags);
    const ab_subject without = test_subject(*plain);
    ab_subject stored;
    ab_text recipe = {.pool = &test_pool};
    ab_error error;
    ab_recipe_write(&given, &recipe);
    CHECK_OK(ab_recipe_read(&test_pool, recipe.bytes, &stored, &error));
    CHECK(!ab_term_differs(term, &stored, &given) && ab_term_differs(term, &stored, &without));
    CHECK_EQUAL(ab_same_terms(&stored, &without), term->role == AB_LIMITS_TREES);
    CHECK_CONTAINS(term->commands, " retest ");
  }
}
