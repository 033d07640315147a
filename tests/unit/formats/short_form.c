#include "formats/picture/short_form.h"
#include "tests/unit/support.h"

static const char *form_of(const char *parents, const char *weights, ab_model model, size_t most) {
  const ab_instance instance = test_instance(parents, weights, model);
  ab_text out = {.pool = &test_pool};
  CHECK_OK(ab_write_short_form(&instance, most, &out));
  return out.bytes;
}

TEST(repeats_are_counted_whatever_their_order) {
  CHECK_TEXT(form_of("-", "5", AB_MODEL_VERTEX, 99), "5");
  CHECK_TEXT(form_of("-,0,0,0,0", "139,9,2,9,9", AB_MODEL_VERTEX, 99), "139(3 x 9, 2)");
  CHECK_TEXT(form_of("-,0,1,1,0,4,4", "1,2,3,4,2,4,3", AB_MODEL_VERTEX, 99), "1(2 x 2(3, 4))");
  CHECK_TEXT(form_of("-,0,1,2,3,4,5", "4,4,3,3,3,3,5", AB_MODEL_VERTEX, 99), "4-4-3^4-5");
  CHECK_TEXT(form_of("-,0,0", "0,7,7", AB_MODEL_EDGE, 99), "*(2 x 7)");
}

TEST(a_long_form_says_that_it_was_cut) {
  CHECK_TEXT(form_of("-,0,1,2,3,4", "1,2,3,4,5,6", AB_MODEL_VERTEX, 4), "1-2-...");
}
