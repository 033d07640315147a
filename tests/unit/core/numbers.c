#include "tests/unit/support.h"

#include "core/intern.h"

#include <string.h>

static ab_cost units_of(const char *text, int scale, bool *rounded) {
  ab_decimal value;
  CHECK(ab_decimal_parse(text, strlen(text), '.', &value));
  return ab_decimal_units(value, scale, rounded);
}

TEST(decimals_are_read_exactly) {
  static const struct {
    const char *text;
    ab_cost units;
    int scale;
    bool rounded;
  } cases[] = {{"4.5", 45, 1, false},
               {"0.1", 1000, 4, false},
               {"1.51E-4", 151, 6, false},
               {"+.5e1", 5, 0, false},
               {"1000000000000", 1000000000000, 0, false},
               {"4611686018427387903", 4611686018427387903, 0, false},
               {"0.000", 0, 0, false},
               {"0e9999999", 0, 0, false},
               {"2.45", 25, 1, true},
               {"2.449", 24, 1, true},
               {"0.1234567890123456789012", 123, 3, true},
               {"1e30", AB_COST_LIMIT, 0, false}};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    bool rounded = false;
    CHECK_EQUAL(units_of(cases[i].text, cases[i].scale, &rounded), cases[i].units);
    CHECK_EQUAL(rounded, cases[i].rounded);
  }
}

TEST(other_text_is_no_decimal) {
  static const char *const cases[] = {"",    ".",   "e5",   "1e",  "1.2.3", "1 ",
                                      "inf", "nan", "0x10", "--1", "1e999"};
  ab_decimal value;
  for (int i = 0; i < AB_COUNT(cases); i++)
    CHECK(!ab_decimal_parse(cases[i], strlen(cases[i]), '.', &value));
}

TEST(units_are_written_as_json_numbers) {
  CHECK_TEXT(ab_format_units(997, 2).text, "9.97");
  CHECK_TEXT(ab_format_units(500, 3).text, "0.5");
  CHECK_TEXT(ab_format_units(7, 4).text, "0.0007");
  CHECK_TEXT(ab_format_units(0, 5).text, "0");
  CHECK_TEXT(ab_format_units(12, -3).text, "12000");
  CHECK_TEXT(ab_format_units(12, 300).text, "12e-300");
  CHECK_TEXT(ab_format_ratio((ab_ratio){4, 3}).text, "1.333333334");
}

TEST(ratios_are_compared_without_rounding) {
  ab_ratio eps;
  CHECK(ab_ratio_parse("0.1", &eps));
  CHECK(ab_within_ratio(1100000000000000000, ab_one_plus(eps), 1000000000000000000));
  CHECK(!ab_within_ratio(1100000000000000001, ab_one_plus(eps), 1000000000000000000));
  CHECK(!ab_ratio_parse("-1", &eps) && !ab_ratio_parse("1e-10", &eps) &&
        !ab_ratio_parse("1e9", &eps));
}

TEST(a_pool_refuses_overflow_and_keeps_its_limit) {
  ab_pool pool = {.byte_limit = 1000};
  CHECK(!ab_pool_alloc(&pool, INT64_MAX, 16) && pool.failed && !pool.over_limit);
  void *block = ab_pool_alloc(&pool, 600, 1);
  CHECK(block && !ab_pool_alloc(&pool, 600, 1) && pool.over_limit);
  ab_pool_free(&pool, block);
  CHECK(ab_pool_alloc(&pool, 600, 1));
  ab_pool_release(&pool);
  CHECK(!pool.failed && !pool.bytes);
}

TEST(interned_keys_keep_their_numbers) {
  ab_intern table = {.keys.pool = &test_pool};
  for (int pass = 0; pass < 2; pass++)
    for (int key = 0; key < 5000; key++)
      CHECK_EQUAL(ab_intern_add(&table, &key, sizeof key), key);
  CHECK_EQUAL(ab_intern_find(&table, "absent", 6), -1);
}

TEST(a_budget_stops_by_work_or_interrupt) {
  volatile sig_atomic_t interrupt = 0;
  ab_budget whole = {.work_limit = 100, .interrupt = &interrupt};
  CHECK(ab_budget_spend(&whole, 60));
  ab_budget slice = ab_budget_slice(&whole, 1000);
  CHECK(ab_budget_spend(&slice, 39) && !ab_budget_spend(&slice, 1));
  interrupt = 1;
  CHECK(!ab_budget_look(&whole));
}

TEST(users_text_stays_text) {
  static const struct {
    void (*quote)(ab_text *, const char *);
    const char *quoted;
  } cases[] = {{ab_text_json, "\"<a'\\\"\\n\\u001b$\xef\xbf\xbd\""},
               {ab_text_xml, "&#60;a&#39;&#34;&#10;\xef\xbf\xbd$\xef\xbf\xbd"},
               {ab_text_shell, "'<a'\\''\"\n'\"$(printf '\\033')\"'$'\"$(printf '\\377')\"''"},
               {ab_text_visible, "<a'\"\\n\\x1b$\xef\xbf\xbd"}};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    ab_text text = {.pool = &test_pool};
    cases[i].quote(&text, "<a'\"\n\x1b$\xff");
    CHECK_TEXT(text.bytes, cases[i].quoted);
  }
}
