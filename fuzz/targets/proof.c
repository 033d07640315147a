/* The proof checker never accepts a bound above the optimum. Random text would hardly ever get past
 * the first line, so the input is a tree and a list of edits to its true proof and to the tree. */
#include "fuzz/codec.h"
#include "fuzz/targets.h"
#include "oracle/exact/exact.h"
#include "oracle/hub/hub.h"
#include "oracle/profile/bound.h"
#include "oracle/profile/relaxed.h"
#include "oracle/reference.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_VERTICES = 10, EDIT_SIZE = 3, EDIT_KINDS = 8, FIRST_TEXT_EDIT = 6 };

static void edit_lemmas(av_proof *proof, ab_tree *tree, const uint8_t *edit) {
  av_lemma *lemma = &proof->lemmas.at[edit[1] % proof->lemmas.count];
  switch (edit[0] % EDIT_KINDS) {
  case 0:
    lemma->bound += 1 + edit[2];
    break;
  case 1:
    proof->numbers.at[lemma->first_end + edit[0] / EDIT_KINDS % lemma->end_count] =
        edit[2] % tree->n;
    break;
  case 2:
    if (lemma->premise_count)
      proof->numbers.at[lemma->first_premise + edit[0] / EDIT_KINDS % lemma->premise_count] =
          edit[2];
    break;
  case 3:
    lemma->end_count -= lemma->end_count > 1;
    break;
  case 4:
    proof->lemmas.count -= proof->lemmas.count > 1;
    break;
  case 5:
    tree->weight[edit[1] % tree->n] = AB_MAX(tree->weight[edit[1] % tree->n] - 1 - edit[2], 0);
    break;
  default:
    break;
  }
}

static void edit_text(ab_text *text, const uint8_t *edit) {
  const size_t at = ((size_t)edit[0] / EDIT_KINDS * 256 + edit[1]) % (text->length + 1);
  if (edit[0] % EDIT_KINDS == FIRST_TEXT_EDIT && at < text->length)
    text->bytes[at] = (char)edit[2];
  else if (edit[0] % EDIT_KINDS > FIRST_TEXT_EDIT)
    text->length = at;
}

static void require_sound(const ab_tree *tree, const av_proof *proof) {
  ab_cost bound = 0;
  ab_cost optimum = 0;
  ab_error error;
  if (ab_proof_check(tree, proof, "proof", &bound, &error) != AB_OK)
    return;
  ab_fuzz_require(ab_reference_optimum(tree, &optimum));
  if (bound > optimum)
    ab_fuzz_abort("accepted a bound of %lld, above the optimum %lld", (long long)bound,
                  (long long)optimum);
}

/* Returns where the edits begin. */
static size_t decode(const ab_fuzz_run *run, ab_fuzz_input *input, ab_instance *instance) {
  const size_t vertices = 2 + (run->size ? run->data[0] % (MOST_VERTICES - 1U) : 0);
  const size_t split = AB_MIN(run->size, AB_FUZZ_HEADER + vertices * AB_NARROW_RECORD);
  ab_fuzz_require(ab_fuzz_decode(run->pool, run->data, split, MOST_VERTICES, input));
  ab_fuzz_require(ab_fuzz_instance(run->pool, input, instance));
  return split;
}

/* Where only the stated cost is wrong, that is mended, or it would hide any fault in the replay. */
static void require_true_if_accepted(ab_pool *pool, const ab_text *text) {
  enum { MOST_CHECKED = 14, MOST_STEPS = 20000000, MOST_BYTES = 64 << 20 };
  static const char complaint[] = "target costs ";
  ab_budget budget = {.work_limit = MOST_STEPS, .memory_limit = MOST_BYTES};
  ab_certified certified;
  ab_instance instance;
  ab_error error;
  ab_cost optimum = 0;
  ab_status status = ab_certificate_check(pool, text, &budget, &certified, &error);
  const char *replayed = status == AB_BAD_INPUT ? strstr(error.message, complaint) : NULL;
  const char *stated = replayed ? strstr(text->bytes, "\ncosts ") : NULL;
  if (stated && strchr(stated + 1, '\n')) {
    ab_text mended = {.pool = pool};
    ab_text_printf(&mended, "%.*s\ncosts %lld%s", (int)(stated - text->bytes), text->bytes,
                   strtoll(replayed + strlen(complaint), NULL, 10), strchr(stated + 1, '\n'));
    status = ab_certificate_check(pool, &mended, &budget, &certified, &error);
  }
  if (status != AB_OK || certified.tree.n > MOST_CHECKED)
    return;
  ab_fuzz_require(ab_instance_unnamed(pool, &certified.tree, certified.model, &instance));
  ab_fuzz_require(ab_reference_optimum(&instance.tree, &optimum));
  if (optimum < certified.lower || optimum > certified.upper)
    ab_fuzz_abort("accepted %lld to %lld, but the optimum is %lld", (long long)certified.lower,
                  (long long)certified.upper, (long long)optimum);
}

