/* Why a subject lost on one of its worst trees. */
#include "db/report/page.h"
#include "formats/picture/short_form.h"
#include "formats/source.h"

#include <stdlib.h>

enum { LONGEST_FORM = 600 };

static void add_run(const ab_instance *instance, const char *whose, const ab_ints *queries,
                    ab_text *out) {
  ab_cost total = 0;
  ab_text_printf(out, "<dt>%s</dt><dd>", whose);
  for (int i = 0; i < queries->count; i++) {
    const ab_cost weight = instance->tree.weight[queries->at[i]];
    ab_text_xml(out, instance->name[queries->at[i]]);
    ab_text_printf(out, " (%s), ", ab_instance_cost(instance, weight).text);
    total += weight;
  }
  ab_text_printf(out, "in all %s</dd>", ab_instance_cost(instance, total).text);
}

/* The target itself is asked only if some query follows it. */
static void list_queries(ab_pool *pool, int n, const int *search_tree, int target,
                         ab_ints *queries) {
  int last = search_tree[target];
  for (int v = 0; v < n; v++)
    last = search_tree[v] == target ? target : last;
  for (int q = last; q != AB_NONE; q = search_tree[q])
    (void)AB_PUSH(pool, *queries, q);
  for (int i = 0, q = last; i < queries->count; i++, q = search_tree[q])
    queries->at[queries->count - 1 - i] = q;
}

ab_status ab_page_loss(const ab_page *page, const ab_rows *worst, int row, ab_text *out) {
  ab_rows found;
  ab_model model = AB_MODEL_VERTEX;
  ab_instance instance;
  ab_strategy good;
  ab_text form = {.pool = page->pool};
  ab_ints own = {0};
  ab_ints better = {0};
  const char *command = "";
  AB_TRY(ab_rows_query(
      page->pool, page->db,
      "SELECT text, costliest, recipe FROM stored_worst WHERE (run, subject, measure, tree) ="
      " (?1, ?2, 'ratio', ?3) AND text IS NOT NULL AND recipe IS NOT NULL",
      AB_VALUES(AB_INT(ab_rows_integer(worst, row, "run")),
                AB_TEXT(ab_rows_text(worst, row, "subject")),
                AB_INT((int64_t)strtoull(ab_rows_text(worst, row, "tree_hash"), NULL, 16))),
      &found));
  if (!found.count || !page->report->explain)
    return AB_OK;
  const char *tree = ab_rows_text(&found, 0, "text");
  ab_model_parse(ab_rows_text(worst, row, "model"), &model);
  AB_TRY(ab_read_native(page->pool, tree, model, &instance, page->db->error));
  AB_TRY(ab_write_short_form(&instance, LONGEST_FORM, &form));
  AB_TRY(page->report->explain(page->report->context, &instance, tree,
                               ab_rows_text(&found, 0, "recipe"), &good, &command));
  char *end = NULL;
  for (const char *at = ab_rows_text(&found, 0, "costliest");; at = end) {
    const long v = strtol(at, &end, 10);
    if (end == at || v < 0 || v >= instance.tree.n || !AB_PUSH(page->pool, own, (int)v))
      break;
  }
  ab_text_add(out, "<dl class=\"loss\"><dt>subject</dt><dd>");
  ab_text_xml(out, ab_rows_text(worst, row, "subject"));
  ab_text_printf(out, "</dd><dt>weights</dt><dd>%s</dd>", ab_text_string(&form));
  if (own.count) {
    ab_text_add(out, "<dt>costliest target</dt><dd>");
    ab_text_xml(out, instance.name[own.at[0]]);
    ab_text_add(out, "</dd>");
    list_queries(page->pool, instance.tree.n, good.search_tree, own.at[0], &better);
    add_run(&instance, "its queries", &(ab_ints){own.at + 1, own.count - 1, 0}, out);
    add_run(&instance, "the oracle's", &better, out);
  }
  ab_text_printf(out, "<dt>at worst</dt><dd>the oracle's strategy costs %s</dd>",
                 ab_instance_cost(&instance, good.cost).text);
  if (command[0]) {
    ab_text_add(out, "<dt>command</dt><dd><pre class=\"command\">");
    ab_text_xml(out, command);
    ab_text_add(out, "</pre></dd>");
  }
  ab_text_add(out, "</dl>");
  return AB_OK;
}
