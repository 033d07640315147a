/* Calls the checker, and gives its findings in the project's own types. */
#include "oracle/proof/proof.h"

#include "core/names.h"

#include <string.h>

typedef struct {
  av_tree tree;
  const av_proof *proof;
  ab_cost result;
} checking;

static av_tree view_of(const ab_tree *tree) {
  return (av_tree){.n = tree->n,
                   .parent = tree->parent,
                   .size = tree->size,
                   .weight = tree->weight,
                   .first_neighbour = tree->first_neighbour,
                   .neighbours = tree->neighbours};
}

static ab_status report(const av_checker *c, const char *label, ab_error *error) {
  if (c->verdict == AV_TRUE || c->verdict == AV_NO_MEMORY)
    return c->verdict == AV_TRUE ? AB_OK : AB_NO_MEMORY;
  if (c->line)
    return AB_FAIL(error, AB_BAD_INPUT, "%s:%d: %s", label, c->line, c->reason);
  return AB_FAIL(error, AB_BAD_INPUT, "%s: %s", label, c->reason);
}

static void check(av_checker *c, void *data) {
  checking *k = data;
  k->result = av_check_proof(c, &k->tree, k->proof);
}

ab_status ab_proof_check(const ab_tree *tree, const av_proof *proof, const char *label,
                         ab_cost *bound, ab_error *error) {
  av_checker c = {.byte_limit = AB_DEFAULT_MEMORY + (size_t)128 * (size_t)tree->n};
  checking k = {.tree = view_of(tree), .proof = proof};
  av_run(&c, check, &k);
  *bound = k.result;
  return report(&c, label, error);
}

static bool spend_budget(void *budget, int64_t steps) {
  return ab_budget_spend(budget, steps);
}

static void measure(av_checker *c, void *data) {
  checking *k = data;
  k->result = av_measure_spine(c, &k->tree, k->proof);
}

ab_status ab_measure_spine(const ab_tree *tree, const av_proof *proof, ab_budget *budget,
                           int *slots) {
  av_checker c = {
      .byte_limit = ab_budget_memory(budget), .may_spend = spend_budget, .context = budget};
  checking k = {.tree = view_of(tree), .proof = proof};
  const av_verdict verdict = av_run(&c, measure, &k);
  *slots = (int)k.result;
  if (verdict == AV_NO_MEMORY)
    return AB_NO_MEMORY;
  return verdict == AV_TRUE ? AB_OK : AB_LIMIT;
}

typedef struct {
  ab_pool *pool;
  const ab_instance *instance;
  av_reader in;
  ab_intern names;
  av_proof *proof;
} reading;

static int find_name(void *context, const char *name, size_t length) {
  const reading *r = context;
  return ab_instance_find(r->instance, &r->names, name, length);
}

static void read_proof(av_checker *c, void *data) {
  reading *r = data;
  const av_proof read = av_read_proof(&r->in, (av_model)r->instance->model, find_name, r);
  if (ab_proof_copy(r->pool, &read, r->proof) != AB_OK)
    av_reject(c, AV_NO_MEMORY, "");
}

ab_status ab_proof_read(ab_pool *pool, const ab_instance *instance, const char *label,
                        const char *text, size_t length, av_proof *proof, ab_error *error) {
  ab_pool scratch = {0};
  av_checker c = {0};
  reading r = {.pool = pool,
               .instance = instance,
               .in = {&c, text, text + length, .decimals = instance->scale},
               .names.keys.pool = &scratch,
               .proof = proof};
  *proof = (av_proof){0};
  for (int v = 0; v < instance->tree.n && !scratch.failed; v++)
    ab_intern_add(&r.names, instance->name[v], strlen(instance->name[v]));
  if (!scratch.failed)
    av_run(&c, read_proof, &r);
  return ab_pool_finish(&scratch, scratch.failed ? AB_NO_MEMORY : report(&c, label, error));
}

typedef struct {
  ab_pool *pool;
  const ab_text *text;
  ab_certified *certified;
} certifying;

static void check_certificate(av_checker *c, void *data) {
  const certifying *k = data;
  const av_certificate found = av_check_certificate(c, ab_text_string(k->text), k->text->length);
  *k->certified =
      (ab_certified){.model = (ab_model)found.model, .lower = found.lower, .upper = found.upper};
  if (ab_tree_build(k->pool, found.tree.n, found.tree.parent, found.tree.weight,
                    &k->certified->tree, NULL) != AB_OK)
    av_reject(c, AV_NO_MEMORY, "");
}

ab_status ab_certificate_check(ab_pool *pool, const ab_text *text, ab_budget *budget,
                               ab_certified *certified, ab_error *error) {
  av_checker c = {
      .byte_limit = ab_budget_memory(budget), .may_spend = spend_budget, .context = budget};
  av_run(&c, check_certificate, &(certifying){pool, text, certified});
  return report(&c, "certificate", error);
}
