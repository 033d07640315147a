/* Lines, words and decimal numbers. Words are separated by one space. */
#include "verify.h"

#include <limits.h>
#include <string.h>

bool av_next_line(av_reader *in) {
  const char *feed = memchr(in->next_line, '\n', (size_t)(in->text_end - in->next_line));
  in->checker->line += in->checker->line < INT_MAX;
  in->at = in->end = in->next_line;
  if (!feed)
    return false;
  av_spend(in->checker, feed + 1 - in->at);
  in->end = feed - (feed > in->at && feed[-1] == '\r');
  in->next_line = feed + 1;
  return true;
}

/* Moves on to `at`, if a word ends there. */
static bool end_word(av_reader *in, const char *at) {
  if (at < in->end && *at != ' ')
    return false;
  in->at = at + (at < in->end);
  return true;
}

bool av_take_word(av_reader *in, const char *word) {
  const size_t length = strlen(word);
  return (size_t)(in->end - in->at) >= length && !memcmp(in->at, word, length) &&
         end_word(in, in->at + length);
}

/* value * 10^exponent. Trailing zeros go into the exponent, so there may be any number of them. */
typedef struct {
  int64_t value, exponent;
} decimal;

/* Moves the exponent into the value. False unless that gives a whole number that fits. */
static bool make_whole(decimal *d) {
  for (; d->value && d->exponent > 0 && d->value <= AV_COST_LIMIT / 10; d->exponent--)
    d->value *= 10;
  d->exponent = d->value ? d->exponent : 0;
  return !d->exponent;
}

/* Appends the digits at `*at` to a number, and counts them. 0 if the number grows too large. */
static int64_t take_digits(const char **at, const char *end, decimal *d) {
  int64_t count = 0;
  for (; *at < end && **at >= '0' && **at <= '9'; ++*at, count++) {
    d->exponent++;
    if (**at != '0' && !make_whole(d))
      return 0;
    d->value += **at - '0';
  }
  return count;
}

static bool take_character(const char **at, const char *end, char wanted) {
  const bool is_there = *at < end && **at == wanted;
  *at += is_there;
  return is_there;
}

/* As in 12, 0.25 or 3e-40. */
bool av_take_number(av_reader *in, int decimals, int64_t least, int64_t most, int64_t *number) {
  const char *at = in->at;
  const bool is_negative = least < 0 && take_character(&at, in->end, '-');
  decimal d = {0};
  if (!take_digits(&at, in->end, &d))
    return false;
  if (take_character(&at, in->end, '.')) {
    const int64_t places = take_digits(&at, in->end, &d);
    if (!places)
      return false;
    d.exponent -= places;
  }
  if (take_character(&at, in->end, 'e')) {
    const bool lowers = take_character(&at, in->end, '-');
    decimal power = {0};
    if (!take_digits(&at, in->end, &power) || !make_whole(&power))
      return false;
    d.exponent += lowers ? -power.value : power.value;
  }
  d.exponent += decimals;
  if (!make_whole(&d))
    return false;
  *number = is_negative ? -d.value : d.value;
  return *number >= least && *number <= most && end_word(in, at);
}

char *av_take_name(av_reader *in, size_t *length) {
  char *name = AV_NEW(in->checker, char, in->end - in->at + 1);
  for (*length = 0; in->at < in->end; ++*length) {
    name[*length] = *in->at++;
    if (name[*length] != '\\')
      continue;
    av_expect(in, in->at < in->end, "a name ends in the middle of an escape");
    name[*length] = *in->at++;
    if (name[*length] == 'n' || name[*length] == 'r')
      name[*length] = name[*length] == 'n' ? '\n' : '\r';
  }
  return name;
}
