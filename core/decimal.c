#include "core/decimal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BILLION 1000000000LL

static bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static bool skip_sign(const char **at, const char *end) {
  const bool negative = *at < end && **at == '-';
  if (negative || (*at < end && **at == '+'))
    ++*at;
  return negative;
}

static bool parse_exponent(const char *at, const char *end, int64_t *exponent) {
  if (at == end)
    return true;
  if (*at != 'e' && *at != 'E')
    return false;
  at++;
  const bool negative = skip_sign(&at, end);
  const char *first = at;
  int64_t value = 0;
  for (; at < end && is_digit(*at); at++)
    value = AB_MIN(value * 10 + (*at - '0'), BILLION * BILLION / 100);
  *exponent += negative ? -value : value;
  return at > first && at == end;
}

bool ab_decimal_parse(const char *text, size_t length, char point, ab_decimal *out) {
  const char *end = text + length;
  ab_decimal value = {.negative = skip_sign(&text, end)};
  int64_t exponent = 0;
  bool any_digit = false;
  bool past_point = false;
  int first_dropped = -1;
  for (; text < end && (is_digit(*text) || (*text == point && !past_point)); text++) {
    if (*text == point) {
      past_point = true;
      continue;
    }
    any_digit = true;
    exponent -= past_point;
    if (first_dropped < 0 && value.digits <= AB_COST_LIMIT / 10) {
      value.digits = value.digits * 10 + (*text - '0');
      continue;
    }
    exponent++;
    value.inexact |= *text != '0';
    if (first_dropped < 0)
      first_dropped = *text - '0';
  }
  if (!any_digit || !parse_exponent(text, end, &exponent))
    return false;
  value.digits += first_dropped >= 5;
  for (; value.digits && value.digits % 10 == 0; value.digits /= 10)
    exponent++;
  if (value.digits && llabs(exponent) > AB_EXPONENT_LIMIT)
    return false;
  value.exponent = (int16_t)exponent;
  *out = value.digits ? value : (ab_decimal){0};
  return true;
}

ab_cost ab_decimal_units(ab_decimal value, int scale, bool *rounded) {
  int shift = value.exponent + scale;
  ab_cost units = value.digits;
  *rounded = value.inexact || (units && shift < 0);
  for (; shift > 0 && units; shift--) {
    if (units > AB_COST_LIMIT / 10)
      return AB_COST_LIMIT;
    units *= 10;
  }
  for (; shift < 0 && units; shift++)
    units = (units + (shift == -1 ? 5 : 0)) / 10;
  return AB_MIN(units, AB_COST_LIMIT);
}

ab_cost ab_decimal_ceiling(ab_decimal value, int scale) {
  bool rounded = false;
  for (; value.exponent + scale < 0; value.exponent++)
    value.digits = (value.digits + 9) / 10;
  return ab_decimal_units(value, scale, &rounded);
}

bool ab_ratio_parse(const char *text, ab_ratio *out) {
  ab_decimal value;
  if (!ab_decimal_parse(text, strlen(text), '.', &value) || value.negative)
    return false;
  bool rounded = false;
  ab_ratio ratio = {ab_decimal_units(value, 9, &rounded), BILLION};
  if (rounded || ratio.num >= BILLION * BILLION)
    return false;
  for (; ratio.den > 1 && ratio.num % 10 == 0; ratio.den /= 10)
    ratio.num /= 10;
  *out = ratio;
  return true;
}

ab_numeral ab_format_units(ab_cost units, int scale) {
  enum { PLAIN_PLACES = 24 };
  ab_numeral out;
  for (; scale > 0 && units % 10 == 0; units /= 10)
    scale--;
  if (units == 0)
    scale = 0;
  if (abs(scale) > PLAIN_PLACES) {
    snprintf(out.text, sizeof out.text, "%llde%d", (long long)units, -scale);
    return out;
  }
  char *at = out.text + sizeof out.text;
  *--at = '\0';
  for (; scale < 0; scale++)
    *--at = '0';
  for (int place = 0; units || place <= scale; place++, units /= 10) {
    if (place == scale && scale)
      *--at = '.';
    *--at = (char)('0' + units % 10);
  }
  memmove(out.text, at, (size_t)(out.text + sizeof out.text - at));
  return out;
}

ab_numeral ab_format_ratio(ab_ratio ratio) {
  if (ratio.num / ratio.den >= BILLION)
    return ab_format_units(ab_ceil_div(ratio.num, ratio.den), 0);
  return ab_format_units(ab_ceil_div((ab_wide)ratio.num * BILLION, ratio.den), 9);
}
