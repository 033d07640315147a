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
      " --model edge --algo qptas-theorem --c 2 --boxes 3 --literal grid,horizon --claim "
      "ratio=1.25 --work-limit 7",
      " --model edge --solver 'a '\\''b'\\'' \"c\"' --solver-format pace --case-timeout 0.5"};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    ab_subject subject = test_subject(cases[i]);
    ab_text recipe = {.pool = &test_pool};
    ab_text arguments = {.pool = &test_pool};
    ab_error error;
    ab_recipe_write(&subject, &recipe);
    CHECK_OK(ab_recipe_read(&test_pool, recipe.bytes, &subject, &error));
    ab_recipe_arguments(&subject, AB_MODEL_EDGE, &arguments);
    CHECK_TEXT(arguments.bytes, expected[i]);
  }
}
