/* Decimal numbers, read and written without floating point. */
#ifndef AB_CORE_DECIMAL_H
#define AB_CORE_DECIMAL_H

#include "core/number.h"

/* digits * 10^exponent, with no trailing zeros in `digits`. */
typedef struct {
  int64_t digits;
  int16_t exponent;
  bool negative;
  bool inexact; /* the text had more significant digits than any cost has */
} ab_decimal;

enum { AB_EXPONENT_LIMIT = 400 };

/* Reads all of `text` as [sign]digits[point digits][e[sign]digits]. False if it is anything else,
 * or if its exponent is past the limit. */
bool ab_decimal_parse(const char *text, size_t length, char point, ab_decimal *out);

/* The magnitude in units of 10^-scale, rounded half up and capped at AB_COST_LIMIT. */
ab_cost ab_decimal_units(ab_decimal value, int scale, bool *rounded);

/* The same, rounded up. */
ab_cost ab_decimal_ceiling(ab_decimal value, int scale);

/* Reads a non-negative decimal of at most 9 digits on either side of the point. */
bool ab_ratio_parse(const char *text, ab_ratio *out);

/* Returned by value, so that a call can stand in a printf argument. */
typedef struct {
  char text[48];
} ab_numeral;

/* units * 10^-scale, as a JSON number. */
ab_numeral ab_format_units(ab_cost units, int scale);

/* Exact for what ab_ratio_parse gives, else rounded up at the ninth place. */
ab_numeral ab_format_ratio(ab_ratio ratio);

#endif
