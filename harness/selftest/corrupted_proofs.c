#include "harness/selftest/corruption.h"

#include "oracle/reference.h"

#include <string.h>

enum { CORRUPTIONS = 6, LIGHTENED_SIZE = 9 };

/* The proof is made to claim more than a strategy costs, and then one more number is changed. */
static ab_verdict overstate_lemma(const ab_trial *trial, av_proof corrupted, bool changes_more,
                                  ab_random *random) {
  corrupted.lemmas.at = AB_COPY(trial->pool, av_lemma, corrupted.lemmas.at, corrupted.lemmas.count);
  corrupted.numbers.at = AB_COPY(trial->pool, int, corrupted.numbers.at, corrupted.numbers.count);
  if (!corrupted.lemmas.at || !corrupted.numbers.at)
    return AB_ERROR;
  corrupted.lemmas.at[corrupted.lemmas.count - 1].bound = trial->cost + 1;
  const int place = ab_random_below(random, corrupted.numbers.count);
  if (changes_more)
    corrupted.numbers.at[place] = ab_random_below(random, trial->tree->n + 2) - 1;
  ab_cost bound = 0;
  ab_error error;
  const ab_status status = ab_proof_check(trial->tree, &corrupted, "", &bound, &error);
  char blame[40];
  ab_format_line(blame, sizeof blame, "lemma %d fails", corrupted.lemmas.count);
  if (status == AB_NO_MEMORY)
    return AB_ERROR;
  if (status != AB_OK && (changes_more || strstr(error.message, blame)))
    return AB_PASS;
  ab_trial_expected(trial,
                    "the proof checker rejects the lemma that claims more than a strategy costs");
  return ab_trial_observed(trial, "%s", status == AB_OK ? "it accepts it" : error.message);
}

/* The same steps on a lighter tree may hold or not, but must not show more than its optimum. */
static ab_verdict lighten_tree(const ab_trial *trial, const av_proof *proof, ab_random *random) {
  ab_cost weight[LIGHTENED_SIZE];
  ab_tree lighter = *trial->tree;
  memcpy(weight, lighter.weight, (size_t)lighter.n * sizeof *weight);
  lighter.weight = weight;
  ab_cost *changed = &weight[ab_random_below(random, lighter.n)];
  *changed -= *changed ? 1 + (ab_random_one_in(random, 2) ? *changed / 2 : 0) : 0;
  ab_cost bound = 0;
  ab_cost optimum = 0;
  ab_error ignored;
  const ab_status status = ab_proof_check(&lighter, proof, "", &bound, &ignored);
  if (status == AB_NO_MEMORY ||
      (status == AB_OK && ab_reference_optimum(&lighter, &optimum) != AB_OK))
    return AB_ERROR;
  if (status != AB_OK || bound <= optimum)
    return AB_PASS;
  ab_trial_expected(trial, "with one weight lowered, no proof of more than %s",
                    ab_trial_cost(trial, optimum).text);
  return ab_trial_observed(trial, "the checker accepts %s", ab_trial_cost(trial, bound).text);
}

static ab_status check_text(const ab_trial *trial, const char *text, size_t length, ab_cost *bound,
                            ab_error *error) {
  ab_pool scratch = {0};
  av_proof proof;
  ab_status status = ab_proof_read(&scratch, trial->instance, "", text, length, &proof, error);
  if (status == AB_OK)
    status = ab_proof_check(trial->tree, &proof, "", bound, error);
  return ab_pool_finish(&scratch, status);
}

/* The conclusion of lemmas may not change, and no other change may show more than the truth. */
static ab_verdict change_digit(const ab_trial *trial, const ab_text *file, bool at_conclusion,
                               ab_random *random) {
  char *digit = file->bytes + (at_conclusion ? (int)file->length - 2
                                             : ab_random_below(random, (int)file->length - 1));
  while (*digit < '0' || *digit > '9')
    digit++;
  const char old = *digit;
  *digit = (char)('0' + (old - '0' + 1 + ab_random_below(random, 9)) % 10);
  ab_error ignored;
  ab_cost bound = 0;
  const ab_status status = check_text(trial, file->bytes, file->length, &bound, &ignored);
  *digit = old;
  if (status != AB_OK || (!at_conclusion && bound <= trial->truth.upper))
    return status == AB_NO_MEMORY ? AB_ERROR : AB_PASS;
  ab_trial_expected(trial, "a proof file with a false number in it is rejected");
  return ab_trial_observed(trial, "one is accepted, and shows %s",
                           ab_trial_cost(trial, bound).text);
}

/* A zero byte has no place in a proof. It replaces one byte or comes before it; or the file ends
 * there. The line is then at fault. */
static ab_verdict damage_line(const ab_trial *trial, const ab_text *file, ab_random *random) {
  enum { REPLACED, INSERTED, SET_APART, CUT, KINDS };
  const int kind = ab_random_below(random, KINDS);
  const size_t at = (size_t)ab_random_below(random, (int)file->length + (kind == INSERTED));
  ab_text damaged = {.pool = trial->pool};
  ab_text_bytes(&damaged, file->bytes, at);
  if (kind != CUT) {
    const size_t kept = at + (kind == REPLACED && file->bytes[at] != '\n');
    ab_text_bytes(&damaged, kind == SET_APART ? " \0" : "", kind == SET_APART ? 2 : 1);
    ab_text_bytes(&damaged, file->bytes + kept, file->length - kept);
  }
  int line = 1;
  for (size_t i = 0; i < at; i++)
    line += file->bytes[i] == '\n';
  char blame[16];
  ab_format_line(blame, sizeof blame, ":%d: ", line);
  ab_error error;
  ab_cost bound = 0;
  const ab_status status =
      check_text(trial, ab_text_string(&damaged), damaged.length, &bound, &error);
  if (status == AB_NO_MEMORY || trial->pool->failed)
    return AB_ERROR;
  if (status != AB_OK && !strncmp(error.message, blame, strlen(blame)))
    return AB_PASS;
  ab_trial_expected(trial, "a proof file that is damaged on line %d is rejected there", line);
  return ab_trial_observed(trial, "%s", status == AB_OK ? "it is accepted" : error.message);
}

ab_verdict ab_corrupt_proof(const ab_trial *trial, const av_proof *proof, ab_random *random) {
  ab_text file = {.pool = trial->pool};
  ab_verdict verdict = ab_proof_write(trial->instance, proof, &file) == AB_OK ? AB_PASS : AB_ERROR;
  for (int i = 0; i < CORRUPTIONS && verdict == AB_PASS; i++) {
    verdict = damage_line(trial, &file, random);
    if (verdict == AB_PASS && proof->lemmas.count)
      verdict = overstate_lemma(trial, *proof, i > 0, random);
    if (verdict == AB_PASS)
      verdict = change_digit(trial, &file, i == 0 && proof->lemmas.count, random);
    if (verdict == AB_PASS && trial->tree->n <= LIGHTENED_SIZE && i % 2)
      verdict = lighten_tree(trial, proof, random);
  }
  return verdict;
}
