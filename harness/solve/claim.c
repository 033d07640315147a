#include "harness/solve/claim.h"

#include "harness/claims/formula.h"

#include <string.h>

static const char *const simple_claims[] = {
    [AB_CLAIM_VALID] = "valid", [AB_CLAIM_EXACT] = "exact", [AB_CLAIM_SQRTLOG] = "sqrtlog"};

static bool parse_promise(const char *text, ab_claim *claim) {
  for (int kind = 0; kind < AB_COUNT(simple_claims); kind++)
    if (simple_claims[kind] && !strcmp(text, simple_claims[kind])) {
      *claim = (ab_claim){.kind = (ab_claim_kind)kind};
      return true;
    }
  claim->kind = AB_CLAIM_RATIO;
  return !strncmp(text, "ratio=", 6) && ab_ratio_parse(text + 6, &claim->ratio) &&
         claim->ratio.num >= claim->ratio.den;
}

bool ab_claim_parse(const char *text, ab_claim *claim) {
  const bool alone = !strcmp(text, "certified");
  const char *comma = strchr(text, ',');
  const char *last = strrchr(text, ',');
  const size_t plain = strncmp(text, "ratio=", 6) ? 0 : 6 + strspn(text + 6, "0123456789.eE");
  if (ab_is_formula(text) &&
      !(plain > 6 && (!text[plain] || text[plain] == ',') && strchr("0123456789.", text[6]))) {
    *claim = (ab_claim){AB_CLAIM_FORMULA, .certified = last && !strcmp(last, ",certified"),
                        .formula = text};
    return true;
  }
  char promise[200];
  ab_format_line(promise, sizeof promise, "%.*s", (int)strcspn(text, ","), text);
  if (!parse_promise(alone ? "valid" : promise, claim) || (comma && strcmp(comma, ",certified")))
    return false;
  claim->certified = alone || comma;
  return true;
}

ab_numeral ab_claim_text(ab_claim claim) {
  ab_numeral out;
  const bool ratio = claim.kind == AB_CLAIM_RATIO;
  ab_format_line(out.text, sizeof out.text, "%s%s%s", ratio ? "ratio=" : simple_claims[claim.kind],
                 ratio ? ab_format_ratio(claim.ratio).text : "",
                 claim.certified ? ",certified" : "");
  return out;
}

int ab_recursion_k(int n) {
  const int bits = n > 1 ? ab_floor_log2(n - 1) + 1 : 1;
  int root = 1;
  while (root * root < bits)
    root++;
  return 1 << root;
}

int ab_recursion_depth(int n) {
  const int k = ab_recursion_k(n);
  int depth = 0;
  for (; n > k; n /= k)
    depth++;
  return depth;
}

/* cost <= H ((p + 1) OPT + 2 M) + p OPT */
ab_bound ab_recursion_bound(const ab_tree *tree, int depth, ab_ratio eps) {
  const ab_ratio p = ab_one_plus(eps);
  return (ab_bound){{depth * (p.num + p.den) + p.num, p.den},
                    (ab_wide)2 * depth * ab_heaviest_star(tree)};
}

/* What the lemmas give for any c and L. */
static ab_ratio theorem_ratio(const ab_parameters *parameters, const ab_trace *trace, int n) {
  const int64_t c = trace->c;
  const int64_t lg = ab_floor_log2(n);
  if (parameters->literal)
    return (ab_ratio){(c + 12) * (trace->boxes + 4 * (2 * c + 1) * (lg + 1)), c * trace->boxes};
  return (ab_ratio){(c + 3) * (trace->boxes + (c + 1) * lg + 1), c * trace->boxes};
}

ab_bound ab_claim_bound(ab_claim claim, const ab_tree *tree, const ab_parameters *parameters,
                        const ab_trace *trace, const ab_strategy *strategy) {
  switch (claim.kind) {
  case AB_CLAIM_EXACT:
    return (ab_bound){{1, 1}, 0};
  case AB_CLAIM_RATIO:
    return (ab_bound){claim.ratio, 0};
  case AB_CLAIM_SQRTLOG:
    return ab_recursion_bound(tree, ab_recursion_depth(tree->n),
                              parameters->eps.den ? parameters->eps : (ab_ratio){1, 1});
  case AB_CLAIM_THEOREM:
    if (parameters->c || parameters->boxes)
      return (ab_bound){theorem_ratio(parameters, trace, tree->n), 0};
    return (ab_bound){ab_one_plus(parameters->eps), 0};
  case AB_CLAIM_EPS:
    return (ab_bound){ab_one_plus(parameters->eps), 0};
  case AB_CLAIM_LOG:
    return (ab_bound){{AB_MAX(ab_floor_log2(tree->n), 1), 1}, 0};
  case AB_CLAIM_CERTIFIED:
    return (ab_bound){{AB_MAX(strategy->cost, 1), AB_MAX(strategy->lower_bound, 1)}, 0};
  default:
    return (ab_bound){{0, 0}, 0};
  }
}
