#include "harness/claims/formula.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { DEEPEST = 50 };

static const char *const variables[AB_VARIABLE_COUNT] = {"opt",  "n",      "wmax",
                                                         "wsum", "degree", "depth"};
static const char *const functions[] = {
    [AB_SQRT] = "sqrt",   [AB_LOG2] = "log2",   [AB_LN] = "ln",      [AB_CEIL] = "ceil",
    [AB_FLOOR] = "floor", [AB_MINIMUM] = "min", [AB_MAXIMUM] = "max"};

typedef struct {
  const char *claim, *at, *parameters;
  int depth;
  ab_formula *formula;
  ab_error *error;
} parser;

static ab_status refuse(const parser *p, const char *why) {
  enum { SHOWN = 40 };
  const int before = (int)AB_MIN(p->at - p->claim, SHOWN);
  return AB_FAIL(p->error, AB_BAD_INPUT, "--claim: %s at column %d: %.*s <here> %.*s", why,
                 (int)(p->at - p->claim) + 1, before, p->at - before, SHOWN, p->at);
}

static bool take(parser *p, const char *token) {
  p->at += strspn(p->at, " \t");
  const bool is_next = !strncmp(p->at, token, strlen(token));
  p->at += is_next ? strlen(token) : 0;
  return is_next;
}

static ab_status emit(const parser *p, ab_formula_step step) {
  if (p->formula->count == AB_FORMULA_STEPS)
    return refuse(p, "the formula is too long");
  p->formula->steps[p->formula->count++] = step;
  return AB_OK;
}

static ab_status apply(const parser *p, ab_operation operation) {
  return emit(p, (ab_formula_step){.operation = operation});
}

static ab_status emit_number(const parser *p, const char *text, size_t length,
                             const char *otherwise) {
  ab_decimal number;
  if (!ab_decimal_parse(text, length, '.', &number) || number.inexact)
    return refuse(p, otherwise);
  const double size = (double)number.digits * pow(10, number.exponent);
  return emit(p, (ab_formula_step){AB_NUMBER, .number = number,
                                   .estimate = number.negative ? -size : size});
}

size_t ab_name_length(const char *text) {
  size_t length = 0;
  while (isalpha((unsigned char)text[length]) || text[length] == '_' ||
         (length && isdigit((unsigned char)text[length])))
    length++;
  return length;
}

static int find_name(const char *const *names, int count, const char *text, size_t length) {
  for (int i = 0; i < count; i++)
    if (names[i] && strlen(names[i]) == length && !strncmp(names[i], text, length))
      return i;
  return AB_NONE;
}

static ab_status parse_name(parser *p, size_t length) {
  const int variable = find_name(variables, AB_VARIABLE_COUNT, p->at, length);
  const char *given = p->parameters ? p->parameters : "";
  while (*given && (strncmp(given, p->at, length) || given[length] != '='))
    given = strchr(given, ' ') ? strchr(given, ' ') + 1 : "";
  if (variable != AB_NONE && *given)
    return refuse(p, "a --param has the name of this variable");
  if (variable == AB_NONE && !*given)
    return refuse(
        p, "expected opt, n, wmax, wsum, degree, depth, a function or the name of a --param");
  p->formula->variables |= variable == AB_NONE ? 0 : 1U << variable;
  AB_TRY(*given ? emit_number(p, given + length + 1, strcspn(given + length + 1, " "),
                              "the value of this --param is no number")
                : emit(p, (ab_formula_step){AB_VARIABLE, .variable = (ab_variable)variable}));
  p->at += length;
  return AB_OK;
}

static ab_status parse_number(parser *p) {
  size_t length = strspn(p->at, "0123456789.");
  if (length && (p->at[length] == 'e' || p->at[length] == 'E')) {
    length += p->at[length + 1] == '-' || p->at[length + 1] == '+' ? 2U : 1U;
    length += strspn(p->at + length, "0123456789");
  }
  AB_TRY(emit_number(p, p->at, length,
                     length ? "expected a decimal of at most 18 digits"
                            : "expected a number, a name or '('"));
  p->at += length;
  return AB_OK;
}

/* NOLINTBEGIN(misc-no-recursion): parse_factor stops it at DEEPEST */
static ab_status parse_sum(parser *p);

static ab_status parse_operand(parser *p) {
  take(p, "");
  const size_t length = ab_name_length(p->at);
  const int function = find_name(functions, AB_COUNT(functions), p->at, length);
  if (function == AB_NONE && *p->at != '(')
    return length ? parse_name(p, length) : parse_number(p);
  p->at += length;
  if (!take(p, "("))
    return refuse(p, "expected '('");
  AB_TRY(parse_sum(p));
  for (int more = 0; function >= AB_MINIMUM && (take(p, ",") || !more); more++) {
    if (p->at[-1] != ',')
      return refuse(p, "expected ','");
    AB_TRY(parse_sum(p));
    AB_TRY(apply(p, (ab_operation)function));
  }
  if (!take(p, ")"))
    return refuse(p, "expected ')'");
  return function == AB_NONE || function >= AB_MINIMUM ? AB_OK : apply(p, (ab_operation)function);
}