/* Most bytes of a certificate are words, so most edits go to the next digit or the whole line. */
static void edit_certificate(ab_text *text, const uint8_t *edit) {
  const size_t at = ((size_t)edit[0] / EDIT_KINDS * 256 + edit[1]) * 31 % text->length;
  char *digit = strpbrk(text->bytes + at, "0123456789");
  char *line = strchr(text->bytes + at, '\n');
  if (edit[0] % EDIT_KINDS < FIRST_TEXT_EDIT)
    return;
  if (edit[2] < 160 && digit)
    *digit = (char)('0' + edit[2] % 10);
  else if (edit[2] < 224 && line && line[1])
    line[1] = '#';
  else
    text->bytes[at] = " \n-.e'09"[edit[2] % 8];
}

static void require_sound_certificate(const ab_fuzz_run *run, size_t split,
                                      const ab_instance *edited, const av_proof *proof) {
  ab_text text = {.pool = run->pool};
  ab_instance instance;
  ab_exact exact;
  ab_strategy strategy;
  ab_fuzz_require(ab_instance_create(run->pool, &edited->user, NULL, edited->model, 0, &instance));
  ab_fuzz_require(
      ab_exact_solve(run->pool, &instance.tree, (ab_exact_goal){0}, &(ab_budget){0}, &exact));
  ab_fuzz_require(ab_instance_strategy(run->pool, &instance, exact.order, &strategy));
  ab_fuzz_require(ab_certificate_write(&instance, &strategy, proof, &text));
  for (size_t at = split; at + EDIT_SIZE <= run->size; at += EDIT_SIZE)
    edit_certificate(&text, run->data + at);
  require_true_if_accepted(run->pool, &text);
}

static void require_sound_as_text(const ab_fuzz_run *run, size_t split, const ab_instance *instance,
                                  const av_proof *proof) {
  ab_text text = {.pool = run->pool};
  av_proof reread;
  ab_error error;
  require_sound_certificate(run, split, instance, proof);
  ab_fuzz_require(ab_proof_write(instance, proof, &text));
  for (size_t at = split; at + EDIT_SIZE <= run->size; at += EDIT_SIZE)
    edit_text(&text, run->data + at);
  if (ab_proof_read(run->pool, instance, "proof", text.bytes, text.length, &reread, &error) ==
      AB_OK)
    require_sound(&instance->tree, &reread);
}

void ab_fuzz_proof(const ab_fuzz_run *run) {
  ab_fuzz_input input;
  ab_instance instance;
  ab_exact exact;
  ab_budget budget = {0};
  const size_t split = decode(run, &input, &instance);
  ab_fuzz_require(ab_exact_solve(run->pool, &instance.tree, (ab_exact_goal){0}, &budget, &exact));
  for (size_t at = split; at + EDIT_SIZE <= run->size && exact.proof.lemmas.count; at += EDIT_SIZE)
    edit_lemmas(&exact.proof, &instance.tree, run->data + at);
  require_sound(&instance.tree, &exact.proof);
  require_sound_as_text(run, split, &instance, &exact.proof);
}

static void edit_rounded(av_proof *proof, ab_tree *tree, const uint8_t *edit) {
  const int kind = edit[0] % EDIT_KINDS;
  if (kind == 0)
    proof->bound += 1 + edit[2];
  if (kind == 1)
    proof->numbers.at[edit[1] % proof->numbers.count] = edit[2] % tree->n;
  if (kind == 2 && proof->groups.count && proof->groups.at[edit[1] % proof->groups.count])
    proof->groups.at[edit[1] % proof->groups.count] = (char)(AV_FIRST_GROUP + edit[2] % 4);
  if (kind == 3)
    proof->horizon = edit[2];
  if (kind == 4)
    proof->unit = AB_MAX(proof->unit - 1 - edit[2], 1);
  if (kind == 5)
    tree->weight[edit[1] % tree->n] = AB_MAX(tree->weight[edit[1] % tree->n] - 1 - edit[2], 0);
}