/* As in mathematics, -2^2 is -4 and 2^3^2 is 512. */
static ab_status parse_factor(parser *p) {
  if (++p->depth > DEEPEST)
    return refuse(p, "the formula is nested too deeply");
  const bool is_negated = take(p, "-");
  AB_TRY(is_negated ? parse_factor(p) : parse_operand(p));
  const bool is_raised = !is_negated && take(p, "^");
  AB_TRY(is_raised ? parse_factor(p) : AB_OK);
  p->depth--;
  return is_negated ? apply(p, AB_NEGATE) : is_raised ? apply(p, AB_POWER) : AB_OK;
}

static ab_status parse_product(parser *p) {
  AB_TRY(parse_factor(p));
  while (take(p, "*") || take(p, "/")) {
    const ab_operation operation = p->at[-1] == '*' ? AB_MULTIPLY : AB_DIVIDE;
    AB_TRY(parse_factor(p));
    AB_TRY(apply(p, operation));
  }
  return AB_OK;
}

static ab_status parse_sum(parser *p) {
  AB_TRY(parse_product(p));
  while (take(p, "+") || take(p, "-")) {
    const ab_operation operation = p->at[-1] == '+' ? AB_ADD : AB_SUBTRACT;
    AB_TRY(parse_product(p));
    AB_TRY(apply(p, operation));
  }
  return AB_OK;
}
/* NOLINTEND(misc-no-recursion) */

bool ab_is_formula(const char *claim) {
  parser p = {.at = claim};
  return take(&p, "cost") || take(&p, "ratio");
}

ab_status ab_formula_parse(const char *claim, const char *parameters, ab_formula *formula,
                           ab_error *error) {
  parser p = {.claim = claim,
              .at = claim,
              .parameters = parameters,
              .depth = 0,
              .formula = formula,
              .error = error};
  formula->count = 0;
  formula->variables = 0;
  formula->is_ratio = take(&p, "ratio");
  if (formula->is_ratio ? !take(&p, "=") : !take(&p, "cost") || !take(&p, "<="))
    return refuse(&p, "expected 'cost <=' or 'ratio='");
  AB_TRY(parse_sum(&p));
  if (*p.at && strcmp(p.at, ",certified"))
    return refuse(&p, "expected an operator");
  if (formula->is_ratio) {
    formula->steps[formula->count++] = (ab_formula_step){AB_VARIABLE, .variable = AB_OPT};
    formula->steps[formula->count++] = (ab_formula_step){.operation = AB_MULTIPLY};
  }
  return AB_OK;
}

ab_facts ab_facts_of(const ab_formula *formula, const ab_tree *tree, int scale) {
  ab_facts facts = {.value[AB_SIZE] = tree->n, .scale = scale};
  int64_t *value = facts.value;
  for (int v = 0, depth = 0; v < tree->n && formula->variables >> AB_WMAX; v++) {
    /* In preorder, the way from one vertex to the next climbs to the parent of that. */
    for (int u = v - 1; v && u != tree->parent[v]; u = tree->parent[u])
      depth--;
    depth += v > 0;
    value[AB_WMAX] = AB_MAX(value[AB_WMAX], tree->weight[v]);
    value[AB_WSUM] += tree->weight[v];
    value[AB_DEGREE] = AB_MAX(value[AB_DEGREE], ab_tree_degree(tree, v));
    value[AB_DEPTH] = AB_MAX(value[AB_DEPTH], depth);
  }
  return facts;
}

static double estimate_step(ab_operation operation, double x, double y) {
  switch (operation) {
  case AB_NEGATE:
    return -x;
  case AB_SQRT:
    return sqrt(x);
  case AB_LOG2:
    return x > 0 ? log2(x) : NAN;
  case AB_LN:
    return x > 0 ? log(x) : NAN;
  case AB_CEIL:
    return ceil(x - fabs(x) * 1e-14);
  case AB_FLOOR:
    return floor(x + fabs(x) * 1e-14);
  case AB_ADD:
    return x + y;
  case AB_SUBTRACT:
    return x - y;
  case AB_MULTIPLY:
    return x * y;
  case AB_DIVIDE:
    return y != 0 ? x / y : NAN;
  case AB_POWER:
    return pow(x, y);
  default:
    return isnan(x + y) ? NAN : operation == AB_MINIMUM ? fmin(x, y) : fmax(x, y);
  }
}

double ab_formula_estimate(const ab_formula *formula, const ab_facts *facts, double opt) {
  const double unit = facts->scale ? pow(10, facts->scale) : 1;
  double stack[AB_FORMULA_STEPS + 2] = {0};
  int top = 0;
  for (const ab_formula_step *step = formula->steps; step < formula->steps + formula->count;
       step++) {
    const ab_variable v = step->variable;
    top += step->operation <= AB_VARIABLE ? 1 : -(step->operation >= AB_ADD);
    if (step->operation == AB_VARIABLE)
      stack[top] = (v == AB_OPT ? opt : (double)facts->value[v]) /
                   (v == AB_OPT || v == AB_WMAX || v == AB_WSUM ? unit : 1);
    else
      stack[top] = step->operation == AB_NUMBER
                       ? step->estimate
                       : estimate_step(step->operation, stack[top], stack[top + 1]);
  }
  return stack[top] * unit;
}