void ab_fuzz_rounded(const ab_fuzz_run *run) {
  ab_fuzz_input input;
  ab_instance instance;
  av_proof proof;
  ab_error error;
  ab_cost optimum = 0;
  ab_cost shown = 0;
  const size_t split = decode(run, &input, &instance);
  const ab_tree *tree = &instance.tree;
  ab_fuzz_require(ab_reference_optimum(tree, &optimum));
  const ab_cost unit = optimum / (2 + input.header[1] % 64) + 1;
  const ab_relaxation relaxation = {unit, (int)(optimum / unit) + input.header[2] / 16,
                                    1 + input.header[2] % 4, 4};
  ab_budget budget = {0};
  ab_fuzz_require(
      input.header[1] < 192
          ? ab_relaxed_pass(run->pool, tree, relaxation, &budget, &proof)
          : ab_relaxed_bound(run->pool, tree, optimum, (ab_ratio){5, 4}, &budget, &proof));
  if (ab_proof_check(tree, &proof, "proof", &shown, &error) != AB_OK)
    ab_fuzz_abort("%s", error.message);
  for (size_t at = split; at + EDIT_SIZE <= run->size && proof.rule; at += EDIT_SIZE)
    edit_rounded(&proof, &instance.tree, run->data + at);
  require_sound(tree, &proof);
  require_sound_as_text(run, split, &instance, &proof);
}

static void edit_hub(av_proof *proof, ab_tree *tree, const uint8_t *edit) {
  const int kind = edit[0] % EDIT_KINDS;
  av_price *price = proof->prices.count ? &proof->prices.at[edit[1] % proof->prices.count] : NULL;
  if (kind == 0)
    proof->bound += 1 + edit[2];
  if (kind == 1)
    proof->numbers.at[edit[1] % proof->numbers.count] = edit[2] % tree->n;
  if (kind == 2 && price)
    price->amount = ((ab_cost)edit[2] << edit[0] / EDIT_KINDS) - 1;
  if (kind == 3 && price)
    price->height = ((ab_cost)edit[2] << edit[0] / EDIT_KINDS) - 1;
  if (kind == 4)
    proof->numbers.count -= proof->numbers.count > 1;
  if (kind == 5)
    tree->weight[edit[1] % tree->n] = AB_MAX(tree->weight[edit[1] % tree->n] - 1 - edit[2], 0);
}

/* The method is exact, so it must also agree with the reference oracle. */
void ab_fuzz_hub(const ab_fuzz_run *run) {
  ab_fuzz_input input;
  ab_instance instance;
  ab_budget budget = {0};
  ab_error error = {""};
  ab_cost optimum = 0;
  ab_cost shown = 0;
  const size_t split = decode(run, &input, &instance);
  input.tree.weight[0] = 0;
  ab_fuzz_require(ab_instance_create(run->pool, &input.tree, NULL, AB_MODEL_EDGE, 0, &instance));
  const ab_tree *tree = &instance.tree;
  ab_exact found = {.order = AB_NEW(run->pool, int, tree->n)};
  ab_fuzz_require(found.order ? ab_reference_optimum(tree, &optimum) : AB_NO_MEMORY);
  for (int v = 0; found.order && v < tree->n; v++)
    found.order[v] = v;
  ab_fuzz_require(ab_replayed_cost(tree, found.order, &found.cost));
  ab_fuzz_require(ab_hub_solve(run->pool, tree, 2 * (input.header[1] % input.tree.n),
                               (ab_ratio){1, 1}, &budget, &found));
  ab_fuzz_require(ab_replayed_cost(tree, found.order, &found.cost));
  if (ab_proof_check(tree, &found.proof, "proof", &shown, &error) != AB_OK || shown != optimum ||
      found.cost != optimum)
    ab_fuzz_abort("%lld to %lld, but the optimum is %lld. %s", (long long)shown,
                  (long long)found.cost, (long long)optimum, error.message);
  for (size_t at = split; at + EDIT_SIZE <= run->size && found.proof.rule; at += EDIT_SIZE)
    edit_hub(&found.proof, &instance.tree, run->data + at);
  require_sound(tree, &found.proof);
  require_sound_as_text(run, split, &instance, &found.proof);
}

/* The text of a certificate, or else an input of one of the targets above, after a byte to pick it.
 */
void ab_fuzz_certificate(const ab_fuzz_run *run) {
  static void (*const makers[])(const ab_fuzz_run *) = {ab_fuzz_proof, ab_fuzz_rounded,
                                                        ab_fuzz_hub};
  ab_text text = {.pool = run->pool};
  ab_fuzz_run rest = *run;
  if (run->size && run->data[0] != 'a') {
    rest.data++;
    rest.size--;
    makers[run->data[0] % AB_COUNT(makers)](&rest);
    return;
  }
  ab_text_bytes(&text, (const char *)run->data, run->size);
  require_true_if_accepted(run->pool, &text);
}
